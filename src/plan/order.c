#include "plan/order.h"

#include "model/format.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    LEAF = 16
};

typedef vlit_order_point point;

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
    float min[3] = {FLT_MAX, FLT_MAX, FLT_MAX};
    float max[3] = {-FLT_MAX, -FLT_MAX, -FLT_MAX};
    const size_t step = count / 64 | 1;
    for (size_t i = 0; i < count; i += step) {
        for (int a = 0; a < 3; a++) {
            min[a] = VLIT_MIN(min[a], points[i].at[a]);
            max[a] = VLIT_MAX(max[a], points[i].at[a]);
        }
    }
    int longest = 0;
    for (int a = 1; a < 3; a++) {
        if (max[a] - min[a] > max[longest] - min[longest])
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

/* One that is not finite is sorted as if it were at the origin. */
static point read_point(vlit_format format, const uint8_t *element, uint32_t vertex)
{
    float at[4];
    if (format == VLIT_FORMAT_FLOAT3 || format == VLIT_FORMAT_FLOAT4)
        memcpy(at, element, 3 * sizeof *at);
    else
        vlit_format_read(format, element, at);
    return isfinite(at[0] * 0 + at[1] * 0 + at[2] * 0) ? (point){{at[0], at[1], at[2]}, vertex}
                                                       : (point){.vertex = vertex};
}

void vlit_spatial_order_with(vlit_order_point *points, const vlit_attribute *position,
                             uint64_t first, uint32_t count, uint32_t *order)
{
    for (uint32_t i = 0; i < count; i++)
        points[i] = read_point(position->format, vlit_attribute_address(position, first + i), i);
    sort_spatially(points, count);
    for (uint32_t i = 0; i < count; i++)
        order[i] = points[i].vertex;
}

vlit_result vlit_spatial_order(const vlit_allocator *allocator, const vlit_attribute *position,
                               uint64_t first, uint32_t count, uint32_t *order, vlit_error *error)
{
    point *points = vlit_allocate(allocator, count, sizeof *points, error);
    if (!points)
        return VLIT_ERROR_MEMORY;
    vlit_spatial_order_with(points, position, first, count, order);
    vlit_release(allocator, points);
    return VLIT_OK;
}
