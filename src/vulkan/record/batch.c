#include "vulkan/record/batch.h"

#include "vulkan/record/lavapipe.h"
#include "vulkan/record/variants.h"

#include <string.h>

void vlit_batch_forget_draws(vlit_batch *batch)
{
    vlit_batch_set_state(batch, NULL);
    vlit_states_forget(&batch->states);
    batch->ranges.count = batch->groups.all.count = 0;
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

static void list_fields(const vlit_draw *draw, const vlit_model *model, vlit_field_list *used)
{
    unsigned count = 0;
    VLIT_EACH_FIELD (i) {
        if (i == VLIT_INPUTS)
            used->inputs = (uint8_t)count;
        used->fields[count] = (uint8_t)i;
        count += (i < VLIT_INPUTS ? model->inputs[vlit_input_attribute(draw, i)]
                                  : model->outputs[i - VLIT_INPUTS]) != VLIT_FORMAT_NONE;
    }
    used->count = (uint8_t)count;
}

static vlit_result plan_run(vlit_batch *batch, vlit_size_class size_class, uint64_t vertex_count,
                            vlit_error *error)
{
    vlit_batch_run *run = &batch->runs[size_class];
    /* Tiny and small draws take the same record. */
    const vlit_batch_run *other = &batch->runs[size_class == VLIT_TINY_DRAW];
    if (size_class != VLIT_LARGE_DRAW && other->planned)
        run->state = other->state;
    else
        VLIT_TRY(vlit_states_add(&batch->states, batch->draw, vertex_count, batch->recorded,
                                 &run->state, error));

    const vlit_state_record *record = &batch->states.all.items[run->state.index].record;
    run->key = (vlit_group_key){
        .first_set = run->state.lights.first_set,
        .long_sets = run->state.lights.long_sets,
        .size_class = size_class,
        .variant = {record->model, .culled = run->state.culled, .ordered = keeps_order(batch),
                    .rigid = run->state.rigid},
    };
    if (size_class != VLIT_LARGE_DRAW)
        vlit_make_states_dynamic(&run->key.variant.model);
    if (batch->device->lanes && !batch->brief)
        vlit_lavapipe_choose_power(size_class, record->constants.power, &run->key.variant);
    list_fields(batch->draw, &record->model, &run->used);
    run->group = VLIT_NO_INDEX;
    run->planned = true;
    return VLIT_OK;
}

/* ---- What the fields decide ---- */

/* Of the used fields from `first` to `end`. A large draw has its own dispatch anyway, and so have
 * vlit_job_run's few buffers. */
static inline bool goes_by_address(const vlit_batch *batch, const vlit_batch_run *run,
                                   const vlit_field *fields, unsigned first, unsigned end)
{
    bool possible = batch->recorded && run->key.size_class != VLIT_LARGE_DRAW;
    bool wanted = false;
    for (unsigned i = first; i < end; i++) {
        const vlit_buffer *buffer = fields[run->used.fields[i]].buffer;
        possible &= buffer->address != 0;
        wanted |= !batch->device->lanes ||
                  !vlit_lavapipe_prefers_descriptor(buffer, i < run->used.inputs);
    }
    return possible && wanted;
}

/* On a device with too few bindings. Fields that are not used must not count. */
static vlit_result share_bindings(const vlit_batch *batch, vlit_batch_run *run,
                                  const vlit_field *fields, vlit_error *error)
{
    vlit_field used[VLIT_FIELDS] = {0};
    for (unsigned i = 0; i < run->used.count; i++)
        used[run->used.fields[i]] = fields[run->used.fields[i]];
    run->group = VLIT_NO_INDEX;
    return vlit_share_bindings(batch->device, used, run->key.windows, error);
}

/* Completes the run's key and the range's starts, and finds the group. */
static inline vlit_result place_range(vlit_batch *batch, vlit_batch_run *run,
                                      const vlit_field *fields, vlit_range *range,
                                      vlit_error *error)
{
    const vlit_device *device = batch->device;
    const vlit_field_list *used = &run->used;
    vlit_group_key *key = &run->key;
    const bool by_address[2] = {goes_by_address(batch, run, fields, 0, used->inputs),
                                goes_by_address(batch, run, fields, used->inputs, used->count)};
    key->variant.inputs_by_address = by_address[0];
    key->variant.outputs_by_address = by_address[1];
    bool changed = run->group == VLIT_NO_INDEX || vlit_is_alone(key);
    for (unsigned i = 0; i < used->count; i++) {
        const unsigned number = used->fields[i];
        const vlit_field *field = &fields[number];
        const bool addressed = by_address[i >= used->inputs];
        const vlit_buffer *buffer = addressed ? NULL : field->buffer;
        const uint32_t window =
            addressed ? 0 : (uint32_t)(field->offset >> device->budget.window_bits);
        changed |= (key->buffers[number] != buffer) | (key->windows[number] != window) |
                   (key->strides[number] != field->stride);
        key->buffers[number] = buffer;
        key->windows[number] = window;
        key->strides[number] = field->stride;
        run->sizes[number] = (uint8_t)field->size;
        range->starts[number] = field->offset + (addressed ? field->buffer->address : 0);
    }
    if (device->lanes)
        changed |= vlit_lavapipe_choose_access(fields, used, range->count, &key->variant);
    if (changed)
        run->group = VLIT_NO_INDEX;
    if (device->input_bindings < VLIT_INPUTS)
        VLIT_TRY(share_bindings(batch, run, fields, error));
    return run->group == VLIT_NO_INDEX
               ? vlit_groups_find(&batch->groups, device->allocator, key, &run->group, error)
               : VLIT_OK;
}

/* The last `added` of the range's vertices are new. */
static inline void count_vertices(vlit_batch *batch, const vlit_batch_run *run,
                                  const vlit_range *range, uint32_t added)
{
    vlit_group *group = &batch->groups.all.items[run->group];
    for (unsigned i = 0; i < run->used.count; i++) {
        const unsigned field = run->used.fields[i];
        const uint64_t start = range->starts[field];
        const uint64_t end =
            start + (uint64_t)(range->count - 1) * run->key.strides[field] + run->sizes[field];
        group->low[field] = VLIT_MIN(group->low[field], start);
        group->high[field] = VLIT_MAX(group->high[field], end);
    }
    group->most_vertices = VLIT_MAX(group->most_vertices, range->count);
    group->vertices += added;
    group->vertex_lights += (uint64_t)added * run->state.lights.count;
    batch->vertices += added;
}

static inline void join_group(vlit_batch *batch, const vlit_batch_run *run, vlit_batch_range *range)
{
    const vlit_added_state *state = &run->state;
    vlit_group *group = &batch->groups.all.items[run->group];
    const uint32_t number = (uint32_t)batch->ranges.count++;
    *(group->first == VLIT_NO_INDEX ? &group->first : &batch->ranges.items[group->last].next) =
        number;
    group->last = number;
    group->most_lights = VLIT_MAX(group->most_lights, state->lights.count);
    group->most_listed = VLIT_MAX(group->most_listed, state->lights.listed);
    group->needs |= state->lights.needs;
    group->exact = state->exact;
    if (state->matrices)
        group->matrix_buffers |= state->matrices->address ? 2 : 1;
    count_vertices(batch, run, &range->record, range->record.count);
    if (range->record.order_source ==
        VLIT_ORDER_MESH) /* it is read through the position's binding */
        group->high[VLIT_POSITION] =
            VLIT_MAX(group->high[VLIT_POSITION], range->record.starts[VLIT_POSITION] +
                                                     range->record.order + 4 * range->record.count);
}

/* How many of `count` vertices one binding, or a 32-bit offset from an address, can reach. */
static inline uint32_t reachable(const vlit_batch *batch, const vlit_batch_run *run,
                                 const vlit_field *fields, uint64_t count)
{
    const uint64_t extent = batch->device->budget.extent;
    count = VLIT_MIN(count, INT32_MAX);
    for (unsigned i = 0; i < run->used.count; i++) {
        const vlit_field *field = &fields[run->used.fields[i]];
        if ((count - 1) * field->stride + field->size > extent)
            count = (extent - field->size) / field->stride + 1;
    }
    return (uint32_t)count;
}

/* Sets the inputs to those of this vertex of the state's mesh, and gives how many more its segment
 * has. */
static uint32_t locate_in_mesh(const vlit_draw *draw, uint64_t vertex, vlit_field *fields,
                               vlit_batch_range *range)
{
    const vlit_resident *mesh = (const vlit_resident *)draw->mesh;
    vlit_segment *segment = range->segment = &mesh->segments[vertex >> mesh->segment_bits];
    range->first_in_segment = (uint32_t)(vertex & (((uint64_t)1 << mesh->segment_bits) - 1));
    const uint64_t offset =
        segment->extent.offset + (uint64_t)range->first_in_segment * mesh->packing.stride;
    for (unsigned i = 0; i < VLIT_INPUTS; i++)
        fields[i] = vlit_packed_field(&mesh->packing, vlit_input_attribute(draw, i),
                                      &segment->extent.arena->store.buffer, offset);
    return segment->count - range->first_in_segment;
}

/* A segment's own order follows its vertices. A part's goes into the table. */
static void choose_order(vlit_batch *batch, const vlit_field *fields, vlit_batch_range *range)
{
    vlit_range *record = &range->record;
    if (record->count <= VLIT_WORKGROUP_SIZE)
        return;
    if (record->count == range->segment->count) {
        record->order_source = VLIT_ORDER_MESH;
        record->order = record->count * fields[VLIT_POSITION].stride;
    } else if (record->count * sizeof(uint32_t) <= batch->device->budget.largest_page / 4) {
        record->order_source = VLIT_ORDER_TABLE;
        batch->ordered_vertices += record->count;
    }
}

/* Adds as many of the span's vertices as one range can take, and gives how many. For a mesh it sets
 * the inputs of `moved`, which is then `fields`. */
static inline vlit_result add_piece(vlit_batch *batch, vlit_batch_run *run,
                                    const vlit_field *fields, vlit_field *moved, vlit_span span,
                                    uint32_t *taken, vlit_error *error)
{
    VLIT_TRY(
        VLIT_RESERVE(batch->device->allocator, &batch->ranges, batch->ranges.count + 1, error));
    vlit_batch_range *range = &batch->ranges.items[batch->ranges.count];
    *range = (vlit_batch_range){.state = run->state.index, .next = VLIT_NO_INDEX};
    if (batch->draw->mesh) {
        const uint32_t in_segment = locate_in_mesh(batch->draw, span.mesh_first, moved, range);
        span.count = VLIT_MIN(span.count, in_segment);
    }
    *taken = range->record.count = reachable(batch, run, fields, span.count);
    if (run->key.variant.culled && run->key.variant.ordered)
        choose_order(batch, fields, range);
    VLIT_TRY(place_range(batch, run, fields, &range->record, error));
    join_group(batch, run, range);
    return VLIT_OK;
}

static vlit_result add_pieces(vlit_batch *batch, vlit_batch_run *run, const vlit_field *fields,
                              vlit_span span, vlit_error *error)
{
    const size_t first = batch->ranges.count;
    vlit_field moved[VLIT_FIELDS];
    memcpy(moved, fields, sizeof moved);
    vlit_result result = VLIT_OK;
    for (uint32_t taken = 0; result == VLIT_OK && span.count > 0; span.count -= taken) {
        result = add_piece(batch, run, moved, moved, span, &taken, error);
        span.mesh_first += taken;
        for (unsigned i = 0; i < run->used.count; i++) {
            vlit_field *field = &moved[run->used.fields[i]];
            field->offset += (uint64_t)taken * field->stride;
        }
    }
    for (size_t i = first; result != VLIT_OK && i < batch->ranges.count; i++) {
        batch->vertices -= batch->ranges.items[i].record.count;
        batch->ranges.items[i].record.count = 0; /* the draw fails as a whole */
    }
    return result;
}

vlit_result vlit_batch_add_range(vlit_batch *batch, const vlit_field fields[VLIT_FIELDS],
                                 vlit_span span, vlit_error *error)
{
    const vlit_size_class size_class = vlit_size_class_of(batch, span.draw_count);
    vlit_batch_run *run = &batch->runs[size_class];
    if (!run->planned)
        VLIT_TRY(plan_run(batch, size_class, span.draw_count, error));
    batch->last_class = size_class;
    if (run->used.count == run->used.inputs) /* it has no outputs */
        return VLIT_OK;
    uint32_t taken = 0;
    return batch->draw->mesh || reachable(batch, run, fields, span.count) < span.count
               ? add_pieces(batch, run, fields, span, error)
               : add_piece(batch, run, fields, NULL, span, &taken, error);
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
    return vlit_batch_add_range(batch, fields, span, error);
}

uint64_t vlit_batch_room(const vlit_batch *batch)
{
    const vlit_batch_run *run = &batch->runs[batch->last_class];
    if (run->used.count == run->used.inputs || batch->draw->mesh)
        return 0;
    const vlit_range *range = &batch->ranges.items[batch->ranges.count - 1].record;
    /* A packed range must fit one page with its blocks. */
    uint64_t most = batch->last_class == VLIT_LARGE_DRAW ? INT32_MAX : VLIT_LARGE_VERTICES - 1;
    for (unsigned i = 0; i < run->used.count; i++) {
        const unsigned field = run->used.fields[i];
        const uint32_t stride = run->key.strides[field];
        uint64_t bytes = batch->device->budget.extent;
        if (run->key.variant.fetch == VLIT_FETCH_VERTICES && field < VLIT_INPUTS)
            bytes = VLIT_MIN(bytes, run->key.buffers[field]->size / 16 * 16 - range->starts[field]);
        if ((most - 1) * stride + run->sizes[field] > bytes)
            most = (bytes - run->sizes[field]) / stride + 1;
    }
    return most - VLIT_MIN(most, range->count);
}

void vlit_batch_extend(vlit_batch *batch, uint64_t count)
{
    vlit_range *range = &batch->ranges.items[batch->ranges.count - 1].record;
    range->count += (uint32_t)count;
    count_vertices(batch, &batch->runs[batch->last_class], range, (uint32_t)count);
}
