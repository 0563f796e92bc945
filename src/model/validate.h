/* The rules of a description. Each message names the field that breaks one. */
#ifndef VLIT_MODEL_VALIDATE_H
#define VLIT_MODEL_VALIDATE_H

#include "model/footprint.h"
#include "model/validate_lights.h"
#include "model/validate_memory.h"

typedef struct vlit_validator {
    const vlit_context *context; /* optional: meshes must be its own */
    const vlit_job *job;
    vlit_place place;
    vlit_footprint *footprint; /* without one, overlaps between draws are not looked for */
    /* The parts of a character share its matrices, which are then read once. */
    const float *finite_matrices;
    uint32_t finite_count;
} vlit_validator;

/* Every rule. The context, which may be null, lends its footprint. */
vlit_result vlit_validate_job(vlit_context *context, const vlit_job *job, vlit_place place,
                              vlit_error *error);
/* Every rule that the validator can check. */
vlit_result vlit_validate_with(vlit_validator *self, vlit_error *error);

/* Its three steps, for a caller that uses each draw while it is in the cache. The second is for
 * each draw in order, from the first. */
vlit_result vlit_validate_all_but_draws(const vlit_job *job, vlit_error *error);
vlit_result vlit_validate_draw(vlit_validator *self, size_t index, vlit_error *error);
vlit_result vlit_validate_overlaps(const vlit_validator *self, vlit_error *error);

/* The two halves of a draw, which need not be one of the job's. Their messages start at its fields.
 * The first is its world matrix, state, material and choice of lights. The second is its vertices,
 * pose and outputs, and their overlaps with each other. */
vlit_result vlit_validate_state(const vlit_job *job, const vlit_draw *draw, vlit_error *error);
vlit_result vlit_validate_memory(vlit_validator *self, const vlit_draw *draw, vlit_error *error);

vlit_result vlit_validate_options(const vlit_options *options, vlit_error *error);
vlit_result vlit_validate_reserved(const void *words, size_t size, const char *name,
                                   vlit_error *error);

#endif
