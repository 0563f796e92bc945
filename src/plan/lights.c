/* Turning lights into the one form that kernels evaluate. */
#include "plan/lights.h"

#include <string.h>

enum {
    LIGHTS_PER_TASK = 4096
};

static void store_rgb(vlit_color color, float to[3])
{
    to[0] = color.r;
    to[1] = color.g;
    to[2] = color.b;
}

static vlit_vector towards_light(const vlit_light *light, const vlit_space *space)
{
    return vlit_with_length(
        vlit_transform(vlit_vector_from(light->direction), 0, &space->from_world), -1);
}

static inline void prepare_reach(const vlit_light *light, vlit_dialect dialect, double scale,
                                 vlit_plan_light *prepared)
{
    const bool unlimited = light->range >= FLT_MAX;
    const double range = light->range / scale;
    prepared->range_squared = unlimited ? FLT_MAX : vlit_narrow(range * range);
    if (dialect == VLIT_DIALECT_D3D6) {
        prepared->a0 = light->attenuation[0];
        prepared->a1 = light->attenuation[1];
        prepared->a2 = light->attenuation[2];
        prepared->inverse_range = unlimited || range == 0 ? 0 : vlit_narrow(1 / range);
        /* Here d = range is dark. A subnormal would not do, since a device may flush it to zero. */
        if (!unlimited)
            prepared->range_squared =
                prepared->range_squared > FLT_MIN ? nextafterf(prepared->range_squared, 0) : -1;
    } else {
        prepared->a0 = VLIT_MAX(light->attenuation[0], (float)(1 / VLIT_SATURATED));
        prepared->a1 = vlit_narrow(light->attenuation[1] * scale);
        prepared->a2 = vlit_narrow(light->attenuation[2] * scale * scale);
    }
}

static void prepare_cone(const vlit_light *light, const vlit_space *space,
                         vlit_plan_light *prepared)
{
    const double hard_edge = 1e30; /* takes any difference of cosines past 1 */
    const double inner = cos((double)light->theta / 2);
    const double outer = cos((double)light->phi / 2);
    vlit_vector_store(towards_light(light, space), prepared->axis);
    prepared->cone_cosine = (float)VLIT_MIN(inner, outer);
    prepared->cone_scale = (float)(inner > outer ? 1 / (inner - outer) : hard_edge);
    /* Cones too narrow for a float cosine must still light their axis. */
    if (prepared->cone_cosine == 1 && VLIT_MIN(inner, outer) < 1)
        prepared->cone_cosine = 1 - FLT_EPSILON / 2;
    if (inner > outer && light->falloff != 0)
        prepared->falloff = light->falloff;
    else
        prepared->cone_scale = (float)hard_edge;
}

static inline void prepare(const vlit_light *light, vlit_dialect dialect, const vlit_space *space,
                           vlit_plan_light *prepared)
{
    *prepared = (vlit_plan_light){
        .range_squared = FLT_MAX, .a0 = 1, .cone_cosine = -1, .cone_scale = 1, .falloff = 1};
    store_rgb(light->diffuse, prepared->diffuse);
    if (dialect != VLIT_DIALECT_D3D6) {
        store_rgb(light->specular, prepared->specular);
        store_rgb(light->ambient, prepared->ambient);
    } else if (!light->no_specular) {
        store_rgb(light->diffuse, prepared->specular);
    }

    if (light->type == VLIT_LIGHT_DIRECTIONAL) {
        prepared->kind = VLIT_KIND_DIRECTIONAL;
        vlit_vector_store(towards_light(light, space), prepared->position);
        return;
    }
    vlit_vector position = vlit_vector_from(light->position);
    for (int i = 0; i < 3; i++)
        position.v[i] -= space->origin.v[i];
    vlit_vector_store(vlit_transform(position, 1, &space->from_world), prepared->position);
    if (light->type == VLIT_LIGHT_PARALLEL_POINT)
        prepared->kind = VLIT_KIND_PARALLEL;
    else
        prepare_reach(light, dialect, space->scale, prepared);
    if (light->type == VLIT_LIGHT_SPOT)
        prepare_cone(light, space, prepared);
}

void vlit_light_prepare(const vlit_light *light, vlit_dialect dialect, const vlit_space *space,
                        vlit_plan_light *prepared)
{
    prepare(light, dialect, space, prepared);
}

uint32_t vlit_light_traits(const vlit_plan_light *light)
{
    const bool ambient = light->ambient[0] != 0 || light->ambient[1] != 0 || light->ambient[2] != 0;
    const bool cone = light->cone_cosine != -1 || light->cone_scale != 1 || light->axis[0] != 0 ||
                      light->axis[1] != 0 || light->axis[2] != 0;
    return (ambient ? VLIT_TRAIT_AMBIENT : 0U) | (cone ? VLIT_TRAIT_CONE : 0U) |
           (light->falloff != 1 ? VLIT_TRAIT_FALLOFF : 0U) |
           (light->kind != VLIT_KIND_LOCAL ? VLIT_TRAIT_DISTANT : 0U);
}

/* Each task's findings are merged afterwards, so that tasks share nothing that they write. */
typedef struct preparation {
    vlit_plan *plan;
    size_t lights_per_task;
    struct {
        uint32_t enabled, traits;
        bool has_parallel;
    } found[64];
} preparation;

static void prepare_range(void *data, uint32_t task)
{
    preparation *work = data;
    vlit_plan *plan = work->plan;
    const vlit_job *job = plan->job;
    const vlit_space camera = {.from_world = plan->view, .scale = 1};
    const size_t first = task * work->lights_per_task;
    const size_t end = VLIT_MIN(first + work->lights_per_task, job->light_count);
    uint32_t enabled = 0;
    uint32_t traits = 0;
    bool has_parallel = false;
    for (size_t i = first; i < end; i++) {
        if (!job->lights[i].enabled)
            continue;
        vlit_plan_light *light = &plan->lights.items[i];
        prepare(&job->lights[i], job->dialect, &camera, light);
        traits |= vlit_light_traits(light);
        has_parallel |= light->kind == VLIT_KIND_PARALLEL;
        plan->enabled.items[first + enabled++] = (uint32_t)i;
    }
    work->found[task].enabled = enabled;
    work->found[task].traits = traits;
    work->found[task].has_parallel = has_parallel;
}

vlit_result vlit_plan_lights(vlit_plan *plan, const vlit_options *options, const vlit_job *job,
                             const vlit_threads *threads, vlit_error *error)
{
    plan->options = options;
    plan->job = job;
    plan->view = vlit_matrix_from(job->view);
    plan->traits = 0;
    plan->has_parallel = false;
    plan->culls = !(options->disabled & VLIT_FEATURE_CULLING);
    plan->lights.count = plan->enabled.count = 0;
    VLIT_TRY(VLIT_RESERVE(&options->allocator, &plan->lights, job->light_count, error));
    VLIT_TRY(VLIT_RESERVE(&options->allocator, &plan->enabled, job->light_count, error));
    plan->lights.count = job->light_count;

    const vlit_threads alone = {.count = 1};
    preparation work = {.plan = plan};
    work.lights_per_task = (size_t)VLIT_MAX(
        vlit_divide_up(job->light_count, VLIT_COUNT(work.found)), (uint64_t)LIGHTS_PER_TASK);
    const uint32_t tasks = (uint32_t)vlit_divide_up(job->light_count, work.lights_per_task);
    vlit_parallel(threads ? threads : &alone, tasks, prepare_range, &work);
    for (uint32_t i = 0; i < tasks; i++) {
        uint32_t *numbers = plan->enabled.items;
        memmove(numbers + plan->enabled.count, numbers + i * work.lights_per_task,
                work.found[i].enabled * sizeof *numbers);
        plan->enabled.count += work.found[i].enabled;
        plan->traits |= work.found[i].traits;
        plan->has_parallel |= work.found[i].has_parallel;
    }

    if (!plan->culls || plan->enabled.count <= VLIT_RIG_LIGHTS)
        return VLIT_OK;
    return vlit_tree_build(&plan->tree, &options->allocator, plan->lights.items,
                           plan->enabled.items, (uint32_t)plan->enabled.count, error);
}

void vlit_plan_release(vlit_plan *plan, const vlit_allocator *allocator)
{
    vlit_release(allocator, plan->lights.items);
    vlit_release(allocator, plan->enabled.items);
    vlit_tree_release(&plan->tree, allocator);
    *plan = (vlit_plan){0};
}
