#include "world.h"

#include <cglm/cglm.h>
#include <cglm/clipspace/view_lh.h>
#include <string.h>

static const float TURN = 2 * GLM_PIf;

static float ground_height(float x, float z)
{
    return 0.55F * sinf(0.7F * x + 1) * cosf(0.6F * z) + 0.18F * sinf(1.3F * x + 1.7F * z);
}

static void on_hills(float u, float v, vec3 point)
{
    const float x = 26 * (v - 0.5F);
    const float z = 26 * (u - 0.5F);
    glm_vec3_copy((vec3){x, ground_height(x, z), z}, point);
}

static void on_ring(float u, float v, vec3 point)
{
    const float tube = 0.55F + 0.1F * cosf(TURN * (3 * v + 6 * u));
    const float reach = 1.7F + tube * cosf(TURN * v);
    glm_vec3_copy((vec3){reach * cosf(TURN * u), reach * sinf(TURN * u), tube * sinf(TURN * v)},
                  point);
}

static vlit_color hue(float turns, float level)
{
    return (vlit_color){level * (0.5F + 0.5F * cosf(TURN * turns)),
                        level * (0.5F + 0.5F * cosf(TURN * (turns - 1.0F / 3))),
                        level * (0.5F + 0.5F * cosf(TURN * (turns + 1.0F / 3))), 1};
}

/* color1 is a chequerboard, and color2 a rainbow. */
static void make_sheet(void (*surface)(float u, float v, vec3 point), vertex *vertices)
{
    for (int i = 0; i < OBJECT_VERTICES; i++) {
        const int column = i % GRID;
        const int row = i / GRID;
        const float u = (float)column / (GRID - 1);
        const float v = (float)row / (GRID - 1);
        vec3 along_u;
        vec3 along_v;
        surface(u, v, vertices[i].position);
        surface(u + 1e-3F, v, along_u);
        surface(u, v + 1e-3F, along_v);
        glm_vec3_sub(along_u, vertices[i].position, along_u);
        glm_vec3_sub(along_v, vertices[i].position, along_v);
        glm_vec3_crossn(along_u, along_v, vertices[i].normal);
        vertices[i].color1 = (column / 8 + row / 8) % 2 ? 0xffe8e0d0 : 0xff303848;
        vertices[i].color2 = vlit_color_pack(hue(2 * u + v, 0.8F));
    }
}

void world_create(world *scene)
{
    make_sheet(on_hills, scene->vertices[0]);
    make_sheet(on_ring, scene->vertices[1]);
    static const int corners[6] = {0, 1, GRID + 1, 0, GRID + 1, GRID};
    for (int i = 0; i < OBJECT_INDICES; i++) {
        const int cell = i / 6;
        scene->indices[i] = (uint16_t)(cell + cell / (GRID - 1) + corners[i % 6]);
    }

    for (int i = 0; i < LIGHT_COUNT; i++) {
        vlit_light *light = &scene->lights[i];
        *light = vlit_light_default(VLIT_LIGHT_POINT);
        light->diffuse = light->specular = hue(0.386F * (float)i, 1);
        light->range = 2.2F;
        light->attenuation[0] = 0.4F;
        light->attenuation[2] = 6;
    }
    vlit_light *key = &scene->lights[0];
    *key = vlit_light_default(VLIT_LIGHT_SPOT);
    key->position = (vlit_vec3){-6, 8, -7};
    key->direction = (vlit_vec3){6, -5.4F, 7};
    key->theta = 0.3F;
    key->phi = 0.55F;
    key->diffuse = (vlit_color){0.5F, 0.44F, 0.36F, 1};
    key->specular = (vlit_color){0.8F, 0.75F, 0.65F, 1};

    scene->state = vlit_state_default();
    scene->state.specular_enable = true;
    scene->state.ambient = (vlit_color){0.12F, 0.12F, 0.15F, 1};
    scene->state.diffuse_source = scene->state.specular_source = VLIT_SOURCE_MATERIAL;
    scene->state.fog = (vlit_fog){.mode = VLIT_FOG_LINEAR, .start = 9, .end = 19};
    world_move(scene, 0);
}

void world_move(world *scene, float seconds)
{
    glm_lookat_lh((vec3){0, 5.5F, -9}, (vec3){0, 1, 0}, GLM_YUP, scene->view);
    glm_mat4_identity(scene->placements[0]);
    glm_translate_make(scene->placements[1], (vec3){0, 2.4F, 0});
    glm_rotate_y(scene->placements[1], 0.4F * seconds, scene->placements[1]);

    /* A sunflower's spiral, whose rings turn against each other. The innermost lights climb. */
    for (int i = 1; i < LIGHT_COUNT; i++) {
        const float radius = 12 * sqrtf((float)i / LIGHT_COUNT);
        const float angle = 2.399963F * (float)i + (i % 2 ? 1.2F : -0.9F) * seconds / radius;
        const float x = radius * cosf(angle);
        const float z = radius * sinf(angle);
        const float climb = radius < 3.2F ? 2.2F + 2.2F * sinf((float)i + 0.7F * seconds) : 0;
        scene->lights[i].position = (vlit_vec3){x, ground_height(x, z) + 0.45F + climb, z};
    }
}

static vlit_draw describe_object(const world *scene, size_t object, const vlit_buffer *in_buffer,
                                 void *in_memory)
{
#define FIELD(name, format)                                                                        \
    {in_memory, sizeof(vertex), format, in_buffer,                                                 \
     object * sizeof scene->vertices[0] + offsetof(vertex, name)}
    vlit_draw draw = vlit_draw_default();
    draw.vertices.position = (vlit_attribute)FIELD(position, VLIT_FORMAT_FLOAT3);
    draw.vertices.normal = (vlit_attribute)FIELD(normal, VLIT_FORMAT_FLOAT3);
    draw.vertices.colors[0] = (vlit_attribute)FIELD(color1, VLIT_FORMAT_BGRA8);
    draw.vertices.colors[1] = (vlit_attribute)FIELD(color2, VLIT_FORMAT_BGRA8);
    draw.diffuse = (vlit_output)FIELD(diffuse, VLIT_FORMAT_RGBA8);
    draw.specular = (vlit_output)FIELD(specular, VLIT_FORMAT_RGBA8);
#undef FIELD
    draw.vertex_count = OBJECT_VERTICES;
    memcpy(draw.world, scene->placements[object], sizeof draw.world);
    draw.material = (vlit_material){.diffuse = {0.9F, 0.9F, 0.9F, 1},
                                    .ambient = {0.2F, 0.2F, 0.25F, 1},
                                    .specular = {0.7F, 0.7F, 0.7F, 1},
                                    .power = 24};
    draw.state = scene->state;
    return draw;
}

vlit_job world_job(const world *scene, const vlit_buffer *in_buffer, void *in_memory,
                   vlit_draw draws[OBJECT_COUNT])
{
    for (size_t object = 0; object < OBJECT_COUNT; object++)
        draws[object] = describe_object(scene, object, in_buffer, in_memory);
    vlit_job job = vlit_job_default();
    memcpy(job.view, scene->view, sizeof job.view);
    job.lights = scene->lights;
    job.light_count = LIGHT_COUNT;
    job.draws = draws;
    job.draw_count = OBJECT_COUNT;
    return job;
}
