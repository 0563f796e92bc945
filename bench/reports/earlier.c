/* Comparing times with those in an earlier run's JSON file. */
#include "reports/result.h"

#include "console/message.h"
#include "text/files.h"
#include "text/json_text.h"
#include "text/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_BYTES = 16 << 20
};

struct earlier_run {
    const char *path;
    json_t *root;
    const json_t *rows;
};

static bool text_is(const json_t *row, const char *key, const char *text)
{
    const char *value = json_string_value(json_object_get(row, key));
    return value && strcmp(value, text) == 0;
}

/* 0 if the row has no time that we can read. */
static double row_seconds(const json_t *row)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (text_is(row, "time_unit", units[i].name))
            return json_number_value(json_object_get(row, "real_time")) * units[i].seconds;
    }
    return 0;
}

static bool row_failed(const json_t *row)
{
    return json_is_true(json_object_get(row, "error_occurred"));
}

static exit_status check_rows(const earlier_run *earlier)
{
    if (json_array_size(earlier->rows) == 0)
        return message_error(STATUS_BAD_INPUT,
                             "%s: it lists no \"benchmarks\"; --compare takes a file that 'vlit "
                             "bench --json' wrote",
                             earlier->path);
    for (size_t i = 0; i < json_array_size(earlier->rows); i++) {
        const json_t *row = json_array_get(earlier->rows, i);
        if (!json_is_string(json_object_get(row, "name")))
            return message_error(STATUS_BAD_INPUT, "%s: benchmarks[%zu] has no name", earlier->path,
                                 i);
        if (!row_failed(row) && !text_is(row, "run_type", "aggregate") && !(row_seconds(row) > 0))
            return message_error(STATUS_BAD_INPUT,
                                 "%s: benchmarks[%zu] needs a real_time above 0, and a time_unit "
                                 "of ns, us, ms or s",
                                 earlier->path, i);
    }
    return STATUS_DONE;
}

exit_status earlier_load(const char *path, earlier_run **earlier)
{
    earlier_run *run = *earlier = calloc(1, sizeof *run);
    if (!run)
        return message_out_of_memory();
    run->path = path;
    byte_array text = {0};
    cli_error error;
    if (file_read(path, MOST_BYTES, true, &text, &error) && text_decode(path, &text, &error))
        run->root = json_text_parse(path, &text, JSON_REJECT_DUPLICATES, &error);
    free(text.data);
    if (!run->root)
        return message_error(STATUS_BAD_INPUT, "%s", error.message);
    run->rows = json_object_get(run->root, "benchmarks");
    return check_rows(run);
}

void earlier_destroy(earlier_run *earlier)
{
    if (earlier)
        json_decref(earlier->root);
    free(earlier);
}

uint64_t earlier_most_vertices(const earlier_run *earlier)
{
    json_int_t most = 0;
    for (size_t i = 0; i < json_array_size(earlier->rows); i++) {
        const json_t *row = json_array_get(earlier->rows, i);
        const json_int_t count = json_integer_value(json_object_get(row, "vertices"));
        most = count > most ? count : most;
    }
    return (uint64_t)most;
}

static bool size_agrees(const json_t *row, const char *key, uint64_t count)
{
    const json_t *value = json_object_get(row, key);
    return !value || json_number_value(value) == (double)count;
}

/* A row of the same name and sizes; from the same device, if there is a choice. */
static const json_t *find_row(const earlier_run *earlier, const bench_result *result)
{
    const json_t *found = NULL;
    for (size_t i = 0; i < json_array_size(earlier->rows); i++) {
        const json_t *row = json_array_get(earlier->rows, i);
        if (!text_is(row, "name", result->name) || row_failed(row) || !(row_seconds(row) > 0) ||
            !size_agrees(row, "vertices", result->vertices) ||
            !size_agrees(row, "lights", result->lights))
            continue;
        if (text_is(row, "device", result->device.name))
            return row;
        found = found ? found : row;
    }
    return found;
}

exit_status earlier_compare(const earlier_run *earlier, const result_list *results, double percent,
                            FILE *stream)
{
    size_t matched = 0, slower = 0;
    fputc('\n', stream);
    print_line(stream, "against %s, with a threshold of %g%%", earlier->path, percent);
    for (const bench_result *r = results->items; r < results->items + results->count; r++) {
        if (r->outcome != OUTCOME_TIMED)
            continue;
        char start[160];
        snprintf(start, sizeof start, "%-28s %10" PRIu64 " %7" PRIu64, r->name, r->vertices,
                 r->lights);
        const json_t *row = find_row(earlier, r);
        if (!row) {
            print_line(stream, "%s  not in the earlier run", start);
            continue;
        }
        const double before = row_seconds(row), change = 100 * (r->best.seconds / before - 1);
        const bool elsewhere =
            json_object_get(row, "device") && !text_is(row, "device", r->device.name);
        matched++;
        slower += change > percent;
        print_line(stream, "%s %10.4g ms -> %10.4g ms %+7.1f%%%s%s", start, before * 1e3,
                   r->best.seconds * 1e3, change, change > percent ? "  SLOWER" : "",
                   elsewhere ? "  (on another device)" : "");
    }
    fflush(stream);
    if (matched == 0)
        return message_error(STATUS_BAD_INPUT,
                             "%s has no benchmark of the same name, vertices and lights as this "
                             "run's",
                             earlier->path);
    if (slower)
        return message_error(STATUS_DIFFERENT,
                             "%zu of %zu benchmarks are more than %g%% slower than in %s", slower,
                             matched, percent, earlier->path);
    return STATUS_DONE;
}
