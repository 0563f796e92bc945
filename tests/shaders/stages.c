#include "stages.h"

#include "support/check.h"

#include <stdlib.h>
#include <string.h>

/* clang-format off */
static const uint32_t COLOR_FRAGMENT[] =
#include "own_fragment.inc"
, VERTEX_0[] =
#include "stage_vertex_0.inc"
, VERTEX_1[] =
#include "stage_vertex_1.inc"
, VERTEX_2[] =
#include "stage_vertex_2.inc"
, VERTEX_3[] =
#include "stage_vertex_3.inc"
, FRAGMENT_1[] =
#include "stage_fragment_1.inc"
, FRAGMENT_2[] =
#include "stage_fragment_2.inc"
;
/* clang-format on */

const pass_shaders *stage_shaders(shader_stage stage)
{
    static const pass_shaders shaders[SHADER_STAGES] = {
        [IN_VERTEX] = {PASS_CODE(VERTEX_0), PASS_CODE(COLOR_FRAGMENT), 10},
        [IN_FRAGMENT] = {PASS_CODE(VERTEX_1), PASS_CODE(FRAGMENT_1), 10},
        [POSED_THEN_LIT] = {PASS_CODE(VERTEX_2), PASS_CODE(FRAGMENT_2), 10},
        [WITHOUT_PALETTE] = {PASS_CODE(VERTEX_3), PASS_CODE(COLOR_FRAGMENT), 10}};
    return &shaders[stage];
}

int renderer_create(void **state)
{
    renderer *r = test_allocate(1, sizeof *r);
    *state = r;
    const vlit_options options = test_options("vulkan");
    r->context = test_context_create(&options);
    r->memory = test_allocate(1, PASS_UNIFORM_BYTES);
    point_pass_create(&r->pass, r->context, VLIT_SHADER_UNIFORM_RANGE);
    return 0;
}

int renderer_destroy(void **state)
{
    renderer *r = *state;
    const gpu_device *gpu = &r->pass.gpu;
    for (size_t i = 0; i < r->pipeline_count; i++)
        gpu->vk.DestroyPipeline(gpu->handles.device, r->pipelines[i].pipeline, NULL);
    point_pass_destroy(&r->pass);
    test_context_destroy(r->context);
    free(r->memory);
    free(r);
    return 0;
}

vlit_uniform_buffer renderer_begin(renderer *r)
{
    memset(r->memory, 0xff, PASS_UNIFORM_BYTES);
    const VkPhysicalDeviceLimits *limits = &r->pass.gpu.properties.limits;
    return (vlit_uniform_buffer){.version = VLIT_SHADER_VERSION,
                                 .alignment = (uint32_t)limits->minUniformBufferOffsetAlignment,
                                 .data = r->memory,
                                 .end = PASS_UNIFORM_BYTES,
                                 .next = 100,
                                 .has_palette = true};
}

/* A null `state` gives the pipeline without constants. */
static VkPipeline find_pipeline(renderer *r, shader_stage stage, const vlit_shader_state *state)
{
    const uint64_t key = state ? state->key : 0;
    for (size_t i = 0; i < r->pipeline_count; i++) {
        if (r->pipelines[i].stage == stage && r->pipelines[i].key == key)
            return r->pipelines[i].pipeline;
    }
    assert_true(r->pipeline_count < TEST_COUNT(r->pipelines));
    const VkSpecializationMapEntry entries[] = {{7, 0, 4}, {8, 4, 4}};
    const VkSpecializationInfo constants = {2, entries, 8, state ? state->constants : NULL};
    VkPipeline made =
        point_pass_pipeline(&r->pass, stage_shaders(stage), state ? &constants : NULL);
    r->pipelines[r->pipeline_count++] = (cached_pipeline){stage, key, made};
    return made;
}

void renderer_draw(renderer *r, shader_stage stage, bool specialized,
                   const vlit_uniform_buffer *buffer, const vlit_shader_state *state,
                   const vlit_draw *draw)
{
    point_pass_upload(&r->pass, buffer->data, (size_t)state->offset + VLIT_SHADER_UNIFORM_RANGE);
    point_pass_draw(&r->pass, find_pipeline(r, stage, specialized ? state : NULL), state->offset,
                    draw);
}

void renderer_run(renderer *r, shader_stage stage, bool specialized, const vlit_job *job)
{
    vlit_uniform_buffer buffer = renderer_begin(r);
    vlit_shader_state *states = test_allocate(job->draw_count, sizeof *states);
    for (size_t i = 0; i < job->draw_count; i++)
        assert_ok(vlit_job_write_uniforms(job, &job->draws[i], &buffer, &states[i], &test_error));
    for (size_t i = 0; i < job->draw_count; i++)
        renderer_draw(r, stage, specialized, &buffer, &states[i], &job->draws[i]);
    free(states);
}
