/* Asking for memory before it is wanted. The stages that use it are too short to wait in, and
 * asking for much at once only stalls, so vertices trickle in while earlier ones are lit. */
#ifndef VLIT_CPU_KERNEL_LOOKAHEAD_H
#define VLIT_CPU_KERNEL_LOOKAHEAD_H

#include "cpu/kernel/wide.h"
#include "model/prefetch.h"

enum {
    TRICKLE_LINES = SLOTS + 1 /* a few beams then bring in a wide of the usual vertices */
};

VLIT_INLINE void trickle(vlit_lookahead *ahead)
{
    if (ahead->next >= ahead->end)
        return;
    UNROLLED
    for (size_t line = 0; line < TRICKLE_LINES; line++)
        VLIT_PREFETCH_FAR(ahead->next + line * VLIT_CACHE_LINE);
    ahead->next += (size_t)TRICKLE_LINES * VLIT_CACHE_LINE;
}

/* Of the strands from `first_strand`. One that shares its elements with the last is passed over. */
VLIT_INLINE void prefetch_elements(const vlit_layout *layout, uint32_t first_strand, uint64_t first,
                                   size_t count)
{
    for (uint32_t i = first_strand; i < layout->strand_count; i++) {
        const vlit_strand *strand = &layout->strands[i];
        const size_t stride = strand->stride;
        if (i > 0 && (uintptr_t)strand->address - (uintptr_t)strand[-1].address < stride)
            continue;
        for (size_t at = 0; at < count * stride; at += VLIT_MAX(stride, VLIT_CACHE_LINE))
            VLIT_PREFETCH_FAR((uintptr_t)strand->address + (size_t)first * stride + at);
    }
}

/* Aims at `count` places from `first`, which need not exist. */
VLIT_INLINE void look_ahead(vlit_lookahead *ahead, const vlit_cpu_draw *work, uint64_t first,
                            size_t count)
{
    const vlit_tiles *tiles = work->route.tiles;
    const uint64_t vertex = work->route.origin + first;
    static const vlit_strand none = {0}; /* an unlit draw may read nothing */
    const vlit_strand *strand = work->inputs.strand_count > 0 ? work->inputs.strands : &none;
    const size_t stride = tiles ? work->inputs.rows * sizeof(uint32_t) : strand->stride;
    const void *base = tiles ? (const void *)tiles->rows : strand->address;
    while (ahead->next < ahead->end)
        trickle(ahead);
    ahead->next = (uintptr_t)base + (size_t)vertex * stride;
    ahead->end = ahead->next + (stride <= (size_t)2 * VLIT_CACHE_LINE ? count * stride : 0);
    prefetch_elements(&work->inputs, 1, vertex, count);
    if (!tiles || !tiles->order)
        prefetch_elements(&work->outputs, 0, vertex - work->draw->first_vertex, count);
}

/* Asks for what a mesh keeps of a tile, apart from its vertices. */
VLIT_INLINE void look_at_tile(const vlit_tiles *tiles, size_t tile)
{
    const size_t order_size = VLIT_TILE_VERTICES * sizeof *tiles->order;
    for (size_t at = 0; at < sizeof *tiles->bounds; at += VLIT_CACHE_LINE)
        VLIT_PREFETCH_FAR((uintptr_t)tiles->bounds + tile * sizeof *tiles->bounds + at);
    for (size_t at = 0; at < order_size && tiles->order; at += VLIT_CACHE_LINE)
        VLIT_PREFETCH_FAR((uintptr_t)tiles->order + tile * order_size + at);
    VLIT_PREFETCH_FAR((uintptr_t)tiles->boxes + (tile + 8) * sizeof *tiles->boxes);
}

/* Asks for the scattered outputs of one wide of a sorted mesh. */
VLIT_INLINE void look_aside(const vlit_cpu_draw *work, const uint32_t *order)
{
    for (uint32_t i = 0; i < work->outputs.strand_count; i++) {
        const size_t stride = work->outputs.strands[i].stride;
        const uintptr_t base =
            (uintptr_t)work->outputs.strands[i].address - (size_t)work->draw->first_vertex * stride;
        UNROLLED
        for (size_t lane = 0; lane < STEP_VERTICES; lane++)
            VLIT_PREFETCH_FAR(base + order[lane] * stride);
    }
}

#endif
