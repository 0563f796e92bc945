/* Getting one draw ready for the kernel. */
#ifndef VLIT_CPU_DRAW_H
#define VLIT_CPU_DRAW_H

#include "cpu/context.h"

/* From this many vertices, it costs less to move a few lights into object space than to move the
 * vertices into camera space. */
enum {
    VLIT_OBJECT_SPACE_VERTICES = 1024
};

/* How many lights the draw takes. If it lists at most VLIT_SWEEP_LIGHTS, the count may include
 * disabled ones. A longer list needs a filled table. */
size_t vlit_cpu_most_lights(const vlit_light_table *table, const vlit_draw *draw);

/* Plans the draw in the workspace, unless its plan is there already, and finds its vertices.
 * `previous` is the draw before it in the job, or null. Leaves subnormals flushed. */
const vlit_cpu_draw *vlit_cpu_take_draw(const vlit_cpu_context *context, const vlit_draw *draw,
                                        const vlit_draw *previous, vlit_workspace *space);

#endif
