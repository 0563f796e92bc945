/* The kernel's entry points. A draw of few lights goes through the stages 64 vertices at a time.
 * One that is culled goes a tile at a time: bound it, find its lights, and sum those. */
#ifndef VLIT_CPU_KERNEL_TILES_H
#define VLIT_CPU_KERNEL_TILES_H

#include "cpu/kernel/lists.h"
#include "cpu/kernel/stages.h"

enum {
    /* Few lights are little work for each byte, so the chunks are small enough for memory to be
     * prefetched while earlier ones are lit. */
    CHUNK_VERTICES = VLIT_MOST_BATCH_VERTICES,
    PREFETCH_DISTANCE = 2 * CHUNK_VERTICES
};

/* A quick guess at whether a light is needed, from the first vertex of the first group. */
VLIT_INLINE bool reaches_first_vertex(const vlit_workspace *space, const vlit_plan_light *light)
{
    float squared = 0;
    for (size_t a = 0; a < 3; a++) {
        float coordinate;
        memcpy(&coordinate, &space->groups[0][ROW_P + a].lanes[0], sizeof coordinate);
        squared += (light->position[a] - coordinate) * (light->position[a] - coordinate);
    }
    return squared <= light->range_squared;
}

/* Exact, since it computes d^2 as find_attenuation does. */
static bool reaches_any_vertex(vlit_workspace *space, const vlit_plan_light *light, size_t groups)
{
    batch nearest = splat(INFINITY);
    for (size_t group = 0; group < groups; group += BATCH_GROUPS) {
        const vec3 P = load_vec3(rows_from(space->groups[group], VLIT_WORKING_ROWS), ROW_P);
        const vec3 D = difference(splat_vec3(light->position), P);
        nearest = minimum(dot(D, D), nearest);
    }
    return !everywhere(less(splat(light->range_squared), nearest));
}

/* A draw of few lights is not culled ahead, but a chunk skips those that are out of range. They
 * would only add zeros. The result is `all`, or else is in `kept`. */
VLIT_INLINE const vlit_sweep *lights_in_range(vlit_workspace *space, const vlit_sweep *all,
                                              size_t groups, vlit_sweep *kept)
{
    uint32_t skipped = 0;
    for (size_t i = 0; i < all->ambient_count; i++) { /* the point and spot lights */
        if (!reaches_first_vertex(space, all->lights[i]))
            skipped |= (uint32_t)!reaches_any_vertex(space, all->lights[i], groups) << i;
    }
    if (skipped == 0)
        return all;
    vlit_sweep_empty(kept);
    for (size_t i = 0; i < all->count; i++) {
        if (!(skipped >> i & 1))
            vlit_sweep_add(kept, all->lights[i], all->needs[i]);
    }
    kept->ambient_count = all->ambient_count - (all->count - kept->count);
    return kept;
}

static void light_with_few(vlit_workspace *space, const vlit_cpu_draw *work,
                           const draw_setup *setup, uint64_t first, uint64_t end)
{
    const size_t lights = work->few.count;
    if (first == 0 && end > 0) /* only the first piece counts, for the whole draw */
        space->vertex_lights += work->draw->vertex_count * lights;
    if (lights == 0) /* this zeroes the sums, and nothing below changes them */
        add_sweep(space, &work->few, VLIT_MOST_BATCH_GROUPS, &setup->how, true);

    if (end - first > CHUNK_VERTICES)
        prefetch_vertices(&space->ahead, work, first, PREFETCH_DISTANCE);
    for (; first < end; first += CHUNK_VERTICES) {
        const size_t count = (size_t)VLIT_MIN(end - first, CHUNK_VERTICES);
        vlit_row *inputs = inputs_at(space, work, first, count);
        /* Prefetch past the end of the draw, where the next draw's vertices often lie, but not past
         * the end of a piece, which another thread will light. */
        if (first + PREFETCH_DISTANCE < end || end == work->route.length)
            prefetch_vertices(&space->ahead, work, first + PREFETCH_DISTANCE, count);
        for (size_t group = 0; group < groups_in(count); group += BATCH_GROUPS)
            prepare(space, work, inputs + group * work->inputs.rows, space->groups[group],
                    lights > 0);
        vlit_sweep kept;
        if (lights > 0)
            add_sweep(space, lights_in_range(space, &work->few, groups_in(count), &kept),
                      groups_in(count), &setup->how, true);
        finish_and_put(space, work, &setup->colors, inputs, first, count);
    }
}

/* A mesh's own bounds do not hold once a pose has moved its vertices. */
VLIT_INLINE bool has_bounds(const vlit_cpu_draw *work)
{
    return work->route.tiles && !vlit_model_is_posed(&work->planned.model);
}

/* Culls the lights for one tile. If it has stored bounds, gather_cluster has run. If it is posed,
 * `prepare` has run. */
static void find_lights(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs,
                        uint64_t first, size_t count, tile_lights *found)
{
    const vlit_tiles *tiles = work->route.tiles;
    const bool starts_early = first == 0 && tiles && !tiles->order;
    const uint32_t skipped =
        starts_early ? (uint32_t)(work->draw->first_vertex - work->route.origin) : 0;
    uint32_t vertices[VLIT_TILE_GROUPS];
    uint32_t wanted = 0;
    for (uint32_t group = 0; group < VLIT_TILE_GROUPS; group++) {
        const uint32_t from = VLIT_MAX(group * VLIT_GROUP_VERTICES, skipped);
        const uint32_t to = VLIT_MIN((group + 1) * VLIT_GROUP_VERTICES, (uint32_t)count);
        vertices[group] = to > from ? to - from : 0;
        wanted |= (uint32_t)(to > from) << group;
    }
    if (!space->culler.table->culls) {
        select_all_lights(space, wanted, found);
    } else if (has_bounds(work)) {
        const size_t tile = (size_t)((work->route.origin + first) / VLIT_TILE_VERTICES);
        prefetch_tile(tiles, tile + 1);
        select_lights(space, &tiles->bounds[tile], wanted, found);
    } else {
        vlit_tile_bounds bounds;
        const vlit_box box =
            vlit_model_is_posed(&work->planned.model)
                ? bound_prepared(space, groups_in(count), &bounds)
                : bound_inputs(space, &work->inputs, inputs, groups_in(count), &bounds);
        vlit_culler_gather(&space->culler, &box);
        select_lights(space, &bounds, wanted, found);
    }
    uint64_t pairs = 0;
    for (size_t group = 0; group < VLIT_TILE_GROUPS; group++)
        pairs += (uint64_t)found->light_counts[group] * vertices[group];
    space->vertex_lights += pairs;
}

static void light_tile(vlit_workspace *space, const vlit_cpu_draw *work, const draw_setup *setup,
                       uint64_t first, size_t count)
{
    const uint32_t *order = work->route.tiles ? work->route.tiles->order : NULL;
    vlit_row *inputs = inputs_at(space, work, first, count);
    const bool posed = vlit_model_is_posed(&work->planned.model);
    tile_lights found;
    if (!posed)
        find_lights(space, work, inputs, first, count, &found);
    prefetch_vertices(&space->ahead, work, first + VLIT_TILE_VERTICES, VLIT_TILE_VERTICES);
    for (size_t group = 0; group < groups_in(count); group += BATCH_GROUPS) {
        if (order)
            prefetch_scattered(work, order + first + group * VLIT_GROUP_VERTICES);
        prepare(space, work, inputs + group * work->inputs.rows, space->groups[group],
                posed || found.count > 0);
    }
    if (posed)
        find_lights(space, work, inputs, first, count, &found);
    sum_lights(space, work, &found, groups_in(count), setup->how);
    finish_and_put(space, work, &setup->colors, inputs, first, count);
}

/* Searches the light tree once, for the tiles of a mesh from offset `first` to `end`. */
static void gather_cluster(vlit_workspace *space, const vlit_route *route, uint64_t first,
                           uint64_t end)
{
    const vlit_box box =
        vlit_box_union(&route->tiles->boxes[(route->origin + first) / VLIT_TILE_VERTICES],
                       (size_t)vlit_divide_up(end - first, VLIT_TILE_VERTICES));
    vlit_culler_gather(&space->culler, &box);
}

static void light_with_culler(vlit_workspace *space, const vlit_cpu_draw *work,
                              const draw_setup *setup, uint64_t first, uint64_t end)
{
    const bool culls = space->culler.table->culls;
    if (!culls)
        vlit_culler_gather(&space->culler, NULL);
    while (first < end) {
        const uint64_t cluster_end = VLIT_MIN(first + VLIT_CLUSTER_VERTICES, end);
        if (culls && has_bounds(work))
            gather_cluster(space, &work->route, first, cluster_end);
        for (; first < cluster_end; first += VLIT_TILE_VERTICES)
            light_tile(space, work, setup, first,
                       (size_t)VLIT_MIN(end - first, VLIT_TILE_VERTICES));
    }
}

static void light_range(vlit_workspace *space, const vlit_cpu_draw *work, uint64_t first,
                        uint64_t end)
{
#ifdef SHORT_KERNEL
    if (!work->culled && work->route.length <= (work->route.tiles ? LANES : 2 * LANES)) {
        SHORT_KERNEL(space, work);
        return;
    }
#endif
    draw_setup setup;
    set_up(space, work, &setup);
    if (!work->culled)
        light_with_few(space, work, &setup, first, end);
    else
        light_with_culler(space, work, &setup, first, end);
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
        for (uint32_t i = 0; i < inputs->slice_count; i++)
            fetch_words(&inputs->slices[i], inputs->slices[i].address, tiles->order + first + at,
                        in_tile - at, rows + at / VLIT_GROUP_VERTICES * inputs->rows);
    }
    tiles->boxes[tile] =
        bound_inputs(space, inputs, rows, groups_in(in_tile), &tiles->bounds[tile]);
}

const vlit_kernel KERNEL = {light_range, fill_tile};

#endif
