/* The spatial order of any consecutive part of a mesh: the whole mesh's, less the other vertices.
 */
#ifndef VLIT_PLAN_PART_ORDER_H
#define VLIT_PLAN_PART_ORDER_H

#include "model/host.h"

typedef struct vlit_part {
    uint32_t first, count;
} vlit_part;

/* Zero is empty. Parts are sorted when first asked for, and kept until another overlaps them. */
typedef struct vlit_part_orders {
    uint32_t count;
    uint32_t *ranks;             /* where each vertex comes in the whole order */
    uint32_t *orders;            /* a part's lies at its first vertex; then as much to sort in */
    VLIT_ARRAY(vlit_part) known; /* by first vertex */
} vlit_part_orders;

/* Sorts the vertices as vlit_spatial_order does, into `order`, which is written and never read.
 * There are at most 2^20. */
vlit_result vlit_part_orders_create(vlit_part_orders *parts, const vlit_allocator *allocator,
                                    const vlit_attribute *position, uint64_t first, uint32_t count,
                                    uint32_t *order, vlit_error *error);
void vlit_part_orders_release(vlit_part_orders *parts, const vlit_allocator *allocator);

/* The part's vertices, counted from its first. They hold until the next call. */
vlit_result vlit_part_order(vlit_part_orders *parts, const vlit_allocator *allocator,
                            vlit_part part, const uint32_t **order, vlit_error *error);

#endif
