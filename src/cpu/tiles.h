/* Making transposed copies of vertices, either in their own order or sorted in space. */
#ifndef VLIT_CPU_TILES_H
#define VLIT_CPU_TILES_H

#include "cpu/kernel.h"

/* The vertices to copy. */
typedef struct vlit_tile_source {
    const vlit_layout *layout;
    uint64_t first, count;
    /* Null keeps the order, and `first` must then be 0. To sort, give the positions, which must
     * end below vertex 2^31. */
    const vlit_attribute *sort_by;
} vlit_tile_source;

/* The memory that a copy takes, in units of vlit_row. */
uint64_t vlit_tiles_size(const vlit_tile_source *source);

/* Makes the copy in `memory`, where its rows come first. Sorting needs `count` points of scratch.
 * This allocates nothing, so a task may call it. It leaves subnormals flushed. */
vlit_tiles vlit_tiles_fill(const vlit_kernel *kernel, vlit_workspace *space,
                           const vlit_tile_source *source, vlit_row *memory,
                           vlit_order_point *scratch);

#endif
