#include "draw_list/streams.h"

#include <inttypes.h>

vlit_result vlit_stream_refuse(const vlit_device *device, const vlit_stream_layout *layout,
                               const vlit_stream_source *source, uint64_t reach, vlit_error *error)
{
    if (!source->buffer)
        return INVALID(" has neither data nor a buffer; give one");
    if (source->buffer->device != device)
        return INVALID(".buffer belongs to another context");
    if (source->offset % 4 != 0)
        return INVALID(".offset is %" PRIu64 "; it must be a multiple of 4", source->offset);
    if (layout->stride % 4 != 0)
        return INVALID(".stride is %" PRIu32 "; it must be a multiple of 4", layout->stride);
    return INVALID(" reaches %" PRIu64 " bytes past offset %" PRIu64
                   ", but its buffer has %" PRIu64,
                   reach, source->offset, (uint64_t)source->buffer->size);
}

static vlit_result copy_vertices(vlit_linear *copies, const vlit_stream_layout *layout,
                                 const uint8_t *from, vlit_vertex_range range,
                                 vlit_location *location, vlit_error *error)
{
    const uint64_t stride = layout->device_stride;
    const uint64_t last = VLIT_MAX(stride, (layout->copied + 3) & ~3U);
    /* Strides that keep 16-byte alignment get it. Others get no gap, so that draws can be joined.
     */
    const vlit_request request = {range.first * stride,
                                  range.count > 0 ? (range.count - 1) * stride + last : 0,
                                  stride % 16 == 0 ? 16 : 4};
    VkDeviceSize offset = 0;
    VLIT_TRY(vlit_linear_take(copies, request, &offset, error));
    const vlit_store *store = &copies->current->store;
    *location = (vlit_location){&store->buffer, offset + request.skip};

    uint8_t *to = (uint8_t *)store->allocation.mapped + location->offset;
    if (stride != layout->stride)
        vlit_copy_strided(to, layout->device_stride, from, layout->stride, layout->copied,
                          range.count);
    else if (range.count > 0)
        memcpy(to, from, (size_t)((range.count - 1) * stride + layout->copied));
    return VLIT_OK;
}

static vlit_result copy_constant(vlit_linear *copies, const vlit_stream_layout *layout,
                                 const uint8_t *from, vlit_constant_copy *last,
                                 vlit_location *location, vlit_error *error)
{
    if (last->size != layout->copied || memcmp(last->bytes, from, last->size) != 0) {
        VLIT_TRY(
            copy_vertices(copies, layout, from, (vlit_vertex_range){0, 1}, &last->location, error));
        last->size = layout->copied <= sizeof last->bytes ? layout->copied : 0;
        memcpy(last->bytes, from, last->size);
    }
    *location = last->location;
    return VLIT_OK;
}

vlit_result vlit_stream_copy(vlit_linear *copies, const vlit_stream_layout *layout,
                             const vlit_stream_source *source, vlit_vertex_range range,
                             vlit_constant_copy *constant, vlit_location *location,
                             vlit_error *error)
{
    if (source->buffer)
        return INVALID(" has both data and a buffer; give one");
    const uint64_t most = PTRDIFF_MAX - (uint64_t)layout->copied;
    const uint64_t reach = ((uint64_t)range.first_stored + range.count) * layout->stride;
    if (source->offset > most || reach > most - source->offset)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT, " passes the limit of %" PRIu64 " bytes", most);

    const uint8_t *from = (const uint8_t *)source->data + source->offset +
                          (uint64_t)range.first_stored * layout->stride;
    const vlit_result result = layout->stride == 0 && range.count > 0
                                   ? copy_constant(copies, layout, from, constant, location, error)
                                   : copy_vertices(copies, layout, from, range, location, error);
    if (result != VLIT_OK)
        vlit_error_prefix(error, ": ");
    return result;
}
