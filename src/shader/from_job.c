/* Uniforms from the plain structs. Nothing counts their changes, so they are compared. */
#include "model/float_mode.h"
#include "model/numbers.h"
#include "model/validate.h"
#include "shader/buffer.h"
#include "shader/uniforms.h"

typedef struct job_inputs {
    uint32_t tag, dialect;
    float view[16], world[16];
    vlit_material material;
    vlit_state state;
    uint32_t formats[VLIT_ATTRIBUTES];
    uint32_t unclamped;
    struct {
        uint32_t tweened;
        float tween;
        uint32_t position2, normal2; /* formats */
    } pose;
    vlit_light lights[VLIT_SHADER_MAX_LIGHTS]; /* the enabled ones; the size tells how many */
} job_inputs;

_Static_assert(sizeof(job_inputs) <= VLIT_MOST_INPUT_BYTES, "the buffer can keep them");

/* Blending is left out, since its matrices are too many to keep. So is a draw that breaks a rule in
 * a field that the inputs do not hold. */
static bool can_gather(const vlit_job *job, const vlit_draw *draw)
{
    const vlit_pose *pose = draw->pose;
    if (pose && (pose->influences || pose->weight_count || pose->reserved_word ||
                 !all_zero(pose->reserved, sizeof pose->reserved)))
        return false;
    if (draw->light_index_count > 0 && !(draw->own_lights && draw->light_indices))
        return false;
    return (job->lights || job->light_count == 0) &&
           all_zero(job->reserved, sizeof job->reserved) &&
           all_zero(draw->reserved, sizeof draw->reserved);
}

/* Returns the bytes that it filled, or 0 if this draw's block cannot be reused. */
static size_t gather(const vlit_job *job, const vlit_draw *draw, job_inputs *inputs)
{
    if (!can_gather(job, draw))
        return 0;
    inputs->tag = VLIT_INPUTS_OF_JOB;
    inputs->dialect = job->dialect;
    memcpy(inputs->view, job->view, sizeof inputs->view);
    memcpy(inputs->world, draw->world, sizeof inputs->world);
    memcpy(&inputs->material, &draw->material, sizeof inputs->material);
    memcpy(&inputs->state, &draw->state, sizeof inputs->state);
    for (unsigned i = 0; i < VLIT_ATTRIBUTES; i++)
        inputs->formats[i] = vlit_draw_format(draw, i);
    inputs->unclamped = draw->unclamped;
    memset(&inputs->pose, 0, sizeof inputs->pose);
    if (draw->pose && draw->pose->tweened) {
        inputs->pose.tweened = true;
        inputs->pose.tween = draw->pose->tween;
        inputs->pose.position2 = vlit_draw_format(draw, VLIT_POSITION2);
        inputs->pose.normal2 = vlit_draw_format(draw, VLIT_NORMAL2);
    }
    const size_t listed = draw->own_lights ? draw->light_index_count : job->light_count;
    size_t count = 0;
    for (size_t i = 0; i < listed; i++) {
        const size_t index = draw->own_lights ? draw->light_indices[i] : i;
        if (index >= job->light_count)
            return 0;
        if (!job->lights[index].enabled || !draw->state.lighting)
            continue;
        if (count == VLIT_SHADER_MAX_LIGHTS)
            return 0;
        memcpy(&inputs->lights[count++], &job->lights[index], sizeof(vlit_light));
    }
    return offsetof(job_inputs, lights) + count * sizeof(vlit_light);
}

static vlit_attribute format_alone(const vlit_draw *draw, unsigned index)
{
    return (vlit_attribute){.format = vlit_draw_format(draw, index)};
}

/* The draw as one of a single vertex that lies nowhere, so that the usual rules check the rest. */
static void strip_memory(const vlit_draw *given, vlit_draw *draw, vlit_pose_attributes *attributes)
{
    *draw = *given;
    draw->mesh = NULL;
    draw->bounds = NULL;
    draw->first_vertex = 0;
    draw->vertex_count = 1;
    draw->vertices = (vlit_vertices){.position.format = VLIT_FORMAT_FLOAT3,
                                     .normal = format_alone(given, VLIT_NORMAL)};
    for (unsigned i = 0; i < VLIT_COUNT(draw->vertices.colors); i++)
        draw->vertices.colors[i] = format_alone(given, VLIT_COLOR1 + i);
    if (given->pose) {
        *attributes = (vlit_pose_attributes){.weights = format_alone(given, VLIT_WEIGHTS),
                                             .indices = format_alone(given, VLIT_INDICES),
                                             .position2 = format_alone(given, VLIT_POSITION2),
                                             .normal2 = format_alone(given, VLIT_NORMAL2)};
        draw->vertices.pose = attributes;
    }
    vlit_shader_set_outputs(draw);
}

/* Only those that shine on the draw, which may be a few of very many. */
static vlit_result check_lights(const vlit_job *job, const vlit_draw *draw, vlit_error *error)
{
    const size_t listed = draw->own_lights ? draw->light_index_count : job->light_count;
    for (size_t i = 0; i < listed && draw->state.lighting; i++) {
        const size_t index = draw->own_lights ? draw->light_indices[i] : i;
        const vlit_light *light = &job->lights[index];
        if (light->enabled && vlit_validate_light(light, job->dialect, error) != VLIT_OK) {
            vlit_error_prefix(error, "lights[%zu].", index);
            return VLIT_ERROR_INVALID;
        }
    }
    return VLIT_OK;
}

static vlit_result write_block(const vlit_job *job, const vlit_draw *given,
                               vlit_uniform_buffer *buffer, vlit_shader_state *state,
                               vlit_error *error)
{
    vlit_draw draw;
    vlit_pose_attributes attributes;
    strip_memory(given, &draw, &attributes);
    VLIT_TRY(vlit_shader_check(job, &draw, "draw->", error));
    VLIT_TRY(check_lights(job, &draw, error));
    return vlit_shader_write(job, &draw, buffer, state, error);
}

vlit_result vlit_job_write_uniforms(const vlit_job *job, const vlit_draw *draw,
                                    vlit_uniform_buffer *buffer, vlit_shader_state *state,
                                    vlit_error *error)
{
    VLIT_REQUIRE(job, error);
    VLIT_REQUIRE(draw, error);
    VLIT_REQUIRE(buffer, error);
    VLIT_REQUIRE(state, error);
    job_inputs inputs;
    const size_t size = gather(job, draw, &inputs);
    if (vlit_uniform_buffer_reuse(buffer, &inputs, size, state))
        return VLIT_OK;

    const vlit_float_mode callers = vlit_float_mode_reset();
    const vlit_result result = write_block(job, draw, buffer, state, error);
    vlit_float_mode_restore(callers);
    if (result == VLIT_OK)
        vlit_uniform_buffer_remember(buffer, &inputs, size, state);
    return result;
}
