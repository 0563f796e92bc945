/* An order of vertices in which neighbours are near in space, so that they share their lights. */
#ifndef VLIT_PLAN_ORDER_H
#define VLIT_PLAN_ORDER_H

#include "model/host.h"

/* Lists `count` vertices from `first`, and counts from there, as the leaves of a k-d tree: every
 * aligned run of 16, or of any higher power of two, is compact. `order` is written and never read.
 */
vlit_result vlit_spatial_order(const vlit_allocator *allocator, const vlit_attribute *position,
                               uint64_t first, uint32_t count, uint32_t *order, vlit_error *error);

typedef struct vlit_order_point {
    float at[3];
    uint32_t vertex;
} vlit_order_point;

/* The same without allocating: `points` is scratch memory for `count` of them. */
void vlit_spatial_order_with(vlit_order_point *points, const vlit_attribute *position,
                             uint64_t first, uint32_t count, uint32_t *order);

#endif
