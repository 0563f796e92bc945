/* A few lights, sorted by type and moved to where they cost least. */
#include "plan/draw.h"
#include "plan/lights.h"

enum {
    DIRECTIONAL,
    POINT,
    SPOT,
    GROUPS
};

static int group_of(const vlit_light *light)
{
    return light->type == VLIT_LIGHT_POINT  ? POINT
           : light->type == VLIT_LIGHT_SPOT ? SPOT
                                            : DIRECTIONAL;
}

/* From the draw's origin, which is at `origin` in the rig's space. */
static void aim_parallel_light(const vlit_light *light, const vlit_space *space, vlit_vector origin,
                               vlit_plan_light *prepared)
{
    vlit_vector position = vlit_vector_from(light->position);
    for (int i = 0; i < 3; i++)
        position.v[i] -= space->origin.v[i];
    vlit_vector towards = vlit_transform(position, 1, &space->from_world);
    for (int i = 0; i < 3; i++)
        towards.v[i] -= origin.v[i];
    vlit_vector_store(vlit_with_length(towards, 1), prepared->position);
    prepared->kind = VLIT_KIND_DIRECTIONAL;
}

static void fill_rig(const vlit_plan *plan, const uint32_t *numbers, size_t count,
                     const vlit_space *space, vlit_vector origin, vlit_rig *rig)
{
    const vlit_job *job = plan->job;
    uint32_t sizes[GROUPS] = {0};
    for (size_t i = 0; i < count; i++) {
        if (job->lights[numbers[i]].enabled)
            sizes[group_of(&job->lights[numbers[i]])]++;
    }
    rig->directional = sizes[DIRECTIONAL];
    rig->point = sizes[POINT];
    rig->spot = sizes[SPOT];
    rig->traits = 0;
    rig->ambient[0] = rig->ambient[1] = rig->ambient[2] = 0;

    uint32_t next[GROUPS] = {0, rig->directional, rig->directional + rig->point};
    for (size_t i = 0; i < count; i++) {
        const vlit_light *light = &job->lights[numbers[i]];
        if (!light->enabled)
            continue;
        vlit_plan_light *prepared = &rig->lights[next[group_of(light)]++];
        vlit_light_prepare(light, job->dialect, space, prepared);
        if (light->type == VLIT_LIGHT_PARALLEL_POINT)
            aim_parallel_light(light, space, origin, prepared);
        for (int c = 0; c < 3 && group_of(light) == DIRECTIONAL; c++) {
            rig->ambient[c] += prepared->ambient[c];
            prepared->ambient[c] = 0;
        }
        rig->traits |= vlit_light_traits(prepared);
    }
}

/* The scale stays moderate, so that no distance leaves the range of a float by the move. */
static bool find_object_space(const vlit_plan *plan, const vlit_draw *draw,
                              const vlit_draw_plan *planned, vlit_space *space)
{
    const vlit_matrix world = vlit_matrix_from(draw->world);
    const double scale = vlit_matrix_uniform_scale(&planned->world_view);
    if (plan->options->disabled & VLIT_FEATURE_OBJECT_SPACE || scale < 0x1p-12 || scale > 0x1p12 ||
        !vlit_matrix_is_affine(&world) || !vlit_matrix_is_affine(&plan->view) ||
        !vlit_matrix_invert(&world, false, &space->from_world))
        return false;
    space->origin = (vlit_vector){{world.m[3][0], world.m[3][1], world.m[3][2]}};
    space->scale = scale;
    return true;
}

void vlit_plan_rig(const vlit_plan *plan, const vlit_draw *draw, vlit_draw_plan *planned,
                   vlit_rig *rig)
{
    vlit_plan_draw(plan, draw, planned);
    vlit_space space = {.from_world = plan->view, .scale = 1};
    vlit_vector origin = {{0}};
    if (find_object_space(plan, draw, planned, &space))
        vlit_plan_to_object_space(draw, space.scale, planned);
    else
        origin = vlit_transform(origin, 1, &planned->world_view);

    const uint32_t *numbers = draw->own_lights ? draw->light_indices : plan->enabled.items;
    const size_t count = draw->own_lights ? draw->light_index_count : plan->enabled.count;
    fill_rig(plan, numbers, planned->model.lit ? count : 0, &space, origin, rig);
    vlit_plan_add_ambient(draw, rig->ambient, planned);
}

void vlit_plan_shared_rig(const vlit_plan *plan, vlit_rig *rig)
{
    const vlit_space camera = {.from_world = plan->view, .scale = 1};
    fill_rig(plan, plan->enabled.items, plan->enabled.count, &camera, (vlit_vector){{0}}, rig);
}
