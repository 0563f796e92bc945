#include "vulkan/run/runner.h"

#include "model/usage.h"
#include "vulkan/record/lavapipe.h"

enum {
    MOST_CHUNKS = 1 << 16,
    /* What a submission costs, as the bytes that could be copied meanwhile: some 50 microseconds
     * at 10 GB a second, and more for each light, since a long list is waited for. */
    SUBMISSION_COST = 512 << 10,
    LIGHT_COST = 512,
    LEAST_STEP_BUDGET = 224,
    STEP_BUDGET_GROWTH = 8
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
    /* Nothing that fresh memory is likely to hold, even if it was another context's flag. */
    runner->overflow_token = (uint32_t)fmod(vlit_seconds() * 1e9, 0x1p32) | 1;
    runner->lights.pages = vlit_light_pages(runner->device);
    for (size_t i = 0; i < VLIT_COUNT(runner->slots); i++) {
        vlit_frame_init(&runner->slots[i].frame, pipelines);
        runner->slots[i].frame.job_lights = &runner->lights;
        runner->slots[i].stats = &context->stats;
    }
}

void vlit_runner_release(vlit_runner *runner, const vlit_allocator *allocator)
{
    for (size_t i = 0; i < VLIT_COUNT(runner->slots); i++)
        vlit_slot_destroy(&runner->slots[i]);
    vlit_light_store_release(&runner->lights);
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
    for (size_t i = 0; i < job->draw_count; i++) {
        const vlit_draw *draw = &job->draws[i];
        const uint32_t used = vlit_usage_of(draw, job->dialect).attributes;
        bytes += (double)draw->vertex_count * vlit_staged_size(device, draw, used);
    }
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
    runner->portion = find_portion(runner->device, job);
    vlit_light_store_reset(&runner->lights);
    vlit_batch_reset(runner->batch, runner->device, false);
    runner->batch->brief = runner->device->lanes && vlit_lavapipe_is_brief(job);
    VLIT_TRY(vlit_batch_set_lights(runner->batch, job, error));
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
        const uint32_t used = vlit_usage_of(draw, runner->batch->job.dialect).attributes;
        const uint64_t each = vlit_staged_size(device, draw, used);
        /* A resident mesh is lit best in whole segments, so it may take more than a portion. */
        if (draw->mesh && runner->chunks.count == 0) {
            const uint64_t segment = (uint64_t)1
                                     << ((const vlit_resident *)draw->mesh)->segment_bits;
            const uint64_t rest = segment - (draw->first_vertex + at->vertex) % segment;
            const uint64_t bytes = vlit_round_up(VLIT_MIN(left, rest), VLIT_WORKGROUP_SIZE) * each;
            room = VLIT_MIN(VLIT_MAX(room, bytes), device->budget.staging);
        }
        const uint64_t fitting = room / each / VLIT_WORKGROUP_SIZE * VLIT_WORKGROUP_SIZE;
        if (left > fitting && runner->chunks.count > 0)
            break;
        const uint64_t count = VLIT_MIN(left, fitting);
        VLIT_TRY(VLIT_RESERVE(device->allocator, &runner->chunks, runner->chunks.count + 1, error));
        runner->chunks.items[runner->chunks.count++] =
            (vlit_chunk){.draw = draw, .used = used, .first = at->vertex, .count = count};
        room -= vlit_round_up(count * each, VLIT_CHUNK_ALIGNMENT);
        at->vertex += count;
        if (count < left)
            break;
    }
    return VLIT_OK;
}

/* The host cannot know how many lights reach a block, and to cut the work as if all did would make
 * thousands of submissions. So blocks get a budget of steps, which the work is cut by. This is the
 * first that can serve, from `wanted` up; or 0, when the lights must be taken in passes. */
static uint32_t find_step_budget(const vlit_batch *batch, uint64_t wanted)
{
    const vlit_light_lists *lists = &batch->states.lights;
    if (!lists->has_jobs || lists->jobs.long_sets == 0 ||
        batch->device->options->disabled & VLIT_FEATURE_CULLING)
        return 0;
    const uint64_t distant = lists->sets.items[lists->jobs.first_set].list.distant_count;
    const uint64_t least = 2 * distant + LEAST_STEP_BUDGET;
    const uint64_t most = vlit_run_pass_lights(&batch->device->budget, batch->vertices);
    const uint64_t steps = VLIT_MIN(VLIT_MAX(wanted, least), most);
    return steps >= least && steps < lists->jobs.count ? (uint32_t)steps : 0;
}

/* Also notes where draws are cut, so that a comparison can look there. */
static vlit_result batch_chunk(vlit_runner *runner, const vlit_chunk *chunk, const vlit_draw *draws,
                               vlit_error *error)
{
    vlit_batch *batch = runner->batch;
    vlit_context *context = runner->context;
    size_t range = batch->ranges.count;
    VLIT_TRY(
        vlit_batch_add_draw(batch, chunk->draw, chunk->first, chunk->count, chunk->fields, error));
    for (uint64_t first = chunk->first; range < batch->ranges.count; range++) {
        if (first > 0) {
            VLIT_TRY(VLIT_RESERVE(runner->device->allocator, &context->cuts,
                                  context->cuts.count + 1, error));
            context->cuts.items[context->cuts.count++] =
                (vlit_cut){(size_t)(chunk->draw - draws), first};
        }
        first += batch->ranges.items[range].count;
    }
    return VLIT_OK;
}

/* Submits the batch. With a step budget it also waits, to tell whether every block kept to it. */
static vlit_result attempt(vlit_runner *runner, vlit_slot *slot, uint32_t step_budget,
                           bool *complete, vlit_error *error)
{
    vlit_stats *stats = &runner->context->stats;
    const double start = vlit_seconds() - stats->compile_seconds;
    const uint64_t vertex_lights = stats->vertex_lights;
    VLIT_TRY(vlit_slot_watch(slot, step_budget > 0, error));
    runner->overflow_token += 2;
    const vlit_encode_target target = {&slot->frame, stats,       vlit_slot_run_part,
                                       slot,         step_budget, runner->overflow_token};
    VLIT_TRY(vlit_encode(runner->encoder, runner->batch, &target, error));
    stats->plan_seconds += vlit_seconds() - stats->compile_seconds - start;
    VLIT_TRY(vlit_slot_submit(slot, error));

    uint32_t token = 0;
    if (step_budget > 0)
        VLIT_TRY(vlit_slot_read_overflow(slot, &token, error));
    *complete = token != target.overflow_token;
    if (!*complete)
        stats->vertex_lights = vertex_lights;
    return VLIT_OK;
}

static vlit_result submit_batch(vlit_runner *runner, vlit_slot *slot, vlit_error *error)
{
    /* An eighth of the submission is left for sorting. */
    const uint64_t work = runner->device->budget.work / 8 * 7;
    uint32_t steps = find_step_budget(runner->batch, work / VLIT_MAX(runner->batch->vertices, 1));
    for (;;) {
        bool complete = false;
        VLIT_TRY(attempt(runner, slot, steps, &complete, error));
        if (complete)
            return VLIT_OK;
        vlit_frame_reset(&slot->frame);
        const uint32_t larger =
            find_step_budget(runner->batch, (uint64_t)steps * STEP_BUDGET_GROWTH);
        steps = larger > steps ? larger : 0;
    }
}

static vlit_result fill_slot(vlit_runner *runner, vlit_slot *slot, const vlit_draw *draws,
                             vlit_error *error)
{
    vlit_stats *stats = &runner->context->stats;
    const double start = vlit_seconds();
    VLIT_TRY(vlit_stage_chunks(slot, runner->chunks.items, runner->chunks.count, error));
    const double staged = vlit_seconds();
    stats->upload_seconds += staged - start;

    vlit_batch_forget_draws(runner->batch);
    for (size_t i = 0; i < runner->chunks.count; i++)
        VLIT_TRY(batch_chunk(runner, &runner->chunks.items[i], draws, error));
    stats->plan_seconds += vlit_seconds() - staged;

    /* On lavapipe, timestamps take longer than a small draw does. */
    const vlit_device *device = runner->device;
    slot->timed = device->timestamp_bits > 0 &&
                  (!device->software || runner->batch->vertices >= VLIT_LARGE_VERTICES);
    return submit_batch(runner, slot, error);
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
