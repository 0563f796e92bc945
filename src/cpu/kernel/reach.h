/* The last step of culling: finding which of a tile's groups each gathered light reaches. Here each
 * lane holds one group's box, so a single SIMD test covers the whole tile. */
#ifndef VLIT_CPU_KERNEL_REACH_H
#define VLIT_CPU_KERNEL_REACH_H

#include "cpu/kernel/formats.h"
#include "cpu/kernel/lights.h"

#include <string.h>

_Static_assert(VLIT_TILE_GROUPS == VLIT_GROUP_VERTICES, "a row has a lane for each group");

/* Finds each group's minimum and maximum along one axis. `row` is that axis in the first group. */
static void bound_axis(const vlit_row *row, vlit_row *min, vlit_row *max)
{
    const size_t stride = VLIT_WORKING_ROWS * sizeof *row;
    for (size_t group = 0; group < VLIT_TILE_GROUPS; group += LANES) {
        simd low = simd_splat(FLT_MAX);
        simd high = simd_splat(-FLT_MAX);
        for (size_t lane = 0; lane < VLIT_GROUP_VERTICES; lane += 4) {
            simd values[4];
            simd_load_transposed((const uint8_t *)row + group * stride + lane * sizeof(float),
                                 stride, values);
            UNROLLED
            for (size_t i = 0; i < 4; i++) {
                low = simd_minimum(values[i], low);
                high = simd_maximum(values[i], high);
            }
        }
        simd_store(&min->lanes[group], low);
        simd_store(&max->lanes[group], high);
    }
}

/* Stores one batch's positions for bound_groups, in the rows of the sums, which are not in use yet.
 * A position that is not finite becomes NaN, which the minimum and maximum ignore. */
VLIT_INLINE void store_for_bounding(vlit_row *groups, vec3 position)
{
    const batch poison = poison_vec3(splat(0), position);
    store_vec3(rows_from(groups, VLIT_WORKING_ROWS), ROW_SUMS,
               sum(position, (vec3){poison, poison, poison}));
}

/* Bounds each of the tile's first `groups` groups, and returns the box around them all. */
static vlit_box bound_groups(vlit_workspace *space, size_t groups, vlit_tile_bounds *bounds)
{
    for (size_t group = groups; group < VLIT_TILE_GROUPS; group++)
        memset(&space->groups[group][ROW_SUMS], 0xff, 3 * sizeof(vlit_row)); /* NaN */

    float min[3] = {FLT_MAX, FLT_MAX, FLT_MAX};
    float max[3] = {-FLT_MAX, -FLT_MAX, -FLT_MAX};
    for (size_t a = 0; a < 3; a++) {
        bound_axis(&space->groups[0][ROW_SUMS + a], &bounds->min[a], &bounds->max[a]);
        float low[VLIT_TILE_GROUPS];
        float high[VLIT_TILE_GROUPS];
        memcpy(low, &bounds->min[a], sizeof low);
        memcpy(high, &bounds->max[a], sizeof high);
        for (size_t group = 0; group < VLIT_TILE_GROUPS; group++) {
            min[a] = VLIT_MIN(min[a], low[group]);
            max[a] = VLIT_MAX(max[a], high[group]);
        }
    }
    return (vlit_box){{min[0], min[1], min[2]}, {max[0], max[1], max[2]}};
}

/* Bounds the positions as they were given, in object space. */
static vlit_box bound_inputs(vlit_workspace *space, const vlit_layout *layout, vlit_row *inputs,
                             size_t groups, vlit_tile_bounds *bounds)
{
    for (size_t group = 0; group < groups; group += BATCH_GROUPS) {
        const batch_rows positions = decode_vec3(
            layout, VLIT_POSITION, inputs + group * layout->rows, space->decoded[VLIT_POSITION]);
        store_for_bounding(space->groups[group], load_vec3(positions, 0));
    }
    return bound_groups(space, groups, bounds);
}

/* Bounds the positions after blending or tweening, in camera space. */
static vlit_box bound_prepared(vlit_workspace *space, size_t groups, vlit_tile_bounds *bounds)
{
    for (size_t group = 0; group < groups; group += BATCH_GROUPS) {
        const batch_rows at = rows_from(space->groups[group], VLIT_WORKING_ROWS);
        store_for_bounding(space->groups[group], load_vec3(at, ROW_P));
    }
    return bound_groups(space, groups, bounds);
}

/* The groups' boxes, in the space in which the culler tests lights. */
typedef struct frame_boxes {
    simd center[3][GROUP_VECTORS], half[3][GROUP_VECTORS];
    uint32_t occupied; /* a bit for each box that is not empty */
} frame_boxes;

VLIT_INLINE simd simd_magnitude(simd a)
{
    return simd_bits_and(a, simd_splat_bits(~SIGN_BIT));
}

/* Transforms register i of the boxes as transform_box in culler.c does, with the same slack. */
VLIT_INLINE void move_boxes(const vlit_culler *culler, const vlit_tile_bounds *bounds, size_t i,
                            frame_boxes *boxes)
{
    simd center[3];
    simd half[3];
    simd size = simd_splat(culler->magnitude[3]);
    for (size_t a = 0; a < 3; a++) {
        const simd low =
            simd_multiply(simd_load(&bounds->min[a].lanes[i * LANES]), simd_splat(0.5F));
        const simd high =
            simd_multiply(simd_load(&bounds->max[a].lanes[i * LANES]), simd_splat(0.5F));
        center[a] = simd_add(high, low);
        half[a] = simd_subtract(high, low);
        size = simd_multiply_add(simd_splat(culler->magnitude[a]),
                                 simd_add(simd_magnitude(center[a]), half[a]), size);
    }
    boxes->occupied |= simd_mask_bits(simd_at_most(simd_splat(0), half[0])) << i * LANES;
    const simd_mask bounded = simd_less(size, simd_splat(VLIT_CULL_LARGEST));
    for (size_t to = 0; to < 3; to++) {
        const float *axis = culler->to_frame[to];
        simd middle = simd_splat(axis[3]);
        simd extent = simd_multiply(size, simd_splat(VLIT_CULL_SLACK));
        for (size_t a = 0; a < 3; a++) {
            middle = simd_multiply_add(simd_splat(axis[a]), center[a], middle);
            extent = simd_multiply_add(simd_splat(fabsf(axis[a])), half[a], extent);
        }
        boxes->center[to][i] = simd_keep(bounded, middle);
        boxes->half[to][i] = simd_choose(bounded, extent, simd_splat(INFINITY));
    }
}

VLIT_INLINE simd_mask reaches(const vlit_culler *culler, uint32_t light, const frame_boxes *boxes,
                              size_t i)
{
    simd squared = simd_splat(0);
    UNROLLED
    for (size_t a = 0; a < 3; a++) {
        const simd apart = simd_subtract(simd_splat(culler->center[a][light]), boxes->center[a][i]);
        const simd gap =
            simd_maximum(simd_subtract(simd_magnitude(apart), boxes->half[a][i]), simd_splat(0));
        squared = simd_multiply_add(gap, gap, squared);
    }
    return simd_at_most(squared, simd_splat(culler->radius_squared[light]));
}

/* The lights that reach a tile. Their list is the workspace's `reaching`. */
typedef struct tile_lights {
    uint32_t count;
    uint32_t groups;                         /* a bit for each group that has vertices to light */
    uint32_t light_counts[VLIT_TILE_GROUPS]; /* how many lights reach each group */
} tile_lights;

/* Keeps the gathered lights that reach any of the `wanted` groups. */
static void select_lights(vlit_workspace *space, const vlit_tile_bounds *bounds, uint32_t wanted,
                          tile_lights *found)
{
    const vlit_culler culler = space->culler;
    frame_boxes boxes = {.occupied = 0};
    simd light_counts[GROUP_VECTORS];
    for (size_t i = 0; i < GROUP_VECTORS; i++) {
        move_boxes(&culler, bounds, i, &boxes);
        light_counts[i] = simd_splat_bits(0U);
    }
    wanted &= boxes.occupied;

    vlit_reaching *reaching = space->reaching.items;
    uint32_t count = 0;
    for (uint32_t light = 0; light < culler.count; light++) {
        uint32_t groups = 0;
        UNROLLED
        for (size_t i = 0; i < GROUP_VECTORS; i++) {
            const simd_mask reached = reaches(&culler, light, &boxes, i);
            groups |= simd_mask_bits(reached) << i * LANES;
            light_counts[i] =
                simd_bits_add(light_counts[i], simd_keep(reached, simd_splat_bits(1U)));
        }
        reaching[count] = (vlit_reaching){culler.numbers[light], groups & wanted};
        count += (groups & wanted) != 0;
    }
    found->count = count;
    found->groups = wanted;
    for (size_t i = 0; i < GROUP_VECTORS; i++)
        simd_store(&found->light_counts[i * LANES], light_counts[i]);
}

/* Takes the place of select_lights when culling is off. */
static void select_all_lights(vlit_workspace *space, uint32_t wanted, tile_lights *found)
{
    found->count = space->culler.count;
    found->groups = wanted;
    for (uint32_t light = 0; light < found->count; light++)
        space->reaching.items[light] = (vlit_reaching){space->culler.numbers[light], wanted};
    for (size_t group = 0; group < VLIT_TILE_GROUPS; group++)
        found->light_counts[group] = found->count;
}

#endif
