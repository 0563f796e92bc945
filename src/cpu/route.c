#include "cpu/route.h"

#include "cpu/mesh.h"

#include <string.h>

/* Costs are in units of what one light costs one vertex. */
#define SORTED_COST 8.0     /* of a vertex in a sorted copy, under a typical few lights in range */
#define SCATTERING_COST 0.5 /* of storing its colours out of order */
/* Sorting a range takes as long as lighting it several times, and memory. So a range gets its own
 * copy only if the given order would take twice as long, and the whole mesh a quarter longer. */
#define LEAST_SAVING SORTED_COST
#define LARGEST_SHARE 0.8

enum {
    MOST_COPIES = 4 /* the ranges of a mesh hold at most this many times its vertices */
};

static uint64_t tiles_in(uint64_t vertices)
{
    return vlit_divide_up(vertices, VLIT_TILE_VERTICES);
}

/* The lights that a vertex is charged for in the given order, though they do not reach it. */
static double wasted_lights(const vlit_cpu_mesh *mesh, size_t lights)
{
    return (double)lights * mesh->scatter;
}

/* Sorting cannot shrink a box below its share of the range, so a short range saves little. */
static bool needs_own_copy(const vlit_cpu_mesh *mesh, uint64_t count, size_t lights)
{
    const double shrinkage = 1 - VLIT_MOST_BATCH_VERTICES / (double)count;
    return mesh->sorted.rows && (double)count < LARGEST_SHARE * (double)mesh->base.vertex_count &&
           wasted_lights(mesh, lights) * shrinkage >= LEAST_SAVING;
}

/* The whole sorted copy must be lit to get any part of it. */
static bool whole_copy_pays(const vlit_cpu_mesh *mesh, uint64_t count, size_t lights)
{
    const double given = (double)count * (SORTED_COST + wasted_lights(mesh, lights));
    return mesh->sorted.rows &&
           given >= (SORTED_COST + SCATTERING_COST) * (double)mesh->base.vertex_count;
}

/* Null if the mesh has no copy of the draw's range. `*index` is where it is, or belongs. */
static vlit_range_copy *find_range(const vlit_cpu_mesh *mesh, const vlit_draw *draw, size_t *index)
{
    size_t end = mesh->ranges.count;
    for (*index = 0; *index < end;) {
        const size_t middle = *index + (end - *index) / 2;
        vlit_range_copy *range = &mesh->ranges.items[middle];
        const bool same_start = range->first == draw->first_vertex;
        if (same_start && range->count == draw->vertex_count)
            return range;
        if (same_start ? range->count < draw->vertex_count : range->first < draw->first_vertex)
            *index = middle + 1;
        else
            end = middle;
    }
    return NULL;
}

static void drop_unwanted_ranges(vlit_cpu_mesh *mesh)
{
    size_t kept = 0;
    for (size_t i = 0; i < mesh->ranges.count; i++) {
        const vlit_range_copy range = mesh->ranges.items[i];
        if (range.generation == mesh->generation) {
            mesh->ranges.items[kept++] = range;
        } else {
            mesh->held_tiles -= tiles_in(range.count);
            vlit_release(&mesh->base.context->options.allocator, range.tiles.rows);
        }
    }
    mesh->ranges.count = kept;
}

static vlit_result add_range(vlit_cpu_mesh *mesh, const vlit_draw *draw, vlit_error *error)
{
    vlit_range_copy added = {draw->first_vertex, draw->vertex_count, mesh->generation};
    VLIT_TRY(VLIT_RESERVE(&mesh->base.context->options.allocator, &mesh->ranges,
                          mesh->ranges.count + 1, error));
    VLIT_TRY(vlit_cpu_mesh_sort_range(mesh, added.first, added.count, &added.tiles, error));
    size_t index = 0;
    find_range(mesh, draw, &index);
    vlit_range_copy *ranges = mesh->ranges.items;
    memmove(ranges + index + 1, ranges + index, (mesh->ranges.count++ - index) * sizeof *ranges);
    ranges[index] = added;
    mesh->held_tiles += tiles_in(added.count);
    return VLIT_OK;
}

/* The order changes the last bit of a sum. So whether a range gets a copy depends only on the
 * ranges that this job has asked for, and never on what earlier jobs left behind. */
vlit_result vlit_route_prepare(const vlit_cpu_context *context, const vlit_draw *draw,
                               size_t lights, vlit_error *error)
{
    vlit_cpu_mesh *mesh = (vlit_cpu_mesh *)draw->mesh;
    if (!mesh || lights <= VLIT_SWEEP_LIGHTS || draw->vertex_count == 0 ||
        !needs_own_copy(mesh, draw->vertex_count, lights))
        return VLIT_OK;
    if (mesh->generation != context->generation)
        mesh->wanted_tiles = 0;
    mesh->generation = context->generation;

    const uint64_t tiles = tiles_in(draw->vertex_count);
    const uint64_t most_tiles = MOST_COPIES * tiles_in(mesh->base.vertex_count);
    size_t index = 0;
    vlit_range_copy *range = find_range(mesh, draw, &index);
    if ((range && range->generation == mesh->generation) || mesh->wanted_tiles + tiles > most_tiles)
        return VLIT_OK;
    mesh->wanted_tiles += tiles;
    if (range) {
        range->generation = mesh->generation;
        return VLIT_OK;
    }
    if (mesh->held_tiles + tiles > most_tiles)
        drop_unwanted_ranges(mesh);
    return add_range(mesh, draw, error);
}

vlit_route vlit_route_for(const vlit_cpu_context *context, const vlit_draw *draw, size_t lights)
{
    const vlit_cpu_mesh *mesh = (const vlit_cpu_mesh *)draw->mesh;
    const uint64_t count = draw->vertex_count;
    const bool culled = lights > VLIT_SWEEP_LIGHTS;
    if (!mesh || count == 0)
        return (vlit_route){NULL, draw->first_vertex, count};
    if (culled && needs_own_copy(mesh, count, lights)) {
        size_t index = 0;
        const vlit_range_copy *range = find_range(mesh, draw, &index);
        if (range && range->generation == context->generation)
            return (vlit_route){&range->tiles, 0, count};
    }
    if (culled && whole_copy_pays(mesh, count, lights))
        return (vlit_route){&mesh->sorted, 0, mesh->base.vertex_count};
    const uint64_t before =
        culled ? draw->first_vertex % VLIT_TILE_VERTICES : draw->first_vertex % VLIT_GROUP_VERTICES;
    return (vlit_route){&mesh->given, draw->first_vertex - before, before + count};
}
