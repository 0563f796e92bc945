/* docs/scenes.md states the mapping. */
#include "scene/file_lights.h"

#include "mesh/matrix.h"
#include "scene/job.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    LEAST_SAMPLES = 16,
    MOST_SAMPLES = 1 << 16,
    SAMPLED_PAIRS = 1 << 22, /* of a vertex and a light */
    OUTLIERS = 100           /* one lit vertex in so many may be brighter: it may touch a light */
};

static const double BRIGHTEST = 0.9; /* which leaves room for a little ambient light */

static mesh_light placed(mesh_light light, wide_matrix wide)
{
    float world[16];
    matrix_narrow(wide, world);
    float turn[16] = {0};
    float size = 0;
    for (size_t row = 0; row < 12; row += 4) {
        for (size_t i = row; i < row + 3; i++)
            turn[i] = world[i];
        size = fmaxf(size, hypotf(hypotf(world[row], world[row + 1]), world[row + 2]));
    }
    light.position = matrix_offset(matrix_product(matrix_translation(light.position), wide));
    light.direction = matrix_transform(turn, light.direction);
    /* A model that is scaled with its lights looks as it did. */
    light.range *= size;
    if (light.type != VLIT_LIGHT_DIRECTIONAL)
        light.intensity *= size * size;
    return light;
}

bool file_lights_gather(file_lights *gathered, const mesh_model *model, wide_matrix world,
                        const scene *loaded, cli_error *error)
{
    if (loaded->light_count + gathered->count + model->light_count > SCENE_MAX_LIGHTS)
        return ERROR_FAIL(error, "%s: its files' lights take it past the limit of %d lights",
                          loaded->path, SCENE_MAX_LIGHTS);
    gathered->wanted = true;
    for (size_t i = 0; i < model->light_count; i++) {
        mesh_light *grown = array_grow(gathered->lights, gathered->count, sizeof *grown);
        if (!grown)
            return ERROR_NO_MEMORY(error, loaded->path);
        gathered->lights = grown;
        grown[gathered->count++] = placed(model->lights[i], world);
    }
    return true;
}

static vlit_light converted(const mesh_light *from, double scale, vlit_dialect dialect)
{
    const double strength = scale * from->intensity;
    vlit_light light = vlit_light_default(from->type);
    light.enabled = strength >= FLT_MIN;
    light.diffuse = from->color;
    light.position = origin_narrow(from->position);
    light.direction = from->direction;
    if (from->type == VLIT_LIGHT_DIRECTIONAL) {
        const float factor = (float)strength;
        light.diffuse =
            (vlit_color){factor * from->color.r, factor * from->color.g, factor * from->color.b, 1};
    } else if (light.enabled) {
        light.attenuation[0] = 0;
        light.attenuation[2] = fmaxf((float)(1 / strength), FLT_MIN);
    }
    light.specular = light.diffuse;
    if (from->range > 0)
        light.range = from->range;
    light.theta = 2 * from->inner_cone;
    light.phi = 2 * from->outer_cone;
    light.falloff = dialect == VLIT_DIALECT_OPENGL ? 0 : 2;
    return light;
}

static void convert(const file_lights *gathered, double scale, scene *alone)
{
    for (size_t i = 0; i < gathered->count; i++)
        alone->lights[i] = converted(&gathered->lights[i], scale, alone->dialect);
}

static int brighter_first(const void *a, const void *b)
{
    const double first = *(const double *)a;
    const double second = *(const double *)b;
    return (first < second) - (first > second);
}

/* The diffuse light of the brightest vertices, from an even sample; 0 if none has any. */
static double measure_peak(const scene *alone, double *levels)
{
    const uint64_t wanted = SAMPLED_PAIRS / alone->light_count + LEAST_SAMPLES;
    const uint64_t most = wanted < MOST_SAMPLES ? wanted : MOST_SAMPLES;
    const uint64_t samples = alone->vertex_count < most ? alone->vertex_count : most;
    const scene_part *part = alone->parts;
    size_t lit = 0;
    for (uint64_t i = 0, before = 0; i < samples; i++) {
        const uint64_t vertex = i * alone->vertex_count / samples;
        while (vertex - before >= part->geometry->vertex_count)
            before += part++->geometry->vertex_count;
        vlit_explanation e;
        if (part->own_lights || scene_explain(alone, part, vertex - before, &e, NULL, NULL))
            continue;
        levels[lit] = fmax(e.diffuse[0], fmax(e.diffuse[1], e.diffuse[2]));
        lit += levels[lit] > 0 && levels[lit] < FLT_MAX;
    }
    qsort(levels, lit, sizeof *levels, brighter_first);
    return lit > 0 ? levels[lit / OUTLIERS] : 0;
}

static bool choose_scale(const file_lights *gathered, scene *alone, double *scale, cli_error *error)
{
    double strongest = FLT_MIN;
    for (size_t i = 0; i < gathered->count; i++)
        strongest = fmax(strongest, gathered->lights[i].intensity);
    convert(gathered, 1 / strongest, alone);
    double *levels = calloc(MOST_SAMPLES, sizeof *levels);
    if (!levels)
        return ERROR_NO_MEMORY(error, alone->path);
    const double peak = measure_peak(alone, levels);
    free(levels);
    *scale = (peak > 0 ? BRIGHTEST / peak : 1) / strongest;
    return true;
}

bool file_lights_add(const file_lights *gathered, scene *loaded, cli_error *error)
{
    if (gathered->count == 0)
        return true;
    if (loaded->dialect == VLIT_DIALECT_D3D6)
        return ERROR_FAIL(error,
                          "%s: a file's lights fade with the square of the distance, which "
                          "the d3d6 dialect cannot do",
                          loaded->path);
    vlit_light *all =
        realloc(loaded->lights, (loaded->light_count + gathered->count) * sizeof *all);
    if (!all)
        return ERROR_NO_MEMORY(error, loaded->path);
    loaded->lights = all;
    scene alone = *loaded;
    alone.lights += loaded->light_count;
    alone.light_count = gathered->count;
    double scale = gathered->scale;
    TRY(!isnan(scale) || choose_scale(gathered, &alone, &scale, error));
    convert(gathered, scale, &alone);
    loaded->light_count += gathered->count;
    loaded->file_light_scale = (float)scale;

    vlit_job job = vlit_job_default();
    job.dialect = alone.dialect;
    job.lights = alone.lights;
    job.light_count = alone.light_count;
    vlit_error cause;
    return vlit_job_validate(&job, &cause) == VLIT_OK ||
           ERROR_FAIL(error, "%s: once placed and scaled, its files' %s", loaded->path,
                      cause.message);
}
