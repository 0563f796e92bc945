/* Bones under the surface, and the weights that tie its vertices to them. */
#ifndef VLIT_BENCH_WORKLOADS_SKELETON_H
#define VLIT_BENCH_WORKLOADS_SKELETON_H

#include "workloads/surface.h"

enum {
    BONES_A_SIDE = 8,
    BONES = BONES_A_SIDE * BONES_A_SIDE,
    INFLUENCES = 4
};

/* The heaviest comes first, as exporters write them. */
typedef struct skin_vertex {
    float weights[INFLUENCES];
    uint8_t bones[INFLUENCES];
} skin_vertex;

typedef struct skeleton {
    vlit_pose_attributes attributes;
    skin_vertex skin[]; /* one for each vertex */
} skeleton;

/* Null if memory ran out. The caller frees it. */
skeleton *skeleton_create(const surface_vertex *vertices, size_t count);

/* Turns each bone about its joint and moves it, without scaling. */
void skeleton_animate(uint64_t frame, float matrices[BONES][16]);

#endif
