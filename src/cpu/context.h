/* The backend's own state. */
#ifndef VLIT_CPU_CONTEXT_H
#define VLIT_CPU_CONTEXT_H

#include "cpu/kernel.h"

/* Where one piece of a run starts. It ends where the next starts, perhaps in a later draw. */
typedef struct vlit_piece {
    size_t draw;
    uint64_t place;
} vlit_piece;

typedef struct vlit_cpu_context {
    vlit_context base;
    const vlit_kernel *kernel;
    vlit_light_table lights;
    VLIT_ARRAY(vlit_workspace) workspaces; /* one for each task */
    VLIT_ARRAY(vlit_piece) pieces;
    vlit_pool pool;
} vlit_cpu_context;

/* The most that one draw of a run keeps in a workspace. */
typedef struct vlit_cpu_room {
    size_t lights, bones;
} vlit_cpu_room;

/* Makes sure of `count` workspaces. */
vlit_result vlit_cpu_reserve(vlit_cpu_context *context, size_t count, vlit_cpu_room room,
                             vlit_error *error);
/* The context itself too. */
void vlit_cpu_release(vlit_cpu_context *context);

#endif
