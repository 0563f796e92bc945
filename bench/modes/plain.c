/* The host's side of the plain compute shader. */
#include "modes/kernel.h"

#include <cglm/cglm.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_LIGHTS = 4096,     /* a longer loop over a million vertices would outlast any timeout */
    WARM_UP_WORK = 1 << 24, /* vertices times lights */
};

/* These two are laid out as plain.comp has them. */
typedef struct plain_light {
    float position[3], range;
    float direction[3], falloff;
    float attenuation[3];
    uint32_t type;
    float diffuse[3], cos_inner;
    float specular[3], cos_outer;
    vlit_color ambient;
} plain_light;

typedef struct plain_parameters {
    float world_view[16], normal_matrix[16];
    vlit_color diffuse, ambient, specular, emissive;
    uint32_t sources[4];
    float global_ambient[3], power;
    uint32_t light_count, padding[7];
    plain_light lights[MOST_LIGHTS];
} plain_parameters;

_Static_assert(offsetof(plain_parameters, lights) == KERNEL_UNIFORM_BYTES,
               "lights follow uniforms");

typedef struct plain_state {
    kernel shader;
    plain_parameters parameters;
} plain_state;

static const char *plain_obstacle(const contestant *self)
{
    if (self->work.job.light_count > MOST_LIGHTS)
        return "the plain shader loops over every light, and takes at most 4096";
    if (self->work.kind->skinned || self->work.job.dialect != VLIT_DIALECT_D3D9)
        return "the plain shader knows only d3d9, without blending";
    return kernel_obstacle(self);
}

static vlit_result open_plain(contestant *self, vlit_error *error)
{
    static const uint32_t code[] =
#include "bench_plain.inc"
        ;
    if (!contestant_allocate_state(self, sizeof(plain_state), error))
        return VLIT_ERROR_MEMORY;
    const size_t lights = self->work.job.light_count ? self->work.job.light_count : 1;
    self->warm_up_vertices = WARM_UP_WORK / lights;
    const size_t size = offsetof(plain_parameters, lights) + lights * sizeof(plain_light);
    return kernel_open(self, &(kernel_desc){code, sizeof code, .parameter_size = size}, error);
}

static plain_light to_camera(const vlit_light *light, mat4 view)
{
    plain_light moved = {
        .range = light->range,
        .falloff = light->falloff,
        .attenuation = {light->attenuation[0], light->attenuation[1], light->attenuation[2]},
        .type = light->type,
        .diffuse = {light->diffuse.r, light->diffuse.g, light->diffuse.b},
        .cos_inner = cosf(light->theta / 2),
        .specular = {light->specular.r, light->specular.g, light->specular.b},
        .cos_outer = cosf(light->phi / 2),
        .ambient = light->ambient,
    };
    const vlit_vec3 at = light->position, along = light->direction;
    glm_mat4_mulv3(view, (vec3){at.x, at.y, at.z}, 1, moved.position);
    glm_mat4_mulv3(view, (vec3){along.x, along.y, along.z}, 0, moved.direction);
    glm_vec3_normalize(moved.direction);
    return moved;
}

static vlit_result run_plain(contestant *self, vlit_error *error)
{
    plain_parameters *out = &((plain_state *)self->state)->parameters;
    const vlit_job *job = &self->work.job;
    const vlit_draw *draw = job->draws;
    mat4 view, world, world_view, normal_matrix;
    memcpy(view, job->view, sizeof view);
    memcpy(world, draw->world, sizeof world);
    glm_mat4_mul(view, world, world_view);
    glm_mat4_inv(world_view, normal_matrix);
    glm_mat4_transpose(normal_matrix);
    memcpy(out->world_view, world_view, sizeof world_view);
    memcpy(out->normal_matrix, normal_matrix, sizeof normal_matrix);

    out->diffuse = draw->material.diffuse;
    out->ambient = draw->material.ambient;
    out->specular = draw->material.specular;
    out->emissive = draw->material.emissive;
    out->power = draw->material.power;
    out->sources[0] = draw->state.diffuse_source;
    out->sources[1] = draw->state.ambient_source;
    out->sources[2] = draw->state.specular_source;
    out->sources[3] = draw->state.emissive_source;
    memcpy(out->global_ambient, &draw->state.ambient, sizeof out->global_ambient);
    out->light_count = (uint32_t)job->light_count;
    for (size_t i = 0; i < job->light_count; i++)
        out->lights[i] = to_camera(&job->lights[i], view);
    return kernel_run(self, out, error);
}

const runner plain_runner = {.backend = "plain",
                             .mode = "resident",
                             .obstacle = plain_obstacle,
                             .open = open_plain,
                             .before = rig_begin,
                             .run = run_plain,
                             .after = rig_read,
                             .close = kernel_close};
