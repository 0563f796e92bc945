/* Results for people. */
#include "reports/result.h"

#include "reports/machine.h"

#include "console/message.h"
#include "flags/device.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Text that is returned by value lasts until the end of the call that prints it. */
typedef struct cell {
    char text[160];
} cell;

/* The first columns, which say what a row is about. */
typedef struct margin {
    int width; /* of the names */
    bool sizes;
} margin;

static cell heading(margin left, const char *title)
{
    cell out;
    if (left.sizes)
        snprintf(out.text, sizeof out.text, "%-*s %10s %7s", left.width, title, "vertices",
                 "lights");
    else
        snprintf(out.text, sizeof out.text, "%-*s", left.width, title);
    return out;
}

static cell label(margin left, const bench_result *result)
{
    cell out;
    if (left.sizes)
        snprintf(out.text, sizeof out.text, "%-*s %10" PRIu64 " %7" PRIu64, left.width,
                 result->name, result->vertices, result->lights);
    else
        snprintf(out.text, sizeof out.text, "%-*s", left.width, result->name);
    return out;
}

/* Three or four significant digits. */
static cell quantity(double value, const char *unit)
{
    cell out;
    snprintf(out.text, sizeof out.text, "%.*f %s",
             value < 10    ? 2
             : value < 100 ? 1
                           : 0,
             value, unit);
    return out;
}

static cell duration(double seconds)
{
    if (seconds <= 0)
        return (cell){"-"};
    if (seconds < 1e-3)
        return quantity(seconds * 1e6, "us");
    return seconds < 1 ? quantity(seconds * 1e3, "ms") : quantity(seconds, "s");
}

static cell rate(double count, double seconds)
{
    static const char *const prefixes[] = {"", "k", "M", "G", "T", "P"};
    if (count == 0)
        return (cell){"-"};
    double value = count / seconds;
    size_t prefix = 0;
    for (; value >= 1000 && prefix + 1 < sizeof prefixes / sizeof *prefixes; prefix++)
        value /= 1000;
    return quantity(value, prefixes[prefix]);
}

static cell mebibytes(uint64_t bytes)
{
    return bytes ? quantity((double)bytes / 0x1p20, "MiB") : (cell){"-"};
}

static bool same_device(const vlit_device_info *a, const vlit_device_info *b)
{
    return a->backend == b->backend && a->index == b->index && a->threads == b->threads &&
           strcmp(a->driver, b->driver) == 0;
}

static void print_devices(FILE *stream, const result_list *results)
{
    char processor[256];
    machine_processor_name(processor, sizeof processor);
    print_line(stream, "processor: %s, %u cores", processor, machine_cores());
    for (size_t i = 0; i < results->count; i++) {
        const vlit_device_info *device = &results->items[i].device;
        if (!*device->name)
            continue; /* it could not be opened */
        size_t first = 0;
        while (!same_device(&results->items[first].device, device))
            first++;
        if (first < i)
            continue;
        char threads[32] = "";
        if (device->backend != VLIT_BACKEND_VULKAN)
            snprintf(threads, sizeof threads, ", threads: %" PRIu32, device->threads);
        print_line(stream, "%s: %s (%s)%s", backend_name(device->backend), device->name,
                   device->driver, threads);
    }
}

static cell spread(const bench_result *result)
{
    cell out = {"- "};
    if (result->rounds > 1)
        snprintf(out.text, sizeof out.text, "%.0f%%%c",
                 100 * (result->median_seconds / result->best.seconds - 1),
                 result->stable ? ' ' : '*');
    return out;
}

static void print_time(FILE *stream, margin left, const bench_result *result)
{
    if (result->outcome != OUTCOME_TIMED) {
        print_line(stream, "%s  %s: %s", label(left, result).text,
                   result->outcome == OUTCOME_SKIPPED ? "skipped" : "FAILED", result->reason);
        return;
    }
    const double seconds = result->best.seconds;
    const double vertices = result->records ? 0 : result->lit_vertices;
    print_line(stream, "%s %8s %8s %10s %15s", label(left, result).text, duration(seconds).text,
               spread(result).text, rate(vertices, seconds).text,
               rate(vertices * result->lights_per_vertex, seconds).text);
}

static void print_phases(FILE *stream, margin left, const bench_result *result)
{
    const vlit_stats *stats = &result->best.stats;
    print_line(stream, "%s %8s %8s %8s %9s %8s %8s %10s", label(left, result).text,
               duration(stats->plan_seconds).text, duration(stats->upload_seconds).text,
               duration(stats->dispatch_seconds).text, duration(stats->readback_seconds).text,
               duration(result->best.generate_seconds).text, duration(result->compile_seconds).text,
               mebibytes(result->peak_device_bytes).text);
}

static void print_check(FILE *stream, margin left, const bench_result *result)
{
    print_line(stream, "%s %6" PRIu64 " %6" PRIu64 " %10" PRIu64 " %10" PRIu64 " %13.5f",
               label(left, result).text, result->rounds, result->runs, result->compared,
               result->on_edge, result->largest_error);
}

static cell number(double value, const char *unit)
{
    cell out = {"-"};
    if (value >= 0)
        snprintf(out.text, sizeof out.text, "%.*g%s", value < 1000 ? 3 : 9,
                 value < 1000 ? value : round(value), unit);
    return out;
}

static void print_device_times(FILE *stream, margin left, const result_list *results)
{
    bool any = false;
    for (const bench_result *r = results->items; r < results->items + results->count; r++) {
        if (result_bytes_per_second(r) == 0)
            continue;
        if (!any)
            fprintf(stream, "\n%s %8s %10s %14s\n", heading(left, "on the device").text, "best",
                    "bytes/s", "over the floor");
        any = true;
        const double over_floor = result_over_floor(results, r);
        print_line(stream, "%s %8s %10s %14s", label(left, r).text,
                   duration(r->least_device_seconds).text, rate(result_bytes_per_second(r), 1).text,
                   number(over_floor > 0 ? over_floor : -1, "x").text);
    }
}

static void print_recordings(FILE *stream, margin left, const result_list *results)
{
    bool any = false;
    for (const bench_result *r = results->items; r < results->items + results->count; r++) {
        if (r->outcome != OUTCOME_TIMED || r->least_host_seconds == 0)
            continue;
        if (!any)
            fprintf(stream, "\n%s %8s %8s %10s %9s %18s\n", heading(left, "recording").text, "host",
                    "memcpy", "dispatches", "pipelines", "invocations/vertex");
        any = true;
        const vlit_stats *stats = &r->best.stats;
        const double invocations = (double)stats->invocations;
        print_line(stream, "%s %8s %8s %10" PRIu64 " %9" PRIu64 " %18s", label(left, r).text,
                   duration(r->least_host_seconds).text, duration(r->copy_seconds).text,
                   stats->dispatches, stats->pipelines,
                   number(invocations > 0 ? invocations / (double)stats->vertices : -1, "").text);
    }
}

/* It is also Markdown, for pasting into a report. */
static void print_ratios(FILE *stream, const result_list *results)
{
    if (results->ratio_count == 0)
        return;
    fprintf(stream, "\ngroups of ratios, each from one race:\n\n");
    fprintf(stream, "| %-11s | %-62s | %9s | %10s | %6s | %-7s |\n", "group", "figure", "now",
            "must reach", "goal", "");
    fprintf(stream, "| --- | --- | ---: | ---: | ---: | --- |\n");
    for (const ratio_result *r = results->ratios; r < results->ratios + results->ratio_count; r++)
        print_line(stream, "| %-11s | %-62s | %9s | %10s | %6s | %-7s |", r->group, r->label,
                   number(r->measured ? r->value : -1, r->unit).text, number(r->must, r->unit).text,
                   number(r->goal, r->unit).text, ratio_verdict(r));
}

static void print_notes(FILE *stream, const result_list *results)
{
    uint64_t peak = 0;
    bool unstable = false;
    fputc('\n', stream);
    for (const bench_result *r = results->items; r < results->items + results->count; r++) {
        peak = r->peak_process_bytes > peak ? r->peak_process_bytes : peak;
        unstable |= r->outcome == OUTCOME_TIMED && r->rounds > 1 && !r->stable;
        if (r->outcome == OUTCOME_TIMED && r->records && r->draws > 1)
            print_line(stream, "%s: %.3f us to record each of %" PRIu64 " draws", r->name,
                       r->best.seconds * 1e6 / (double)r->draws, r->draws);
        if (r->outcome == OUTCOME_TIMED && r->frames)
            print_line(stream,
                       "%s: %" PRIu64 " pipelines were compiled in %" PRIu64 " of %" PRIu64
                       " frames; the time is the mean of the other frames",
                       r->name, r->late_pipelines, r->compiling_frames, r->frames);
    }
    print_line(stream, "peak memory of the process: %s", mebibytes(peak).text);
    if (unstable)
        print_line(stream, "* not stable: no three rounds were within 5%% of the best");
}

/* Sizes are needed only where a sweep repeats a name. */
static margin fit_margin(const result_list *results)
{
    margin left = {(int)strlen("on the device")};
    for (size_t i = 0; i < results->count; i++) {
        const int length = (int)strlen(results->items[i].name);
        left.width = length > left.width ? length : left.width;
        for (size_t before = 0; before < i && !left.sizes; before++)
            left.sizes = strcmp(results->items[before].name, results->items[i].name) == 0;
    }
    return left;
}

void results_print(FILE *stream, const result_list *results)
{
    const bench_result *first = results->items, *end = first + results->count;
    const margin left = fit_margin(results), with_sizes = {left.width, true};

    print_devices(stream, results);
    fprintf(stream, "\n%s %8s %8s %10s %15s\n", heading(with_sizes, "benchmark").text, "best",
            "spread ", "vertices/s", "vertex-lights/s");
    for (const bench_result *result = first; result < end; result++)
        print_time(stream, with_sizes, result);

    print_device_times(stream, left, results);
    print_recordings(stream, left, results);

    fprintf(stream, "\n%s %8s %8s %8s %9s %8s %8s %10s\n", heading(left, "phases").text, "plan",
            "upload", "dispatch", "read-back", "generate", "compile", "device mem");
    for (const bench_result *result = first; result < end; result++) {
        if (result->outcome == OUTCOME_TIMED && result->best.has_stats)
            print_phases(stream, left, result);
    }

    fprintf(stream, "\n%s %6s %6s %10s %10s %13s\n", heading(left, "verified").text, "rounds",
            "runs", "compared", "on an edge", "largest error");
    for (const bench_result *result = first; result < end; result++) {
        if (result->outcome == OUTCOME_TIMED && result->unexecuted)
            print_line(stream, "%s  NOT VERIFIED: recorded, and never executed",
                       label(left, result).text);
        else if (result->outcome == OUTCOME_TIMED)
            print_check(stream, left, result);
    }
    print_notes(stream, results);
    print_ratios(stream, results);
}
