#include "plan/blocks.h"

#include "model/format.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    LEAF = 16,
    NOWHERE_BIT = 31
};

typedef struct point {
    float at[3];
    uint32_t vertex; /* with NOWHERE_BIT if its position is not finite */
} point;

typedef struct bounds {
    float min[3], max[3];
} bounds;

static const bounds NOTHING = {{FLT_MAX, FLT_MAX, FLT_MAX}, {-FLT_MAX, -FLT_MAX, -FLT_MAX}};

static inline void include(bounds *box, const float at[3])
{
    for (int a = 0; a < 3; a++) {
        box->min[a] = VLIT_MIN(box->min[a], at[a]);
        box->max[a] = VLIT_MAX(box->max[a], at[a]);
    }
}

static vlit_box box_from(bounds box)
{
    return (vlit_box){{box.min[0], box.min[1], box.min[2]}, {box.max[0], box.max[1], box.max[2]}};
}

static inline bool read_position(vlit_format format, const uint8_t *element, float at[4])
{
    if (format == VLIT_FORMAT_FLOAT3 || format == VLIT_FORMAT_FLOAT4)
        memcpy(at, element, 3 * sizeof *at);
    else
        vlit_format_read(format, element, at);
    return isfinite(at[0] * 0 + at[1] * 0 + at[2] * 0);
}

vlit_box vlit_box_around(const vlit_attribute *position, uint64_t first, size_t count)
{
    const uint8_t *elements = vlit_attribute_address(position, first);
    const size_t stride = vlit_stride(position->stride, position->format);
    bounds box = NOTHING;
    for (size_t i = 0; i < count; i++) {
        float at[4];
        if (read_position(position->format, elements + i * stride, at))
            include(&box, at);
    }
    return box_from(box);
}

vlit_box vlit_box_union(const vlit_box *boxes, size_t count)
{
    bounds all = NOTHING;
    for (size_t i = 0; i < count; i++) {
        const vlit_box *box = &boxes[i];
        if (box->min.x <= box->max.x) {
            include(&all, (const float[]){box->min.x, box->min.y, box->min.z});
            include(&all, (const float[]){box->max.x, box->max.y, box->max.z});
        }
    }
    return box_from(all);
}

/* Moves the points below the pivot to the front, without a branch, and counts them. */
static size_t partition(point *points, size_t count, int axis, float pivot)
{
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
        const point moved = points[i];
        const bool is_below = points[i].at[axis] < pivot;
        points[i] = points[below];
        points[below] = moved;
        below += is_below;
    }
    return below;
}

/* An estimate of the coordinate at `rank`, from a sample that no regular grid can fool. */
static float choose_pivot(const point *points, size_t count, int axis, size_t rank)
{
    float sample[15] = {0};
    const size_t size = count > 256 ? VLIT_COUNT(sample) : 3;
    uint64_t random = count;
    for (size_t i = 0; i < size; i++) {
        random = random * 6364136223846793005U + 1442695040888963407U;
        const float value = points[(random >> 32) * count >> 32].at[axis];
        size_t at = i;
        for (; at > 0 && sample[at - 1] > value; at--)
            sample[at] = sample[at - 1];
        sample[at] = value;
    }
    return sample[(uint64_t)rank * size / VLIT_MAX(count, 1)];
}

/* Hoare's selection: afterwards no point before `rank` lies above one from there on. */
static void split_at(point *points, size_t count, int axis, size_t rank)
{
    while (rank > 0 && rank < count) {
        const float pivot = choose_pivot(points, count, axis, rank);
        size_t below = partition(points, count, axis, pivot);
        if (below > rank) {
            count = below;
            continue;
        }
        if (below == 0) /* the pivot is the least, so take its equals instead */
            below = partition(points, count, axis, nextafterf(pivot, INFINITY));
        if (below > rank)
            return;
        points += below;
        count -= below;
        rank -= below;
    }
}

static int longest_axis(const point *points, size_t count)
{
    bounds box = NOTHING;
    const size_t step = count / 64 | 1;
    for (size_t i = 0; i < count; i += step)
        include(&box, points[i].at);
    int longest = 0;
    for (int a = 1; a < 3; a++) {
        if (box.max[a] - box.min[a] > box.max[longest] - box.min[longest])
            longest = a;
    }
    return longest;
}

static void sort_spatially(point *points, size_t count)
{
    while (count > LEAF) {
        size_t half = LEAF;
        while (2 * half < count)
            half *= 2;
        split_at(points, count, longest_axis(points, count), half);
        sort_spatially(points + half, count - half);
        count = half;
    }
}

static void bound_points(const point *points, uint32_t count, vlit_box *boxes)
{
    for (uint32_t first = 0; first < count; first += VLIT_BLOCK_VERTICES) {
        bounds box = NOTHING;
        for (uint32_t i = first; i < VLIT_MIN(first + VLIT_BLOCK_VERTICES, count); i++) {
            if (!(points[i].vertex >> NOWHERE_BIT))
                include(&box, points[i].at);
        }
        boxes[first / VLIT_BLOCK_VERTICES] = box_from(box);
    }
}

static void fill_blocks(vlit_blocks *blocks, point *points, const vlit_attribute *position,
                        uint64_t first, uint32_t count)
{
    const uint8_t *elements = vlit_attribute_address(position, first);
    const size_t stride = vlit_stride(position->stride, position->format);
    for (uint32_t i = 0; i < count; i++) {
        float at[4];
        points[i] = read_position(position->format, elements + i * stride, at)
                        ? (point){{at[0], at[1], at[2]}, i}
                        : (point){.vertex = i | 1U << NOWHERE_BIT};
    }
    bound_points(points, count, blocks->given);
    sort_spatially(points, count);
    bound_points(points, count, blocks->sorted);
    for (uint32_t i = 0; i < count; i++)
        blocks->order[i] = points[i].vertex & ~(1U << NOWHERE_BIT);
}

vlit_result vlit_blocks_build(vlit_blocks *blocks, const vlit_allocator *allocator,
                              const vlit_attribute *position, uint64_t first, uint32_t count,
                              vlit_error *error)
{
    const uint64_t boxes = vlit_divide_up(count, VLIT_BLOCK_VERTICES);
    point *points = vlit_allocate(allocator, count, sizeof *points, error);
    *blocks = (vlit_blocks){
        .given = vlit_allocate(allocator, boxes, sizeof(vlit_box), error),
        .order = vlit_allocate(allocator, count, sizeof(uint32_t), error),
        .sorted = vlit_allocate(allocator, boxes, sizeof(vlit_box), error),
    };
    const bool allocated = points && blocks->given && blocks->order && blocks->sorted;
    if (!allocated)
        vlit_blocks_release(blocks, allocator);
    else if (count > 0)
        fill_blocks(blocks, points, position, first, count);
    vlit_release(allocator, points);
    return allocated ? VLIT_OK : VLIT_ERROR_MEMORY;
}

void vlit_blocks_release(vlit_blocks *blocks, const vlit_allocator *allocator)
{
    vlit_release(allocator, blocks->given);
    vlit_release(allocator, blocks->order);
    vlit_release(allocator, blocks->sorted);
    *blocks = (vlit_blocks){0};
}
