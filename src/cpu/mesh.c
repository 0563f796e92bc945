#include "cpu/mesh.h"

#include "cpu/context.h"
#include "model/float_mode.h"
#include "plan/order.h"

#include <string.h>

enum {
    RUN_GROUPS = 4 /* measured together, for a mesh's scatter */
};

/* An influence at a time: GCC 12 for AArch64 vectorises four maxima in one loop wrongly. */
vlit_highest_indices vlit_find_highest_indices(const vlit_attribute *indices, uint64_t first,
                                               uint64_t count)
{
    const uint8_t *element = vlit_attribute_address(indices, first);
    const size_t stride = vlit_stride(indices->stride, indices->format);
    const bool wide = indices->format == VLIT_FORMAT_UINT16X4;
    uint16_t highest[4];
    for (size_t c = 0; c < 4; c++) {
        uint16_t most = 0;
        for (size_t i = 0; i < count; i++) {
            uint16_t index = element[i * stride + c];
            if (wide)
                memcpy(&index, element + i * stride + c * sizeof index, sizeof index);
            most = VLIT_MAX(most, index);
        }
        highest[c] = most;
    }
    const size_t red = indices->format == VLIT_FORMAT_UINT8X4_BGRA ? 2 : 0;
    return (vlit_highest_indices){{highest[red], highest[1], highest[2 - red], highest[3]}};
}

static void release_tiles(vlit_tiles *tiles, const vlit_allocator *allocator)
{
    vlit_release(allocator, tiles->rows);
    vlit_release(allocator, tiles->bounds);
    vlit_release(allocator, tiles->boxes);
    vlit_release(allocator, tiles->order);
}

static void release_mesh(vlit_cpu_mesh *mesh, const vlit_allocator *allocator)
{
    release_tiles(&mesh->given, allocator);
    release_tiles(&mesh->sorted, allocator);
    vlit_release(allocator, mesh);
}

static vlit_result fill_tiles(vlit_cpu_context *context, const vlit_layout *layout, uint64_t count,
                              vlit_tiles *tiles, vlit_error *error)
{
    const vlit_allocator *allocator = &context->base.options.allocator;
    const uint64_t tile_count = vlit_divide_up(count, VLIT_TILE_VERTICES);
    const uint64_t groups = tile_count * VLIT_TILE_GROUPS + VLIT_STEP_GROUPS;
    const size_t group_size = layout->rows * sizeof(vlit_row);
    tiles->rows = vlit_allocate(allocator, groups, group_size, error);
    tiles->bounds = vlit_allocate(allocator, tile_count, sizeof *tiles->bounds, error);
    tiles->boxes = vlit_allocate(allocator, tile_count, sizeof *tiles->boxes, error);
    if (!tiles->rows || !tiles->bounds || !tiles->boxes)
        return VLIT_ERROR_MEMORY;

    const size_t whole = (size_t)(count / VLIT_GROUP_VERTICES);
    memset(tiles->rows + whole * layout->rows, 0, (size_t)(groups - whole) * group_size);
    const vlit_float_mode callers = vlit_float_mode_reset();
    vlit_flush_subnormals(true);
    for (size_t tile = 0; tile < tile_count; tile++)
        context->kernel->fill_tile(context->workspaces.items, layout, count, tiles, tile);
    vlit_float_mode_restore(callers);
    return VLIT_OK;
}

static double diagonal_squared(const vlit_box *box)
{
    const double size[3] = {(double)box->max.x - box->min.x, (double)box->max.y - box->min.y,
                            (double)box->max.z - box->min.z};
    return size[0] >= 0 ? vlit_dot(size, size) : 0;
}

/* Around the run of groups from `first`. */
static vlit_box bound_run(const vlit_tile_bounds *bounds, size_t first)
{
    vlit_box boxes[RUN_GROUPS];
    for (size_t i = 0; i < RUN_GROUPS; i++) {
        uint32_t words[6];
        for (size_t a = 0; a < 3; a++) {
            words[a] = bounds->min[a].lanes[first + i];
            words[3 + a] = bounds->max[a].lanes[first + i];
        }
        memcpy(&boxes[i], words, sizeof boxes[i]);
    }
    return vlit_box_union(boxes, RUN_GROUPS);
}

static double scatter_of(const vlit_tiles *tiles, uint32_t count)
{
    const size_t runs = (size_t)vlit_divide_up(count, (uint64_t)RUN_GROUPS * VLIT_GROUP_VERTICES);
    const vlit_box all =
        vlit_box_union(tiles->boxes, (size_t)vlit_divide_up(count, VLIT_TILE_VERTICES));
    double total = 0;
    for (size_t group = 0; group < runs * RUN_GROUPS; group += RUN_GROUPS) {
        const vlit_box box =
            bound_run(&tiles->bounds[group / VLIT_TILE_GROUPS], group % VLIT_TILE_GROUPS);
        total += diagonal_squared(&box);
    }
    return total > 0 ? total / ((double)runs * diagonal_squared(&all)) : 0;
}

/* The padding of the order names a vertex that no draw has. */
static vlit_result sort_mesh(vlit_cpu_mesh *mesh, const vlit_allocator *allocator,
                             const vlit_attribute *position, uint32_t count, vlit_error *error)
{
    const size_t padded = (size_t)vlit_round_up(count, VLIT_TILE_VERTICES);
    uint32_t *order = mesh->sorted.order = vlit_allocate(allocator, padded, sizeof *order, error);
    if (!order)
        return VLIT_ERROR_MEMORY;
    memset(order + count, 0xff, (padded - count) * sizeof *order);
    mesh->scatter = scatter_of(&mesh->given, count);
    return vlit_spatial_order(allocator, position, 0, count, order, error);
}

static vlit_result fill_mesh(vlit_cpu_context *context, vlit_cpu_mesh *mesh,
                             const vlit_vertices *vertices, uint64_t count, vlit_error *error)
{
    const vlit_options *options = &context->base.options;
    vlit_layout layout;
    uint8_t formats[VLIT_ALL_ATTRIBUTES];
    for (unsigned i = 0; i < VLIT_ALL_ATTRIBUTES; i++)
        formats[i] = (uint8_t)mesh->base.formats[i];
    vlit_layout_inputs(&layout, vertices, formats);
    mesh->layout.rows = layout.rows;
    memcpy(mesh->layout.formats, layout.formats, sizeof layout.formats);
    memcpy(mesh->layout.first_row, layout.first_row, sizeof layout.first_row);
    if (formats[VLIT_INDICES] != VLIT_FORMAT_NONE)
        mesh->highest = vlit_find_highest_indices(&vertices->pose->indices, 0, count);

    VLIT_TRY(vlit_cpu_reserve(context, 1, (vlit_cpu_room){0}, error));
    VLIT_TRY(fill_tiles(context, &layout, count, &mesh->given, error));
    if (options->disabled & VLIT_FEATURE_CULLING || count <= VLIT_GROUP_VERTICES ||
        count > INT32_MAX)
        return VLIT_OK;
    VLIT_TRY(sort_mesh(mesh, &options->allocator, &vertices->position, (uint32_t)count, error));
    return fill_tiles(context, &layout, count, &mesh->sorted, error);
}

vlit_result vlit_cpu_mesh_create(vlit_context *base, const vlit_vertices *vertices, uint64_t count,
                                 vlit_mesh **result, vlit_error *error)
{
    vlit_cpu_mesh *mesh = vlit_allocate_zeroed(&base->options.allocator, 1, sizeof *mesh, error);
    if (!mesh)
        return VLIT_ERROR_MEMORY;
    vlit_mesh_describe(&mesh->base, base, vertices, count);
    const vlit_result filled =
        count > 0 ? fill_mesh((vlit_cpu_context *)base, mesh, vertices, count, error) : VLIT_OK;
    if (filled == VLIT_OK)
        *result = &mesh->base;
    else
        release_mesh(mesh, &base->options.allocator);
    return filled;
}

void vlit_cpu_mesh_destroy(vlit_mesh *base)
{
    release_mesh((vlit_cpu_mesh *)base, &base->context->options.allocator);
}

/* The sorted order lights the whole mesh to get any part of it, but each vertex meets few lights.
 * In the given order, a vertex also meets its group's share of them all, but its colours
 * need no scattering. */
static bool sorting_pays(const vlit_cpu_mesh *mesh, uint64_t vertices, size_t lights)
{
    const double few = 8;
    const double scattering = 0.5;
    const double given = (double)vertices * (few + (double)lights * mesh->scatter);
    return mesh->sorted.rows && given >= (few + scattering) * (double)mesh->base.vertex_count;
}

vlit_route vlit_route_for(const vlit_draw *draw, size_t lights)
{
    const vlit_cpu_mesh *mesh = (const vlit_cpu_mesh *)draw->mesh;
    const bool has_few = lights <= VLIT_SWEEP_LIGHTS;
    if (!mesh || draw->vertex_count == 0)
        return (vlit_route){NULL, draw->first_vertex, draw->vertex_count};
    if (!has_few && sorting_pays(mesh, draw->vertex_count, lights))
        return (vlit_route){&mesh->sorted, 0, mesh->base.vertex_count};
    const uint64_t before = has_few ? draw->first_vertex % VLIT_GROUP_VERTICES
                                    : draw->first_vertex % VLIT_TILE_VERTICES;
    return (vlit_route){&mesh->given, draw->first_vertex - before, before + draw->vertex_count};
}
