/* Choosing the order in which a draw's vertices are lit. Culling works on boxes around consecutive
 * vertices, so under many lights a badly ordered draw is much faster from a sorted copy. */
#ifndef VLIT_CPU_ROUTE_H
#define VLIT_CPU_ROUTE_H

#include "cpu/context.h"

/* Makes the sorted copy that the draw's range of a resident mesh needs, if it needs one and the
 * mesh does not hold it yet. `lights` is from vlit_cpu_most_lights. */
vlit_result vlit_route_prepare(const vlit_cpu_context *context, const vlit_draw *draw,
                               size_t lights, vlit_error *error);

/* The cheapest way through the vertices of a prepared draw, resident or not. */
vlit_route vlit_route_for(const vlit_cpu_context *context, const vlit_draw *draw, size_t lights);

#endif
