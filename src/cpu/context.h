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
    vlit_plan plan;
    VLIT_ARRAY(vlit_workspace) workspaces; /* one for each task */
    VLIT_ARRAY(vlit_piece) pieces;
} vlit_cpu_context;

/* Makes sure of `count` workspaces, each with room to cull this many lights. */
vlit_result vlit_cpu_reserve(vlit_cpu_context *context, size_t count, size_t lights,
                             vlit_error *error);

/* As vlit_backend_calls has it. The colours are complete when it returns. */
vlit_result vlit_cpu_start(vlit_context *base, const vlit_draw *draws, size_t count,
                           vlit_error *error);

#endif
