/* The tree of spheres over a list's local lights, which kernel/culling.glsl walks. */
#ifndef VLIT_VULKAN_RECORD_LIGHT_TREE_H
#define VLIT_VULKAN_RECORD_LIGHT_TREE_H

#include "plan/matrix.h"
#include "vulkan/record/light_set.h"
#include "vulkan/record/table.h"

enum {
    VLIT_UNSORTED_LIGHTS = 4 * VLIT_BRANCHES /* testing so many costs a block less than a tree */
};

/* In uvec4s, at most. */
static inline uint32_t vlit_tree_size(uint32_t lights)
{
    return VLIT_LEVEL_OFFSET(VLIT_LEVELS - 1, lights) + (lights >> 3 * VLIT_BRANCH_BITS) + 1;
}

/* `data` is the set's. The first appends a tree that has the lights in the list's order, and whose
 * nodes reach everywhere. The second makes room for the device to sort the set's list. */
void vlit_tree_add_unsorted(vlit_light_set *set, vlit_uvec4 *data, vlit_light_list *list);
void vlit_tree_plan_sorted(vlit_light_set *set, const vlit_uvec4 *data, const vlit_matrix *view);

static inline bool vlit_set_is_sorted(const vlit_light_set *set)
{
    return set->device_size > set->size;
}

/* The dispatches that sort a set where it has been placed. If it is `shared`, they first wait for
 * the calls that read it before. */
vlit_result vlit_tree_record(vlit_table *table, const vlit_light_set *set, bool shared,
                             vlit_error *error);

#endif
