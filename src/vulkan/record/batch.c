#include "vulkan/record/batch.h"

#include "vulkan/record/lavapipe.h"
#include "vulkan/record/variants.h"

#include <inttypes.h>
#include <string.h>

static inline void leave_groups(vlit_batch_run *run)
{
    run->group = run->recent_groups[0] = run->recent_groups[1] = VLIT_NO_INDEX;
}

void vlit_batch_forget_draws(vlit_batch *batch)
{
    vlit_batch_set_state(batch, NULL);
    for (size_t i = 0; i < VLIT_SIZE_CLASSES; i++) {
        batch->runs[i].placement.mask = 0; /* its buffers may be gone, and others in their place */
        leave_groups(&batch->runs[i]);
    }
    vlit_states_forget(&batch->states);
    batch->ranges.count = batch->starts.count = batch->groups.all.count = 0;
    batch->vertices = batch->ordered_vertices = 0;
}

void vlit_batch_reset(vlit_batch *batch, const vlit_device *device, bool recorded)
{
    batch->device = device;
    batch->recorded = recorded;
    batch->brief = false;
    vlit_lists_reset(&batch->states.lights, device);
    vlit_batch_forget_draws(batch);
}

void vlit_batch_release(vlit_batch *batch, const vlit_allocator *allocator)
{
    vlit_states_release(&batch->states, allocator);
    vlit_release(allocator, batch->ranges.items);
    vlit_release(allocator, batch->starts.items);
    vlit_release(allocator, batch->groups.all.items);
}

vlit_result vlit_batch_set_lights(vlit_batch *batch, const vlit_job *job, vlit_error *error)
{
    batch->job = *job;
    batch->job.draws = NULL;
    batch->job.draw_count = 0;
    vlit_batch_set_state(batch, NULL);
    vlit_plan_begin(&batch->plan, batch->device->options, &batch->job);
    return vlit_lists_set_lights(&batch->states.lights, &batch->plan, error);
}

/* ---- What the state decides ---- */

static bool keeps_order(const vlit_batch *batch)
{
    return batch->draw->mesh && !(batch->device->options->disabled & VLIT_FEATURE_CULLING);
}

/* Draws that differ only in their material sources share a pipeline, so a colour that is there is
 * fetched even if this state does not select it. The kernel then ignores it. */
static void keep_colors(const vlit_draw *draw, const vlit_field *fields, vlit_model *model)
{
    for (unsigned i = VLIT_COLOR1; i < VLIT_ATTRIBUTES; i++)
        model->inputs[i] = draw->mesh || fields[i].buffer ? (uint8_t)vlit_draw_format(draw, i) : 0;
}

static uint32_t used_fields(const vlit_draw *draw, const vlit_model *model)
{
    uint32_t mask = 0;
    VLIT_EACH_FIELD (i) {
        const uint8_t format = i < VLIT_INPUTS ? model->inputs[vlit_input_attribute(draw, i)]
                                               : model->outputs[i - VLIT_INPUTS];
        mask |= (uint32_t)(format != VLIT_FORMAT_NONE) << i;
    }
    return mask;
}

/* Sets the state's part of the key. Most changes of state lead back to a recent group. */
static void update_key(vlit_batch *batch, vlit_size_class size_class, const vlit_field *fields)
{
    vlit_batch_run *run = &batch->runs[size_class];
    const vlit_added_state *state = &run->state;
    const vlit_state_record *record = &batch->states.all.items[state->index].record;
    vlit_group_key *key = &run->key;
    key->first_set = state->lights.first_set;
    key->long_sets = state->lights.long_sets;
    key->size_class = size_class;
    key->variant.model = record->model;
    key->variant.culled = state->culled;
    key->variant.ordered = keeps_order(batch);
    key->variant.rigid = state->rigid;
    if (size_class != VLIT_LARGE_DRAW) {
        vlit_make_states_dynamic(&key->variant.model);
        keep_colors(batch->draw, fields, &key->variant.model);
    }
    if (batch->device->lanes)
        vlit_lavapipe_choose_power(size_class, batch->brief ? 0 : batch->draw->material.power,
                                   &key->variant);

    run->group = run->recent_groups[record->model.specular];
    if (run->group != VLIT_NO_INDEX &&
        vlit_same_but_for_fields(key, &batch->groups.all.items[run->group].key))
        return;
    run->group = VLIT_NO_INDEX;
    const uint32_t mask = used_fields(batch->draw, &key->variant.model);
    if (mask != run->placement.mask) {
        vlit_placement_reset(&run->placement, mask, key);
        leave_groups(run);
    }
}

static vlit_result plan_run(vlit_batch *batch, vlit_size_class size_class, uint64_t vertex_count,
                            const vlit_field *fields, vlit_error *error)
{
    vlit_batch_run *run = &batch->runs[size_class];
    run->planned = false;
    /* Tiny and small draws take the same record. */
    const vlit_batch_run *other =
        &batch->runs[size_class == VLIT_TINY_DRAW ? VLIT_SMALL_DRAW : VLIT_TINY_DRAW];
    if (size_class != VLIT_LARGE_DRAW && other->planned && !other->moved)
        run->state = other->state;
    else
        VLIT_TRY(vlit_states_add(&batch->states, batch->draw, vertex_count, batch->recorded,
                                 &run->state, error));
    update_key(batch, size_class, fields);
    run->planned = true;
    run->moved = false;
    return VLIT_OK;
}

/* ---- What the fields decide ---- */

/* Completes the run's key, sets the range's starts and count, and finds the group. */
VLIT_FORCED_INLINE vlit_result place_range(vlit_batch *batch, vlit_batch_run *run,
                                           const vlit_field *fields, uint64_t count,
                                           vlit_batch_range *range, vlit_error *error)
{
    const vlit_device *device = batch->device;
    vlit_run_placement *placement = &run->placement;
    vlit_starts *starts = &batch->starts.items[batch->ranges.count];
    *starts = (vlit_starts){{0}};
    const vlit_movement movement = vlit_placement_follow(placement, fields, starts);
    if (movement == VLIT_MOVED) {
        /* A large draw has its own dispatch anyway, and vlit_job_run has few buffers. */
        const bool may_address = batch->recorded && run->key.size_class != VLIT_LARGE_DRAW;
        if (vlit_placement_move(placement, device, fields, may_address, &run->key, starts))
            leave_groups(run);
        if (device->input_bindings < VLIT_INPUTS) {
            leave_groups(run);
            VLIT_TRY(vlit_placement_share(placement, device, fields, &run->key, error));
        }
    }
    const uint64_t extent = device->budget.extent;
    const bool surely_fits = count <= INT32_MAX && count * placement->strides + 16 <= extent;
    range->count = surely_fits ? (uint32_t)count : vlit_placement_reach(placement, extent, count);
    /* Sliding changes nothing for lavapipe, unless the buffer ends within a texel. */
    if (device->lanes &&
        (movement != VLIT_SLID ||
         placement->fields[placement->used.fields[0]].buffer->size % 16 != 0) &&
        vlit_lavapipe_choose_access(fields, &placement->used, range->count, &run->key.variant))
        leave_groups(run);
    if (run->group == VLIT_NO_INDEX || vlit_is_alone(&run->key)) {
        VLIT_TRY(
            vlit_groups_find(&batch->groups, device->allocator, &run->key, &run->group, error));
        run->recent_groups[run->key.variant.model.specular] = run->group;
    }
    return VLIT_OK;
}

/* The last `added` of the range's vertices are new. */
VLIT_FORCED_INLINE void count_vertices(vlit_batch *batch, const vlit_batch_run *run,
                                       const vlit_batch_range *range, uint32_t added)
{
    vlit_group *group = &batch->groups.all.items[run->group];
    const uint64_t last = range->count - 1;
    const uint32_t mask = run->placement.mask;
    VLIT_EACH_FIELD (i) {
        if (!(mask >> i & 1))
            continue;
        const vlit_placed_field *field = &run->placement.fields[i];
        group->low[i] = VLIT_MIN(group->low[i], field->offset);
        group->high[i] =
            VLIT_MAX(group->high[i], field->offset + last * field->stride + field->size);
    }
    group->most_vertices = VLIT_MAX(group->most_vertices, range->count);
    group->vertices += added;
    group->vertex_lights += (uint64_t)added * run->state.lights.count;
    batch->vertices += added;
}

VLIT_FORCED_INLINE void join_group(vlit_batch *batch, const vlit_batch_run *run,
                                   vlit_batch_range *range)
{
    const vlit_added_state *state = &run->state;
    vlit_group *group = &batch->groups.all.items[run->group];
    const uint32_t number = (uint32_t)batch->ranges.count++;
    batch->starts.count = batch->ranges.count;
    *(group->first == VLIT_NO_INDEX ? &group->first : &batch->ranges.items[group->last].next) =
        number;
    group->last = number;
    group->most_lights = VLIT_MAX(group->most_lights, state->lights.count);
    group->most_listed = VLIT_MAX(group->most_listed, state->lights.listed);
    group->needs |= state->lights.needs;
    group->exact = state->exact;
    if (state->matrices)
        group->has_matrix_buffer[state->matrices->address != 0] = true;
    count_vertices(batch, run, range, range->count);
    if (range->order_source == VLIT_ORDER_MESH) /* it is read through the position's binding */
        group->high[VLIT_POSITION] =
            VLIT_MAX(group->high[VLIT_POSITION],
                     run->placement.fields[VLIT_POSITION].offset + range->order + 4 * range->count);
}

/* Sets the inputs of the mask to those of this vertex of the state's mesh, and gives how many more
 * its segment has. */
VLIT_FORCED_INLINE uint32_t locate_in_mesh(const vlit_draw *draw, uint64_t vertex, uint32_t mask,
                                           vlit_field *fields, vlit_batch_range *range)
{
    const vlit_resident *mesh = (const vlit_resident *)draw->mesh;
    vlit_segment *segment = range->segment = &mesh->segments[vertex >> mesh->segment_bits];
    range->first_in_segment = (uint32_t)(vertex & (((uint64_t)1 << mesh->segment_bits) - 1));
    const uint64_t offset =
        segment->extent.offset + (uint64_t)range->first_in_segment * mesh->packing.stride;
    const vlit_buffer *buffer = &segment->extent.arena->store.buffer;
    VLIT_EACH_FIELD (i) {
        if (i < VLIT_INPUTS && mask >> i & 1)
            fields[i] =
                vlit_packed_field(&mesh->packing, vlit_input_attribute(draw, i), buffer, offset);
    }
    return segment->count - range->first_in_segment;
}

/* What a page of the table has left beside the state, a range of so many vertices, and the blocks
 * that are written with it. Negative if they do not fit. */
static inline int64_t spare_bytes(const vlit_batch *batch, const vlit_batch_run *run,
                                  uint64_t count)
{
    const uint64_t blocks = count < VLIT_LARGE_VERTICES ? count / VLIT_WORKGROUP_SIZE + 1 : 1;
    const uint64_t needed = run->state.palette_bytes + sizeof(vlit_state_record) +
                            sizeof(vlit_extras) + sizeof(vlit_range) + blocks * sizeof(vlit_block) +
                            VLIT_PAGE_SLACK;
    return (int64_t)batch->device->budget.largest_page - (int64_t)needed;
}

/* A segment's own order follows its vertices. A part's goes into the table. */
static void choose_order(vlit_batch *batch, const vlit_batch_run *run, const vlit_field *fields,
                         vlit_batch_range *range)
{
    if (range->count <= VLIT_WORKGROUP_SIZE)
        return;
    if (range->count == range->segment->count) {
        range->order_source = VLIT_ORDER_MESH;
        range->order = range->count * fields[VLIT_POSITION].stride;
    } else if (4 * (int64_t)range->count + 16 <= spare_bytes(batch, run, range->count)) {
        range->order_source = VLIT_ORDER_TABLE;
        batch->ordered_vertices += range->count;
    }
}

/* Adds as many of the span's vertices as one range can take, and gives how many. */
VLIT_FORCED_INLINE vlit_result add_piece(vlit_batch *batch, vlit_batch_run *run,
                                         const vlit_field *fields, vlit_span span, uint32_t *taken,
                                         vlit_error *error)
{
    const vlit_allocator *allocator = batch->device->allocator;
    VLIT_TRY(VLIT_RESERVE(allocator, &batch->ranges, batch->ranges.count + 1, error));
    VLIT_TRY(VLIT_RESERVE(allocator, &batch->starts, batch->ranges.count + 1, error));
    vlit_batch_range *range = &batch->ranges.items[batch->ranges.count];
    *range = (vlit_batch_range){.state = run->state.index, .next = VLIT_NO_INDEX};
    vlit_field in_mesh[VLIT_FIELDS];
    if (batch->draw->mesh) {
        const uint32_t in_segment =
            locate_in_mesh(batch->draw, span.mesh_first, run->placement.mask, in_mesh, range);
        span.count = VLIT_MIN(span.count, in_segment);
        memcpy(in_mesh + VLIT_INPUTS, fields + VLIT_INPUTS, VLIT_ALL_OUTPUTS * sizeof *fields);
        fields = in_mesh;
    }
    VLIT_TRY(place_range(batch, run, fields, span.count, range, error));
    if (run->key.variant.culled && run->key.variant.ordered)
        choose_order(batch, run, fields, range);
    join_group(batch, run, range);
    *taken = range->count;
    return VLIT_OK;
}

/* After the first piece, which took `taken`. If one fails, so does the whole draw. */
static vlit_result add_other_pieces(vlit_batch *batch, vlit_batch_run *run,
                                    const vlit_field *fields, vlit_span span, uint32_t taken,
                                    size_t groups_before, vlit_error *error)
{
    const size_t first = batch->ranges.count - 1;
    vlit_field moved[VLIT_FIELDS];
    memcpy(moved, fields, sizeof moved);
    vlit_result result = VLIT_OK;
    while (result == VLIT_OK && span.count > taken) {
        span.count -= taken;
        span.mesh_first += taken;
        for (unsigned i = 0; i < VLIT_FIELDS; i++)
            moved[i].offset += (uint64_t)taken * moved[i].stride;
        result = add_piece(batch, run, moved, span, &taken, error);
    }
    for (size_t i = first; result != VLIT_OK && i < batch->ranges.count; i++) {
        batch->vertices -= batch->ranges.items[i].count;
        batch->ranges.items[i].count = 0;
    }
    if (result != VLIT_OK) { /* the caller may release the buffers that only this draw has */
        vlit_groups_truncate(&batch->groups, groups_before);
        leave_groups(run);
    }
    return result;
}

vlit_result vlit_batch_add_range(vlit_batch *batch, const vlit_field fields[VLIT_FIELDS],
                                 const vlit_span *span, vlit_error *error)
{
    const vlit_size_class size_class = vlit_size_class_of(batch, span->draw_count);
    vlit_batch_run *run = &batch->runs[size_class];
    if (!run->planned || (run->moved && !vlit_states_can_move(&batch->states, &run->state))) {
        VLIT_TRY(plan_run(batch, size_class, span->draw_count, fields, error));
    } else if (run->moved) {
        VLIT_TRY(vlit_states_add_moved(&batch->states, batch->draw, &run->state, error));
        run->moved = false;
    }
    if (run->state.palette_bytes > 0 &&
        spare_bytes(batch, run, VLIT_MIN(span->count, VLIT_LARGE_VERTICES - 1)) < 0)
        return VLIT_FAIL(
            error, VLIT_ERROR_LIMIT,
            "pose's matrices take %" PRIu32
            " bytes, which with the draw's state is more than one binding holds: %" PRIu32,
            run->state.palette_bytes, batch->device->budget.largest_page);
    batch->last_class = size_class;
    const size_t groups_before = batch->groups.all.count;
    uint32_t taken = 0;
    VLIT_TRY(add_piece(batch, run, fields, *span, &taken, error));
    return taken < span->count
               ? add_other_pieces(batch, run, fields, *span, taken, groups_before, error)
               : VLIT_OK;
}

vlit_result vlit_batch_add_draw(vlit_batch *batch, const vlit_draw *draw, uint64_t first,
                                uint64_t count, const vlit_field fields[VLIT_FIELDS],
                                vlit_error *error)
{
    if (batch->draw && vlit_same_state(batch->draw, draw))
        batch->draw = draw;
    else
        vlit_batch_set_state(batch, draw);
    const vlit_span span = {count, draw->vertex_count, draw->first_vertex + first};
    return vlit_batch_add_range(batch, fields, &span, error);
}

uint64_t vlit_batch_room(const vlit_batch *batch)
{
    const vlit_batch_run *run = &batch->runs[batch->last_class];
    const vlit_run_placement *placement = &run->placement;
    if (batch->draw->mesh || spare_bytes(batch, run, VLIT_LARGE_VERTICES - 1) < 0)
        return 0;
    const vlit_batch_range *range = &batch->ranges.items[batch->ranges.count - 1];
    /* A packed range must fit one page with its blocks. */
    const uint64_t longest =
        batch->last_class == VLIT_LARGE_DRAW ? INT32_MAX : VLIT_LARGE_VERTICES - 1;
    uint64_t most = vlit_placement_reach(placement, batch->device->budget.extent, longest);
    /* Whole texels or pairs are fetched, and a buffer may end within one. */
    for (unsigned i = 0;
         run->key.variant.fetch == VLIT_FETCH_VERTICES && i < placement->used.inputs; i++) {
        const vlit_placed_field *field = &placement->fields[placement->used.fields[i]];
        const uint64_t bytes =
            vlit_lavapipe_fetchable(field->buffer, &run->key.variant) - field->offset;
        if ((most - 1) * field->stride + field->size > bytes)
            most = (bytes - field->size) / field->stride + 1;
    }
    return most - VLIT_MIN(most, range->count);
}

void vlit_batch_extend(vlit_batch *batch, uint64_t count)
{
    vlit_batch_range *range = &batch->ranges.items[batch->ranges.count - 1];
    range->count += (uint32_t)count;
    count_vertices(batch, &batch->runs[batch->last_class], range, (uint32_t)count);
}
