/* The kernel for a draw of few lights that fits one or two SIMD registers, as most draws of real
 * games do. It is the same code with a batch of one register in place of four, so it gives the same
 * bytes for less arithmetic. */
#ifndef VLIT_CPU_KERNEL_SHORT_H
#define VLIT_CPU_KERNEL_SHORT_H

#include "cpu/kernel/stages.h"

_Static_assert(BATCH_VERTICES == LANES, "a batch is one register");

/* A resident mesh's route must fit one register, since rows are only entered at their first lane.
 */
void SHORT_KERNEL(vlit_workspace *space, const vlit_cpu_draw *work)
{
    draw_setup setup;
    set_up(space, work, &setup);
    space->vertex_lights += work->draw->vertex_count * work->few.count;
    for (uint64_t first = 0; first < work->route.length; first += LANES) {
        const size_t count = (size_t)VLIT_MIN(work->route.length - first, LANES);
        vlit_row *inputs = inputs_at(space, work, first, count);
        prepare(space, work, inputs, space->groups[0], work->few.count > 0);
        add_sweep(space, &work->few, 1, &setup.how, true);
        finish_and_put(space, work, &setup.colors, inputs, first, count);
    }
}

#endif
