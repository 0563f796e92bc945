/* The addresses that a job's draws read and write, as footprint.h notes them. */
#ifndef VLIT_MODEL_SPANS_H
#define VLIT_MODEL_SPANS_H

#include "model/format.h"
#include "model/host.h"

/* The addresses of one field of a draw, or of several that are interleaved. */
typedef struct vlit_draw_span {
    uint64_t start, end;
    uint64_t furthest; /* once sorted: the highest `end` up to here */
    size_t draw;
} vlit_draw_span;

typedef VLIT_ARRAY(vlit_draw_span) vlit_draw_spans;

/* Zero is an empty one. It keeps its memory from job to job. */
typedef struct vlit_footprint {
    /* A list for each draw's first span of outputs, one for its second, and so on. With diffuse and
     * specular colours in two arrays, each list is then still in order. */
    vlit_draw_spans written[VLIT_ALL_OUTPUTS];
    vlit_draw_spans read, spare;
} vlit_footprint;

#endif
