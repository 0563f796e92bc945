/* Job descriptions. One that vlit_job_validate accepts must run on the cpu and reference backends,
 * within buffers of the exact size, and give no NaN. One that it refuses must be refused by both.
 * The reference must pass its own comparison.
 */
#include "fuzz.h"

#include <vlit/verify.h>

#include <math.h>

enum {
    MAX_LIGHTS = 12,
    MAX_DRAWS = 3,
    MAX_MATRICES = 6,
    BLOCKS_A_DRAW = 15,
    FORMATS = VLIT_FORMAT_RGB8 + 1
};

typedef struct description {
    fuzz_input input;
    vlit_light lights[MAX_LIGHTS];
    vlit_draw draws[MAX_DRAWS];
    uint32_t indices[MAX_DRAWS][MAX_LIGHTS];
    vlit_pose poses[MAX_DRAWS];
    vlit_pose_attributes pose_attributes[MAX_DRAWS];
    vlit_geometry_outputs geometry[MAX_DRAWS];
    uint8_t *blocks[MAX_DRAWS * BLOCKS_A_DRAW];
    size_t block_count;
} description;

static uint32_t below(description *d, uint32_t limit)
{
    return fuzz_take(&d->input, 1) % limit;
}

static vlit_vec3 take_vector(description *d, float z)
{
    vlit_vec3 v;
    v.x = fuzz_float(&d->input, 0);
    v.y = fuzz_float(&d->input, 0);
    v.z = fuzz_float(&d->input, z);
    return v;
}

static vlit_color take_color(description *d)
{
    const vlit_vec3 rgb = take_vector(d, 1);
    return (vlit_color){rgb.x, rgb.y, rgb.z, fuzz_float(&d->input, 1)};
}

static void take_matrix(description *d, float matrix[16])
{
    for (size_t i = below(d, 2) ? 0 : 16; i < 16; i++)
        matrix[i] = fuzz_float(&d->input, matrix[i]);
}

static vlit_light take_light(description *d)
{
    vlit_light light = vlit_light_default((vlit_light_type)(1 + below(d, 5)));
    const uint32_t switches = below(d, 256);
    light.enabled = !(switches & 1);
    light.no_specular = switches & 2;
    light.reserved[4] = switches == 254;
    light.diffuse = take_color(d);
    light.specular = take_color(d);
    light.ambient = take_color(d);
    light.position = take_vector(d, -2);
    light.direction = take_vector(d, 1);
    light.range = fuzz_float(&d->input, light.range);
    light.falloff = fuzz_float(&d->input, 1);
    for (size_t i = 0; i < 3; i++)
        light.attenuation[i] = fuzz_float(&d->input, light.attenuation[i]);
    light.theta = fuzz_float(&d->input, 0.5F);
    light.phi = fuzz_float(&d->input, 1);
    return light;
}

static void take_state(description *d, vlit_state *state)
{
    const uint32_t switches = below(d, 256);
    state->lighting = !(switches & 1);
    state->specular_enable = !(switches & 2);
    state->local_viewer = switches & 4;
    state->normalize_normals = switches & 8;
    state->color_vertex = switches & 16;
    state->right_handed = switches & 32;
    state->fog.radial = switches & 64;
    state->ambient = take_color(d);
    state->diffuse_source = (vlit_source)below(d, 6);
    state->specular_source = (vlit_source)below(d, 6);
    state->ambient_source = (vlit_source)below(d, 6);
    state->emissive_source = (vlit_source)below(d, 6);
    state->fog.mode = (vlit_fog_mode)below(d, 5);
    state->fog.start = fuzz_float(&d->input, 0);
    state->fog.end = fuzz_float(&d->input, 1);
    state->fog.density = fuzz_float(&d->input, 1);
}

static vlit_output take_elements(description *d, vlit_format usual, uint64_t count)
{
    vlit_output elements = {.format = (vlit_format)((usual + below(d, FORMATS)) % FORMATS)};
    if (elements.format == VLIT_FORMAT_NONE)
        return elements;
    elements.stride = below(d, 64);
    elements.offset = below(d, 8);
    const size_t size = vlit_format_size(elements.format);
    if (elements.stride == 63)
        elements.stride = VLIT_STRIDE_CONSTANT;
    const size_t step = elements.stride == VLIT_STRIDE_CONSTANT ? 0
                        : elements.stride                       ? elements.stride
                                                                : size;
    const size_t extent = count ? (count - 1) * step + size : 0;
    elements.data = d->blocks[d->block_count++] = fuzz_block(d->input, elements.offset + extent);
    return elements;
}

static vlit_attribute take_attribute(description *d, vlit_format usual, const vlit_draw *draw)
{
    const vlit_output e = take_elements(d, usual, draw->first_vertex + draw->vertex_count);
    return (vlit_attribute){e.data, e.stride, e.format, NULL, e.offset};
}

static vlit_draw take_draw(description *d, uint32_t indices[MAX_LIGHTS])
{
    vlit_draw draw = vlit_draw_default();
    draw.vertex_count = below(d, 70);
    draw.first_vertex = below(d, 4);
    draw.unclamped = below(d, 2);
    draw.vertices.position = take_attribute(d, VLIT_FORMAT_FLOAT3, &draw);
    draw.vertices.normal = take_attribute(d, VLIT_FORMAT_FLOAT3, &draw);
    for (size_t i = 0; i < 4; i++)
        draw.vertices.colors[i] = take_attribute(d, VLIT_FORMAT_NONE, &draw);
    draw.diffuse = take_elements(d, VLIT_FORMAT_FLOAT4, draw.vertex_count);
    draw.specular = take_elements(d, VLIT_FORMAT_FLOAT4, draw.vertex_count);
    take_matrix(d, draw.world);
    draw.material.diffuse = take_color(d);
    draw.material.ambient = take_color(d);
    draw.material.specular = take_color(d);
    draw.material.emissive = take_color(d);
    draw.material.power = fuzz_float(&d->input, 20);
    take_state(d, &draw.state);
    draw.light_index_count = below(d, MAX_LIGHTS);
    draw.own_lights = draw.light_index_count > 0;
    draw.light_indices = indices;
    for (size_t i = 0; i < draw.light_index_count; i++)
        indices[i] = below(d, MAX_LIGHTS);
    return draw;
}

static void take_pose(description *d, vlit_draw *draw, vlit_pose *pose,
                      vlit_pose_attributes *attributes)
{
    pose->influences = below(d, 6);
    pose->weight_count = pose->influences - below(d, 3);
    pose->tweened = below(d, 2);
    pose->tween = fuzz_float(&d->input, 0.5F);
    pose->matrix_count = MAX_MATRICES - below(d, MAX_MATRICES + 1);
    void *block = d->blocks[d->block_count++] =
        fuzz_block(d->input, pose->matrix_count * sizeof draw->world);
    float *matrices = block;
    for (size_t j = 0; j < pose->matrix_count; j++) {
        memcpy(matrices + 16 * j, vlit_draw_default().world, sizeof draw->world);
        take_matrix(d, matrices + 16 * j);
    }
    pose->matrices = matrices;
    attributes->weights = take_attribute(d, VLIT_FORMAT_RGBA8, draw);
    attributes->indices = take_attribute(d, VLIT_FORMAT_UINT8X4, draw);
    attributes->position2 = take_attribute(d, VLIT_FORMAT_FLOAT3, draw);
    attributes->normal2 = take_attribute(d, VLIT_FORMAT_FLOAT3, draw);
    draw->pose = pose;
    draw->vertices.pose = attributes;
}

static void take_vertex_stage(description *d, size_t index)
{
    vlit_draw *draw = &d->draws[index];
    const uint32_t switches = below(d, 32);
    draw->state.separate_specular = switches & 1;
    draw->state.rescale_normals = switches & 2;
    draw->state.back_face = switches & 4;
    if (switches & 8)
        take_pose(d, draw, &d->poses[index], &d->pose_attributes[index]);
    if (switches & 16) {
        vlit_geometry_outputs *geometry = &d->geometry[index];
        *geometry = vlit_geometry_outputs_default();
        geometry->position = take_elements(d, VLIT_FORMAT_FLOAT4, draw->vertex_count);
        geometry->normal = take_elements(d, VLIT_FORMAT_FLOAT3, draw->vertex_count);
        take_matrix(d, geometry->projection);
        draw->geometry = geometry;
    }
}

static void check_output(const vlit_draw *draw, const vlit_output *output)
{
    for (size_t i = 0; output->format == VLIT_FORMAT_FLOAT4 && i < draw->vertex_count; i++) {
        float color[4];
        const size_t stride = output->stride ? output->stride : sizeof color;
        memcpy(color, (const char *)output->data + output->offset + i * stride, sizeof color);
        for (size_t k = 0; k < 4; k++)
            FUZZ_REQUIRE(draw->unclamped ? !isnan(color[k]) : color[k] >= 0 && color[k] <= 1);
    }
}

static void run(const vlit_job *job, bool cpu)
{
    vlit_error error = {""};
    const vlit_result expected = vlit_job_validate(job, &error);
    FUZZ_REQUIRE(expected == VLIT_OK || error.message[0]);
    bool has_outputs = true; /* only running needs them */
    for (size_t i = 0; i < job->draw_count; i++) {
        const vlit_draw *draw = &job->draws[i];
        has_outputs &=
            draw->vertex_count == 0 || draw->diffuse.format || draw->specular.format ||
            (draw->geometry && (draw->geometry->position.format || draw->geometry->normal.format));
    }
    const vlit_result result = vlit_job_run(fuzz_context(cpu), job, &error);
    FUZZ_REQUIRE(result == (has_outputs ? expected : VLIT_ERROR_INVALID));
    for (size_t i = 0; result == VLIT_OK && i < job->draw_count; i++) {
        check_output(&job->draws[i], &job->draws[i].diffuse);
        check_output(&job->draws[i], &job->draws[i].specular);
    }
    vlit_comparison found;
    if (result == VLIT_OK && !cpu)
        FUZZ_REQUIRE(vlit_job_compare(NULL, job, NULL, &found, NULL) == VLIT_OK && !found.wrong);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    description d = {.input = {data, size}};
    vlit_job job = vlit_job_default();
    job.dialect = (vlit_dialect)below(&d, 4);
    job.lights = d.lights;
    job.light_count = below(&d, MAX_LIGHTS + 1);
    job.draws = d.draws;
    job.draw_count = below(&d, MAX_DRAWS + 1);
    take_matrix(&d, job.view);
    for (size_t i = 0; i < job.light_count; i++)
        d.lights[i] = take_light(&d);
    for (size_t i = 0; i < job.draw_count; i++)
        d.draws[i] = take_draw(&d, d.indices[i]);
    for (size_t i = 0; i < job.draw_count; i++)
        take_vertex_stage(&d, i);
    run(&job, false);
    run(&job, true);
    for (size_t i = 0; i < d.block_count; i++)
        free(d.blocks[i]);
    return 0;
}
