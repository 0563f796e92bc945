#include "cpu/mesh.h"

#include "cpu/tiles.h"
#include "model/float_mode.h"

#include <string.h>

enum {
    MEASURED_GROUPS = 4 /* `scatter` measures the box around this many */
};

static void release_mesh(vlit_cpu_mesh *mesh, const vlit_allocator *allocator)
{
    for (size_t i = 0; i < mesh->ranges.count; i++)
        vlit_release(allocator, mesh->ranges.items[i].tiles.rows);
    vlit_release(allocator, mesh->ranges.items);
    vlit_release(allocator, mesh->given.rows);
    vlit_release(allocator, mesh->sorted.rows);
    vlit_release(allocator, mesh);
}

static vlit_result make_copy(vlit_cpu_context *context, const vlit_tile_source *source,
                             vlit_tiles *tiles, vlit_error *error)
{
    const vlit_allocator *allocator = &context->base.options.allocator;
    VLIT_TRY(vlit_cpu_reserve(context, 1, (vlit_cpu_needs){0}, error));
    vlit_row *memory = vlit_allocate(allocator, vlit_tiles_size(source), sizeof *memory, error);
    if (!memory)
        return VLIT_ERROR_MEMORY;
    vlit_order_point *scratch = NULL;
    if (source->sort_by)
        scratch = vlit_allocate(allocator, source->count, sizeof *scratch, error);
    if (source->sort_by && !scratch) {
        vlit_release(allocator, memory);
        return VLIT_ERROR_MEMORY;
    }
    const vlit_float_mode callers = vlit_float_mode_reset();
    *tiles = vlit_tiles_fill(context->kernel, context->workspaces.items, source, memory, scratch);
    vlit_float_mode_restore(callers);
    vlit_release(allocator, scratch);
    return VLIT_OK;
}

/* Copies a range of the mesh into `words` as interleaved vertices, and describes those. The result
 * points at `pose`. */
static vlit_vertices interleave(const vlit_cpu_mesh *mesh, uint64_t first, uint64_t count,
                                uint32_t *words, vlit_pose_attributes *pose)
{
    const vlit_layout *layout = &mesh->layout;
    vlit_vertices vertices = {.pose = pose};
    for (unsigned i = 0; i < VLIT_ALL_ATTRIBUTES; i++)
        *vlit_attribute_edit(&vertices, i) = (vlit_attribute){
            words + layout->first_row[i], 4 * layout->rows, (vlit_format)layout->formats[i]};
    for (uint64_t vertex = first; vertex < first + count; vertex++) {
        const vlit_row *rows = mesh->given.rows + vertex / VLIT_GROUP_VERTICES * layout->rows;
        for (size_t row = 0; row < layout->rows; row++)
            *words++ = rows[row].lanes[vertex % VLIT_GROUP_VERTICES];
    }
    return vertices;
}

/* Picking vertices straight from the rows would miss the cache once for every word. */
vlit_result vlit_cpu_mesh_sort_range(const vlit_cpu_mesh *mesh, uint64_t first, uint64_t count,
                                     vlit_tiles *tiles, vlit_error *error)
{
    vlit_cpu_context *context = (vlit_cpu_context *)mesh->base.context;
    const vlit_allocator *allocator = &context->base.options.allocator;
    uint32_t *words = vlit_allocate(allocator, count, mesh->layout.rows * sizeof *words, error);
    if (!words)
        return VLIT_ERROR_MEMORY;
    vlit_pose_attributes pose = {0};
    const vlit_vertices vertices = interleave(mesh, first, count, words, &pose);
    vlit_layout layout;
    vlit_layout_inputs(&layout, &vertices, mesh->layout.formats);
    const vlit_result result = make_copy(
        context, &(vlit_tile_source){&layout, 0, count, &vertices.position}, tiles, error);
    for (size_t i = 0; i < count && result == VLIT_OK; i++)
        tiles->order[i] += (uint32_t)first;
    vlit_release(allocator, words);
    return result;
}

static double diagonal_squared(const vlit_box *box)
{
    const double size[3] = {(double)box->max.x - box->min.x, (double)box->max.y - box->min.y,
                            (double)box->max.z - box->min.z};
    return size[0] >= 0 ? vlit_dot(size, size) : 0;
}

/* The box around MEASURED_GROUPS groups of a tile, from group `first`. */
static vlit_box bound_measured_groups(const vlit_tile_bounds *bounds, size_t first)
{
    vlit_box boxes[MEASURED_GROUPS];
    for (size_t i = 0; i < MEASURED_GROUPS; i++) {
        uint32_t words[6];
        for (size_t a = 0; a < 3; a++) {
            words[a] = bounds->min[a].lanes[first + i];
            words[3 + a] = bounds->max[a].lanes[first + i];
        }
        memcpy(&boxes[i], words, sizeof boxes[i]);
    }
    return vlit_box_union(boxes, MEASURED_GROUPS);
}

static double scatter_of(const vlit_tiles *tiles, uint32_t count)
{
    const size_t runs =
        (size_t)vlit_divide_up(count, (uint64_t)MEASURED_GROUPS * VLIT_GROUP_VERTICES);
    const vlit_box all =
        vlit_box_union(tiles->boxes, (size_t)vlit_divide_up(count, VLIT_TILE_VERTICES));
    double total = 0;
    for (size_t group = 0; group < runs * MEASURED_GROUPS; group += MEASURED_GROUPS) {
        const vlit_box box = bound_measured_groups(&tiles->bounds[group / VLIT_TILE_GROUPS],
                                                   group % VLIT_TILE_GROUPS);
        total += diagonal_squared(&box);
    }
    return total > 0 ? total / ((double)runs * diagonal_squared(&all)) : 0;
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

    vlit_tile_source source = {&layout, 0, count};
    VLIT_TRY(make_copy(context, &source, &mesh->given, error));
    if (options->disabled & VLIT_FEATURE_CULLING || count <= VLIT_GROUP_VERTICES ||
        count > INT32_MAX)
        return VLIT_OK;
    mesh->scatter = scatter_of(&mesh->given, (uint32_t)count);
    source.sort_by = &vertices->position;
    return make_copy(context, &source, &mesh->sorted, error);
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
