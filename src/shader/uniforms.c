#include "shader/uniforms.h"

#include "model/numbers.h"
#include "model/validate.h"
#include "shader/block.h"
#include "shader/buffer.h"

void vlit_shader_set_outputs(vlit_draw *draw)
{
    /* They lie nowhere, but apart from each other and from the attributes, as the rules want. */
    static const vlit_geometry_outputs geometry = {
        .position = {.format = VLIT_FORMAT_FLOAT4, .offset = 64},
        .normal = {.format = VLIT_FORMAT_FLOAT3, .offset = 80}};
    draw->diffuse = (vlit_output){.format = VLIT_FORMAT_FLOAT4, .offset = 32};
    draw->specular = (vlit_output){.format = VLIT_FORMAT_FLOAT4, .offset = 48};
    draw->geometry = &geometry;
}

vlit_result vlit_shader_check(const vlit_job *job, const vlit_draw *draw, const char *name,
                              vlit_error *error)
{
    vlit_job bare = *job;
    bare.draw_count = 0;
    bare.light_count = job->lights ? 0 : job->light_count;
    VLIT_TRY(vlit_validate_all_but_draws(&bare, error));
    vlit_validator validator = {.job = job, .place = VLIT_PLACE_ANY};
    vlit_result result = vlit_validate_memory(&validator, draw, error);
    if (result == VLIT_OK)
        result = vlit_validate_state(job, draw, error);
    if (result == VLIT_OK && vlit_bone_count(draw) > 0 && !draw->pose->matrices)
        result = INVALID("pose->matrices is null; this call needs them in host memory");
    if (result != VLIT_OK)
        vlit_error_prefix(error, "%s", name);
    return result;
}

static vlit_result check_light_count(const vlit_plan *plan, const vlit_draw *draw,
                                     vlit_error *error)
{
    const vlit_job *job = plan->job;
    const size_t listed = draw->own_lights ? draw->light_index_count : job->light_count;
    if (listed <= VLIT_SHADER_MAX_LIGHTS || !vlit_plan_is_lit(plan, draw))
        return VLIT_OK;
    size_t enabled = 0;
    for (size_t i = 0; i < listed; i++)
        enabled += job->lights[draw->own_lights ? draw->light_indices[i] : i].enabled;
    if (enabled > VLIT_SHADER_MAX_LIGHTS)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                         "the draw takes %zu enabled lights, which passes a shader's limit of %d; "
                         "a draw list or a job takes any number",
                         enabled, VLIT_SHADER_MAX_LIGHTS);
    return VLIT_OK;
}

vlit_result vlit_shader_write(const vlit_job *job, const vlit_draw *draw,
                              vlit_uniform_buffer *buffer, vlit_shader_state *state,
                              vlit_error *error)
{
    /* The shader lights in camera space, where it needs the position anyway. */
    static const vlit_options options = {.disabled = VLIT_FEATURE_OBJECT_SPACE};
    VLIT_TRY(vlit_uniform_buffer_check(buffer, error));
    vlit_plan plan;
    vlit_plan_begin(&plan, &options, job);
    VLIT_TRY(check_light_count(&plan, draw, error));
    vlit_shader_palette palette = {.count = vlit_shader_bone_count(draw)};
    if (palette.count > 0 && !buffer->has_palette)
        return INVALID("the draw blends, but buffer->has_palette is off; define "
                       "VLIT_PALETTE_BINDING in the shader, and bind the buffer there too");
    uint32_t block = 0;
    VLIT_TRY(vlit_uniform_buffer_find_room(buffer, vlit_shader_palette_size(palette.count),
                                           &palette.offset, &block, error));

    uint8_t *data = buffer->data;
    if (palette.count > 0)
        vlit_shader_store_palette(&plan, draw, palette.count, data + palette.offset);
    *state = (vlit_shader_state){.offset = block};
    buffer->next = block + vlit_shader_store_block(&plan, draw, palette, data + block, state);
    return VLIT_OK;
}
