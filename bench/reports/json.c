/* Results in Google Benchmark's format, with counters as further numbers on each row. */
#include "reports/result.h"

#include "reports/machine.h"

#include "console/escape.h"
#include "console/message.h"

#include <jansson.h>
#include <stdlib.h>
#include <time.h>

/* An object that remembers whether anything failed to go into it. */
typedef struct builder {
    json_t *object;
    bool failed;
} builder;

static void put(builder *to, const char *key, json_t *value)
{
    to->failed |= json_object_set_new(to->object, key, value) != 0;
}

static void put_text(builder *to, const char *key, const char *text)
{
    char *valid = escape_copy(text);
    put(to, key, json_string(valid));
    free(valid);
}

static void put_count(builder *to, const char *key, uint64_t count)
{
    put(to, key, json_integer((json_int_t)count));
}

static void put_number(builder *to, const char *key, double number)
{
    put(to, key, json_real(number));
}

static json_t *finish(builder *built)
{
    if (!built->failed)
        return built->object;
    json_decref(built->object);
    return NULL;
}

static json_t *describe_machine(void)
{
    char date[32] = "", processor[256];
    const time_t now = time(NULL);
    struct tm calendar;
    if (gmtime_r(&now, &calendar))
        strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%S+00:00", &calendar);
    machine_processor_name(processor, sizeof processor);

    builder context = {json_object()};
    put_text(&context, "date", date);
    put_text(&context, "executable", "vlit");
    put_count(&context, "num_cpus", machine_cores());
    put_count(&context, "mhz_per_cpu", (uint64_t)machine_megahertz());
    put(&context, "caches", json_array());
#ifdef NDEBUG
    put_text(&context, "library_build_type", "release");
#else
    put_text(&context, "library_build_type", "debug");
#endif
    put_text(&context, "library_version", vlit_version());
    put_text(&context, "processor", processor);
    return finish(&context);
}

static void put_phases(builder *row, const bench_result *result)
{
    const vlit_stats *stats = &result->best.stats;
    put_number(row, "plan_seconds", stats->plan_seconds);
    put_number(row, "upload_seconds", stats->upload_seconds);
    put_number(row, "dispatch_seconds", stats->dispatch_seconds);
    put_number(row, "readback_seconds", stats->readback_seconds);
    put_number(row, "generate_seconds", result->best.generate_seconds);
    put_number(row, "compile_seconds", result->compile_seconds);
    put_count(row, "device_timed", stats->device_timed);
    put_count(row, "vertex_lights_evaluated", stats->vertex_lights);
    put_count(row, "vertices_lit", stats->vertices);
    if (stats->invocations)
        put_count(row, "invocations", stats->invocations);
    put_count(row, "dispatches", stats->dispatches);
    put_count(row, "pipelines", stats->pipelines);
    put_count(row, "submissions", stats->submissions);
    put_count(row, "peak_device_bytes", result->peak_device_bytes);
}

static void put_device_time(builder *row, const result_list *results, const bench_result *result)
{
    if (result->least_device_seconds <= 0)
        return;
    put_number(row, "device_seconds", result->least_device_seconds);
    put_number(row, "bytes_per_second", result_bytes_per_second(result));
    const double over_floor = result_over_floor(results, result);
    if (over_floor > 0)
        put_number(row, "over_floor", over_floor);
}

static void put_walk(builder *row, const bench_result *result)
{
    if (result->frames == 0)
        return;
    put_count(row, "frames", result->frames);
    put_count(row, "compiling_frames", result->compiling_frames);
    put_count(row, "late_pipelines", result->late_pipelines);
}

static void put_times(builder *row, const bench_result *result)
{
    const double seconds = result->best.seconds, vertices = result->lit_vertices;
    put_count(row, "iterations", result->runs);
    put_number(row, "real_time", seconds * 1e3);
    put_number(row, "cpu_time", result->best.processor_seconds * 1e3);
    put_text(row, "time_unit", "ms");
    if (result->records) {
        put_number(row, "seconds_per_draw", seconds / (double)result->draws);
    } else {
        put_number(row, "vertices_per_second", vertices / seconds);
        put_number(row, "vertex_lights_per_second", vertices * result->lights_per_vertex / seconds);
    }
    if (result->least_host_seconds > 0)
        put_number(row, "host_seconds", result->least_host_seconds);
    if (result->copy_seconds > 0)
        put_number(row, "copy_seconds", result->copy_seconds);
    put_number(row, "processor_seconds", result->least_processor_seconds);
    put_count(row, "rounds", result->rounds);
    put_count(row, "stable", result->stable);
    put_number(row, "median_seconds", result->median_seconds);
    put_number(row, "worst_seconds", result->worst_seconds);
    put_number(row, "first_run_seconds", result->first_seconds);
    if (result->best.has_stats)
        put_phases(row, result);
    put_count(row, "peak_process_bytes", result->peak_process_bytes);
    put_count(row, "compared", result->compared);
    put_count(row, "on_edge", result->on_edge);
    put_number(row, "largest_error", result->largest_error);
}

static json_t *describe_result(const result_list *results, const bench_result *result, size_t index)
{
    builder row = {json_object()};
    put_text(&row, "name", result->name);
    put_count(&row, "family_index", index);
    put_count(&row, "per_family_instance_index", 0);
    put_text(&row, "run_name", result->name);
    put_text(&row, "run_type", "iteration");
    put_count(&row, "repetitions", 1);
    put_count(&row, "repetition_index", 0);
    put_count(&row, "threads", 1); /* that start runs, as Google Benchmark means it */
    put_text(&row, "device", result->device.name);
    put_text(&row, "driver", result->device.driver);
    if (result->device.backend != VLIT_BACKEND_VULKAN)
        put_count(&row, "device_threads", result->device.threads);
    put_count(&row, "vertices", result->vertices);
    put_count(&row, "lights", result->lights);
    put_count(&row, "draws", result->draws);
    if (result->outcome == OUTCOME_TIMED) {
        put_times(&row, result);
        put_device_time(&row, results, result);
        put_walk(&row, result);
    } else {
        put(&row, "error_occurred", json_true());
        put_text(&row, "error_message", result->reason);
    }
    return finish(&row);
}

static json_t *describe_ratio(const ratio_result *ratio)
{
    builder row = {json_object()};
    put_text(&row, "group", ratio->group);
    put_text(&row, "label", ratio->label);
    put_text(&row, "unit", ratio->unit);
    if (ratio->measured)
        put_number(&row, "value", ratio->value);
    if (ratio->must >= 0)
        put_number(&row, "must", ratio->must);
    if (ratio->goal >= 0)
        put_number(&row, "goal", ratio->goal);
    return finish(&row);
}

static void put_ratios(builder *root, const result_list *results)
{
    if (results->ratio_count == 0)
        return;
    json_t *rows = json_array();
    for (size_t i = 0; i < results->ratio_count; i++)
        root->failed |= json_array_append_new(rows, describe_ratio(&results->ratios[i])) != 0;
    put(root, "ratios", rows);
}

exit_status results_write_json(FILE *stream, const result_list *results)
{
    builder root = {json_object()};
    json_t *rows = json_array();
    for (size_t i = 0; i < results->count; i++) {
        if (results->items[i].outcome != OUTCOME_SKIPPED)
            root.failed |= json_array_append_new(rows, describe_result(results, &results->items[i],
                                                                       json_array_size(rows))) != 0;
    }
    put(&root, "context", describe_machine());
    put(&root, "benchmarks", rows);
    put_ratios(&root, results);

    char *text =
        root.failed ? NULL : json_dumps(root.object, JSON_INDENT(2) | JSON_REAL_PRECISION(9));
    json_decref(root.object);
    if (!text)
        return message_out_of_memory();
    fprintf(stream, "%s\n", text);
    free(text);
    return STATUS_DONE;
}
