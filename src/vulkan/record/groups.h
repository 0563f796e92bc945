/* Groups: the ranges that can share a dispatch. */
#ifndef VLIT_VULKAN_RECORD_GROUPS_H
#define VLIT_VULKAN_RECORD_GROUPS_H

#include "vulkan/kernel/records.h"
#include "vulkan/kernel/variant.h"
#include "vulkan/memory/buffer.h"

#include <string.h>

/* A draw's vertex count puts it in one of these. Only lavapipe tells the first two apart. */
typedef enum vlit_size_class {
    VLIT_TINY_DRAW,
    VLIT_SMALL_DRAW,
    VLIT_LARGE_DRAW,
    VLIT_SIZE_CLASSES
} vlit_size_class;

enum {
    VLIT_SMALL_VERTICES = VLIT_WORKGROUP_SIZE,
    VLIT_LARGE_VERTICES = 16384 /* so many repay a dispatch and a pipeline of their own */
};

/* What the ranges of a group have in common. It is compared as bytes, so it has no padding. */
typedef struct vlit_group_key {
    const vlit_buffer *buffers[VLIT_FIELDS]; /* null where no descriptor is needed */
    uint32_t windows[VLIT_FIELDS];
    uint32_t strides[VLIT_FIELDS];
    uint32_t first_set, long_sets; /* as in vlit_draw_lights */
    uint32_t size_class;
    vlit_variant variant; /* as far as the draw decides it: see vlit_choose */
} vlit_group_key;

/* Of a large draw on lavapipe, whose few lights can be unrolled. */
typedef struct vlit_exact_lights {
    bool known, object_space;
    uint8_t directional, point, spot;
} vlit_exact_lights;

typedef struct vlit_group {
    vlit_group_key key;
    uint32_t earlier;     /* the last group with the same hash, or VLIT_NO_INDEX */
    uint32_t first, last; /* of its ranges; the first is VLIT_NO_INDEX until there is one */
    uint64_t low[VLIT_FIELDS], high[VLIT_FIELDS]; /* the bytes that descriptors must cover */
    uint64_t vertices, vertex_lights;
    uint32_t most_vertices, most_lights; /* of any range */
    uint32_t most_listed;                /* lights, enabled or not */
    uint32_t needs;                      /* of any of its lights */
    vlit_exact_lights exact;
    bool has_matrix_buffer[2]; /* without and with a device address */
} vlit_group;

/* Zero is empty; it keeps its memory from one use to the next. */
typedef struct vlit_groups {
    VLIT_ARRAY(vlit_group) all;
    uint32_t latest[256]; /* by a hash of the key; valid if there are any */
} vlit_groups;

/* A large draw of few lights has a dispatch to itself, which needs no table of blocks. */
static inline bool vlit_is_alone(const vlit_group_key *key)
{
    return key->size_class == VLIT_LARGE_DRAW && !key->variant.culled;
}

static inline bool vlit_same_but_for_fields(const vlit_group_key *a, const vlit_group_key *b)
{
    return a->first_set == b->first_set && a->long_sets == b->long_sets &&
           a->size_class == b->size_class &&
           memcmp(&a->variant, &b->variant, sizeof a->variant) == 0;
}

/* Finds the key's group, or adds an empty one. */
vlit_result vlit_groups_find(vlit_groups *groups, const vlit_allocator *allocator,
                             const vlit_group_key *key, uint32_t *index, vlit_error *error);
/* Takes back the groups that were added after the first `count`. */
void vlit_groups_truncate(vlit_groups *groups, size_t count);

#endif
