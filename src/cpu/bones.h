/* Planning only those of a pose's matrices that its vertices pick. */
#ifndef VLIT_CPU_BONES_H
#define VLIT_CPU_BONES_H

#include "cpu/context.h"

/* Fills the workspace's bones for a draw that blends, unless they are there already. `previous` is
 * the draw before it in the job, or null. */
void vlit_cpu_take_bones(const vlit_cpu_context *context, const vlit_draw *previous,
                         vlit_workspace *space, vlit_cpu_draw *work);

#endif
