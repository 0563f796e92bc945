/* The bones of a batch's poses. Draws with the same matrices under the same world and view, such as
 * the parts of one character, share a palette. */
#ifndef VLIT_VULKAN_RECORD_PALETTES_H
#define VLIT_VULKAN_RECORD_PALETTES_H

#include "plan/plan.h"
#include "vulkan/record/table.h"

/* All that a palette follows from, but for matrices in host memory. It has no padding. */
typedef struct vlit_palette_key {
    float world[16], view[16];
    uint64_t source; /* the buffer's address on the host, or the matrices' */
    uint64_t offset;
    uint32_t count;
    uint8_t dialect, normalize_normals, rescale_normals, back_face;
} vlit_palette_key;

typedef struct vlit_batch_palette {
    vlit_palette_key key;
    uint32_t earlier;          /* the last palette with the same hash, or VLIT_NO_INDEX */
    const vlit_buffer *buffer; /* if the device makes the bones */
    size_t first;              /* if the host has: of the bones, and of the matrices */
    vlit_palette shape;
    vlit_cached written;
} vlit_batch_palette;

typedef struct vlit_host_matrix {
    float elements[16];
} vlit_host_matrix;

/* Zero is empty; it keeps its memory from one use to the next. */
typedef struct vlit_palettes {
    VLIT_ARRAY(vlit_batch_palette) all;
    VLIT_ARRAY(vlit_bone) bones;
    VLIT_ARRAY(vlit_host_matrix) matrices; /* the caller may change them between two draws */
    uint64_t table_bytes;                  /* that they all take */
    uint32_t latest[1024];                 /* by a hash of the key; valid if there are any */
} vlit_palettes;

void vlit_palettes_reset(vlit_palettes *palettes);
void vlit_palettes_release(vlit_palettes *palettes, const vlit_allocator *allocator);
/* For a draw that blends. With `reads_buffers`, a pose's `matrix_buffer` wins over its `matrices`.
 */
vlit_result vlit_palettes_add(vlit_palettes *palettes, const vlit_allocator *allocator,
                              const vlit_plan *plan, const vlit_draw *draw, bool reads_buffers,
                              uint32_t *index, vlit_error *error);

/* The most that vlit_palette_write takes of the table. */
static inline uint64_t vlit_palette_bytes(const vlit_batch_palette *palette)
{
    const uint64_t count = palette->key.count;
    const uint64_t bones = count * sizeof(vlit_bone);
    /* Its matrices are smaller than its bones, which fit a binding, so they lie in at most three
     * windows. Each may end a dispatch, whose list of matrices is rounded up. */
    const uint64_t dispatches = 3 * sizeof(vlit_uvec4);
    return palette->buffer
               ? bones + sizeof(vlit_palette_record) + count * sizeof(uint32_t[2]) + dispatches
               : bones;
}

#endif
