/* vlit bench */
#include "harness/ratios.h"
#include "harness/schedule.h"
#include "reports/report.h"

#include "commands/commands.h"
#include "console/message.h"
#include "flags/device.h"

#include <stdlib.h>

#define WITH_COMMA(id, name, ...) name ", "
#define GROUP_WITH_COMMA(id, name) name ", "

static const flag work_flags[] = {
    {"workload", FLAG_TEXT, "NAMES",
     WORKLOADS(WITH_COMMA) "or several; by default those up to eight-d3d9, but many with --lights "
                           "and eight above 8388608 vertices",
     .repeats = true, .choices = workload_names},
    {"mode", FLAG_TEXT, "MODES",
     "resident, roundtrip, calls, stream, record, mesh, buffer, buffers, pass or packed-pass; by "
     "default those that suit the workload, and only stream above 8388608 vertices",
     .repeats = true, .choices = mode_names},
    {"vertices", FLAG_TEXT, "COUNTS",
     "how many vertices, such as 1e9; by default 1048576, up to 16777216 on a GPU, or the "
     "workload's own number",
     .repeats = true},
    {"lights", FLAG_TEXT, "COUNTS", "how many lights, instead of the workload's own number",
     .repeats = true},
    {"baselines", FLAG_SWITCH, NULL,
     "also time a plain compute shader, and one that only loads and stores; or, in a render pass, "
     "no lighting, a vertex shader and cpu"},
    {"ratios", FLAG_TEXT, "GROUPS",
     "time shapes of work beside their baselines, and show what each ratio must "
     "reach: " RATIO_GROUPS(GROUP_WITH_COMMA) "or all",
     .repeats = true, .choices = ratio_group_names},
    {"no-prepare", FLAG_SWITCH, NULL, "record frames without calling vlit_vulkan_prepare first"},
    {"record-only", FLAG_SWITCH, NULL,
     "time the host's part of the modes record, buffer and buffers, and submit no frame: for a "
     "driver that cannot execute. No colours are verified"},
    {0}};

static const flag timing_flags[] = {
    {"rounds", FLAG_COUNT, "N",
     "the least number of rounds; by default 5, or fewer for runs of several seconds", .least = 1,
     .most = RACE_MOST_ROUNDS},
    {"time", FLAG_NUMBER, "SECONDS",
     "go on until the times are stable, or each benchmark has had this long; 0.75 by default"},
    {"all", FLAG_SWITCH, NULL, "compare every vertex of the first run, instead of a sample"},
    {"json", FLAG_FILE, "FILE", "write the results in Google Benchmark's format"},
    {"compare", FLAG_FILE, "FILE", "compare the times with those in an earlier --json file"},
    {"threshold", FLAG_NUMBER, "PERCENT",
     "how much slower than the earlier file a time may be; 10 by default"},
    {0}};

/* An earlier run that was smaller can be compared only at its own size. */
static void fit_earlier_run(selection *chosen, const earlier_run *earlier)
{
    const uint64_t most = earlier_most_vertices(earlier);
    if (most >= USUAL_VERTICES && most < chosen->gpu_vertices)
        chosen->gpu_vertices = most;
}

static exit_status run_bench(const arguments *args)
{
    if (arguments_has(args, "threshold") && !arguments_has(args, "compare"))
        return message_error(STATUS_BAD_INPUT, "--threshold needs --compare FILE");
    const race_rules rules = {.rounds = arguments_count(args, "rounds", 0),
                              .seconds = arguments_number(args, "time", 0.75),
                              .compare_all = arguments_has(args, "all")};
    bench_report report = {.json_path = arguments_text(args, "json", NULL),
                           .earlier_path = arguments_text(args, "compare", NULL),
                           .threshold = arguments_number(args, "threshold", 10)};
    selection chosen;
    result_list results = {0};
    exit_status status = bench_report_open(&report);
    if (!status)
        status = selection_read(args, &chosen);
    if (!status && report.earlier)
        fit_earlier_run(&chosen, report.earlier);
    if (!status)
        status = (chosen.ratios.count ? ratios_run : schedule_run)(&chosen, rules, &results);
    status = bench_report_finish(&report, status, &results);
    free(results.items);
    return status;
}

static const flag_group work_group = {"Work", work_flags};
static const flag_group timing_group = {"Timing and results", timing_flags};

static const example examples[] = {
    {"vlit bench", "the usual workloads, on the best Vulkan device"},
    {"vlit bench --workload eight --baselines --device vulkan,cpu",
     "both backends beside a plain shader"},
    {"vlit bench --workload port --mode pass --baselines",
     "an old game's frame through the draw list, beside a vertex shader"},
    {"vlit bench --workload game --mode buffer", "a game's frame, as an engine records it"},
    {"vlit bench --ratios all --device vulkan,cpu", "every shape of work beside its baseline"},
    {"vlit bench --vertices 1e9", "a billion vertices, made as they are needed"},
    {"vlit bench --lights 1,1e2,1e4,1e6 --mode resident --json lights.json", "a sweep"},
    {"vlit bench --compare before.json --threshold 15", "fail if anything is 15% slower"},
    {0}};

const command bench_command = {
    .name = "bench",
    .summary = "time the lighting, and verify what was timed",
    .usage = "[--workload NAMES] [--mode MODES] [--vertices COUNTS] [--lights COUNTS]",
    .description =
        "Lights generated meshes under lights that change before every run, and reports the best "
        "time. Every run is compared with the reference: one with wrong colours gets no time, and "
        "makes the exit status 1. If one fails, the others go on.\n"
        "--workload, --mode, --vertices, --lights and --device take lists with commas. The "
        "benchmarks of one workload take turns, so their times can be compared. So do those of "
        "workloads that are named together, up to eight on Vulkan.",
    .groups = {&work_group, &timing_group, &device_flags},
    .examples = examples,
    .run = run_bench,
};
