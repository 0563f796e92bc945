/* The kernel for a draw of few lights that fits one SIMD register, as most draws of real games do.
 * It is the same code with a batch of one register, so it gives the same bytes for a quarter of the
 * arithmetic. */
#ifndef VLIT_CPU_KERNEL_SHORT_H
#define VLIT_CPU_KERNEL_SHORT_H

#include "cpu/kernel/stages.h"

_Static_assert(BATCH_VERTICES == LANES, "a batch is one register");

void SHORT_KERNEL(vlit_workspace *space, const vlit_cpu_draw *work)
{
    const size_t count = (size_t)work->route.length;
    draw_setup setup;
    vlit_row *inputs = inputs_at(space, work, 0, count);
    set_up(space, work, &setup);
    space->vertex_lights += work->draw->vertex_count * work->few.count;
    prepare(space, work, inputs, space->groups[0], work->few.count > 0);
    add_sweep(space, &work->few, 1, &setup.how, true);
    finish_and_put(space, work, &setup.colors, inputs, 0, count);
}

#endif
