#include "vulkan/record/bindings.h"

#include <inttypes.h>

static uint64_t lowest_offset(const vlit_field *fields, unsigned first, unsigned end)
{
    uint64_t lowest = UINT64_MAX;
    for (unsigned i = first; i < end; i++)
        lowest = fields[i].buffer ? VLIT_MIN(lowest, fields[i].offset) : lowest;
    return lowest;
}

static bool share(const vlit_device *device, const vlit_field *fields, unsigned end,
                  uint32_t *windows)
{
    const unsigned first = vlit_binding_of(device, end - 1);
    const uint64_t lowest = lowest_offset(fields, first, end);
    const vlit_buffer *buffer = NULL;
    for (unsigned i = first; i < end; i++) {
        if (!fields[i].buffer)
            continue;
        buffer = buffer ? buffer : fields[i].buffer;
        if (fields[i].buffer != buffer || fields[i].offset - lowest > device->budget.extent)
            return false;
        windows[i] = (uint32_t)(lowest >> device->budget.window_bits);
    }
    return true;
}

vlit_result vlit_share_bindings(const vlit_device *device, const vlit_field fields[VLIT_FIELDS],
                                uint32_t windows[VLIT_FIELDS], vlit_error *error)
{
    static const char *const names[2][2] = {
        {"vertices", "diffuse and specular, with any geometry outputs,"},
        {"vertices.pose", "specular and the geometry outputs"}};
    const bool inputs_fit = share(device, fields, VLIT_INPUTS, windows);
    if (inputs_fit && share(device, fields, VLIT_FIELDS, windows))
        return VLIT_OK;
    return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED,
                     "%s must lie in one buffer, within %" PRIu64 " bytes of each other, since "
                     "the device's maxPerStageDescriptorStorageBuffers is low",
                     names[device->input_bindings > 1][inputs_fit], device->budget.extent);
}

/* An absent field repeats a present one, and a binding that fields share covers them all. Gives
 * false if there is none. */
static bool bind_fields(const vlit_device *device, const vlit_group *group, unsigned first,
                        unsigned end, VkDescriptorBufferInfo *ranges, uint64_t *origins)
{
    const uint64_t alignment =
        VLIT_MAX(device->properties.limits.minStorageBufferOffsetAlignment, 8);
    unsigned present = first;
    for (unsigned i = first; i < end; i++) {
        if (!group->key.buffers[i])
            continue;
        present = vlit_binding_of(device, i);
        VkDescriptorBufferInfo *range = &ranges[present];
        const uint64_t low = group->low[i] & ~(alignment - 1);
        const uint64_t high =
            VLIT_MAX(group->high[i] + (i == VLIT_INPUTS && group->key.variant.paired ? 4 : 0),
                     range->offset + range->range);
        range->offset = range->buffer ? VLIT_MIN(range->offset, low) : low;
        range->range = high - range->offset;
        range->buffer = group->key.buffers[i]->handle;
    }
    for (unsigned i = first; i < end; i++) {
        ranges[i] = ranges[i].buffer ? ranges[i] : ranges[present];
        origins[i] = ranges[vlit_binding_of(device, i)].offset;
    }
    return ranges[present].buffer != VK_NULL_HANDLE;
}

/* A view is of a whole buffer. */
static void bind_texels(const vlit_group *group, vlit_bindings *bindings, uint64_t *origins)
{
    const vlit_buffer *const *buffers = group->key.buffers;
    for (unsigned i = 0; i < VLIT_INPUTS; i++) {
        bindings->texels[i] = buffers[i] ? buffers[i]->words : VK_NULL_HANDLE;
        origins[i] = 0;
    }
    if (buffers[VLIT_POSITION])
        bindings->texels[VLIT_TEXELS_VERTICES] = buffers[VLIT_POSITION]->uvec4s;
}

vlit_result vlit_bind_group(vlit_frame *frame, const vlit_group *group, bool texels,
                            vlit_bindings *bindings, uint64_t origins[VLIT_FIELDS],
                            vlit_header *header, vlit_error *error)
{
    const vlit_variant *variant = &group->key.variant;
    const vlit_buffer *zeros = &frame->pipelines->warm_up.zeros.buffer;
    *bindings = (vlit_bindings){.lights = zeros};
    if (!bind_fields(frame->device, group, 0, VLIT_INPUTS, bindings->fields, origins)) {
        for (unsigned i = 0; i < VLIT_INPUTS; i++)
            bindings->fields[i] = vlit_whole_buffer(zeros);
    }
    if (!bind_fields(frame->device, group, VLIT_INPUTS, VLIT_FIELDS, bindings->fields, origins)) {
        VLIT_TRY(vlit_frame_need_sink(frame, error));
        for (unsigned i = VLIT_INPUTS; i < VLIT_FIELDS; i++)
            bindings->fields[i] = vlit_whole_buffer(&frame->sink.buffer);
    }
    if (texels)
        bind_texels(group, bindings, origins);
    bindings->scratch = bindings->fields[VLIT_INPUTS];
    for (unsigned i = 0; i < VLIT_FIELDS; i++)
        header->strides[i] = group->key.strides[i];
    header->flags = (variant->inputs_by_address ? VLIT_INPUTS_BY_ADDRESS : 0U) |
                    (variant->outputs_by_address ? VLIT_OUTPUTS_BY_ADDRESS : 0U);
    return VLIT_OK;
}
