/* The kernel's entry points: taking a draw's vertices through the stages, a few at a time. */
#ifndef VLIT_CPU_KERNEL_TILES_H
#define VLIT_CPU_KERNEL_TILES_H

#include "cpu/kernel/lists.h"
#include "cpu/kernel/transfer.h"
#include "cpu/kernel/vertex.h"

enum {
    /* Under a rig, so few go through at once that memory is fetched while others are lit. */
    RIG_VERTICES = VLIT_STEP_GROUPS * VLIT_GROUP_VERTICES
};

/* The rows of `count` places from `first`. */
VLIT_INLINE vlit_row *inputs_at(vlit_workspace *space, const vlit_cpu_draw *work, uint64_t first,
                                size_t count)
{
    const vlit_route *route = &work->route;
    const uint64_t vertex = route->origin + first;
    if (route->tiles)
        return route->tiles->rows + vertex / VLIT_GROUP_VERTICES * work->inputs.rows;
    fetch(&work->inputs, vertex, count, route->places - first, space->inputs);
    return space->inputs;
}

/* Asks for the memory of a step's worth of places that are yet to be lit. */
VLIT_INLINE void look_ahead(const vlit_cpu_draw *work, uint64_t first)
{
    const vlit_tiles *tiles = work->route.tiles;
    const uint64_t vertex = work->route.origin + first;
    const size_t rows = work->inputs.rows;
    if (!tiles)
        prefetch_elements(&work->inputs, vertex, STEP_VERTICES);
    for (size_t row = 0; tiles && row < SLOTS * rows; row++)
        prefetch(tiles->rows,
                 ((size_t)(vertex / VLIT_GROUP_VERTICES) * rows + row) * sizeof(vlit_row));
    if (!tiles || !tiles->order)
        prefetch_elements(&work->outputs, vertex - work->draw->first_vertex, STEP_VERTICES);
}

/* Asks for the scattered outputs of a step of a sorted mesh. */
VLIT_INLINE void look_aside(const vlit_cpu_draw *work, const uint32_t *order)
{
    for (uint32_t i = 0; i < work->outputs.strand_count; i++) {
        const vlit_strand *strand = &work->outputs.strands[i];
        for (size_t lane = 0; lane < STEP_VERTICES; lane++)
            prefetch(strand->address,
                     (size_t)(order[lane] - work->draw->first_vertex) * strand->stride);
    }
}

static size_t groups_in(size_t vertices)
{
    return (size_t)vlit_divide_up(vertices, VLIT_GROUP_VERTICES);
}

static void finish_and_put(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs,
                           uint64_t first, size_t count)
{
    for (size_t group = 0; group < groups_in(count); group += SLOTS)
        finish(space, work, inputs + group * work->inputs.rows, space->groups[group],
               space->outputs + group * work->outputs.rows);
    put(work, space->outputs, first, count);
}

static void light_with_rig(vlit_workspace *space, const vlit_cpu_draw *work, uint64_t first,
                           uint64_t end)
{
    const vlit_rig *rig = work->rig;
    const shading how = shading_of(&work->planned);
    const uint32_t lights = work->planned.model.lit ? rig->directional + rig->point + rig->spot : 0;
    uint32_t traits[VLIT_RIG_LIGHTS];
    for (uint32_t i = 0; i < lights; i++)
        traits[i] = vlit_light_traits(&rig->lights[i]);

    for (; first < end; first += RIG_VERTICES) {
        const size_t count = (size_t)VLIT_MIN(end - first, RIG_VERTICES);
        vlit_row *inputs = inputs_at(space, work, first, count);
        for (size_t group = 0; group < groups_in(count); group += SLOTS) {
            look_ahead(work, first + group * VLIT_GROUP_VERTICES + PREFETCH_VERTICES);
            prepare(space, work, inputs + group * work->inputs.rows, space->groups[group],
                    lights > 0);
        }
        for (uint32_t i = 0; i < lights; i++)
            sweep_as(space, &rig->lights[i], traits[i], groups_in(count), how, false);
        finish_and_put(space, work, inputs, first, count);
    }
}

/* How many of a group's places hold vertices that are worth lighting. */
static uint64_t wanted_in_group(const vlit_cpu_draw *work, uint64_t first)
{
    const vlit_route *route = &work->route;
    const bool sorted = route->tiles && route->tiles->order;
    const uint64_t from = VLIT_MAX(first, sorted ? 0 : work->draw->first_vertex - route->origin);
    const uint64_t to = VLIT_MIN(first + VLIT_GROUP_VERTICES, route->places);
    return to > from ? to - from : 0;
}

/* A mesh has its bounds already, and its lights have been gathered. */
static void find_lights(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs,
                        uint64_t first, size_t count, tile_lights *found)
{
    const vlit_tiles *tiles = work->route.tiles;
    uint64_t vertices[VLIT_TILE_GROUPS];
    uint32_t wanted = 0;
    for (size_t group = 0; group < VLIT_TILE_GROUPS; group++) {
        vertices[group] = wanted_in_group(work, first + group * VLIT_GROUP_VERTICES);
        wanted |= (uint32_t)(vertices[group] > 0) << group;
    }
    if (!space->culler.plan->culls) {
        select_all_lights(space, wanted, found);
    } else if (tiles) {
        const uint64_t tile = (work->route.origin + first) / VLIT_TILE_VERTICES;
        select_lights(space, &tiles->bounds[tile], wanted, found);
    } else {
        vlit_tile_bounds bounds;
        const vlit_box box = bound_tile(space, &work->inputs, inputs, count, &bounds);
        vlit_culler_gather(&space->culler, &box);
        select_lights(space, &bounds, wanted, found);
    }
    for (size_t group = 0; group < VLIT_TILE_GROUPS; group++) {
        found->depth[group] *= found->groups >> group & 1;
        space->vertex_lights += found->depth[group] * vertices[group];
    }
}

static void light_tile(vlit_workspace *space, const vlit_cpu_draw *work, uint64_t first,
                       size_t count, const shading *how)
{
    const uint32_t *order = work->route.tiles ? work->route.tiles->order : NULL;
    vlit_row *inputs = inputs_at(space, work, first, count);
    tile_lights found;
    find_lights(space, work, inputs, first, count, &found);
    for (size_t group = 0; group < groups_in(count); group += SLOTS) {
        const uint64_t place = first + group * VLIT_GROUP_VERTICES;
        look_ahead(work, place + VLIT_TILE_VERTICES);
        if (order)
            look_aside(work, order + place);
        prepare(space, work, inputs + group * work->inputs.rows, space->groups[group],
                found.count > 0);
    }
    sum_lights(space, work, &found, groups_in(count), *how);
    finish_and_put(space, work, inputs, first, count);
}

/* Searches the lights once for several tiles of a mesh. */
static void gather_cluster(vlit_workspace *space, const vlit_route *route, uint64_t first,
                           uint64_t end)
{
    vlit_culler *culler = &space->culler;
    const vlit_box box =
        vlit_box_union(&route->tiles->boxes[(route->origin + first) / VLIT_TILE_VERTICES],
                       (size_t)vlit_divide_up(end - first, VLIT_TILE_VERTICES));
    vlit_culler_gather(culler, &box);
    for (uint32_t i = 0; i < culler->count; i++) {
        const vlit_plan_light *light = &culler->plan->lights.items[culler->numbers[i]];
        prefetch(light, 0);
        prefetch(light, sizeof *light - 1);
    }
}

static void light_with_culler(vlit_workspace *space, const vlit_cpu_draw *work, uint64_t first,
                              uint64_t end)
{
    const shading how = shading_of(&work->planned);
    const bool culls = space->culler.plan->culls;
    if (!culls)
        vlit_culler_gather(&space->culler, NULL);
    while (first < end) {
        const uint64_t cluster_end = VLIT_MIN(first + VLIT_CLUSTER_VERTICES, end);
        if (culls && work->route.tiles)
            gather_cluster(space, &work->route, first, cluster_end);
        for (; first < cluster_end; first += VLIT_TILE_VERTICES)
            light_tile(space, work, first, (size_t)VLIT_MIN(end - first, VLIT_TILE_VERTICES), &how);
    }
}

static void light_places(vlit_workspace *space, const vlit_cpu_draw *work, uint64_t first,
                         uint64_t end)
{
    spread_material(space, &work->planned.constants);
    if (work->rig)
        light_with_rig(space, work, first, end);
    else
        light_with_culler(space, work, first, end);
}

static void fill_tile(vlit_workspace *space, const vlit_layout *inputs, uint64_t count,
                      const vlit_tiles *tiles, size_t tile)
{
    const uint64_t first = (uint64_t)tile * VLIT_TILE_VERTICES;
    const size_t in_tile = (size_t)VLIT_MIN(count - first, VLIT_TILE_VERTICES);
    vlit_row *rows = tiles->rows + tile * VLIT_TILE_GROUPS * inputs->rows;
    if (!tiles->order)
        fetch(inputs, first, in_tile, count - first, rows);
    for (size_t at = 0; tiles->order && at < in_tile; at += VLIT_GROUP_VERTICES) {
        for (uint32_t i = 0; i < inputs->strand_count; i++)
            fetch_words(&inputs->strands[i], inputs->strands[i].address, tiles->order + first + at,
                        in_tile - at, rows + at / VLIT_GROUP_VERTICES * inputs->rows);
    }
    tiles->boxes[tile] = bound_tile(space, inputs, rows, in_tile, &tiles->bounds[tile]);
}

const vlit_kernel KERNEL = {light_places, fill_tile};

#endif
