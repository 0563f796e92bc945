/* What follows from results. */
#include "reports/result.h"

#include "console/message.h"

#include <string.h>

exit_status results_verdict(const result_list *results)
{
    exit_status status = STATUS_DONE;
    for (size_t i = 0; i < results->count; i++) {
        const bench_result *result = &results->items[i];
        const exit_status own =
            result->outcome == OUTCOME_WRONG ? STATUS_DIFFERENT : result->failure;
        if (own)
            message_error(own, "%s: %s", result->name, result->reason);
        status = own > status ? own : status;
    }
    return status;
}

static bool has_device_time(const bench_result *result)
{
    return result->outcome == OUTCOME_TIMED && result->least_device_seconds > 0;
}

double result_bytes_per_second(const bench_result *result)
{
    if (!has_device_time(result))
        return 0;
    return result->lit_vertices * result->bytes_per_vertex / result->least_device_seconds;
}

/* A workload's own floor took turns with it, and so is the best choice. */
double result_over_floor(const result_list *results, const bench_result *result)
{
    const bench_result *found = NULL;
    const size_t workload_length = strcspn(result->name, "/") + 1;
    for (const bench_result *r = results->items; r < results->items + results->count; r++) {
        const bool fits = r->is_floor && has_device_time(r) && r->vertices == result->vertices &&
                          r->device.index == result->device.index && r->drawn == result->drawn;
        if (fits && (!found || strncmp(r->name, result->name, workload_length) == 0))
            found = r;
    }
    if (!found || !has_device_time(result) || result->frames)
        return 0;
    return result->least_device_seconds / found->least_device_seconds;
}

const char *ratio_verdict(const ratio_result *ratio)
{
    if (!ratio->measured)
        return "";
    if (ratio->value <= ratio->goal)
        return "goal";
    if (ratio->must < 0)
        return "";
    return ratio->value <= ratio->must ? "reached" : "MISSED";
}
