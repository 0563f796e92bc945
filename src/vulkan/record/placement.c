#include "vulkan/record/placement.h"

#include "vulkan/record/lavapipe.h"

#include <string.h>

void vlit_placement_reset(vlit_run_placement *placement, uint32_t mask, vlit_group_key *key)
{
    vlit_field_list *used = &placement->used;
    placement->mask = mask;
    used->count = 0;
    for (unsigned i = 0; i < VLIT_FIELDS; i++) {
        if (i == VLIT_INPUTS)
            used->inputs = used->count;
        if (mask >> i & 1) {
            placement->fields[i].buffer = NULL;
            used->fields[used->count++] = (uint8_t)i;
        }
    }
    memset(key->buffers, 0, sizeof key->buffers);
    memset(key->windows, 0, sizeof key->windows);
    memset(key->strides, 0, sizeof key->strides);
    memset(key->variant.vertex_words, 0, sizeof key->variant.vertex_words);
}

/* Of the used fields from `first` to `end`. Our own buffers are few, so only the caller's are a
 * reason for addresses. */
static bool goes_by_address(const vlit_device *device, const vlit_field_list *used,
                            const vlit_field *fields, unsigned first, unsigned end)
{
    bool possible = true;
    bool wanted = false;
    for (unsigned i = first; i < end; i++) {
        const vlit_buffer *buffer = fields[used->fields[i]].buffer;
        possible &= buffer->address != 0;
        wanted |= buffer->registered &&
                  !(device->lanes && vlit_lavapipe_prefers_descriptor(buffer, i < used->inputs));
    }
    return possible && wanted;
}

/* Fields that share a binding share its window, which any move of theirs may change. */
vlit_result vlit_placement_share(vlit_run_placement *placement, const vlit_device *device,
                                 const vlit_field *fields, vlit_group_key *key, vlit_error *error)
{
    vlit_field used[VLIT_FIELDS] = {0};
    for (unsigned i = 0; i < placement->used.count; i++)
        used[placement->used.fields[i]] = fields[placement->used.fields[i]];
    placement->fields[placement->used.fields[0]].buffer = NULL;
    return vlit_share_bindings(device, used, key->windows, error);
}

/* The used fields from `first` to `end`. Gives whether the key has changed. */
static inline bool place_fields(vlit_run_placement *restrict placement,
                                const vlit_field *restrict fields, unsigned first, unsigned end,
                                bool by_address, uint32_t window_bits, vlit_group_key *restrict key,
                                vlit_starts *restrict starts)
{
    bool changed = false;
    for (unsigned i = first; i < end; i++) {
        const unsigned number = placement->used.fields[i];
        const vlit_field *field = &fields[number];
        const vlit_buffer *bound = by_address ? NULL : field->buffer;
        const uint32_t window = by_address ? 0 : (uint32_t)(field->offset >> window_bits);
        const uint64_t base = by_address ? field->buffer->address : 0;
        placement->fields[number] = (vlit_placed_field){
            field->buffer, base,          by_address ? 0 : UINT64_MAX << window_bits,
            field->offset, field->stride, field->size};
        placement->strides |= field->stride;
        starts->of[number] = base + field->offset;
        changed = changed || key->buffers[number] != bound || key->windows[number] != window ||
                  key->strides[number] != field->stride;
        key->buffers[number] = bound;
        key->windows[number] = window;
        key->strides[number] = field->stride;
    }
    return changed;
}

bool vlit_placement_move(vlit_run_placement *placement, const vlit_device *device,
                         const vlit_field *fields, bool may_address, vlit_group_key *key,
                         vlit_starts *starts)
{
    const vlit_field_list *used = &placement->used;
    const uint32_t window_bits = device->budget.window_bits;
    const bool inputs = may_address && goes_by_address(device, used, fields, 0, used->inputs);
    const bool outputs =
        may_address && goes_by_address(device, used, fields, used->inputs, used->count);
    key->variant.inputs_by_address = inputs;
    key->variant.outputs_by_address = outputs;
    placement->strides = 0;
    const bool changed =
        place_fields(placement, fields, 0, used->inputs, inputs, window_bits, key, starts);
    return place_fields(placement, fields, used->inputs, used->count, outputs, window_bits, key,
                        starts) ||
           changed;
}

uint32_t vlit_placement_reach(const vlit_run_placement *placement, uint64_t extent, uint64_t count)
{
    count = VLIT_MIN(count, INT32_MAX);
    for (unsigned i = 0; i < placement->used.count; i++) {
        const vlit_placed_field *field = &placement->fields[placement->used.fields[i]];
        if ((count - 1) * field->stride + field->size > extent)
            count = (extent - field->size) / field->stride + 1;
    }
    return (uint32_t)count;
}
