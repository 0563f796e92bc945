/* The ranges of vertices that are listed, and the search for one that holds a draw's.
 *
 * They are hashed by their state, their first stream's buffer, and a cell of that buffer. Each
 * level's cells are 16 times the last's, and a range goes by the first that are longer than itself.
 * So on each level, a range that holds a vertex starts in that vertex's cell or in the one before.
 */
#ifndef VLIT_DRAW_LIST_RANGES_H
#define VLIT_DRAW_LIST_RANGES_H

#include "draw_list/history.h"
#include "vulkan/record/batch.h"

typedef struct vlit_lit_range {
    vlit_location colors; /* of its first vertex */
    uint32_t count;
    vlit_size_class size_class; /* of its first draw; a larger one wants another pipeline */
} vlit_lit_range;

typedef struct vlit_listed_range {
    vlit_lit_range lit;
    uint32_t state;
    uint32_t locations;  /* where its streams' start, in vlit_ranges::locations */
    uint32_t hash, next; /* `next` is the one before with this slot, plus one, or 0 */
} vlit_listed_range;

/* Zero is empty. */
typedef struct vlit_ranges {
    VLIT_ARRAY(vlit_listed_range) ranges;
    VLIT_ARRAY(vlit_location) locations;
    uint32_t *slots; /* a range's index plus one, or 0 */
    size_t slot_count;
    uint32_t levels; /* a bit for each that is in use */
} vlit_ranges;

/* A draw's vertices, under the current state. */
typedef struct vlit_wanted {
    vlit_size_class size_class;
    uint32_t color_stride;
    uint32_t stream_count; /* of those that the kernel reads, which come first */
    vlit_stream_layout layouts[VLIT_MAX_STREAMS];
    vlit_location locations[VLIT_MAX_STREAMS];
} vlit_wanted;

/* Whether the wanted vertices start at one of the `count` from `start`, or just after the last, in
 * every stream alike. If so, `*index` is which. */
static inline bool vlit_starts_within(const vlit_wanted *wanted, const vlit_location *start,
                                      uint32_t count, uint32_t *index)
{
    const uint64_t stride = wanted->layouts[0].device_stride;
    const uint64_t distance = wanted->locations[0].offset - start[0].offset;
    if (wanted->locations[0].buffer != start[0].buffer || distance > count * stride)
        return false;
    const uint64_t steps = distance ? distance / VLIT_MAX(stride, 1) : 0;
    bool alike = true;
    for (uint32_t i = 0; i < wanted->stream_count; i++)
        alike &= wanted->locations[i].buffer == start[i].buffer &&
                 wanted->locations[i].offset - start[i].offset ==
                     steps * wanted->layouts[i].device_stride;
    *index = (uint32_t)steps;
    return alike;
}

/* Gives the colours from vertex `index` of a lit range, if they will do for a draw. They will not
 * if the offset of its vertex 0 would be negative. */
static inline bool vlit_share_colors(const vlit_wanted *wanted, vlit_vertex_range range,
                                     const vlit_lit_range *lit, uint32_t index,
                                     vlit_location *colors)
{
    *colors = lit->colors;
    colors->offset += (uint64_t)index * wanted->color_stride;
    return colors->offset >= (uint64_t)range.first * wanted->color_stride &&
           wanted->size_class <= lit->size_class;
}

/* Finds the colours of the range's first vertex. */
bool vlit_ranges_find(const vlit_ranges *ranges, const vlit_history *history,
                      const vlit_wanted *wanted, vlit_vertex_range range, vlit_location *colors);

/* Makes room for one vlit_ranges_add. */
vlit_result vlit_ranges_reserve(vlit_ranges *ranges, const vlit_allocator *allocator,
                                vlit_error *error);
/* Under the current state, which `wanted` has the layouts of. */
void vlit_ranges_add(vlit_ranges *ranges, const vlit_history *history, const vlit_wanted *wanted,
                     const vlit_location *start, const vlit_lit_range *lit);

void vlit_ranges_reset(vlit_ranges *ranges);
void vlit_ranges_release(vlit_ranges *ranges, const vlit_allocator *allocator);

#endif
