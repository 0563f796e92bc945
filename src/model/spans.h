/* A rough picture of the memory that draws read and write, cheap enough to take of every draw while
 * it is validated. It proves that nearly all draws are free of overlaps. The rest are left to the
 * exact test in overlap.h. */
#ifndef VLIT_MODEL_SPANS_H
#define VLIT_MODEL_SPANS_H

#include "model/format.h"
#include "model/host.h"

/* Host memory and all buffers share one range of addresses, in which a buffer starts at a number
 * made from its pointer. Equal bytes have equal addresses, but different buffers may meet there.
 * That number is below 2^63, as are an offset and a length together, so their sum cannot wrap. */
static inline uint64_t vlit_start_address(const vlit_attribute *element)
{
    return ((uint64_t)(uint32_t)(uintptr_t)element->buffer << 31) + (uintptr_t)element->data +
           element->offset;
}

/* Fields that are interleaved, taken as one array of structs. */
typedef struct vlit_array_span {
    uint64_t start, first_end; /* around the first element of each */
    uint64_t to_last;          /* from the first struct to the last */
    uint32_t stride;
} vlit_array_span;

/* What one draw reads, or what it writes. */
typedef struct vlit_array_spans {
    unsigned count;
    vlit_array_span items[VLIT_ALL_ATTRIBUTES + 1];
} vlit_array_spans;

/* Collects fields into spans. A field joins the one before if it comes later in the same struct. */
typedef struct vlit_span_builder {
    uint64_t first, count; /* the elements that are taken of each field */
    vlit_array_spans *spans;
    uint64_t start, first_end; /* of the span so far, in element 0; equal if there is none */
    uint32_t stride;
} vlit_span_builder;

VLIT_FORCED_INLINE void vlit_span_finish(vlit_span_builder *self)
{
    const uint64_t skipped = self->first * self->stride;
    if (self->start != self->first_end)
        self->spans->items[self->spans->count++] =
            (vlit_array_span){self->start + skipped, self->first_end + skipped,
                              (self->count - 1) * self->stride, self->stride};
    self->start = self->first_end = self->stride = 0;
}

VLIT_FORCED_INLINE void vlit_span_add(vlit_span_builder *self, uint64_t start, uint32_t size,
                                      uint32_t stride)
{
    if (stride != self->stride || start < self->first_end || start + size - self->start > stride) {
        vlit_span_finish(self);
        self->start = start;
        self->stride = stride;
    }
    self->first_end = start + size;
}

/* True if one ends before the other starts, or if they are different members of the same structs.
 */
static inline bool vlit_spans_are_apart(const vlit_array_span *a, const vlit_array_span *b)
{
    const vlit_array_span *low = a->start < b->start ? a : b;
    const vlit_array_span *high = a->start < b->start ? b : a;
    return low->first_end + low->to_last <= high->start ||
           (low->stride == high->stride && low->first_end <= high->start &&
            high->first_end - low->start <= low->stride);
}

/* The addresses of one of a draw's arrays. */
typedef struct vlit_draw_span {
    uint64_t start, end;
    uint64_t furthest; /* once sorted: the highest `end` up to here */
    size_t draw;
} vlit_draw_span;

typedef VLIT_ARRAY(vlit_draw_span) vlit_draw_spans;

/* Those of all a job's draws: see footprint.h. Zero is an empty one. */
typedef struct vlit_footprint {
    /* A list for each draw's first array of outputs, one for its second, and so on. With diffuse
     * and specular colours in two arrays, each list is then still in order. */
    vlit_draw_spans written[VLIT_ALL_OUTPUTS];
    vlit_draw_spans read, spare;
} vlit_footprint;

#endif
