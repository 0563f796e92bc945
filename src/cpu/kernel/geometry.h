/* The geometry outputs: the positions and normals as they were lit. */
#ifndef VLIT_CPU_KERNEL_GEOMETRY_H
#define VLIT_CPU_KERNEL_GEOMETRY_H

#include "cpu/kernel/formats.h"
#include "cpu/kernel/lights.h"

/* Encodes them for one batch. Call it after `finish`, which may still poison vertices. */
static void encode_geometry(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *groups,
                            vlit_row *outputs)
{
    const vlit_layout *layout = &work->outputs;
    const batch_rows at = rows_from(groups, VLIT_WORKING_ROWS);
    const batch_rows channels = rows_from(space->colors, 4);
    if (layout->formats[VLIT_POSITION_OUTPUT] != VLIT_FORMAT_NONE) {
        const float *m = work->draw->geometry->projection;
        for (size_t c = 0; c < 4; c++) {
            const float column[3] = {m[c], m[4 + c], m[8 + c]};
            store(channels, c,
                  unless_poisoned(at, dot_plus(load_vec3(at, ROW_P), column, m[12 + c])));
        }
        encode_floats(layout, VLIT_POSITION_OUTPUT, true, space->colors, outputs);
    }
    if (layout->formats[VLIT_NORMAL_OUTPUT] != VLIT_FORMAT_NONE) {
        for (size_t c = 0; c < 3; c++)
            store(channels, c, unless_poisoned(at, load(at, ROW_N + c)));
        store(channels, 3, splat(0));
        encode_floats(layout, VLIT_NORMAL_OUTPUT, true, space->colors, outputs);
    }
}

#endif
