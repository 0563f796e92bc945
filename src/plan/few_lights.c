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

/* From the draw's origin, which is at `origin` in `space`. */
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

/* Returns how many enabled lights the draw has. */
static size_t find_lights(const vlit_job *job, const vlit_draw *draw,
                          const vlit_light *found[VLIT_FEW_LIGHTS])
{
    const bool own = draw->own_lights;
    const size_t listed = own ? draw->light_index_count : job->light_count;
    size_t count = 0;
    for (size_t i = 0; i < listed && count < VLIT_FEW_LIGHTS; i++) {
        found[count] = &job->lights[own ? draw->light_indices[i] : i];
        count += found[count]->enabled;
    }
    return count;
}

static void fill(vlit_dialect dialect, const vlit_light *const *lights, size_t count,
                 const vlit_space *space, vlit_vector origin, vlit_few_lights *few)
{
    uint32_t sizes[GROUPS] = {0};
    for (size_t i = 0; i < count; i++)
        sizes[group_of(lights[i])]++;
    few->directional = sizes[DIRECTIONAL];
    few->point = sizes[POINT];
    few->spot = sizes[SPOT];
    few->needs = 0;
    few->ambient[0] = few->ambient[1] = few->ambient[2] = 0;

    uint32_t next[GROUPS] = {0, few->directional, few->directional + few->point};
    for (size_t i = 0; i < count; i++) {
        const vlit_light *light = lights[i];
        const uint32_t place = next[group_of(light)]++;
        vlit_plan_light *prepared = &few->lights[place];
        uint32_t needs = vlit_light_prepare(light, dialect, space, prepared);
        if (light->type == VLIT_LIGHT_PARALLEL_POINT)
            aim_parallel_light(light, space, origin, prepared);
        for (int c = 0; c < 3 && group_of(light) == DIRECTIONAL; c++) {
            few->ambient[c] += prepared->ambient[c];
            prepared->ambient[c] = 0;
            needs = VLIT_NEEDS_DISTANT;
        }
        few->each_needs[place] = (uint8_t)needs;
        few->needs |= needs;
    }
}

/* The scale stays moderate, so that no distance leaves the range of a float by the move. */
static bool find_object_space(const vlit_plan *plan, const vlit_draw *draw,
                              const vlit_matrix *world_view, vlit_space *space)
{
    const vlit_matrix world = vlit_matrix_from(draw->world);
    const double scale = vlit_matrix_uniform_scale(world_view);
    if (plan->options->disabled & VLIT_FEATURE_OBJECT_SPACE || scale < 0x1p-12 || scale > 0x1p12 ||
        !vlit_matrix_is_affine(&world) || !vlit_matrix_is_affine(&plan->view) ||
        !vlit_matrix_invert(&world, &space->from_world))
        return false;
    space->origin = (vlit_vector){{world.m[3][0], world.m[3][1], world.m[3][2]}};
    space->scale = scale;
    return true;
}

void vlit_plan_few_lights(const vlit_plan *plan, const vlit_draw *draw, vlit_draw_plan *planned,
                          vlit_few_lights *few)
{
    vlit_plan_draw(plan, draw, planned);
    const vlit_matrix world_view = vlit_plan_world_view(plan, draw);
    vlit_space space = {.from_world = plan->view, .scale = 1};
    vlit_space object;
    vlit_vector origin = {{0}};
    if (planned->model.influences == 0 && !vlit_model_has_geometry(&planned->model) &&
        find_object_space(plan, draw, &world_view, &object)) {
        space = object;
        vlit_plan_to_object_space(draw, &world_view, space.scale, planned);
    } else {
        origin = vlit_transform(origin, 1, &world_view);
    }

    const vlit_light *lights[VLIT_FEW_LIGHTS];
    const size_t count = planned->model.lit ? find_lights(plan->job, draw, lights) : 0;
    fill(plan->job->dialect, lights, count, &space, origin, few);
    vlit_plan_add_ambient(draw, few->ambient, planned);
}
