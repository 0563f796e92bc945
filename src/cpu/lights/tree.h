/* A bounding volume hierarchy over the lights' ranges, built anew for each job. The lights are
 * sorted along a Morton curve, and each eight neighbours get a box, as in "Clustered Deferred and
 * Forward Shading" (Olsson, Billeter and Assarsson, 2012). */
#ifndef VLIT_CPU_LIGHTS_TREE_H
#define VLIT_CPU_LIGHTS_TREE_H

#include "model/host.h"
#include "plan/records.h"

enum {
    VLIT_TREE_WIDTH = 8,
    VLIT_TREE_LEVELS = 11
};

/* A light's bounding sphere in camera space, widened to cover float rounding. */
typedef struct vlit_reach {
    float center[3], radius;
} vlit_reach;

vlit_reach vlit_light_reach(const vlit_plan_light *light);

/* The boxes of a node's children, as a structure of arrays so that one SIMD test covers them
 * all. */
typedef struct vlit_tree_node {
    float min[3][VLIT_TREE_WIDTH], max[3][VLIT_TREE_WIDTH];
} vlit_tree_node;

typedef struct vlit_tree {
    uint32_t count, levels;
    size_t level_start[VLIT_TREE_LEVELS]; /* in `nodes`; level 0's children are leaves */
    VLIT_ARRAY(vlit_tree_node) nodes;
    VLIT_ARRAY(vlit_reach) reaches; /* in the tree's order; a second half is for sorting */
    VLIT_ARRAY(uint32_t) numbers;   /* in the tree's order */
    VLIT_ARRAY(uint64_t) keys;
} vlit_tree;

vlit_result vlit_tree_build(vlit_tree *tree, const vlit_allocator *allocator,
                            const vlit_plan_light *lights, const uint32_t *numbers, uint32_t count,
                            vlit_error *error);
void vlit_tree_release(vlit_tree *tree, const vlit_allocator *allocator);

/* What a query looks for: the camera-space points that are inside a box, and also between three
 * pairs of planes. The planes are the sides of the rotated box that the first box encloses. */
typedef struct vlit_region {
    float min[3], max[3];
    float normals[3][3], low[3], high[3];
} vlit_region;

/* Finds the leaves that meet the region, and writes the indices of all their lights to `found`, for
 * the caller to test one by one. They index `reaches` and `numbers`, and ascend. `found` must have
 * room for all the lights. */
uint32_t vlit_tree_query(const vlit_tree *tree, const vlit_region *region, uint32_t *found);

#endif
