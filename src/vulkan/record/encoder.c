#include "vulkan/record/encoder.h"

#include "vulkan/record/lavapipe.h"
#include "vulkan/record/light_tree.h"
#include "vulkan/record/variants.h"

#define FOR_THE_JOB UINT64_MAX /* the generation of a set in the frame's `job_lights` */

enum {
    /* A pass loads its vertices and their sums again, which so many lights make negligible. */
    LEAST_PASS_LIGHTS = 2048
};

uint32_t vlit_run_pass_lights(const vlit_budget *budget, uint64_t vertices)
{
    const uint64_t together = vlit_round_up(VLIT_MIN(vertices, budget->span), VLIT_WORKGROUP_SIZE);
    const uint64_t lights = budget->work / VLIT_MAX(together, 1);
    return (uint32_t)VLIT_MIN(VLIT_MAX(lights, LEAST_PASS_LIGHTS), budget->pass);
}

/* ---- Lights ---- */

static vlit_light_set *set_of(const vlit_encoder *encoder, uint32_t index)
{
    return &encoder->writer.batch->states.lights.sets.items[encoder->group->key.first_set + index];
}

static uint32_t lights_in(const vlit_light_set *set)
{
    return set->list.distant_count + set->list.local_count;
}

/* Copies the set to the device, and has it sorted there, unless that has been done. */
static vlit_result place_set(vlit_encoder *encoder, vlit_light_set *set, vlit_error *error)
{
    vlit_frame *frame = encoder->table.frame;
    const bool lasts = set->is_jobs && frame->job_lights;
    const uint64_t generation = lasts ? FOR_THE_JOB : encoder->light_generation;
    if (set->placed.generation == generation)
        return VLIT_OK;
    const vlit_uvec4 *data = vlit_set_data(&encoder->writer.batch->states.lights, set);
    const bool shared = set->is_long && !lasts && vlit_light_store_shares(&frame->lights);
    bool is_ready = false;
    if (shared)
        VLIT_TRY(vlit_light_store_share(&frame->lights, data, set->size, set->device_size,
                                        &set->placed, &is_ready, error));
    else
        VLIT_TRY(vlit_light_store_add(lasts ? frame->job_lights : &frame->lights, data, set->size,
                                      set->device_size, &set->placed, error));
    set->placed.generation = generation;
    return vlit_set_is_sorted(set) && !is_ready
               ? vlit_tree_record(&encoder->table, set, shared, error)
               : VLIT_OK;
}

static vlit_result bind_set(vlit_encoder *encoder, vlit_light_set *set, vlit_error *error)
{
    VLIT_TRY(place_set(encoder, set, error));
    encoder->bindings.lights = vlit_mirror_buffer(&set->placed.page->mirror);
    encoder->header.light_set = set->placed.offset;
    return VLIT_OK;
}

/* Lights `first` to `end` of a list, counting the distant ones first. */
static vlit_light_list part_of(vlit_light_list list, uint32_t first, uint32_t end)
{
    const uint32_t distant = list.distant_count;
    list.distant += VLIT_MIN(first, distant);
    list.distant_count = VLIT_MIN(end, distant) - VLIT_MIN(first, distant);
    list.first = VLIT_MAX(first, distant) - distant;
    list.end = VLIT_MAX(end, distant) - distant;
    return list;
}

/* ---- Groups ---- */

static void plan_passes(vlit_encoder *encoder)
{
    const vlit_group *group = encoder->group;
    const vlit_encode_target *target = &encoder->table.target;
    const vlit_budget *budget = &target->frame->device->budget;
    const bool is_long = group->key.long_sets > 0;
    encoder->step_budget = is_long && set_of(encoder, 0)->is_jobs ? target->step_budget : 0;
    encoder->pass_lights = encoder->step_budget > 0 ? budget->list
                           : target->submit         ? vlit_run_pass_lights(budget, group->vertices)
                                                    : budget->pass;
    encoder->passes = !is_long;
    encoder->steps = is_long ? 1 : VLIT_MAX(group->most_lights, 1);
    for (uint32_t i = 0; i < group->key.long_sets; i++) {
        const uint32_t lights = lights_in(set_of(encoder, i));
        const uint32_t passes = (uint32_t)vlit_divide_up(lights, encoder->pass_lights);
        encoder->passes += passes;
        encoder->steps = VLIT_MAX(encoder->steps, (uint32_t)vlit_divide_up(lights, passes));
    }
    if (encoder->step_budget > 0)
        encoder->steps = encoder->step_budget;
    target->stats->vertex_lights += encoder->step_budget > 0
                                        ? group->vertices * encoder->steps * encoder->passes
                                        : group->vertex_lights;
}

static vlit_result begin_group(vlit_encoder *encoder, const vlit_group *group,
                               vlit_block_shape *shape, vlit_error *error)
{
    vlit_frame *frame = encoder->table.frame;
    const vlit_device *device = frame->device;
    encoder->group = group;
    plan_passes(encoder);
    const bool carried = encoder->passes > 1;
    const vlit_batch *batch = encoder->writer.batch;
    const vlit_choice choice = vlit_choose(device, group, &group->key, carried);
    /* A run's batch is only one chunk of its job. */
    const uint32_t first =
        batch->recorded || batch->brief ? vlit_first_to_make(&choice, batch->vertices) : 0;
    VLIT_TRY(vlit_take_pipeline(&encoder->table, &choice, first, &encoder->pipeline, error));

    const vlit_variant *variant = &encoder->pipeline->variant;
    const uint32_t vertices =
        device->lanes ? vlit_lavapipe_block_vertices(device, group, variant, encoder->steps)
                      : VLIT_WORKGROUP_SIZE;
    *shape = (vlit_block_shape){variant->blocks, vertices,
                                carried ? device->budget.span / vertices : UINT32_MAX};
    encoder->header = (vlit_header){.block_vertices = vertices, .step_budget = UINT32_MAX};
    VLIT_TRY(vlit_bind_group(frame, group,
                             variant->fetch != VLIT_FETCH_STORAGE && !variant->inputs_by_address,
                             &encoder->bindings, shape->origins, &encoder->header, error));
    if (carried || encoder->step_budget > 0) {
        VLIT_TRY(vlit_frame_need_scratch(frame, error));
        encoder->bindings.scratch = vlit_whole_buffer(&frame->scratch.buffer);
        encoder->bindings.texels[VLIT_TEXELS_SCRATCH] = frame->scratch.buffer.uvec4s;
    }
    return VLIT_OK;
}

/* One pass over the blocks that have been written. */
static vlit_result dispatch_blocks(vlit_encoder *encoder, uint32_t blocks, vlit_error *error)
{
    vlit_table *table = &encoder->table;
    const vlit_device *device = table->frame->device;
    const vlit_variant *variant = &encoder->pipeline->variant;
    vlit_header *header = &encoder->header;
    const uint32_t workgroup_blocks = VLIT_MAX(variant->workgroup_blocks, 1U);
    const uint32_t workgroup_size =
        device->lanes ? device->lanes * workgroup_blocks : VLIT_WORKGROUP_SIZE;
    const uint64_t block_work = (uint64_t)header->block_vertices * encoder->steps;
    uint64_t most = (uint64_t)device->budget.groups * workgroup_blocks;
    if (table->target.submit)
        most = VLIT_MIN(most, VLIT_MAX(device->budget.work / block_work, 1));

    for (header->end_block = 0; header->end_block < blocks;) {
        header->first_block = header->end_block;
        header->end_block = (uint32_t)VLIT_MIN(header->first_block + most, blocks);
        const uint32_t count = header->end_block - header->first_block;
        const uint32_t groups = (uint32_t)vlit_divide_up(count, workgroup_blocks);
        /* A pass reads the sums of the one before, and the first overwrites those of the last. */
        const bool depends = encoder->passes > 1 && header->first_block == 0;
        VLIT_TRY(vlit_table_take_work(table, count * block_work, error));
        VLIT_TRY(vlit_table_dispatch(table, encoder->pipeline, &encoder->bindings, header,
                                     sizeof *header, groups, depends, error));
        table->target.stats->invocations += (uint64_t)groups * workgroup_size;
    }
    return VLIT_OK;
}

static vlit_result dispatch_long_list(vlit_encoder *encoder, uint32_t blocks, vlit_error *error)
{
    vlit_header *header = &encoder->header;
    uint32_t pass = 0;
    for (uint32_t i = 0; i < encoder->group->key.long_sets; i++) {
        vlit_light_set *set = set_of(encoder, i);
        VLIT_TRY(bind_set(encoder, set, error));
        if (encoder->step_budget > 0) {
            /* The step that passes the budget may still find a whole leaf of lights. */
            header->step_budget =
                encoder->step_budget - set->list.distant_count - VLIT_BRANCHES - 2;
            header->overflow_token = encoder->table.target.overflow_token;
        }
        const uint64_t lights = lights_in(set);
        const uint64_t passes = vlit_divide_up(lights, encoder->pass_lights);
        for (uint64_t part = 0; part < passes; part++, pass++) {
            header->lights = part_of(set->list, (uint32_t)(lights * part / passes),
                                     (uint32_t)(lights * (part + 1) / passes));
            header->flags &= ~(uint32_t)(VLIT_CARRY_IN | VLIT_CARRY_OUT);
            header->flags |= VLIT_HAS_LIGHTS | (pass > 0 ? VLIT_CARRY_IN : 0U) |
                             (pass + 1 < encoder->passes ? VLIT_CARRY_OUT : 0U);
            VLIT_TRY(dispatch_blocks(encoder, blocks, error));
        }
    }
    return VLIT_OK;
}

/* A frame keeps its pages, and each may be a sixteenth of the heap, so a run submits to use them
 * again. */
static vlit_result limit_pages(vlit_encoder *encoder, vlit_error *error)
{
    vlit_table *table = &encoder->table;
    vlit_frame *frame = table->frame;
    const size_t most = frame->device->budget.largest_page > 65536 ? 3 : 8;
    if (!table->target.submit || frame->table.used + frame->lights.pages.used <= most)
        return VLIT_OK;
    const vlit_encode_target target = table->target;
    VLIT_TRY(target.submit(target.user, error));
    vlit_frame_reuse_pages(frame);
    vlit_table_begin(table, &target);
    encoder->light_generation++;
    return VLIT_OK;
}

static vlit_result encode_group(vlit_encoder *encoder, const vlit_group *group, vlit_error *error)
{
    vlit_block_shape shape;
    VLIT_TRY(begin_group(encoder, group, &shape, error));
    vlit_blocks_begin_group(&encoder->writer, group);
    while (encoder->writer.range != VLIT_NO_INDEX) {
        uint32_t blocks = 0;
        VLIT_TRY(limit_pages(encoder, error));
        VLIT_TRY(
            vlit_blocks_write(&encoder->writer, &shape, &encoder->header.blocks, &blocks, error));
        if (blocks == 0)
            continue;
        encoder->bindings.table = vlit_mirror_buffer(&encoder->table.page->mirror);
        if (group->key.long_sets > 0) {
            VLIT_TRY(dispatch_long_list(encoder, blocks, error));
            continue;
        }
        if (group->key.first_set != VLIT_NO_INDEX)
            VLIT_TRY(bind_set(encoder, set_of(encoder, 0), error));
        VLIT_TRY(dispatch_blocks(encoder, blocks, error));
    }
    return VLIT_OK;
}

vlit_result vlit_encode(vlit_encoder *encoder, vlit_batch *batch, const vlit_encode_target *target,
                        vlit_error *error)
{
    vlit_table_begin(&encoder->table, target);
    vlit_blocks_begin(&encoder->writer, &encoder->table, batch);
    encoder->light_generation++;
    vlit_result result = VLIT_OK;
    for (size_t i = 0; i < batch->groups.all.count && result == VLIT_OK; i++)
        result = encode_group(encoder, &batch->groups.all.items[i], error);
    if (result == VLIT_OK)
        result = vlit_bones_dispatch(&encoder->table, &encoder->writer.bones, error);
    if (result != VLIT_OK)
        vlit_frame_discard(target->frame);
    return result;
}

void vlit_encoder_release(vlit_encoder *encoder, const vlit_allocator *allocator)
{
    vlit_blocks_release(&encoder->writer, allocator);
}

vlit_result vlit_batch_record(vlit_batch *batch, vlit_encoder *encoder, vlit_frame *frame,
                              VkCommandBuffer commands, vlit_stats *stats, vlit_error *error)
{
    stats->vertices = batch->vertices;
    VLIT_TRY(vlit_encode(encoder, batch, &(vlit_encode_target){frame, stats}, error));
    return vlit_frame_emit(frame, commands, error);
}
