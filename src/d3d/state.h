/* What a vlit_d3d holds. */
#ifndef VLIT_D3D_STATE_H
#define VLIT_D3D_STATE_H

#include "model/host.h"

#include <vlit/d3d.h>

enum {
    VLIT_D3D_RENDER_STATES = 210
};

/* Places in vlit_d3d_values::transforms. */
enum {
    VLIT_D3D_VIEW = 0,
    VLIT_D3D_PROJECTION = 1,
    VLIT_D3D_TEXTURE = 2,
    VLIT_D3D_WORLD = VLIT_D3D_TEXTURE + 8,
    VLIT_D3D_TRANSFORMS = VLIT_D3D_WORLD + 256
};

/* The part of the state that owns no memory. */
typedef struct vlit_d3d_values {
    uint32_t render_states[VLIT_D3D_RENDER_STATES];
    float transforms[VLIT_D3D_TRANSFORMS][16];
    vlit_d3d_material material;
    vlit_d3d_viewport viewport;
} vlit_d3d_values;

/* The lights lie densely, so that a job can point at them. A hash table finds them by index. */
typedef struct vlit_d3d_lights {
    vlit_light *items; /* one allocation holds the three arrays */
    uint32_t *indices; /* the caller's, for each item */
    uint32_t *table;   /* 2 * capacity entries: an item's place plus one, or 0 for none */
    size_t count, capacity;
} vlit_d3d_lights;

struct vlit_d3d {
    vlit_allocator allocator;
    vlit_d3d_values values;
    vlit_d3d_lights lights;
};

void vlit_d3d_render_states_reset(uint32_t states[VLIT_D3D_RENDER_STATES]);
vlit_state vlit_d3d_render_states_translate(const uint32_t states[VLIT_D3D_RENDER_STATES]);

vlit_result vlit_d3d_lights_copy(const vlit_allocator *allocator, vlit_d3d_lights *to,
                                 const vlit_d3d_lights *from, vlit_error *error);

/* `product` may be either factor. */
void vlit_d3d_matrix_multiply(const float left[16], const float right[16], float product[16]);

#endif
