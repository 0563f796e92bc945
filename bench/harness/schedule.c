#include "harness/schedule.h"

#include "modes/modes.h"

#include "console/message.h"

#include <stdlib.h>

enum {
    MOST_HELD_VERTICES = 1 << 23, /* if more are asked for, the default is to stream */
    /* Each Vulkan contestant has a device of its own, and drivers allow only so many. */
    MOST_DEVICES = 8,
    MOST_BASELINES = 3
};

static const struct {
    const runner *usual, *record_only;
} mode_runners[MODE_COUNT] = {
    [MODE_RESIDENT] = {&resident_runner},
    [MODE_ROUNDTRIP] = {&roundtrip_runner},
    [MODE_CALLS] = {&calls_runner},
    [MODE_STREAM] = {&stream_runner},
#if VLIT_HAS_VULKAN
    [MODE_RECORD] = {&record_runner, &unexecuted_record_runner},
    [MODE_MESH] = {&mesh_runner},
    [MODE_BUFFER] = {&buffer_runner, &unexecuted_buffer_runner},
    [MODE_BUFFERS] = {&buffers_runner, &unexecuted_buffers_runner},
    [MODE_PASS] = {&pass_runner},
    [MODE_PACKED_PASS] = {&packed_pass_runner},
#endif
};

/* As they were asked for: 0 is the default. */
typedef struct job_size {
    uint64_t vertex_count, light_count;
} job_size;

entry schedule_entry(const selection *chosen, const workload *kind, const chosen_device *device)
{
    entry made = {.kind = kind,
                  .options = chosen->options,
                  .unprepared = chosen->unprepared,
                  .create = chosen->create};
    made.options.device = device->name;
    return made;
}

uint64_t schedule_vertices(const selection *chosen, const workload *kind)
{
    if (kind->vertices)
        return kind->vertices;
    return chosen->gpu_vertices ? chosen->gpu_vertices : USUAL_VERTICES;
}

static bool wants_workload(const selection *chosen, job_size size, size_t index)
{
    if (chosen->workloads.count)
        return list_has(&chosen->workloads, index);
    if (size.light_count)
        return index == WORKLOAD_MANY;
    if (size.vertex_count > MOST_HELD_VERTICES)
        return index == WORKLOAD_EIGHT;
    return !workloads[index].shape;
}

static bool has_many_meshes(const workload *kind)
{
    return kind->layout == LAYOUT_PORT || kind->layout == LAYOUT_LEVEL;
}

/* Only a resident mesh is sorted, so a shuffled one in the caller's memory could cull no light. */
static bool suits(const workload *kind, mode how)
{
    switch (how) {
    case MODE_RESIDENT: return true;
    case MODE_ROUNDTRIP:
    case MODE_BUFFER: return !kind->shuffled;
    case MODE_STREAM: return !kind->shuffled && !kind->skinned && workload_has_one_draw(kind);
    case MODE_CALLS: return kind == &workloads[WORKLOAD_GAME];
    case MODE_RECORD: return !workload_has_one_draw(kind) && !has_many_meshes(kind);
    case MODE_MESH: return kind->shuffled;
    case MODE_BUFFERS: return has_many_meshes(kind);
    default: return kind->layout == LAYOUT_PORT;
    }
}

static bool wants_mode(const selection *chosen, const workload *kind, vlit_backend backend,
                       job_size size, mode how)
{
    /* A workload that was not named runs only in the modes that suit it. A device that cannot
     * record is not passed over, so that it says why. */
    if (chosen->modes.count)
        return list_has(&chosen->modes, how) && (chosen->workloads.count || how == MODE_RECORD ||
                                                 how == MODE_MESH || suits(kind, how));
    if (chosen->record_only)
        return how != MODE_BUFFERS || has_many_meshes(kind);
    if (size.vertex_count > MOST_HELD_VERTICES)
        return how == MODE_STREAM;
    return suits(kind, how) && how != MODE_PACKED_PASS &&
           (how < MODE_RECORD || backend == VLIT_BACKEND_VULKAN);
}

/* A GPU's times say little without the floor, so it gets that unasked. */
static entry *add_baselines(const selection *chosen, entry like, bool drawn, bool floor_unasked,
                            entry *next)
{
#if VLIT_HAS_VULKAN
    static const runner *const shaders[] = {&plain_runner, &floor_runner, NULL};
    static const runner *const routes[] = {&pass_floor_runner, &pass_shader_runner,
                                           &pass_cpu_runner, NULL};
    const bool one_draw = workload_has_one_draw(like.kind);
    for (const runner *const *each = drawn && !one_draw ? routes : shaders; *each; each++) {
        like.how = *each;
        if (chosen->baselines || (floor_unasked && one_draw && like.how == &floor_runner))
            *next++ = like;
    }
#else
    (void)chosen, (void)like, (void)drawn, (void)floor_unasked;
#endif
    return next;
}

static entry *add_entries(const selection *chosen, const workload *kind,
                          const chosen_device *device, job_size size, entry *next)
{
    entry like = schedule_entry(chosen, kind, device);
    like.light_count = size.light_count;
    bool holds_vertices = false, drawn = false;
    for (mode how = 0; how < MODE_COUNT; how++) {
        like.how = chosen->record_only ? mode_runners[how].record_only : mode_runners[how].usual;
        if (!like.how || !wants_mode(chosen, kind, device->backend, size, how))
            continue;
        *next++ = like;
        drawn |= how >= MODE_PASS;
        holds_vertices |= !like.how->streams && !like.how->unexecuted;
    }
    if (device->backend != VLIT_BACKEND_VULKAN)
        return next;
    return add_baselines(chosen, like, drawn, device->gpu && holds_vertices, next);
}

/* The contestants that will take turns. */
typedef struct lineup {
    entry *entries;
    size_t count, devices;
    race_rules rules;
} lineup;

static lineup line_up(const selection *chosen, const workload *kind, job_size size, entry *room,
                      race_rules rules)
{
    lineup made = {.entries = room, .rules = rules};
    made.rules.vertex_count =
        size.vertex_count ? size.vertex_count : schedule_vertices(chosen, kind);
    for (const chosen_device *d = chosen->devices; d < chosen->devices + chosen->device_count;
         d++) {
        entry *first = room + made.count;
        const size_t added = (size_t)(add_entries(chosen, kind, d, size, first) - first);
        made.count += added;
        made.devices += d->backend == VLIT_BACKEND_VULKAN ? added : 0;
    }
    return made;
}

/* Workloads that were named share a race while they fit. Otherwise each has its own. */
static exit_status run_size(const selection *chosen, job_size size, race_rules rules, entry *room,
                            result_list *results)
{
    lineup waiting = {.entries = room, .rules = rules};
    for (size_t w = 0; w < WORKLOAD_COUNT; w++) {
        if (!wants_workload(chosen, size, w))
            continue;
        const lineup next =
            line_up(chosen, &workloads[w], size, waiting.entries + waiting.count, rules);
        if (chosen->workloads.count && waiting.rules.vertex_count == next.rules.vertex_count &&
            waiting.devices + next.devices <= MOST_DEVICES) {
            waiting.count += next.count;
            waiting.devices += next.devices;
            continue;
        }
        const exit_status status =
            race_run(waiting.entries, waiting.count, &waiting.rules, results);
        if (status)
            return status;
        waiting = next;
    }
    return race_run(waiting.entries, waiting.count, &waiting.rules, results);
}

static exit_status check_something_ran(const result_list *results)
{
    for (size_t i = 0; i < results->count; i++) {
        if (results->items[i].outcome != OUTCOME_SKIPPED)
            return STATUS_DONE;
    }
    if (results->count == 0)
        return message_error(STATUS_BAD_INPUT, "no benchmark suits these flags");
    return message_error(STATUS_BAD_INPUT, "%s cannot run: %s", results->items[0].name,
                         results->items[0].reason);
}

exit_status schedule_run(const selection *chosen, race_rules rules, result_list *results)
{
    entry *room =
        calloc(WORKLOAD_COUNT * chosen->device_count * (MODE_COUNT + MOST_BASELINES), sizeof *room);
    if (!room)
        return message_out_of_memory();
    /* An empty list gives one turn of its loop, with the value 0. */
    exit_status status = STATUS_DONE;
    for (size_t v = 0; !status && (v == 0 || v < chosen->vertices.count); v++) {
        for (size_t l = 0; !status && (l == 0 || l < chosen->lights.count); l++) {
            const job_size size = {chosen->vertices.values[v], chosen->lights.values[l]};
            status = run_size(chosen, size, rules, room, results);
        }
    }
    free(room);
    return status ? status : check_something_ran(results);
}
