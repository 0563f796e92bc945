/* How the fields of a vertex, or its outputs, map to rows of 32-bit words. */
#ifndef VLIT_CPU_LAYOUT_H
#define VLIT_CPU_LAYOUT_H

#include "model/format.h"

enum {
    VLIT_LAYOUT_ROWS = 4 * VLIT_ALL_ATTRIBUTES
};

/* Up to four words that lie side by side in each element, and so move together. They may belong to
 * different fields. */
typedef struct vlit_strand {
    uint8_t *address; /* in element 0 */
    uint32_t stride;  /* 0 for a constant attribute */
    uint8_t words;
    uint8_t missing; /* the bytes that the last word lacks, in a field of 3 or 6 bytes */
    uint8_t rows[4];
} vlit_strand;

typedef struct vlit_layout {
    uint32_t rows;
    uint8_t formats[VLIT_ALL_ATTRIBUTES], first_row[VLIT_ALL_ATTRIBUTES];
    uint32_t strand_count;
    vlit_strand strands[VLIT_LAYOUT_ROWS / 2];
} vlit_layout;

/* The strands cover every byte of every field, and no other byte. An attribute is left out if
 * `formats` has none for it. */
void vlit_layout_inputs(vlit_layout *layout, const vlit_vertices *vertices,
                        const uint8_t formats[VLIT_ALL_ATTRIBUTES]);
void vlit_layout_outputs(vlit_layout *layout, const vlit_draw *draw);

#endif
