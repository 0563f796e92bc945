/* The lights of every workload, and how they move. They are dim enough that few colours saturate,
 * which would hide errors from the comparison. */
#include "workloads/bunny.h"
#include "workloads/layouts.h"
#include "workloads/random.h"

#include <float.h>

#define GOLDEN_ANGLE 2.39996323
#define LIGHTS_IN_RANGE 6.0f
#define LIFT 0.4f /* a scattered point light's height, as a share of its range */
#define BRIGHTNESS 0.7f

vlit_color tint(uint64_t seed, float brightness)
{
    return (vlit_color){brightness * (1 + random_fraction(seed, 0)) / 2,
                        brightness * (1 + random_fraction(seed, 1)) / 2,
                        brightness * (1 + random_fraction(seed, 2)) / 2, 1};
}

static vlit_light colored(vlit_light light, size_t index, float brightness)
{
    light.diffuse = tint(3 * index, brightness);
    light.specular = tint(3 * index + 1, brightness);
    light.ambient = tint(3 * index + 2, brightness / 10);
    return light;
}

static bool is_scattered(const workload *kind)
{
    return kind->mix == LIGHTS_SCATTERED || kind->mix == LIGHTS_SPOTS;
}

static float scattered_range(const workload_job *work)
{
    if (work->kind->range > 0)
        return work->kind->range;
    const float area = work->kind->layout == LAYOUT_BUNNIES ? BUNNY_AREA : SURFACE_AREA;
    const float lit_area =
        LIGHTS_IN_RANGE * area * (float)work->object_count / (float)work->job.light_count;
    return sqrtf(lit_area / (GLM_PIf * (1 - LIFT * LIFT)));
}

static vlit_light scattered_light(const workload_job *work, size_t index)
{
    const float range = scattered_range(work);
    vlit_light light = vlit_light_default(VLIT_LIGHT_POINT);
    light.range = range;
    light.attenuation[1] = 1 / range;
    light.attenuation[2] = 3 / (range * range);
    if (work->kind->mix == LIGHTS_SPOTS) {
        light.type = VLIT_LIGHT_SPOT;
        light.range = FLT_MAX;
        light.theta = GLM_PI_4f;
        light.phi = GLM_PI_2f;
    }
    return colored(light, index, BRIGHTNESS);
}

static vlit_light_type type_in_mix(light_mix mix, size_t index)
{
    switch (mix) {
    case LIGHTS_DIRECTIONAL: return VLIT_LIGHT_DIRECTIONAL;
    case LIGHTS_LEVEL:
        if (index == 0)
            return VLIT_LIGHT_DIRECTIONAL;
        return index % 3 ? VLIT_LIGHT_POINT : VLIT_LIGHT_SPOT;
    default:
        if (index % 8 < 2)
            return VLIT_LIGHT_DIRECTIONAL;
        return index % 8 < 6 ? VLIT_LIGHT_POINT : VLIT_LIGHT_SPOT;
    }
}

/* It reaches the whole surface. */
static vlit_light far_reaching_light(const workload_job *work, size_t index)
{
    const workload *kind = work->kind;
    const bool few_at_once = kind->varied_draws.most_vertices || kind->mix == LIGHTS_LEVEL;
    const size_t together = few_at_once ? MOST_OWN_LIGHTS : work->job.light_count;
    vlit_light light = vlit_light_default(type_in_mix(kind->mix, index));
    light.range = 10 * SURFACE_WIDTH;
    light.attenuation[1] = 0.005f;
    light.attenuation[2] = 0.0001f;
    light.theta = 0.7f;
    light.phi = 1.6f;
    const float most = kind->mix == LIGHTS_PORT ? 0.5f : BRIGHTNESS;
    return colored(light, index, fminf(most, 2 / (float)together));
}

void make_lights(workload_job *work)
{
    for (size_t i = 0; i < work->job.light_count; i++)
        work->lights[i] =
            is_scattered(work->kind) ? scattered_light(work, i) : far_reaching_light(work, i);
}

/* Afresh in each frame, so that nothing learnt from the last one can help. A spot looks straight
 * down, from where its right-angled cone covers the circle that a point light would. */
static void scatter(const workload_job *work, mat4 world, uint64_t frame, size_t index)
{
    vlit_light *light = &work->lights[index];
    const float across = random_fraction(frame + 5, 2 * index);
    const float along = random_fraction(frame + 5, 2 * index + 1);
    surface_vertex below = work->kind->layout == LAYOUT_BUNNIES ? bunny_point(across, along)
                                                                : surface_point(across, along);
    float height = LIFT * light->range;
    if (light->type == VLIT_LIGHT_SPOT) {
        vec3 up;
        glm_mat4_mulv3(world, below.normal, 0, up);
        light->direction = (vlit_vec3){-up[0], -up[1], -up[2]};
        height = sqrtf(1 - LIFT * LIFT) * scattered_range(work);
    }
    vec3 place;
    glm_vec3_muladds(below.normal, height, below.position);
    glm_mat4_mulv3(world, below.position, 1, place);
    light->position = (vlit_vec3){place[0], place[1], place[2]};
}

/* High over the surface, and facing its middle. */
static void orbit(vlit_light *light, uint64_t frame, size_t index)
{
    const double angle = (double)index * GOLDEN_ANGLE + (double)frame;
    const float radius = 25 + 20 * random_fraction(3, index);
    light->position = (vlit_vec3){radius * (float)cos(angle), 40, radius * (float)sin(angle)};
    light->direction = (vlit_vec3){-light->position.x, -light->position.y, -light->position.z};
}

void move_lights(workload_job *work, uint64_t frame)
{
    const size_t count = work->job.light_count;
    if (!is_scattered(work->kind)) {
        for (size_t i = 0; i < count; i++)
            orbit(&work->lights[i], frame, i);
        return;
    }
    for (size_t object = 0; object < work->object_count; object++) {
        mat4 world;
        place_object(work, object, world);
        for (size_t i = object; i < count; i += work->object_count)
            scatter(work, world, frame, i);
    }
}
