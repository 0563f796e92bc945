#include "suite/trial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Knuth's MMIX generator. */
float trial_random(trial *t, float least, float most)
{
    t->random = t->random * 6364136223846793005u + 1442695040888963407u;
    return least + (most - least) * (float)(t->random >> 40) * 0x1p-24f;
}

/* A statement each, since an initialiser's order of evaluation is open. */
vlit_vec3 trial_random_vector(trial *t, float spread, float z)
{
    vlit_vec3 v;
    v.x = trial_random(t, -spread, spread);
    v.y = trial_random(t, -spread, spread);
    v.z = trial_random(t, -spread, spread) + z;
    return v;
}

vlit_color trial_random_color(trial *t, float most)
{
    const vlit_vec3 v = trial_random_vector(t, 0.4f, 0);
    return (vlit_color){most * (0.6f + v.x), most * (0.6f + v.y), most * (0.6f + v.z),
                        trial_random(t, 0, 1)};
}

vlit_light *trial_add_light(trial *t, vlit_light_type type, float brightness)
{
    vlit_light *light = &t->lights[t->job.light_count++];
    *light = vlit_light_default(type);
    light->diffuse = trial_random_color(t, brightness);
    light->specular = trial_random_color(t, brightness);
    light->ambient = trial_random_color(t, brightness / 4);
    light->position = trial_random_vector(t, 0.5f, -1.8f);
    light->direction = trial_random_vector(t, 0.4f, 2);
    light->range = 2.6f;
    light->attenuation[0] = 0.5f;
    light->attenuation[1] = 0.2f;
    light->attenuation[2] = 0.05f;
    light->theta = 0.5f;
    light->phi = 1.1f;
    light->falloff = 1.5f;
    return light;
}

void trial_keep_one_light(trial *t)
{
    t->lights[0] = t->lights[TRIAL_POINT];
    t->job.light_count = 1;
}

void trial_scatter_lights(trial *t)
{
    for (int i = 0; i < 300; i++) {
        vlit_light *light = trial_add_light(t, i % 4 ? VLIT_LIGHT_POINT : VLIT_LIGHT_SPOT, 0.08f);
        light->position.x *= 2.2f;
        light->position.y *= 2.2f;
        light->position.z = trial_random(t, -0.4f, 0.1f);
        light->range = trial_random(t, 0.1f, 0.4f);
        light->theta = trial_random(t, 0, 1.5f); /* sometimes the wider of the two */
    }
}

void trial_shuffle(trial *t)
{
    for (size_t i = t->vertex_count - 1; i > 0; i--) {
        const size_t other = (size_t)trial_random(t, 0, (float)i);
        const trial_vertex kept = t->vertices[i];
        t->vertices[i] = t->vertices[other];
        t->vertices[other] = kept;
    }
}

void trial_place(float matrix[16], float angle, float scale, float z)
{
    const float c = cosf(angle), s = sinf(angle);
    const float turn[3][3] = {{c, s * s, -s * c}, {0, c, s}, {s, -c * s, c * c}};
    memset(matrix, 0, sizeof(float[16]));
    for (int i = 0; i < 9; i++)
        matrix[i / 3 * 4 + i % 3] = turn[i / 3][i % 3] * scale;
    matrix[14] = z;
    matrix[15] = 1;
}

/* Normals scatter widely, so that some face away from each light and from the viewer. */
static void make_sheet(trial *t)
{
    const size_t side = (size_t)sqrt((double)t->vertex_count) + 1;
    for (size_t i = 0; i < t->vertex_count; i++) {
        trial_vertex *v = &t->vertices[i];
        const size_t column = i % side, row = i / side;
        v->position.x = (float)column / (float)side * 2 - 1;
        v->position.y = (float)row / (float)side * 2 - 1;
        v->position.z = 0.1f * sinf(5 * v->position.x) * cosf(4 * v->position.y);
        const vlit_vec3 n = trial_random_vector(t, 1, -0.7f);
        const float length = sqrtf(n.x * n.x + n.y * n.y + n.z * n.z);
        v->normal = (vlit_vec3){n.x / length, n.y / length, n.z / length};
        for (int k = 0; k < 4; k++)
            v->colors[k] = trial_random_color(t, k == 0 ? 1 : 0.5f);
    }
}

static vlit_draw ordinary_draw(void)
{
    vlit_draw draw = vlit_draw_default();
    draw.vertices.position.format = draw.vertices.normal.format = VLIT_FORMAT_FLOAT3;
    draw.vertices.colors[0].format = draw.vertices.colors[1].format = VLIT_FORMAT_BGRA8;
    draw.diffuse.format = draw.specular.format = VLIT_FORMAT_BGRA8;
    trial_place(draw.world, 0.2f, 1, 0.1f);
    draw.material = (vlit_material){.diffuse = {0.8f, 0.6f, 0.4f, 0.9f},
                                    .ambient = {0.3f, 0.5f, 0.4f, 0.2f},
                                    .specular = {0.5f, 0.7f, 0.9f, 0.6f},
                                    .emissive = {0.06f, 0.02f, 0.1f, 0.4f},
                                    .power = 6};
    draw.state.specular_enable = true;
    draw.state.ambient = (vlit_color){0.15f, 0.1f, 0.2f, 1};
    return draw;
}

bool trial_create(trial *t, size_t vertex_count)
{
    *t = (trial){.vertices = calloc(vertex_count + 1, sizeof(trial_vertex)),
                 .vertex_count = vertex_count,
                 .lights = calloc(TRIAL_MOST_LIGHTS, sizeof(vlit_light)),
                 .job = vlit_job_default(),
                 .draw = ordinary_draw(),
                 .draw_count = 1};
    if (!t->vertices || !t->lights)
        return false;
    t->job.lights = t->lights;
    t->geometry = vlit_geometry_outputs_default();
    trial_place(t->job.view, -0.1f, 1, 4);
    trial_add_light(t, VLIT_LIGHT_DIRECTIONAL, 0.4f);
    vlit_light *point = trial_add_light(t, VLIT_LIGHT_POINT, 0.5f);
    point->range = 0.3f - point->position.z; /* which ends on the sheet */
    trial_add_light(t, VLIT_LIGHT_SPOT, 0.6f);
    make_sheet(t);
    return true;
}

void trial_destroy(trial *t)
{
    free(t->vertices);
    free(t->lights);
    *t = (trial){0};
}
