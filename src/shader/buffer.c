#include "shader/buffer.h"

#include "model/host.h"
#include "model/numbers.h"

#include <inttypes.h>

enum {
    PALETTE_ALIGNMENT = 16,
    WIDEST_ALIGNMENT = 256 /* that Vulkan lets a device ask for */
};

vlit_result vlit_uniform_buffer_check(const vlit_uniform_buffer *buffer, vlit_error *error)
{
    if (buffer->version == 0)
        return INVALID("buffer->version is 0; set it to VLIT_SHADER_VERSION");
    if (buffer->version > VLIT_SHADER_VERSION)
        return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED,
                         "buffer->version is %" PRIu32 ", but this vlit writes at most version %d; "
                         "use a newer vlit",
                         buffer->version, VLIT_SHADER_VERSION);
    if (buffer->alignment > WIDEST_ALIGNMENT || (buffer->alignment & (buffer->alignment - 1)))
        return INVALID("buffer->alignment is %" PRIu32 "; it must be a power of two up to %d",
                       buffer->alignment, WIDEST_ALIGNMENT);
    VLIT_REQUIRE(buffer->data, error);
    if ((uintptr_t)buffer->data % 4 != 0)
        return INVALID("buffer->data is not at a multiple of 4");
    if (buffer->next > buffer->end)
        return INVALID("buffer->next is %" PRIu64 ", but buffer->end is %" PRIu64
                       "; both count from the start of the VkBuffer",
                       buffer->next, buffer->end);
    return RESERVED(buffer, "buffer->reserved");
}

static uint64_t align_up(uint64_t offset, uint64_t alignment)
{
    return (offset + alignment - 1) & ~(alignment - 1);
}

vlit_result vlit_uniform_buffer_find_room(const vlit_uniform_buffer *buffer, uint64_t palette_size,
                                          uint32_t *palette, uint32_t *block, vlit_error *error)
{
    const uint64_t size = VLIT_MIN(buffer->end, UINT32_MAX); /* as far as a dynamic offset goes */
    const uint64_t first = align_up(VLIT_MIN(buffer->next, size), PALETTE_ALIGNMENT);
    const uint64_t second =
        align_up(first + palette_size, buffer->alignment ? buffer->alignment : WIDEST_ALIGNMENT);
    if (second + VLIT_SHADER_UNIFORM_RANGE > size)
        return VLIT_FAIL(error, VLIT_ERROR_MEMORY,
                         "buffer is full: this draw needs a size of %" PRIu64
                         ", and it has %" PRIu64,
                         second + VLIT_SHADER_UNIFORM_RANGE, size);
    *palette = (uint32_t)first;
    *block = (uint32_t)second;
    return VLIT_OK;
}

/* The buffer as the last block left it. A caller who has moved any of these may have overwritten
 * that block, or be about to. */
typedef struct buffer_position {
    uint64_t data, size, used;
    uint64_t input_bytes;
} buffer_position;

/* The layout of vlit_uniform_buffer::internal, which is only ever reached as bytes. */
typedef struct last_block {
    buffer_position position;
    vlit_shader_state state;
    uint8_t inputs[VLIT_MOST_INPUT_BYTES];
} last_block;

_Static_assert(sizeof(last_block) <= sizeof((vlit_uniform_buffer *)0)->internal, "it has room");

static buffer_position position_of(const vlit_uniform_buffer *buffer, size_t input_bytes)
{
    return (buffer_position){(uintptr_t)buffer->data, buffer->end, buffer->next, input_bytes};
}

bool vlit_uniform_buffer_reuse(const vlit_uniform_buffer *buffer, const void *inputs, size_t size,
                               vlit_shader_state *state)
{
    const uint8_t *last = (const uint8_t *)buffer->internal;
    const buffer_position now = position_of(buffer, size);
    if (size == 0 || memcmp(last + offsetof(last_block, position), &now, sizeof now) != 0 ||
        memcmp(last + offsetof(last_block, inputs), inputs, size) != 0)
        return false;
    memcpy(state, last + offsetof(last_block, state), sizeof *state);
    return true;
}

void vlit_uniform_buffer_remember(vlit_uniform_buffer *buffer, const void *inputs, size_t size,
                                  const vlit_shader_state *state)
{
    uint8_t *last = (uint8_t *)buffer->internal;
    const buffer_position now = position_of(buffer, size);
    memcpy(last + offsetof(last_block, position), &now, sizeof now);
    memcpy(last + offsetof(last_block, state), state, sizeof *state);
    memcpy(last + offsetof(last_block, inputs), inputs, size);
}
