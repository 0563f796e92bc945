#include "vulkan/run/runner.h"

#include <string.h>

enum {
    MOST_CHUNKS = 1 << 16,
    /* What a submission costs, as the bytes that could be copied meanwhile: some 50 microseconds
     * at 10 GB a second, and more for each light that it writes down and sorts. */
    SUBMISSION_COST = 512 << 10,
    LIGHT_COST = 512,
    LEAST_ALLOWANCE = 224,
    ALLOWANCE_GROWTH = 8
};

/* How far a `start` call has got. */
typedef struct cursor {
    const vlit_draw *draws;
    size_t count, draw;
    uint64_t vertex;
} cursor;

void vlit_runner_init(vlit_runner *runner, vlit_context *context, vlit_pipelines *pipelines,
                      vlit_batch *batch, vlit_encoder *encoder)
{
    *runner = (vlit_runner){context, pipelines->device, batch, encoder};
    /* Nothing that fresh memory is likely to hold, even if it was another context's alarm. */
    runner->alarms = (uint32_t)fmod(vlit_seconds() * 1e9, 0x1p32);
    for (size_t i = 0; i < VLIT_COUNT(runner->slots); i++) {
        vlit_frame_init(&runner->slots[i].frame, pipelines);
        runner->slots[i].stats = &context->stats;
    }
}

void vlit_runner_release(vlit_runner *runner, const vlit_allocator *allocator)
{
    for (size_t i = 0; i < VLIT_COUNT(runner->slots); i++)
        vlit_slot_destroy(&runner->slots[i]);
    vlit_release(allocator, runner->chunks.items);
}

/* The bytes to stage for each submission. In n parts, all but 1/n of the host's copying happens
 * while the device lights, for the cost of n submissions; the square root balances the two. A
 * software device has only the host's own cores, and gains nothing. */
static uint64_t find_portion(const vlit_device *device, const vlit_job *job)
{
    if (device->unified && device->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU)
        return device->budget.staging;
    double bytes = 0;
    for (size_t i = 0; i < job->draw_count; i++)
        bytes += (double)job->draws[i].vertex_count * vlit_staged_size(device, &job->draws[i]);
    const double parts =
        floor(sqrt(bytes / (SUBMISSION_COST + (double)job->light_count * LIGHT_COST)));
    /* With a little to spare, or rounding would leave a crumb for one more submission. */
    const double portion = parts < 2 ? HUGE_VAL : bytes / parts * 1.03;
    return (uint64_t)VLIT_MIN(portion, (double)device->budget.staging);
}

vlit_result vlit_runner_begin(vlit_runner *runner, const vlit_job *job, vlit_error *error)
{
    const double start = vlit_seconds();
    VLIT_TRY(vlit_check_queue(runner->device, error));
    VLIT_TRY(vlit_batch_set_job(runner->batch, runner->device, job, VLIT_PLACE_HOST, error));
    runner->portion = find_portion(runner->device, job);
    runner->context->stats.plan_seconds += vlit_seconds() - start;
    return VLIT_OK;
}

/* Takes as much as would fit one portion if none of it were imported. */
static vlit_result take_chunks(vlit_runner *runner, cursor *at, vlit_error *error)
{
    const vlit_device *device = runner->device;
    uint64_t room = runner->portion;
    runner->chunks.count = 0;
    for (; at->draw < at->count && runner->chunks.count < MOST_CHUNKS; at->draw++, at->vertex = 0) {
        const vlit_draw *draw = &at->draws[at->draw];
        const uint64_t left = draw->vertex_count - at->vertex;
        if (left == 0)
            continue;
        const uint64_t each = vlit_staged_size(device, draw);
        const uint64_t fitting = room / each / VLIT_GROUP_SIZE * VLIT_GROUP_SIZE;
        if (left > fitting && runner->chunks.count > 0)
            break;
        const uint64_t count = VLIT_MIN(left, fitting);
        VLIT_TRY(VLIT_RESERVE(device->allocator, &runner->chunks, runner->chunks.count + 1, error));
        runner->chunks.items[runner->chunks.count++] =
            (vlit_chunk){.draw = draw, .first = at->vertex, .count = count};
        room -= vlit_round_up(count * each, VLIT_CHUNK_ALIGNMENT);
        at->vertex += count;
        if (count < left)
            break;
    }
    return VLIT_OK;
}

/* The host cannot know how many lights reach a block, and to cut the work as if all did would make
 * thousands of submissions. So blocks get an allowance of steps, which the work is cut by. This is
 * the first that can serve, from `wanted` up; or 0, when the work must be cut for all the lights.
 */
static uint32_t find_allowance(const vlit_batch *batch, uint64_t wanted)
{
    const vlit_budget *budget = &batch->device->budget;
    const uint64_t least = 2 * (uint64_t)batch->distant_lights + LEAST_ALLOWANCE;
    const uint64_t allowance = VLIT_MIN(VLIT_MAX(wanted, least), budget->pass);
    const bool serves = vlit_batch_culls(batch) && allowance >= least &&
                        allowance < batch->enabled.count && batch->enabled.count <= budget->list;
    return serves ? (uint32_t)allowance : 0;
}

static vlit_result batch_chunks(vlit_runner *runner, uint32_t allowance, vlit_error *error)
{
    vlit_batch_begin(runner->batch, allowance);
    for (size_t i = 0; i < runner->chunks.count; i++) {
        const vlit_chunk *chunk = &runner->chunks.items[i];
        vlit_field fields[VLIT_FIELDS];
        memcpy(fields, chunk->fields, sizeof fields);
        VLIT_TRY(
            vlit_batch_add(runner->batch, chunk->draw, chunk->first, chunk->count, fields, error));
    }
    return VLIT_OK;
}

/* Submits the chunks. With an allowance it also waits, to tell whether every block kept to it. */
static vlit_result attempt(vlit_runner *runner, vlit_slot *slot, uint32_t allowance, bool *complete,
                           vlit_error *error)
{
    vlit_stats *stats = &runner->context->stats;
    const double start = vlit_seconds() - stats->compile_seconds;
    if (allowance > 0)
        VLIT_TRY(vlit_slot_need_alarm(slot, error));
    runner->alarms += 2;
    const vlit_encode_target target = {&slot->frame,
                                       VLIT_MISS_COMPILE_AND_WARM,
                                       stats,
                                       vlit_slot_run_part,
                                       slot,
                                       vlit_mirror_buffer(&slot->alarm),
                                       runner->alarms | 1};
    VLIT_TRY(batch_chunks(runner, allowance, error));
    VLIT_TRY(vlit_encode(runner->encoder, runner->batch, &target, error));
    stats->plan_seconds += vlit_seconds() - stats->compile_seconds - start;
    VLIT_TRY(vlit_slot_submit(slot, error));

    uint32_t alarm = 0;
    if (allowance > 0)
        VLIT_TRY(vlit_slot_read_alarm(slot, &alarm, error));
    *complete = alarm != target.alarm;
    return VLIT_OK;
}

static vlit_result note_cuts(vlit_runner *runner, const vlit_draw *draws, vlit_error *error)
{
    vlit_context *context = runner->context;
    for (size_t i = 0; i < runner->batch->pieces.count; i++) {
        const vlit_piece *piece = &runner->batch->pieces.items[i];
        if (piece->first == 0)
            continue;
        VLIT_TRY(VLIT_RESERVE(runner->device->allocator, &context->cuts, context->cuts.count + 1,
                              error));
        context->cuts.items[context->cuts.count++] =
            (vlit_cut){(size_t)(piece->draw - draws), piece->first};
    }
    return VLIT_OK;
}

static vlit_result fill_slot(vlit_runner *runner, vlit_slot *slot, const vlit_draw *draws,
                             vlit_error *error)
{
    vlit_stats *stats = &runner->context->stats;
    const double start = vlit_seconds();
    VLIT_TRY(vlit_stage_chunks(slot, runner->chunks.items, runner->chunks.count, error));
    stats->upload_seconds += vlit_seconds() - start;

    uint64_t vertices = 0;
    for (size_t i = 0; i < runner->chunks.count; i++)
        vertices += runner->chunks.items[i].count;
    /* On lavapipe, timestamps take longer than a small draw does. */
    const vlit_device *device = runner->device;
    slot->timed = device->timestamp_bits > 0 && (!device->software || vertices >= VLIT_LARGE_WORK);
    /* An eighth of the submission is left for sorting. */
    uint32_t allowance =
        find_allowance(runner->batch, device->budget.work / 8 * 7 / VLIT_MAX(vertices, 1));
    for (;;) {
        bool complete = false;
        VLIT_TRY(attempt(runner, slot, allowance, &complete, error));
        if (complete)
            break;
        vlit_frame_reset(&slot->frame);
        const uint32_t larger =
            find_allowance(runner->batch, (uint64_t)allowance * ALLOWANCE_GROWTH);
        allowance = larger > allowance ? larger : 0;
    }
    stats->vertex_lights += runner->batch->vertex_lights;
    return note_cuts(runner, draws, error);
}

static vlit_result start_all(vlit_runner *runner, cursor *at, vlit_error *error)
{
    for (;;) {
        VLIT_TRY(take_chunks(runner, at, error));
        if (runner->chunks.count == 0)
            return VLIT_OK;
        vlit_slot *slot = &runner->slots[runner->next];
        runner->next ^= 1;
        VLIT_TRY(vlit_slot_retire(slot, true, error));
        slot->ticket = runner->tickets;
        VLIT_TRY(fill_slot(runner, slot, at->draws, error));
    }
}

/* After a failure the device must be done with the caller's memory, which is about to go. */
static vlit_result settle(vlit_runner *runner, vlit_result result, vlit_error *error)
{
    for (size_t i = 0; i < VLIT_COUNT(runner->slots) && result != VLIT_OK; i++) {
        vlit_error *unless_known = result == VLIT_ERROR_LOST ? NULL : error;
        if (vlit_slot_retire(&runner->slots[runner->next ^ i], false, unless_known) != VLIT_OK)
            result = VLIT_ERROR_LOST;
    }
    return result;
}

vlit_result vlit_runner_start(vlit_runner *runner, const vlit_draw *draws, size_t count,
                              vlit_error *error)
{
    cursor at = {.draws = draws, .count = count};
    runner->tickets++;
    return settle(runner, start_all(runner, &at, error), error);
}

vlit_result vlit_runner_finish(vlit_runner *runner, uint32_t keep, vlit_error *error)
{
    vlit_result result = VLIT_OK;
    for (unsigned i = 0; i < VLIT_COUNT(runner->slots) && result == VLIT_OK; i++) {
        vlit_slot *slot = &runner->slots[runner->next ^ i];
        if (slot->ticket + keep <= runner->tickets)
            result = vlit_slot_retire(slot, true, error);
    }
    if (keep == 0) /* so that runs of one submission use the memory of one slot */
        runner->next = 0;
    return settle(runner, result, error);
}
