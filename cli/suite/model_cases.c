/* Each light type, source, state and dialect. */
#include "suite/suite.h"

#include <float.h>

static void no_lights(trial *t)
{
    t->job.light_count = 0;
    t->draw.state.ambient_source = VLIT_SOURCE_COLOR1;
}

static void one_light(trial *t)
{
    t->job.light_count = 0;
    trial_add_light(t, (vlit_light_type)t->variant, 1);
}

static void chosen_lights(trial *t)
{
    static const uint32_t chosen[] = {4, 1, 3, 2, 0};
    trial_add_light(t, VLIT_LIGHT_POINT, 1)->enabled = false;
    trial_add_light(t, VLIT_LIGHT_SPOT, 0.5f);
    trial_add_light(t, VLIT_LIGHT_DIRECTIONAL, 1);
    t->lights[TRIAL_SPOT].enabled = false;
    t->draw.own_lights = true;
    t->draw.light_indices = chosen;
    t->draw.light_index_count = sizeof chosen / sizeof *chosen;
}

/* Over the five variants, each of the four colours comes from each of the five sources. */
static void rotate_sources(trial *t)
{
    trial_keep_one_light(t);
    vlit_state *state = &t->draw.state;
    vlit_source *sources[] = {&state->diffuse_source, &state->specular_source,
                              &state->ambient_source, &state->emissive_source};
    for (int i = 0; i < 4; i++) {
        *sources[i] = (vlit_source)((t->variant + i) % 5);
        t->draw.vertices.colors[i].format = VLIT_FORMAT_BGRA8;
    }
}

static void without_colors(trial *t)
{
    for (int i = 0; i < 4; i++)
        t->draw.vertices.colors[i].format = VLIT_FORMAT_NONE;
}

static void missing_colors(trial *t)
{
    rotate_sources(t);
    without_colors(t);
}

static void color_vertex_off(trial *t)
{
    rotate_sources(t);
    t->draw.state.color_vertex = false;
}

/* A right-handed viewer is on the other side, so the scene turns to face it. */
static void infinite_viewer(trial *t)
{
    trial_keep_one_light(t);
    t->draw.state.local_viewer = false;
    t->draw.state.right_handed = t->variant;
    for (int row = 0; t->variant && row < 4; row++)
        t->job.view[row * 4 + 2] *= -1;
}

static void sheared(trial *t)
{
    t->draw.world[0] *= -1.2f;
    t->draw.world[4] += 0.4f;
    t->draw.world[10] *= 0.8f;
    t->draw.state.normalize_normals = t->variant;
}

static void rescaled(trial *t)
{
    trial_place(t->draw.world, 0.2f, 1.4f, 0.1f);
    t->draw.world[10] *= 0.8f;
    t->draw.state.rescale_normals = true;
}

static void back_face(trial *t)
{
    for (trial_vertex *v = t->vertices; v < t->vertices + t->vertex_count; v++)
        v->normal.z = -v->normal.z;
    t->draw.state.back_face = true;
}

/* The two switches whose outputs fall back to vertex colours, or to constants without them. */
static void lighting_off(trial *t)
{
    t->draw.state.lighting = false;
    if (t->variant)
        without_colors(t);
}

static void specular_off(trial *t)
{
    trial_keep_one_light(t);
    t->draw.state.specular_enable = false;
    if (t->variant)
        without_colors(t);
}

static void fog(trial *t)
{
    trial_keep_one_light(t);
    t->draw.state.fog = (vlit_fog){.mode = (vlit_fog_mode)t->variant,
                                   .start = 3.9f,
                                   .end = 4.4f,
                                   .density = 0.2f,
                                   .radial = t->variant != VLIT_FOG_EXP};
}

static void d3d6(trial *t)
{
    t->job.dialect = VLIT_DIALECT_D3D6;
    t->lights[TRIAL_POINT].attenuation[1] = 1.5f;
    t->lights[TRIAL_POINT].attenuation[2] = -0.8f;
    t->lights[TRIAL_SPOT].range = FLT_MAX;
    /* All of which this dialect ignores. */
    t->draw.state.local_viewer = false;
    t->draw.state.emissive_source = VLIT_SOURCE_COLOR1;
    trial_place(t->draw.world, 0.2f, 1.3f, 0.1f);
}

static void d3d6_parallel_point(trial *t)
{
    d3d6(t);
    t->lights[TRIAL_DIRECTIONAL].type = VLIT_LIGHT_PARALLEL_POINT;
    t->lights[TRIAL_POINT].no_specular = true;
}

static void d3d6_power_zero(trial *t)
{
    d3d6(t);
    t->draw.material.power = 0;
}

static void d3d6_no_normals(trial *t)
{
    d3d6(t);
    t->draw.vertices.normal.format = VLIT_FORMAT_NONE;
}

static void d3d6_singular(trial *t)
{
    d3d6(t);
    t->draw.world[8] = t->draw.world[9] = t->draw.world[10] = 0;
    t->draw.world[0] = 0.5f;
}

static void opengl(trial *t)
{
    t->job.dialect = VLIT_DIALECT_OPENGL;
    t->draw.state.separate_specular = t->variant;
    t->lights[TRIAL_SPOT].falloff = 4;
    /* Both of which this dialect ignores. */
    t->lights[TRIAL_SPOT].theta = 1;
    t->draw.state.specular_enable = false;
}

static void opengl_infinite_viewer(trial *t)
{
    opengl(t);
    infinite_viewer(t);
    t->draw.state.right_handed = false;
}

static void opengl_exponents_zero(trial *t)
{
    opengl(t);
    t->draw.material.power = t->lights[TRIAL_SPOT].falloff = 0;
}

/* The sheet turns round, so that the normal which it is given faces the lights. */
static void opengl_no_normals(trial *t)
{
    opengl(t);
    t->draw.vertices.normal.format = VLIT_FORMAT_NONE;
    trial_place(t->draw.world, 0.2f, -1, 0.1f);
}

/* A rule that is settled on the host, before a kernel is chosen, runs only as a small draw. */
const suite_case model_cases[] = {
    {"lights/none", no_lights},
    {"lights/directional", one_light, VLIT_LIGHT_DIRECTIONAL},
    {"lights/point", one_light, VLIT_LIGHT_POINT},
    {"lights/spot", one_light, VLIT_LIGHT_SPOT},
    {"lights/parallel-point", one_light, VLIT_LIGHT_PARALLEL_POINT},
    {"lights/chosen-and-disabled", chosen_lights},
    {"sources/from-material", rotate_sources, VLIT_SOURCE_MATERIAL},
    {"sources/from-color1", rotate_sources, VLIT_SOURCE_COLOR1},
    {"sources/from-color2", rotate_sources, VLIT_SOURCE_COLOR2},
    {"sources/from-color3", rotate_sources, VLIT_SOURCE_COLOR3},
    {"sources/from-color4", rotate_sources, VLIT_SOURCE_COLOR4},
    {"sources/missing-colors", missing_colors, VLIT_SOURCE_COLOR1, SUITE_SMALL},
    {"sources/color-vertex-off", color_vertex_off, VLIT_SOURCE_COLOR1, SUITE_SMALL},
    {"state/infinite-viewer", infinite_viewer, false},
    {"state/right-handed", infinite_viewer, true},
    {"state/sheared-and-mirrored", sheared, false},
    {"state/normalize-normals", sheared, true},
    {"state/rescale-normals", rescaled, 0, SUITE_SMALL},
    {"state/back-face", back_face},
    {"state/lighting-off", lighting_off, false},
    {"state/lighting-off-no-colors", lighting_off, true, SUITE_SMALL},
    {"state/specular-off", specular_off, false},
    {"state/specular-off-no-colors", specular_off, true, SUITE_SMALL},
    {"fog/linear", fog, VLIT_FOG_LINEAR},
    {"fog/exp", fog, VLIT_FOG_EXP},
    {"fog/exp2", fog, VLIT_FOG_EXP2},
    {"d3d6/attenuation", d3d6},
    {"d3d6/parallel-point-and-no-specular", d3d6_parallel_point},
    {"d3d6/power-zero", d3d6_power_zero, 0, SUITE_SMALL},
    {"d3d6/no-normals", d3d6_no_normals, 0, SUITE_SMALL},
    {"d3d6/singular-matrix", d3d6_singular, 0, SUITE_SMALL},
    {"opengl/one-color", opengl, false},
    {"opengl/separate-specular", opengl, true},
    {"opengl/infinite-viewer", opengl_infinite_viewer, true, SUITE_SMALL},
    {"opengl/exponents-zero", opengl_exponents_zero, true, SUITE_SMALL},
    {"opengl/no-normals", opengl_no_normals, false, SUITE_SMALL},
    {0}};
