/* Resident meshes. Each holds a transposed copy of its vertices as they were given, and copies that
 * are sorted in space: one of the whole mesh, and one for each range that needs its own. */
#ifndef VLIT_CPU_MESH_H
#define VLIT_CPU_MESH_H

#include "cpu/context.h"

typedef struct vlit_range_copy {
    uint64_t first, count;
    uint64_t generation; /* the context's, when a draw last asked for this range */
    vlit_tiles tiles;
} vlit_range_copy;

typedef struct vlit_cpu_mesh {
    vlit_mesh base;
    vlit_layout layout;       /* says which rows hold which attribute; it has no spans */
    vlit_tiles given, sorted; /* `sorted` is all null if culling is off, or the mesh is tiny */
    /* How incoherent the given order is: roughly the share of the mesh's area that the box around
     * 64 consecutive vertices covers. */
    double scatter;
    vlit_highest_indices highest;

    VLIT_ARRAY(vlit_range_copy) ranges; /* in order of `first`, and then of `count` */
    uint64_t held_tiles;                /* in all the ranges */
    uint64_t generation, wanted_tiles;  /* in the ranges that this generation has asked for */
} vlit_cpu_mesh;

/* As vlit_backend_calls has them. */
vlit_result vlit_cpu_mesh_create(vlit_context *base, const vlit_vertices *vertices, uint64_t count,
                                 vlit_mesh **result, vlit_error *error);
void vlit_cpu_mesh_destroy(vlit_mesh *base);

/* Makes a sorted copy of `count` of the mesh's vertices from `first`. Release its `rows`. */
vlit_result vlit_cpu_mesh_sort_range(const vlit_cpu_mesh *mesh, uint64_t first, uint64_t count,
                                     vlit_tiles *tiles, vlit_error *error);

#endif
