/* The rules of a description. Each message names the field that breaks one. */
#ifndef VLIT_MODEL_VALIDATE_H
#define VLIT_MODEL_VALIDATE_H

#include "model/backend.h"

/* Where a call expects attributes and outputs to be. */
typedef enum vlit_place {
    VLIT_PLACE_ANY,
    VLIT_PLACE_HOST,
    VLIT_PLACE_BUFFER,
    VLIT_PLACE_STREAM,
} vlit_place;

/* With a context, also checks that the meshes are its own. */
vlit_result vlit_validate_job(const vlit_context *context, const vlit_job *job, vlit_place place,
                              vlit_error *error);
/* The first `count` vertices. The message starts with "vertices.". */
vlit_result vlit_validate_vertices(const vlit_vertices *vertices, uint64_t count, vlit_place place,
                                   vlit_error *error);
/* The message starts with the field, such as "range is -1". */
vlit_result vlit_validate_light(const vlit_light *light, vlit_dialect dialect, vlit_error *error);
vlit_result vlit_validate_options(const vlit_options *options, vlit_error *error);
vlit_result vlit_validate_reserved(const void *words, size_t size, const char *name,
                                   vlit_error *error);

#endif
