/* States: all that kernels need of a draw but where its vertices are, converted on the host. */
#ifndef VLIT_VULKAN_RECORD_STATES_H
#define VLIT_VULKAN_RECORD_STATES_H

#include "vulkan/record/groups.h"
#include "vulkan/record/light_lists.h"
#include "vulkan/record/palettes.h"

typedef struct vlit_stored_state {
    vlit_state_record record;
    uint32_t palette, extras; /* or VLIT_NO_INDEX */
    vlit_cached written;
} vlit_stored_state;

/* Zero is empty; it keeps its memory from one use to the next. */
typedef struct vlit_states {
    VLIT_ARRAY(vlit_stored_state) all;
    VLIT_ARRAY(vlit_extras) extras;
    vlit_light_lists lights;
    vlit_palettes palettes;
} vlit_states;

/* What grouping needs to know of a state. */
typedef struct vlit_added_state {
    uint32_t index;
    vlit_draw_lights lights;
    vlit_exact_lights exact;
    bool culled, rigid;
    const vlit_buffer *matrices; /* if the device makes its bones */
    uint32_t palette_bytes;
} vlit_added_state;

/* The job's long list of lights stays. */
void vlit_states_forget(vlit_states *states);
void vlit_states_release(vlit_states *states, const vlit_allocator *allocator);

/* Under the lights that `states->lights` was last given. With `recorded`, a pose's `matrix_buffer`
 * wins over its `matrices`. */
vlit_result vlit_states_add(vlit_states *states, const vlit_draw *draw, uint64_t vertex_count,
                            bool recorded, vlit_added_state *added, vlit_error *error);

/* Whether the world matrix reaches no more of an added state than its own two matrices. */
static inline bool vlit_states_can_move(const vlit_states *states, const vlit_added_state *added)
{
    const vlit_stored_state *state = &states->all.items[added->index];
    return state->palette == VLIT_NO_INDEX && state->extras == VLIT_NO_INDEX && !added->exact.known;
}

/* Adds a copy of such a state under the draw's world matrix, and makes `added` that copy. */
vlit_result vlit_states_add_moved(vlit_states *states, const vlit_draw *draw,
                                  vlit_added_state *added, vlit_error *error);

/* As bytes, but for the padding. */
bool vlit_same_switches(const vlit_state *a, const vlit_state *b);
/* Whether two draws of one job differ only in where their vertices and outputs are, and how many.
 * Posed draws never count as the same. */
bool vlit_same_state(const vlit_draw *a, const vlit_draw *b);

#endif
