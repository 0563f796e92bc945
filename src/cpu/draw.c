#include "cpu/draw.h"

#include "cpu/bones.h"
#include "cpu/mesh.h"
#include "cpu/route.h"
#include "model/float_mode.h"

#include <string.h>

size_t vlit_cpu_most_lights(const vlit_light_table *table, const vlit_draw *draw)
{
    if (!vlit_plan_is_lit(&table->plan, draw))
        return 0;
    const vlit_light_list list = vlit_listed_lights(table, draw);
    if (list.count <= VLIT_SWEEP_LIGHTS || !draw->own_lights)
        return list.count;
    size_t count = 0;
    for (size_t i = 0; i < list.count; i++)
        count += table->summaries.items[vlit_listed_number(list, i)].type != 0;
    return count;
}

static void take_moved_lights(const vlit_light_table *table, const vlit_draw *draw,
                              vlit_cpu_draw *work)
{
    const vlit_few_lights *moved = &work->moved;
    vlit_plan_few_lights(&table->plan, draw, &work->planned, &work->moved);
    vlit_sweep_empty(&work->few);
    for (size_t i = moved->directional + moved->point + moved->spot; i-- > 0;)
        vlit_sweep_add(&work->few, &moved->lights[i], moved->each_needs[i]);
    work->few.ambient_count = moved->point + moved->spot;
}

/* A light in camera space: from the table if that is filled, or else converted into `scratch`. */
static inline const vlit_plan_light *camera_light(const vlit_light_table *table, uint32_t number,
                                                  vlit_plan_light *scratch,
                                                  vlit_light_summary *summary)
{
    if (!table->filled) {
        vlit_plan_light_range(&table->plan, number, 1, scratch, summary);
        return scratch;
    }
    *summary = table->summaries.items[number];
    return &table->lights.items[number];
}

/* Lists the draw's enabled lights, point and spot lights first. A directional light's ambient
 * colour is the same for every vertex, so it is added to the draw's constants instead. The types of
 * a frame's lights follow no pattern, so the loop avoids branching on them. */
static void take_camera_lights(const vlit_light_table *table, const vlit_draw *draw,
                               vlit_cpu_draw *work)
{
    const vlit_light_list list = vlit_listed_lights(table, draw);
    vlit_sweep *few = &work->few;
    const vlit_plan_light *distant[VLIT_SWEEP_LIGHTS];
    size_t distant_count = 0;
    size_t count = 0;
    uint32_t any_needs = 0;
    for (size_t i = 0; i < list.count && count + distant_count < VLIT_SWEEP_LIGHTS; i++) {
        vlit_plan_light *scratch = &work->moved.lights[count + distant_count];
        vlit_light_summary summary;
        const vlit_plan_light *light =
            camera_light(table, vlit_listed_number(list, i), scratch, &summary);
        if (summary.type == VLIT_LIGHT_PARALLEL_POINT)
            light = vlit_aim_parallel(light, &work->planned.constants, scratch);
        const bool is_distant = summary.needs & VLIT_NEEDS_DISTANT;
        few->lights[count] = distant[distant_count] = light;
        few->needs[count] = summary.needs;
        any_needs |= summary.needs;
        count += (summary.type != 0) & !is_distant;
        distant_count += is_distant;
    }
    few->count = few->ambient_count = count;
    few->any_needs = any_needs;

    double ambient[3] = {0};
    for (size_t i = 0; i < distant_count; i++) {
        vlit_sweep_add(few, distant[i], VLIT_NEEDS_DISTANT);
        for (size_t c = 0; c < 3; c++)
            ambient[c] += distant[i]->ambient[c];
    }
    vlit_plan_add_ambient(draw, ambient, &work->planned);
}

static void plan_draw(const vlit_light_table *table, const vlit_draw *draw, vlit_workspace *space,
                      vlit_cpu_draw *work)
{
    const size_t lights = work->most_lights = vlit_cpu_most_lights(table, draw);
    work->culled = lights > VLIT_SWEEP_LIGHTS;
    if (!work->culled && draw->vertex_count >= VLIT_OBJECT_SPACE_VERTICES) {
        take_moved_lights(table, draw, work);
        return;
    }
    vlit_plan_draw(&table->plan, draw, &work->planned);
    vlit_sweep_empty(&work->few);
    if (work->culled)
        vlit_culler_aim(&space->culler, table, draw, vlit_model_is_posed(&work->planned.model));
    else if (lights > 0)
        take_camera_lights(table, draw, work);
}

/* If the plan is `reused`, only the draw's addresses and count can have changed. */
static void find_vertices(const vlit_cpu_context *context, vlit_cpu_draw *work, bool reused)
{
    const vlit_draw *draw = work->draw;
    if (draw->mesh)
        memcpy(&work->inputs, &((const vlit_cpu_mesh *)draw->mesh)->layout,
               offsetof(vlit_layout, slices));
    else if (!reused || !vlit_layout_move_inputs(&work->inputs, &draw->vertices))
        vlit_layout_inputs(&work->inputs, &draw->vertices, work->planned.model.inputs);
    if (!reused || !vlit_layout_move_outputs(&work->outputs, draw))
        vlit_layout_outputs(&work->outputs, draw);
    work->route = vlit_route_for(context, draw, work->most_lights);
}

const vlit_cpu_draw *vlit_cpu_take_draw(const vlit_cpu_context *context, const vlit_draw *draw,
                                        const vlit_draw *previous, vlit_workspace *space)
{
    vlit_cpu_draw *work = &space->draws[draw->vertex_count >= VLIT_OBJECT_SPACE_VERTICES];
    const bool reused = work->draw == draw && work->generation == context->generation;
    if (!reused) {
        vlit_flush_subnormals(false); /* a subnormal in a matrix or a light must count */
        plan_draw(&context->lights, draw, space, work);
        work->draw = draw;
        work->generation = context->generation;
    }
    if (work->planned.model.influences > 0)
        vlit_cpu_take_bones(context, previous, space, work);
    find_vertices(context, work, reused);
    vlit_flush_subnormals(true);
    return work;
}
