/* The rules of what a draw reads and writes. */
#ifndef VLIT_MODEL_VALIDATE_MEMORY_H
#define VLIT_MODEL_VALIDATE_MEMORY_H

#include "model/backend.h"

/* Where a call expects attributes and outputs to be. */
typedef enum vlit_place {
    VLIT_PLACE_ANY,
    VLIT_PLACE_HOST,
    VLIT_PLACE_BUFFER,
    VLIT_PLACE_STREAM,
} vlit_place;

/* The first `count` vertices, with every attribute that they have, as a mesh takes them. The
 * message starts with "vertices.". */
vlit_result vlit_validate_vertices(const vlit_vertices *vertices, uint64_t count, vlit_place place,
                                   vlit_error *error);
/* The draw's mesh or vertices, and its pose but for the values in the matrices. With a context,
 * also checks that the mesh is its own. */
vlit_result vlit_validate_inputs(const vlit_context *context, const vlit_draw *draw,
                                 vlit_place place, vlit_error *error);

/* Where a draw's fields lie. */
typedef struct vlit_draw_memory {
    vlit_array_spans read, written;
} vlit_draw_memory;

/* The inputs, the outputs, and their overlaps with each other. */
vlit_result vlit_validate_fields(const vlit_context *context, const vlit_draw *draw,
                                 vlit_dialect dialect, vlit_place place, vlit_draw_memory *memory,
                                 vlit_error *error);

#endif
