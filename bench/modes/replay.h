/* A workload's state, set on a vlit_d3d as an old program would set it: only what has changed. */
#ifndef VLIT_BENCH_MODES_REPLAY_H
#define VLIT_BENCH_MODES_REPLAY_H

#include <vlit/d3d.h>

enum {
    REPLAY_FVF = VLIT_D3DFVF_XYZ | VLIT_D3DFVF_NORMAL | VLIT_D3DFVF_DIFFUSE | VLIT_D3DFVF_SPECULAR
};

typedef struct replay_changes {
    bool any, world;
} replay_changes;

/* Sets the state of the job's draw `index`, after that of the draw before. Each has its own lights,
 * and at most eight. */
vlit_result replay_draw(vlit_d3d *d3d, const vlit_job *job, size_t index, replay_changes *changes,
                        vlit_error *error);

#endif
