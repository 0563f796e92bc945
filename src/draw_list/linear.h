/* A linear allocator over a chain of vertex buffers. It never moves or frees a buffer to grow,
 * since commands have bound it, and the same requests after a reset need no new one. */
#ifndef VLIT_DRAW_LIST_LINEAR_H
#define VLIT_DRAW_LIST_LINEAR_H

#include "vulkan/memory/store.h"

typedef struct vlit_linear_buffer {
    vlit_store store;
    VkDeviceSize used, flushed;
} vlit_linear_buffer;

/* Zero but for the first three fields is an empty one. */
typedef struct vlit_linear {
    vlit_device *device;
    const char *name;
    vlit_access access;

    VLIT_ARRAY(vlit_linear_buffer *) buffers;
    size_t opened;               /* how many of them have been taken from, or passed over */
    vlit_linear_buffer *current; /* the last of those, or null */
} vlit_linear;

/* A draw binds the offset of its vertex 0, which cannot be negative, but needs memory only from its
 * first vertex on. So the `skip` bytes between the two may hold other draws' data. */
typedef struct vlit_request {
    uint64_t skip, size;
    uint32_t alignment; /* of the offset to bind; a power of two */
} vlit_request;

/* Makes `current` a buffer that has room for that many bytes, from its start. */
vlit_result vlit_linear_advance(vlit_linear *linear, uint64_t size, vlit_error *error);

/* Takes the bytes from `*offset + request.skip` in the buffer that is then `current`. */
static inline vlit_result vlit_linear_take(vlit_linear *linear, vlit_request request,
                                           VkDeviceSize *offset, vlit_error *error)
{
    const uint64_t reach = request.skip + request.size;
    const uint64_t used = linear->current ? linear->current->used : 0;
    const uint64_t mask = request.alignment - 1;
    *offset = (used - VLIT_MIN(used, request.skip) + mask) & ~mask;
    /* Even a draw of no vertices must bind an offset that is inside the buffer. */
    if (!linear->current || *offset + reach >= linear->current->store.buffer.size) {
        VLIT_TRY(vlit_linear_advance(linear, reach + 1, error));
        *offset = 0;
    }
    linear->current->used = *offset + reach;
    return VLIT_OK;
}

/* Before a submission: makes what the host wrote visible, and keeps later requests clear of it. */
vlit_result vlit_linear_flush(vlit_linear *linear, vlit_error *error);
void vlit_linear_reset(vlit_linear *linear);
/* Leaves it empty. */
void vlit_linear_release(vlit_linear *linear);

#endif
