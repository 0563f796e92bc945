#include "cpu/tiles.h"

#include "model/float_mode.h"

#include <string.h>

/* Where each array starts, in units of vlit_row. */
typedef struct offsets {
    uint64_t bounds, boxes, order, end;
} offsets;

static offsets find_offsets(const vlit_tile_source *source)
{
    const uint64_t tiles = vlit_divide_up(source->count, VLIT_TILE_VERTICES);
    offsets at;
    at.bounds = (tiles * VLIT_TILE_GROUPS + VLIT_MOST_BATCH_GROUPS) * source->layout->rows;
    at.boxes = at.bounds + tiles * (sizeof(vlit_tile_bounds) / sizeof(vlit_row));
    at.order = at.boxes + vlit_divide_up(tiles * sizeof(vlit_box), sizeof(vlit_row));
    at.end = at.order + (source->sort_by ? tiles * VLIT_TILE_GROUPS : 0);
    return at;
}

uint64_t vlit_tiles_size(const vlit_tile_source *source)
{
    return find_offsets(source).end;
}

/* The padding gets a vertex number that no draw has, so its colours are never stored. */
static void find_order(const vlit_tile_source *source, vlit_order_point *scratch, uint32_t *order)
{
    const uint32_t count = (uint32_t)source->count;
    const size_t padded = (size_t)vlit_round_up(count, VLIT_TILE_VERTICES);
    vlit_spatial_order_with(scratch, source->sort_by, source->first, count, order);
    for (size_t i = 0; i < padded; i++)
        order[i] = i < count ? order[i] + (uint32_t)source->first : UINT32_MAX;
}

vlit_tiles vlit_tiles_fill(const vlit_kernel *kernel, vlit_workspace *space,
                           const vlit_tile_source *source, vlit_row *memory,
                           vlit_order_point *scratch)
{
    const offsets at = find_offsets(source);
    const vlit_tiles tiles = {memory, (void *)(memory + at.bounds), (void *)(memory + at.boxes),
                              source->sort_by ? (void *)(memory + at.order) : NULL};
    vlit_flush_subnormals(false);
    if (tiles.order)
        find_order(source, scratch, tiles.order);

    const size_t full_rows = (size_t)(source->count / VLIT_GROUP_VERTICES) * source->layout->rows;
    memset(memory + full_rows, 0, ((size_t)at.bounds - full_rows) * sizeof *memory);
    vlit_flush_subnormals(true);
    for (size_t tile = 0; tile < vlit_divide_up(source->count, VLIT_TILE_VERTICES); tile++)
        kernel->fill_tile(space, source->layout, source->count, &tiles, tile);
    return tiles;
}
