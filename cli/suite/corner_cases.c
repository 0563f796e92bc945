/* The model's corner cases. Most keep the trial's three lights, so that they share pipelines. */
#include "suite/suite.h"

#include <float.h>
#include <math.h>

/* Matrices that round nothing, so that a vertex can lie exactly on a light or the eye. */
static void exact_matrices(trial *t)
{
    trial_place(t->draw.world, 0, 1, 0);
    trial_place(t->job.view, 0, 1, 4);
}

static void scale_vector(vlit_vec3 *v, float scale)
{
    *v = (vlit_vec3){v->x * scale, v->y * scale, v->z * scale};
}

/* N.L and N.H pass 1, under lights faint enough to show it. */
static void long_normals(trial *t)
{
    for (size_t i = 0; i < t->vertex_count; i++) {
        scale_vector(&t->vertices[i].normal, 1.5f);
        t->vertices[i].colors[0].r *= 0.3f;
        t->vertices[i].colors[1].g *= 0.1f;
    }
}

static void power(trial *t)
{
    t->draw.material.power = (float)t->variant / 10;
}

static void no_normals(trial *t)
{
    trial_keep_one_light(t);
    t->draw.vertices.normal.format = VLIT_FORMAT_NONE;
}

static void zero_vectors(trial *t)
{
    exact_matrices(t);
    t->draw.state.normalize_normals = t->variant;
    t->lights[TRIAL_DIRECTIONAL].direction = (vlit_vec3){0, 0, -1};
    for (size_t i = 0; i + 5 < t->vertex_count; i += 97) {
        trial_vertex *v = &t->vertices[i];
        v[0].normal = (vlit_vec3){0, 0, 0};
        v[1].position = t->lights[TRIAL_POINT].position;
        v[2].position = t->lights[TRIAL_SPOT].position;
        v[3].position = (vlit_vec3){0, 0, -4}; /* the eye */
        v[4].position = (vlit_vec3){0, 0, 0};  /* L = -V */
        v[4].normal = (vlit_vec3){0, 0, 1};
    }
}

static void singular_matrix(trial *t)
{
    t->draw.world[4] = t->draw.world[5] = t->draw.world[6] = 0;
}

static void tiny_scale(trial *t)
{
    trial_place(t->draw.world, 0.2f, 1e-15f, 0.1f);
    t->draw.state.normalize_normals = true;
    for (size_t i = 0; i < t->vertex_count; i++)
        scale_vector(&t->vertices[i].position, 1e15f);
}

/* The fourth column counts in the normals' inverse, though nothing is divided by w. */
static void projective_matrix(trial *t)
{
    t->draw.world[3] = 0.1f;
    t->draw.world[11] = -0.05f;
    t->draw.world[15] = 1.2f;
}

static void attenuation_above_one(trial *t)
{
    vlit_light *point = &t->lights[TRIAL_POINT];
    point->attenuation[0] = point->attenuation[1] = 0;
    point->attenuation[2] = 0.08f;
    point->range = FLT_MAX;
}

/* Red saturates; green and blue, which the light lacks, must stay as they were. */
static void no_attenuation(trial *t)
{
    vlit_light *spot = &t->lights[TRIAL_SPOT];
    spot->attenuation[0] = spot->attenuation[1] = spot->attenuation[2] = 0;
    spot->diffuse = spot->specular = spot->ambient = (vlit_color){0.1f, 0, 0, 0};
}

static void at_the_range(trial *t)
{
    exact_matrices(t);
    t->lights[TRIAL_POINT].position = (vlit_vec3){0, 0, -2};
    t->lights[TRIAL_POINT].range = 2;
    t->lights[TRIAL_SPOT].range = 0;
    t->vertices[0].position = (vlit_vec3){0, 0, 0};
    for (size_t i = 1; i < t->vertex_count; i += 2)
        t->vertices[i].position.z -= 0.3f;
}

/* The variant is theta, in tenths of phi. */
static void cone(trial *t)
{
    vlit_light *spot = &t->lights[TRIAL_SPOT];
    spot->phi = 0.6f;
    spot->theta = spot->phi * ((float)t->variant / 10);
}

static void falloff(trial *t)
{
    t->lights[TRIAL_SPOT].falloff = (float)t->variant / 10;
}

/* The sum passes 1 and comes back, so clamping after each light would show. */
static void negative_light(trial *t)
{
    t->lights[TRIAL_DIRECTIONAL].ambient = (vlit_color){8, 6, 4, 0};
    t->lights[TRIAL_POINT].ambient = (vlit_color){-7, -6, -3, 0};
    t->lights[TRIAL_SPOT].diffuse = t->lights[TRIAL_SPOT].specular = (vlit_color){-1, 2, -0.2f, 0};
    t->draw.material.emissive.g = -0.2f;
}

static void unused_fields(trial *t)
{
    vlit_light *directional = &t->lights[TRIAL_DIRECTIONAL], *point = &t->lights[TRIAL_POINT];
    directional->position.x = directional->attenuation[0] = point->direction.y = point->phi = NAN;
    directional->range = -1;
    point->range = INFINITY;
}

static void fog_without_depth(trial *t)
{
    trial_keep_one_light(t);
    t->draw.state.fog = (vlit_fog){.mode = VLIT_FOG_LINEAR, .start = 4.1f, .end = 4.1f};
}

static void invalid_vertices(trial *t)
{
    trial_keep_one_light(t);
    t->draw.vertices.colors[0].format = VLIT_FORMAT_FLOAT4;
    t->draw.vertices.colors[1].format = VLIT_FORMAT_HALF4;
    for (size_t i = 0; i + 12 < t->vertex_count; i += 101) {
        trial_vertex *v = &t->vertices[i];
        v[0].position.x = v[2].normal.y = v[4].colors[0].a = NAN;
        v[6].position.z = v[8].normal.x = INFINITY;
        v[10].colors[1].g = -INFINITY;
    }
}

/* Such a normal counts as zero, so the vertex keeps its ambient colour and its alpha. With the
 * variant lighting is off, and the normal is not looked at. */
static void nan_normals(trial *t)
{
    t->draw.state.lighting = !t->variant;
    for (size_t i = 0; i + 1 < t->vertex_count; i += 7) {
        t->vertices[i].normal.x = NAN;
        t->vertices[i + 1].normal.z = -INFINITY;
    }
}

const suite_case corner_cases[] = {{"corners/long-normals", long_normals},
                                   {"corners/power-zero", power, 0},
                                   {"corners/power-fractional", power, 205},
                                   {"corners/power-high", power, 3005},
                                   {"corners/power-negative", power, -5},
                                   {"corners/no-normals", no_normals},
                                   {"corners/zero-vectors", zero_vectors, false},
                                   {"corners/zero-vectors-normalized", zero_vectors, true},
                                   {"corners/singular-matrix", singular_matrix},
                                   {"corners/tiny-scale", tiny_scale},
                                   {"corners/projective-matrix", projective_matrix},
                                   {"corners/attenuation-above-one", attenuation_above_one},
                                   {"corners/attenuation-all-zero", no_attenuation},
                                   {"corners/at-the-range", at_the_range},
                                   {"corners/theta-zero", cone, 0},
                                   {"corners/theta-equals-phi", cone, 10},
                                   {"corners/theta-above-phi", cone, 16},
                                   {"corners/falloff-zero", falloff, 0},
                                   {"corners/falloff-negative", falloff, -3},
                                   {"corners/negative-light", negative_light},
                                   {"corners/unused-fields", unused_fields},
                                   {"corners/fog-start-equals-end", fog_without_depth},
                                   {"corners/nan-and-infinity", invalid_vertices},
                                   {"corners/nan-normals", nan_normals, false},
                                   {"corners/nan-normals-unlit", nan_normals, true},
                                   {0}};
