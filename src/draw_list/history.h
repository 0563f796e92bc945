/* The states that a frame's draws were added under, kept to tell when one comes again. Most changes
 * are of the world matrix alone, so the rest is stored and hashed apart from it. */
#ifndef VLIT_DRAW_LIST_HISTORY_H
#define VLIT_DRAW_LIST_HISTORY_H

#include "draw_list/streams.h"

/* All that decides the colours but the world matrix and the vertices themselves. */
typedef struct vlit_shading {
    vlit_element elements[VLIT_INPUTS];
    vlit_material material;
    uint64_t mesh;   /* its address */
    uint32_t lights; /* counts the changes of lights, view and dialect */
    uint32_t extras; /* differs for each pose and each list of own lights; 0 without either */
    vlit_state state;
} vlit_shading;

typedef struct vlit_listed_state {
    float world[16];
    uint32_t shading;
} vlit_listed_state;

/* Zero is empty. The last state is the current one. */
typedef struct vlit_history {
    VLIT_ARRAY(vlit_shading) shadings;
    VLIT_ARRAY(vlit_listed_state) states;
    uint64_t shading_hash, hash; /* of the current ones */
} vlit_history;

static inline uint64_t vlit_hash_step(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ hash >> 32;
}

/* With a null `shading`, the current one stays. */
vlit_result vlit_history_add(vlit_history *history, const vlit_allocator *allocator,
                             const vlit_shading *shading, const float world[16], vlit_error *error);
bool vlit_history_is_current(const vlit_history *history, uint32_t index);
void vlit_history_release(vlit_history *history, const vlit_allocator *allocator);

#endif
