/* The backend's own state. */
#ifndef VLIT_CPU_CONTEXT_H
#define VLIT_CPU_CONTEXT_H

#include "cpu/kernel.h"

/* Where one piece of a run starts. It ends where the next starts, perhaps in a later draw. */
typedef struct vlit_piece {
    size_t draw;
    uint64_t offset; /* along that draw's route */
    bool sorts;      /* that draw's vertices: see incoherent.h */
} vlit_piece;

typedef struct vlit_cpu_context {
    vlit_context base;
    const vlit_kernel *kernel;
    vlit_light_table lights;
    /* Counts up whenever a draw at a known address may have another state. A plan in a workspace
     * is good for as long as this stays the same. */
    uint64_t generation;
    VLIT_ARRAY(vlit_workspace) workspaces; /* one for each task */
    VLIT_ARRAY(vlit_piece) pieces;
    vlit_pool pool;
} vlit_cpu_context;

/* The most that any draw of a run keeps in a workspace's arrays. */
typedef struct vlit_cpu_needs {
    size_t lights, bones, sorted_vertices, sorted_rows;
} vlit_cpu_needs;

/* Makes sure of `count` workspaces, each with room for `needs`. */
vlit_result vlit_cpu_reserve(vlit_cpu_context *context, size_t count, vlit_cpu_needs needs,
                             vlit_error *error);
/* Frees all that the context holds, and the context itself. */
void vlit_cpu_release(vlit_cpu_context *context);

#endif
