/* A draw's vertices as streams: arrays that each hold one or more of its attributes. Those in
 * registered buffers are checked, and those in host memory are copied. */
#ifndef VLIT_DRAW_LIST_STREAMS_H
#define VLIT_DRAW_LIST_STREAMS_H

#include "draw_list/linear.h"
#include "model/numbers.h"
#include "vulkan/memory/packing.h"

#include <vlit/draw_list.h>

/* One of the kernel's inputs, within its stream. It is compared as bytes, so it has no padding. */
typedef struct vlit_element {
    uint32_t stride; /* as given, but 0 if every vertex has the same element */
    uint16_t offset;
    uint8_t format; /* a vlit_format; if none, the rest is zero */
    uint8_t stream;
} vlit_element;

typedef struct vlit_stream_layout {
    uint32_t stride, device_stride; /* they differ only if the first is no multiple of 4 */
    uint32_t read;                  /* bytes of a vertex that the kernel reads */
    uint32_t copied;                /* bytes of a vertex that host memory is sure to have */
} vlit_stream_layout;

/* Where a stream's vertex 0 is, as the caller gave it. */
typedef struct vlit_stream_source {
    const void *data;
    const vlit_buffer *buffer;
    uint64_t offset;
} vlit_stream_source;

/* Which vertices a draw has. */
typedef struct vlit_vertex_range {
    uint32_t first, count; /* as the caller's vkCmdDraw numbers them */
    uint32_t first_stored; /* the number of that first one in its streams */
} vlit_vertex_range;

/* Where a range's first vertex is on the device. A resident mesh counts as one stream, whose
 * `buffer` is null and whose stride is 1. */
typedef struct vlit_location {
    const vlit_buffer *buffer;
    uint64_t offset;
} vlit_location;

/* The last copy of a constant element. Draws that repeat the value share it, and so their ranges
 * can be joined or reused. */
typedef struct vlit_constant_copy {
    vlit_location location;
    uint32_t size; /* 0 if there is none */
    uint8_t bytes[36];
} vlit_constant_copy;

static inline void vlit_stream_layout_finish(vlit_stream_layout *layout)
{
    layout->device_stride = layout->stride % 4 == 0
                                ? layout->stride
                                : (VLIT_MAX(layout->stride, layout->copied) + 3) & ~3U;
}

/* The messages of these three are to follow the stream's name. */
VLIT_COLD vlit_result vlit_stream_refuse(const vlit_device *device,
                                         const vlit_stream_layout *layout,
                                         const vlit_stream_source *source, uint64_t reach,
                                         vlit_error *error);

static inline vlit_result vlit_stream_locate(const vlit_device *device,
                                             const vlit_stream_layout *layout,
                                             const vlit_stream_source *source,
                                             vlit_vertex_range range, vlit_location *location,
                                             vlit_error *error)
{
    const vlit_buffer *buffer = source->buffer;
    const uint64_t skip = (uint64_t)range.first_stored * layout->stride;
    const uint64_t reach = skip + (uint64_t)(range.count - 1) * layout->stride + layout->read;
    if (range.count > 0 &&
        (!buffer || buffer->device != device || (source->offset | layout->stride) % 4 != 0 ||
         source->offset > buffer->size || reach > buffer->size - source->offset))
        return vlit_stream_refuse(device, layout, source, reach, error);
    *location = (vlit_location){buffer, source->offset + skip};
    return VLIT_OK;
}

vlit_result vlit_stream_copy(vlit_linear *copies, const vlit_stream_layout *layout,
                             const vlit_stream_source *source, vlit_vertex_range range,
                             vlit_constant_copy *constant, vlit_location *location,
                             vlit_error *error);

#endif
