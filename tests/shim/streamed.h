#ifndef VLIT_TESTS_SHIM_STREAMED_H
#define VLIT_TESTS_SHIM_STREAMED_H

#include "support/scene.h"

/* Lights a scene of one draw through vlit_job_stream, into the scene's outputs. It asserts nothing,
 * so any thread may call it. */
vlit_result streamed_light(vlit_context *context, test_scene *scene, uint64_t memory_budget,
                           uint64_t *finished, vlit_error *error);

#endif
