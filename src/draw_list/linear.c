#include "draw_list/linear.h"

#include <inttypes.h>

enum {
    FIRST_SIZE = 1 << 20,
    MOST_DOUBLED = 64 << 20,
    LARGEST_ALIGNMENT = 256 /* of a non-coherent atom, and of a storage buffer's descriptor */
};

/* Sizes double, so that a frame has few buffers. One that a single request dictates has a quarter
 * to spare, so that a draw that grows a little does not need another. */
static vlit_result add_buffer(vlit_linear *linear, uint64_t least, vlit_error *error)
{
    vlit_device *device = linear->device;
    const size_t count = linear->buffers.count;
    const uint64_t last = count > 0 ? linear->buffers.items[count - 1]->store.buffer.size : 0;
    const uint64_t doubled = VLIT_MIN(VLIT_MAX(2 * last, FIRST_SIZE), MOST_DOUBLED);
    const vlit_store_desc desc = {
        linear->name, vlit_round_up(VLIT_MAX(doubled, least + least / 4), LARGEST_ALIGNMENT),
        vlit_kernel_usage(device) | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
            VK_BUFFER_USAGE_INDEX_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
        linear->access};
    VLIT_TRY(VLIT_RESERVE(device->allocator, &linear->buffers, count + 1, error));
    vlit_linear_buffer *added = vlit_allocate_zeroed(device->allocator, 1, sizeof *added, error);
    if (!added)
        return VLIT_ERROR_MEMORY;
    const vlit_result result = vlit_store_create(&added->store, device, &desc, error);
    if (result == VLIT_OK)
        linear->buffers.items[linear->buffers.count++] = added;
    else
        vlit_release(device->allocator, added);
    return result;
}

vlit_result vlit_linear_advance(vlit_linear *linear, uint64_t size, vlit_error *error)
{
    if (size > INT32_MAX)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                         "%s would reach byte %" PRIu64 " of a buffer, past the limit of 2 GiB",
                         linear->name, size);
    size_t next = linear->opened;
    while (next < linear->buffers.count && linear->buffers.items[next]->store.buffer.size < size)
        next++;
    if (next == linear->buffers.count)
        VLIT_TRY(add_buffer(linear, size, error));
    linear->current = linear->buffers.items[next];
    linear->opened = next + 1;
    return VLIT_OK;
}

vlit_result vlit_linear_flush(vlit_linear *linear, vlit_error *error)
{
    for (size_t i = 0; i < linear->opened; i++) {
        vlit_linear_buffer *buffer = linear->buffers.items[i];
        if (linear->access != VLIT_ACCESS_DEVICE)
            VLIT_TRY(vlit_store_flush(&buffer->store, buffer->flushed,
                                      buffer->used - buffer->flushed, error));
        buffer->used = buffer->flushed = vlit_round_up(buffer->used, LARGEST_ALIGNMENT);
    }
    return VLIT_OK;
}

void vlit_linear_reset(vlit_linear *linear)
{
    /* A draw may read copies beside the caller's buffers, which addresses reach only together. */
    if (linear->buffers.count > 0 && !linear->buffers.items[0]->store.addressed &&
        vlit_stores_get_addresses(linear->device))
        vlit_linear_release(linear);
    for (size_t i = 0; i < linear->opened; i++)
        linear->buffers.items[i]->used = linear->buffers.items[i]->flushed = 0;
    linear->opened = 0;
    linear->current = NULL;
}

void vlit_linear_release(vlit_linear *linear)
{
    const vlit_allocator *allocator = linear->device->allocator;
    for (size_t i = 0; i < linear->buffers.count; i++) {
        vlit_store_destroy(&linear->buffers.items[i]->store);
        vlit_release(allocator, linear->buffers.items[i]);
    }
    vlit_release(allocator, linear->buffers.items);
    *linear = (vlit_linear){linear->device, linear->name, linear->access};
}
