/* Lights draws through vlit/shader.h and vlit_shader.glsl, as a user's renderer would. */
#ifndef VLIT_TESTS_SHADERS_STAGES_H
#define VLIT_TESTS_SHADERS_STAGES_H

#include "point_pass.h"

#include <vlit/shader.h>

typedef enum shader_stage {
    IN_VERTEX,
    IN_FRAGMENT,
    POSED_THEN_LIT,  /* vlit_light_posed for each pixel */
    WITHOUT_PALETTE, /* in a vertex shader that cannot blend */
    SHADER_STAGES
} shader_stage;

typedef struct cached_pipeline {
    shader_stage stage;
    uint64_t key; /* 0 for the one without constants */
    VkPipeline pipeline;
} cached_pipeline;

typedef struct renderer {
    vlit_context *context;
    point_pass pass;
    void *memory; /* PASS_UNIFORM_BYTES */
    cached_pipeline pipelines[512];
    size_t pipeline_count;
} renderer;

/* A cmocka group's set-up and tear-down, whose state is a renderer. */
int renderer_create(void **state);
int renderer_destroy(void **state);

/* An empty buffer for a frame, over bytes that are NaN. */
vlit_uniform_buffer renderer_begin(renderer *r);
/* Into the draw's outputs, under a state that was written to `buffer`. */
void renderer_draw(renderer *r, shader_stage stage, bool specialized,
                   const vlit_uniform_buffer *buffer, const vlit_shader_state *state,
                   const vlit_draw *draw);
/* Writes the states of all the job's draws, and then draws them. */
void renderer_run(renderer *r, shader_stage stage, bool specialized, const vlit_job *job);

const pass_shaders *stage_shaders(shader_stage stage);

#endif
