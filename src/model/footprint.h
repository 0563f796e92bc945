/* Finding the draws of a job that overlap each other, without trying every pair. Each draw's
 * addresses are noted while it is validated. The written ones are then sorted, unless they came in
 * order, and only draws whose addresses meet are compared field by field. */
#ifndef VLIT_MODEL_FOOTPRINT_H
#define VLIT_MODEL_FOOTPRINT_H

#include "model/spans.h"

void vlit_footprint_clear(vlit_footprint *footprint);

static inline vlit_result vlit_footprint_append(vlit_draw_spans *list,
                                                const vlit_allocator *allocator,
                                                const vlit_array_span *span, size_t draw,
                                                vlit_error *error)
{
    VLIT_TRY(VLIT_RESERVE(allocator, list, list->count + 1, error));
    const uint64_t end = span->first_end + span->to_last;
    list->items[list->count++] = (vlit_draw_span){span->start, end, end, draw};
    return VLIT_OK;
}

static inline vlit_result vlit_footprint_add(vlit_footprint *footprint,
                                             const vlit_allocator *allocator,
                                             const vlit_array_spans *read,
                                             const vlit_array_spans *written, size_t draw,
                                             vlit_error *error)
{
    for (unsigned i = 0; i < written->count; i++)
        VLIT_TRY(vlit_footprint_append(&footprint->written[i], allocator, &written->items[i], draw,
                                       error));
    for (unsigned i = 0; i < read->count; i++)
        VLIT_TRY(vlit_footprint_append(&footprint->read, allocator, &read->items[i], draw, error));
    return VLIT_OK;
}

vlit_result vlit_footprint_check(vlit_footprint *footprint, const vlit_allocator *allocator,
                                 const vlit_job *job, vlit_error *error);
void vlit_footprint_release(vlit_footprint *footprint, const vlit_allocator *allocator);

#endif
