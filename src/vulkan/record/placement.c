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
            placement->fields[used->count].buffer = NULL;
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
static vlit_result share_bindings(vlit_run_placement *placement, const vlit_device *device,
                                  const vlit_field *fields, vlit_group_key *key, vlit_error *error)
{
    vlit_field used[VLIT_FIELDS] = {0};
    for (unsigned i = 0; i < placement->used.count; i++)
        used[placement->used.fields[i]] = fields[placement->used.fields[i]];
    placement->fields[0].buffer = NULL;
    return vlit_share_bindings(device, used, key->windows, error);
}

vlit_result vlit_placement_move(vlit_run_placement *placement, const vlit_device *device,
                                const vlit_field *fields, bool may_address, vlit_group_key *key,
                                vlit_error *error)
{
    const vlit_field_list *used = &placement->used;
    const uint32_t window_bits = device->budget.window_bits;
    key->variant.inputs_by_address =
        may_address && goes_by_address(device, used, fields, 0, used->inputs);
    key->variant.outputs_by_address =
        may_address && goes_by_address(device, used, fields, used->inputs, used->count);
    placement->strides = 0;
    for (unsigned i = 0; i < used->count; i++) {
        const unsigned number = used->fields[i];
        const vlit_field *field = &fields[number];
        const bool addressed =
            i < used->inputs ? key->variant.inputs_by_address : key->variant.outputs_by_address;
        placement->fields[i] = (vlit_placed_field){field->buffer,
                                                   addressed ? field->buffer->address : 0,
                                                   addressed ? 0 : UINT64_MAX << window_bits,
                                                   field->offset,
                                                   field->stride,
                                                   field->size};
        placement->strides |= field->stride;
        key->buffers[number] = addressed ? NULL : field->buffer;
        key->windows[number] = addressed ? 0 : (uint32_t)(field->offset >> window_bits);
        key->strides[number] = field->stride;
    }
    return device->input_bindings < VLIT_INPUTS
               ? share_bindings(placement, device, fields, key, error)
               : VLIT_OK;
}

uint32_t vlit_placement_reach(const vlit_run_placement *placement, uint64_t extent, uint64_t count)
{
    count = VLIT_MIN(count, INT32_MAX);
    for (unsigned i = 0; i < placement->used.count; i++) {
        const vlit_placed_field *field = &placement->fields[i];
        if ((count - 1) * field->stride + field->size > extent)
            count = (extent - field->size) / field->stride + 1;
    }
    return (uint32_t)count;
}
