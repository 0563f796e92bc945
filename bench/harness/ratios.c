#include "harness/ratios.h"

#include "harness/schedule.h"
#include "modes/modes.h"

#include "console/message.h"

#define GROUP_ID(id, name) GROUP_##id,
#define GROUP_NAME(id, name) name,

typedef enum group {
    RATIO_GROUPS(GROUP_ID) GROUP_ALL
} group;

const char *const ratio_group_names[] = {RATIO_GROUPS(GROUP_NAME) "all", NULL};

typedef enum measure {
    PROCESSOR_TIME,
    ELAPSED_TIME,
    HOST_TIME,
    DEVICE_TIME,
    DEVICE_MEMORY, /* from here on they are counts, which one round gives */
    DISPATCHES,
    INVOCATIONS_A_VERTEX, /* in the GPU profile */
    LIT_OVER_USED,
    LATE_PIPELINES
} measure;

typedef struct side {
    size_t workload;
    const runner *how;
    uint64_t lights; /* 0 for the workload's own */
} side;

/* A measure of `ours`, divided by that of `baseline` if it has a runner. */
typedef struct row {
    group group;
    vlit_backend backend;
    const char *label;
    measure measure;
    double must, goal;
    side ours, baseline;
} row;

#define NONE (-1)
#define CPU(group) GROUP_##group, VLIT_BACKEND_CPU
#define VULKAN(group) GROUP_##group, VLIT_BACKEND_VULKAN
#define AT(workload, mode, lights)                                                                 \
    {                                                                                              \
        WORKLOAD_##workload, &mode##_runner, lights                                                \
    }
#define IN(workload, mode) AT(workload, mode, 0)

/* clang-format off */
static const row rows[] = {
#if VLIT_HAS_VULKAN
    {VULKAN(PORT), "host time through the draw list, over the floor's",
     HOST_TIME, 2, 1.4, IN(PORT, pass), IN(PORT, pass_floor)},
    {VULKAN(PORT), "host time with a vertex shader, over the floor's",
     HOST_TIME, NONE, NONE, IN(PORT, pass_shader), IN(PORT, pass_floor)},
    {VULKAN(PORT), "host time with cpu at each draw, over the floor's",
     HOST_TIME, 6, 4, IN(PORT, pass_cpu), IN(PORT, pass_floor)},
    {VULKAN(PORT), "a frame through the draw list, over one with a vertex shader",
     PROCESSOR_TIME, NONE, NONE, IN(PORT, pass), IN(PORT, pass_shader)},
    {VULKAN(PORT), "a frame with a buffer for each mesh, over one buffer for all",
     ELAPSED_TIME, 1.15, 1, IN(PORT, pass), IN(PORT, packed_pass)},
    {VULKAN(PORT), "the same in processor time",
     PROCESSOR_TIME, NONE, 1, IN(PORT, pass), IN(PORT, packed_pass)},
    {VULKAN(PORT), "that for the lighting alone, through vlit_frame_record",
     PROCESSOR_TIME, NONE, 1, IN(PORT, buffers), IN(PORT, buffer)},
    {VULKAN(PORT), "dispatches for those buffers, through the draw list",
     DISPATCHES, 8, 2, IN(PORT, pass)},
    {VULKAN(PORT), "dispatches for those buffers, through vlit_frame_record",
     DISPATCHES, 8, 2, IN(PORT, buffers)},
    {VULKAN(PORT), "vertices lit through the draw list, over vertices used",
     LIT_OVER_USED, NONE, 1.2, IN(PORT, pass)},
    {VULKAN(INVOCATIONS), "invocations for each vertex of port, through the draw list",
     INVOCATIONS_A_VERTEX, 1.25, 1.05, IN(PORT, pass)},
    {VULKAN(INVOCATIONS), "invocations for each vertex of port, through vlit_frame_record",
     INVOCATIONS_A_VERTEX, 1.25, 1.05, IN(PORT, buffers)},

    {VULKAN(PARTS), "a shuffled resident mesh in 2 parts, over whole",
     PROCESSOR_TIME, 2, 1.3, IN(PARTS_2, mesh), IN(SHUFFLED, mesh)},
    {VULKAN(PARTS), "a shuffled resident mesh in 10 parts, over whole",
     PROCESSOR_TIME, 2, 1.3, IN(PARTS_10, mesh), IN(SHUFFLED, mesh)},
    {VULKAN(PARTS), "a shuffled resident mesh in 100 parts, over whole",
     PROCESSOR_TIME, 4, 1.3, IN(PARTS_100, mesh), IN(SHUFFLED, mesh)},
    {VULKAN(BUNNIES), "resident bunnies in two draws each, over in one",
     PROCESSOR_TIME, 2, 1.3, IN(BUNNY_HALVES, mesh), IN(BUNNIES, mesh)},
    {VULKAN(UNSORTED), "bunnies in a buffer, in a scan's order, over resident",
     PROCESSOR_TIME, NONE, 2, IN(BUNNIES, buffer), IN(BUNNIES, mesh)},
    {VULKAN(CROWD), "1,000 characters' matrices in a buffer, over on the host",
     PROCESSOR_TIME, 2, 1.2, IN(CROWD_BUFFER, buffer), IN(CROWD, buffer)},
    {VULKAN(CLUSTERS), "four clusters 200,000 units apart, over side by side",
     PROCESSOR_TIME, 2, 1.2, IN(CLUSTERS_FAR, mesh), IN(CLUSTERS, mesh)},
    {VULKAN(LAMPS), "16 short-range lights, over 17",
     PROCESSOR_TIME, 1.3, 1, AT(LAMPS, mesh, 16), AT(LAMPS, mesh, 17)},
    {VULKAN(MILLIONS), "2 million lights through vlit_job_run, over 1 million",
     PROCESSOR_TIME, NONE, 2.2, AT(MANY, resident, 2000000), AT(MANY, resident, 1000000)},
    {VULKAN(MEMORY), "device memory for 1,024 calls under the same 10,000 lights",
     DEVICE_MEMORY, 64, 8, IN(JOBS, buffer)},
    {VULKAN(MEMORY), "device memory for 2 million recorded lights, over 1 million",
     DEVICE_MEMORY, 3, 2, AT(MANY, buffer, 2000000), AT(MANY, buffer, 1000000)},
    {VULKAN(SPOTS), "4,096 spots of unlimited range, over as many points",
     PROCESSOR_TIME, NONE, 2, IN(SPOTS, mesh), AT(MANY, mesh, 4096)},

    {VULKAN(LEVEL), "pipelines compiled in mid-game, with the visible lights",
     LATE_PIPELINES, 0, 0, IN(LEVEL, buffer)},
    {VULKAN(LEVEL), "pipelines compiled in mid-game, with each draw's own lights",
     LATE_PIPELINES, 0, 0, IN(LEVEL_OWN, buffer)},
    {VULKAN(LEVEL), "a frame that compiles nothing, with the visible lights",
     PROCESSOR_TIME, NONE, NONE, IN(LEVEL, buffer)},
    {VULKAN(LEVEL), "a frame that compiles nothing, with each draw's own lights",
     PROCESSOR_TIME, NONE, NONE, IN(LEVEL_OWN, buffer)},

    {VULKAN(FLOOR), "device time of one, over the floor's",
     DEVICE_TIME, NONE, 1.15, IN(ONE, buffer), IN(ONE, floor)},
    {VULKAN(FLOOR), "device time of eight, over the floor's",
     DEVICE_TIME, NONE, 1.6, IN(EIGHT, buffer), IN(ONE, floor)},
    {VULKAN(FLOOR), "device time of eight, over the plain shader's",
     DEVICE_TIME, NONE, NONE, IN(EIGHT, buffer), IN(EIGHT, plain)},
    {VULKAN(FLOOR), "device time of swarm, with its sorting, over eight's",
     DEVICE_TIME, NONE, 4, IN(SWARM, buffer), IN(EIGHT, buffer)},
#endif

    {CPU(PARTS), "cpu: a shuffled resident mesh in 2 parts, over whole",
     PROCESSOR_TIME, 3, 1.3, IN(PARTS_2, resident), IN(SHUFFLED, resident)},
    {CPU(PARTS), "cpu: a shuffled resident mesh in 10 parts, over whole",
     PROCESSOR_TIME, 3, 1.3, IN(PARTS_10, resident), IN(SHUFFLED, resident)},
    {CPU(PARTS), "cpu: a shuffled resident mesh in 100 parts, over whole",
     PROCESSOR_TIME, 3, 1.3, IN(PARTS_100, resident), IN(SHUFFLED, resident)},
    {CPU(BUNNIES), "cpu: resident bunnies in two draws each, over in one",
     PROCESSOR_TIME, NONE, 1.3, IN(BUNNY_HALVES, resident), IN(BUNNIES, resident)},
    {CPU(UNSORTED), "cpu: bunnies in host memory, in a scan's order, over resident",
     PROCESSOR_TIME, NONE, 2, IN(BUNNIES, roundtrip), IN(BUNNIES, resident)},
    {CPU(CLUSTERS), "cpu: four clusters 200,000 units apart, over side by side",
     PROCESSOR_TIME, NONE, 1.2, IN(CLUSTERS_FAR, resident), IN(CLUSTERS, resident)},
    {CPU(LAMPS), "cpu: 16 short-range lights, over 17",
     PROCESSOR_TIME, NONE, 1, AT(LAMPS, resident, 16), AT(LAMPS, resident, 17)},
    {CPU(SPOTS), "cpu: 4,096 spots of unlimited range, over as many points",
     PROCESSOR_TIME, NONE, 2, IN(SPOTS, resident), AT(MANY, resident, 4096)},
};
/* clang-format on */

enum {
    ROW_COUNT = sizeof rows / sizeof *rows,
    MOST_SIDES = 2 * ROW_COUNT
};

/* Negative if it is not known. */
static double take_measure(measure what, const bench_result *result)
{
    if (result->outcome != OUTCOME_TIMED)
        return -1;
    const vlit_stats *stats = &result->best.stats;
    switch (what) {
    case PROCESSOR_TIME: return result->least_processor_seconds * 1e3;
    case ELAPSED_TIME: return result->best.seconds * 1e3;
    case HOST_TIME: return result->least_host_seconds * 1e3;
    case DEVICE_TIME: return result->least_device_seconds > 0 ? result->least_device_seconds : -1;
    case DEVICE_MEMORY: return (double)result->peak_device_bytes / 0x1p20;
    case DISPATCHES: return (double)stats->dispatches;
    case INVOCATIONS_A_VERTEX:
        return stats->invocations ? (double)stats->invocations / (double)stats->vertices : -1;
    case LIT_OVER_USED: return (double)stats->vertices / result->used_vertices;
    default: return (double)result->late_pipelines;
    }
}

static const char *unit_of(const row *wanted)
{
    if (wanted->baseline.how)
        return "x";
    if (wanted->measure == DEVICE_MEMORY)
        return " MiB";
    return wanted->measure < DEVICE_MEMORY ? " ms" : "";
}

/* One group on one device. */
typedef struct heat {
    const row *rows[ROW_COUNT];
    size_t row_count;
    side sides[MOST_SIDES];
    size_t side_count;
} heat;

static size_t find_side(const heat *event, side wanted)
{
    size_t i = 0;
    while (i < event->side_count &&
           (event->sides[i].workload != wanted.workload || event->sides[i].how != wanted.how ||
            event->sides[i].lights != wanted.lights))
        i++;
    return i;
}

static void add_side(heat *event, side wanted)
{
    if (wanted.how && find_side(event, wanted) == event->side_count)
        event->sides[event->side_count++] = wanted;
}

/* `raced` has a result for each side. */
static ratio_result judge_row(const heat *event, const row *wanted, const bench_result *raced)
{
    const double ours = take_measure(wanted->measure, &raced[find_side(event, wanted->ours)]);
    const double baseline =
        wanted->baseline.how
            ? take_measure(wanted->measure, &raced[find_side(event, wanted->baseline)])
            : 1;
    const bool measured = ours >= 0 && baseline > 0;
    return (ratio_result){.group = ratio_group_names[wanted->group],
                          .label = wanted->label,
                          .unit = unit_of(wanted),
                          .must = wanted->must,
                          .goal = wanted->goal,
                          .measured = measured,
                          .value = measured ? ours / baseline : 0};
}

/* The processor has one thread unless more are asked for, so that no waiting counts as work. */
static entry enter(const selection *chosen, const heat *event, const chosen_device *device,
                   side wanted)
{
    entry made = schedule_entry(chosen, &workloads[wanted.workload], device);
    made.how = wanted.how;
    made.light_count = wanted.lights;
    if (device->backend == VLIT_BACKEND_CPU && made.options.threads.count == 0)
        made.options.threads.count = 1;
    if (event->rows[0]->measure == INVOCATIONS_A_VERTEX) {
        made.options.profile = VLIT_PROFILE_GPU;
        made.backend = "vulkan-gpu";
    }
    return made;
}

static exit_status run_heat(const selection *chosen, const heat *event, const chosen_device *device,
                            race_rules rules, result_list *results)
{
    if (results->ratio_count + event->row_count > MOST_RATIOS)
        return message_error(STATUS_BAD_INPUT, "--ratios has too many rows; name fewer devices");
    entry entries[MOST_SIDES];
    for (size_t i = 0; i < event->side_count; i++)
        entries[i] = enter(chosen, event, device, event->sides[i]);
    bool timed = false;
    for (size_t i = 0; i < event->row_count; i++)
        timed |= event->rows[i]->measure < DEVICE_MEMORY;
    if (!timed)
        rules = (race_rules){.rounds = 1, .compare_all = rules.compare_all};
    rules.vertex_count = chosen->vertices.count
                             ? chosen->vertices.values[0]
                             : schedule_vertices(chosen, &workloads[event->rows[0]->ours.workload]);

    const size_t first = results->count;
    const exit_status status = race_run(entries, event->side_count, &rules, results);
    for (size_t i = 0; !status && i < event->row_count; i++)
        results->ratios[results->ratio_count++] =
            judge_row(event, event->rows[i], results->items + first);
    return status;
}

static exit_status run_group(const selection *chosen, group wanted, const chosen_device *device,
                             race_rules rules, result_list *results)
{
    heat event = {0};
    for (const row *each = rows; each < rows + ROW_COUNT; each++) {
        if (each->group != wanted || each->backend != device->backend)
            continue;
        event.rows[event.row_count++] = each;
        add_side(&event, each->baseline);
        add_side(&event, each->ours);
    }
    return event.row_count ? run_heat(chosen, &event, device, rules, results) : STATUS_DONE;
}

exit_status ratios_run(const selection *chosen, race_rules rules, result_list *results)
{
    if (chosen->vertices.count > 1)
        return message_error(STATUS_BAD_INPUT, "--ratios takes one number of --vertices");
    exit_status status = STATUS_DONE;
    for (group each = 0; each < GROUP_ALL; each++) {
        const bool wanted = list_has(&chosen->ratios, each) || list_has(&chosen->ratios, GROUP_ALL);
        for (size_t d = 0; !status && wanted && d < chosen->device_count; d++)
            status = run_group(chosen, each, &chosen->devices[d], rules, results);
    }
    if (!status && results->ratio_count == 0)
        return message_error(STATUS_BAD_INPUT,
                             "those --ratios have no row for this device; try --device vulkan,cpu");
    return status;
}
