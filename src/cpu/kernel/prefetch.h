/* Prefetching vertices. Issuing many prefetches at once only stalls the core, so those of the next
 * vertices are spread out between the lights of the present ones. */
#ifndef VLIT_CPU_KERNEL_PREFETCH_H
#define VLIT_CPU_KERNEL_PREFETCH_H

#include "cpu/kernel/batch.h"
#include "model/prefetch.h"

enum {
    PREFETCH_LINES =
        BATCH_GROUPS + 1 /* for each light, so that a few lights cover the next batch */
};

VLIT_INLINE void prefetch_some(vlit_prefetch_range *ahead)
{
    if (ahead->next >= ahead->end)
        return;
    UNROLLED
    for (size_t line = 0; line < PREFETCH_LINES; line++)
        VLIT_PREFETCH_FAR(ahead->next + line * VLIT_CACHE_LINE);
    ahead->next += (size_t)PREFETCH_LINES * VLIT_CACHE_LINE;
}

/* Prefetches `count` elements of each slice from `first_slice` on. A slice that is interleaved with
 * the one before it shares its cache lines, and is skipped. */
VLIT_INLINE void prefetch_elements(const vlit_layout *layout, uint32_t first_slice, uint64_t first,
                                   size_t count)
{
    for (uint32_t i = first_slice; i < layout->slice_count; i++) {
        const vlit_slice *slice = &layout->slices[i];
        const size_t stride = slice->stride;
        if (i > 0 && (uintptr_t)slice->address - (uintptr_t)slice[-1].address < stride)
            continue;
        for (size_t at = 0; at < count * stride; at += VLIT_MAX(stride, VLIT_CACHE_LINE))
            VLIT_PREFETCH_FAR((uintptr_t)slice->address + (size_t)first * stride + at);
    }
}

/* Starts prefetching `count` vertices from offset `first`, which may be past the end. The main
 * stream is left to prefetch_some. Other streams, and the outputs, are prefetched at once. */
VLIT_INLINE void prefetch_vertices(vlit_prefetch_range *ahead, const vlit_cpu_draw *work,
                                   uint64_t first, size_t count)
{
    const vlit_tiles *tiles = work->route.tiles;
    const uint64_t vertex = work->route.origin + first;
    static const vlit_slice none = {0}; /* an unlit draw may read nothing */
    const vlit_slice *slice = work->inputs.slice_count > 0 ? work->inputs.slices : &none;
    const size_t stride = tiles ? work->inputs.rows * sizeof(uint32_t) : slice->stride;
    const void *base = tiles ? (const void *)tiles->rows : slice->address;
    while (ahead->next < ahead->end)
        prefetch_some(ahead);
    ahead->next = (uintptr_t)base + (size_t)vertex * stride;
    ahead->end = ahead->next + (stride <= (size_t)2 * VLIT_CACHE_LINE ? count * stride : 0);
    prefetch_elements(&work->inputs, 1, vertex, count);
    if (!tiles || !tiles->order)
        prefetch_elements(&work->outputs, 0, vertex - work->draw->first_vertex, count);
}

/* Prefetches a tile's bounds and order. */
VLIT_INLINE void prefetch_tile(const vlit_tiles *tiles, size_t tile)
{
    const size_t order_size = VLIT_TILE_VERTICES * sizeof *tiles->order;
    for (size_t at = 0; at < sizeof *tiles->bounds; at += VLIT_CACHE_LINE)
        VLIT_PREFETCH_FAR((uintptr_t)tiles->bounds + tile * sizeof *tiles->bounds + at);
    for (size_t at = 0; at < order_size && tiles->order; at += VLIT_CACHE_LINE)
        VLIT_PREFETCH_FAR((uintptr_t)tiles->order + tile * order_size + at);
    VLIT_PREFETCH_FAR((uintptr_t)tiles->boxes + (tile + 8) * sizeof *tiles->boxes);
}

/* Prefetches the outputs of one batch of a sorted copy, which lie anywhere. */
VLIT_INLINE void prefetch_scattered(const vlit_cpu_draw *work, const uint32_t *order)
{
    for (uint32_t i = 0; i < work->outputs.slice_count; i++) {
        const size_t stride = work->outputs.slices[i].stride;
        const uintptr_t base =
            (uintptr_t)work->outputs.slices[i].address - (size_t)work->draw->first_vertex * stride;
        UNROLLED
        for (size_t lane = 0; lane < BATCH_VERTICES; lane++)
            VLIT_PREFETCH_FAR(base + order[lane] * stride);
    }
}

#endif
