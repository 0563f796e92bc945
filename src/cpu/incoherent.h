/* Draws from the caller's memory whose order defeats culling, as that of a scanned mesh's file can.
 * Nothing can be kept of such vertices, so each piece is sorted anew by the task that lights it. */
#ifndef VLIT_CPU_INCOHERENT_H
#define VLIT_CPU_INCOHERENT_H

#include "cpu/context.h"

enum {
    /* The most vertices that are sorted together. Their copy should stay in the cache. */
    VLIT_SORTED_PIECE_VERTICES = 1 << 16
};

/* Decides from a sample of the draw whether sorting pays, and if so adds its memory to `needs`.
 * `lights` is from vlit_cpu_most_lights, and is in `needs` already. */
vlit_result vlit_detect_incoherence(vlit_cpu_context *context, const vlit_draw *draw, size_t lights,
                                    vlit_cpu_needs *needs, bool *sorts, vlit_error *error);

/* As vlit_kernel's `light`, through a sorted copy of those vertices. */
void vlit_light_sorted(const vlit_kernel *kernel, vlit_workspace *space, const vlit_cpu_draw *work,
                       uint64_t first, uint64_t end);

#endif
