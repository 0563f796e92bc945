#include "cpu/incoherent.h"

#include "cpu/tiles.h"

enum {
    SORTING_COST = 64, /* of a vertex, in units of what one light costs it */
    /* A sample costs a search for lights, so a draw must be this long to be worth one. */
    LEAST_VERTICES = VLIT_CLUSTER_VERTICES,
    VERTICES_A_SAMPLE = 4096,
    MOST_SAMPLES = 16
};

/* A position that is not finite gets the empty box. */
static vlit_box box_of_vertex(const vlit_attribute *position, uint64_t vertex)
{
    float at[4];
    vlit_format_read(position->format, vlit_attribute_address(position, vertex), at);
    const vlit_vec3 point = {at[0], at[1], at[2]};
    return isfinite(at[0]) && isfinite(at[1]) && isfinite(at[2]) ? (vlit_box){point, point}
                                                                 : vlit_box_union(NULL, 0);
}

/* How many more lights reach the box around a group of vertices than reach one of them. */
static uint32_t count_wasted_lights(vlit_culler *culler, const vlit_attribute *position,
                                    uint64_t first)
{
    vlit_box boxes[VLIT_GROUP_VERTICES];
    for (size_t i = 0; i < VLIT_GROUP_VERTICES; i++)
        boxes[i] = box_of_vertex(position, first + i);
    const vlit_box all = vlit_box_union(boxes, VLIT_GROUP_VERTICES);
    vlit_culler_gather(culler, &all);
    const uint32_t charged = culler->count;
    if (charged <= SORTING_COST / 2) /* too few to be worth a second search */
        return 0;
    vlit_culler_gather(culler, &boxes[VLIT_GROUP_VERTICES / 2]);
    return charged - VLIT_MIN(culler->count, charged);
}

/* A draw that has a pose is judged as if it had none. */
static bool sorting_pays(vlit_culler *culler, const vlit_light_table *table, const vlit_draw *draw)
{
    const uint64_t samples = VLIT_MIN(1 + draw->vertex_count / VERTICES_A_SAMPLE, MOST_SAMPLES);
    const uint64_t apart = draw->vertex_count / samples;
    uint64_t wasted = 0;
    vlit_culler_aim(culler, table, draw, false);
    for (uint64_t i = 0; i < samples && wasted <= samples * SORTING_COST; i++)
        wasted += count_wasted_lights(culler, &draw->vertices.position,
                                      draw->first_vertex + i * apart + apart / 2);
    return wasted > samples * SORTING_COST;
}

vlit_result vlit_detect_incoherence(vlit_cpu_context *context, const vlit_draw *draw, size_t lights,
                                    vlit_cpu_needs *needs, bool *sorts, vlit_error *error)
{
    const vlit_light_table *table = &context->lights;
    *sorts = false;
    if (draw->mesh || !table->culls || lights <= SORTING_COST ||
        draw->vertex_count < LEAST_VERTICES || draw->first_vertex + draw->vertex_count > INT32_MAX)
        return VLIT_OK;
    VLIT_TRY(vlit_cpu_reserve(context, 1, *needs, error));
    *sorts = sorting_pays(&context->workspaces.items[0].culler, table, draw);
    if (!*sorts)
        return VLIT_OK;

    vlit_model model;
    vlit_layout layout;
    vlit_plan_model(&table->plan, draw, &model);
    vlit_layout_inputs(&layout, &draw->vertices, model.inputs);
    const size_t count = (size_t)VLIT_MIN(draw->vertex_count, VLIT_SORTED_PIECE_VERTICES);
    const size_t rows =
        (size_t)vlit_tiles_size(&(vlit_tile_source){&layout, 0, count, &draw->vertices.position});
    needs->sorted_vertices = VLIT_MAX(needs->sorted_vertices, count);
    needs->sorted_rows = VLIT_MAX(needs->sorted_rows, rows);
    return VLIT_OK;
}

void vlit_light_sorted(const vlit_kernel *kernel, vlit_workspace *space, const vlit_cpu_draw *work,
                       uint64_t first, uint64_t end)
{
    const vlit_tile_source source = {&work->inputs, work->route.origin + first, end - first,
                                     &work->draw->vertices.position};
    const vlit_tiles tiles =
        vlit_tiles_fill(kernel, space, &source, space->sorted_rows.items, space->points.items);
    vlit_cpu_draw sorted = *work;
    sorted.route = (vlit_route){&tiles, 0, source.count};
    sorted.inputs.slice_count = 0;
    kernel->light(space, &sorted, 0, source.count);
}
