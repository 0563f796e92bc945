/* Finding the draws of a job that overlap each other, without trying every pair. Each draw's
 * addresses are noted while it is validated. The written ones are then sorted, unless they came in
 * order, and only draws whose addresses meet are compared field by field. */
#ifndef VLIT_MODEL_FOOTPRINT_H
#define VLIT_MODEL_FOOTPRINT_H

#include "model/overlap.h"
#include "model/spans.h"

void vlit_footprint_clear(vlit_footprint *footprint);
vlit_result vlit_footprint_add(vlit_footprint *footprint, const vlit_allocator *allocator,
                               const vlit_draw_accesses *accesses, size_t draw, vlit_error *error);
vlit_result vlit_footprint_check(vlit_footprint *footprint, const vlit_allocator *allocator,
                                 const vlit_job *job, vlit_error *error);
void vlit_footprint_release(vlit_footprint *footprint, const vlit_allocator *allocator);

#endif
