/* How the attributes of a vertex, or its outputs, map to the kernel's rows of 32-bit words. */
#ifndef VLIT_CPU_LAYOUT_H
#define VLIT_CPU_LAYOUT_H

#include "model/format.h"

enum {
    VLIT_LAYOUT_ROWS = 4 * VLIT_ALL_ATTRIBUTES
};

/* Up to four words that lie side by side in each vertex, and are transposed together. They may
 * belong to different fields, as a position's z and a normal's x do. */
typedef struct vlit_slice {
    uint8_t *address; /* in element 0 */
    uint32_t stride;  /* 0 for a constant attribute */
    uint8_t words;
    uint8_t missing; /* the bytes that the last word lacks, in a field of 3 or 6 bytes */
    uint8_t rows[4];
} vlit_slice;

typedef struct vlit_layout {
    uint32_t rows;
    uint8_t formats[VLIT_ALL_ATTRIBUTES], first_row[VLIT_ALL_ATTRIBUTES];
    uint32_t slice_count;
    vlit_slice slices[VLIT_LAYOUT_ROWS / 2];
    uintptr_t addresses[VLIT_ALL_ATTRIBUTES]; /* of each field in element 0 */
} vlit_layout;

/* The slices cover every byte of every field, and no other byte. An attribute is left out if its
 * entry in `formats` is VLIT_FORMAT_NONE. */
void vlit_layout_inputs(vlit_layout *layout, const vlit_vertices *vertices,
                        const uint8_t formats[VLIT_ALL_ATTRIBUTES]);
void vlit_layout_outputs(vlit_layout *layout, const vlit_draw *draw);

/* The quick way to lay out the same formats and strides at new addresses. It works if all the
 * fields have moved equally far. If not, it returns false, and the layout must be made anew. */
bool vlit_layout_move_inputs(vlit_layout *layout, const vlit_vertices *vertices);
bool vlit_layout_move_outputs(vlit_layout *layout, const vlit_draw *draw);

#endif
