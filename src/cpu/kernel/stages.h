/* The first and last stages of every path through the kernel. Between them, `prepare` transforms
 * the vertices, and the lights are summed. */
#ifndef VLIT_CPU_KERNEL_STAGES_H
#define VLIT_CPU_KERNEL_STAGES_H

#include "cpu/kernel/colors.h"
#include "cpu/kernel/geometry.h"
#include "cpu/kernel/sums.h"
#include "cpu/kernel/transfer.h"
#include "cpu/kernel/vertex.h"

/* What is derived from the plan once for each call of the kernel. */
typedef struct draw_setup {
    shading how;
    sources colors;
} draw_setup;

VLIT_INLINE void set_up(vlit_workspace *space, const vlit_cpu_draw *work, draw_setup *setup)
{
    setup->how = shading_of(&work->planned);
    find_sources(space, work, &setup->colors);
}

/* The input rows of `count` vertices from offset `first`. Vertices in the caller's memory are
 * transposed into the workspace. */
VLIT_INLINE vlit_row *inputs_at(vlit_workspace *space, const vlit_cpu_draw *work, uint64_t first,
                                size_t count)
{
    const vlit_route *route = &work->route;
    const uint64_t vertex = route->origin + first;
    if (route->tiles)
        return route->tiles->rows + vertex / VLIT_GROUP_VERTICES * work->inputs.rows;
    fetch(&work->inputs, vertex, count, route->length - first, space->inputs);
    return space->inputs;
}

static size_t groups_in(size_t vertices)
{
    return (size_t)vlit_divide_up(vertices, VLIT_GROUP_VERTICES);
}

static void finish_and_put(vlit_workspace *space, const vlit_cpu_draw *work, const sources *colors,
                           vlit_row *inputs, uint64_t first, size_t count)
{
    for (size_t group = 0; group < groups_in(count); group += BATCH_GROUPS) {
        vlit_row *outputs = space->outputs + group * work->outputs.rows;
        finish(space, work, colors, inputs + group * work->inputs.rows, space->groups[group],
               outputs);
        if (vlit_model_has_geometry(&work->planned.model))
            encode_geometry(space, work, space->groups[group], outputs);
    }
    put(work, space->outputs, first, count);
}

#endif
