/* What a vlit_d3d holds. */
#ifndef VLIT_D3D_STATE_H
#define VLIT_D3D_STATE_H

#include "model/host.h"

#include <vlit/d3d.h>

#include <string.h>

enum {
    VLIT_D3D_RENDER_STATES = 256,
    VLIT_D3D_WORLDS = 256
};

/* Places in vlit_d3d_values::transforms. */
enum {
    VLIT_D3D_VIEW = 0,
    VLIT_D3D_PROJECTION = 1,
    VLIT_D3D_TEXTURE = 2,
    VLIT_D3D_WORLD = VLIT_D3D_TEXTURE + 8,
    VLIT_D3D_TRANSFORMS = VLIT_D3D_WORLD + VLIT_D3D_WORLDS
};

/* The part of the state that owns no memory. */
typedef struct vlit_d3d_values {
    uint32_t render_states[VLIT_D3D_RENDER_STATES];
    float transforms[VLIT_D3D_TRANSFORMS][16];
    vlit_d3d_material material;
    vlit_d3d_viewport viewport;
} vlit_d3d_values;

typedef struct vlit_d3d_given_light {
    uint32_t index;
    vlit_d3d_light light;
    bool enabled;
    bool effective; /* false if it gives no light even when it is on */
} vlit_d3d_given_light;

/* The lights lie densely, so that a job can point at them. A hash table finds them by index. */
typedef struct vlit_d3d_lights {
    vlit_light *items; /* valid ones with the same effect; one allocation holds all three */
    vlit_d3d_given_light *given; /* as the caller set each item */
    uint32_t *table;             /* 2 * capacity entries: an item's place plus one, or 0 for none */
    size_t count, capacity;
} vlit_d3d_lights;

typedef enum vlit_d3d_setter {
    VLIT_D3D_SET_RENDER_STATE,
    VLIT_D3D_SET_TRANSFORM,
    VLIT_D3D_SET_MATERIAL,
    VLIT_D3D_SET_VIEWPORT,
    VLIT_D3D_SET_LIGHT,
    VLIT_D3D_LIGHT_ENABLE
} vlit_d3d_setter;

/* One recorded call. */
typedef struct vlit_d3d_call {
    vlit_d3d_setter setter;
    uint32_t index; /* of the state, the transform or the light */
    union {
        uint32_t value;
        float matrix[16];
        vlit_d3d_material material;
        vlit_d3d_viewport viewport;
        vlit_d3d_light light;
        bool enable;
    };
} vlit_d3d_call;

struct vlit_d3d_block {
    vlit_allocator allocator;
    VLIT_ARRAY(vlit_d3d_call) calls;
};

/* Tells whoever keeps something made from a state whether it is still good. Two equal generations
 * give the same colours, and no state's is all zero. Only the setters write it. */
typedef struct vlit_d3d_generation {
    uint64_t owner;  /* differs for each state that was ever created, whatever its address */
    uint64_t lights; /* counts changes to the lights and the view */
    uint64_t colors; /* counts those, and every other change that can reach a colour */
} vlit_d3d_generation;

static inline bool vlit_d3d_same_lights(const vlit_d3d_generation *a, const vlit_d3d_generation *b)
{
    return a->owner == b->owner && a->lights == b->lights;
}

static inline bool vlit_d3d_same_colors(const vlit_d3d_generation *a, const vlit_d3d_generation *b)
{
    return a->owner == b->owner && a->colors == b->colors;
}

struct vlit_d3d {
    vlit_d3d_generation generation;
    uint64_t world_changes; /* how many of `generation.colors` were to a world matrix alone */
    vlit_allocator allocator;
    vlit_d3d_values values;
    vlit_d3d_lights lights;
    vlit_logger logger;
    vlit_d3d_block *recording;
};

static inline void vlit_d3d_lights_changed(vlit_d3d *d3d)
{
    d3d->generation.lights++;
    d3d->generation.colors++;
}

/* Direct3D's structs are compared as bytes, so a NaN that is set again is no change. */
static inline bool vlit_d3d_same_bytes(const void *a, const void *b, size_t size)
{
    return memcmp(a, b, size) == 0;
}

/* As Windows takes it: a range of depth that is empty or reversed is 0.001 deep. */
static inline float vlit_d3d_max_z(const vlit_d3d_viewport *viewport)
{
    return viewport->MaxZ > viewport->MinZ ? viewport->MaxZ : viewport->MinZ + 0.001F;
}

#define VLIT_D3D_WARN(d3d, ...) vlit_log(&(d3d)->logger, VLIT_LOG_WARNING, __VA_ARGS__)

/* Adds a call, with `size` bytes of its argument, to the block that is being recorded. */
static inline vlit_result vlit_d3d_record(vlit_d3d_block *block, vlit_d3d_setter setter,
                                          uint32_t index, const void *argument, size_t size,
                                          vlit_error *error)
{
    VLIT_TRY(VLIT_RESERVE(&block->allocator, &block->calls, block->calls.count + 1, error));
    vlit_d3d_call *call = &block->calls.items[block->calls.count++];
    *call = (vlit_d3d_call){setter, index};
    memcpy(&call->light, argument, size);
    return VLIT_OK;
}

static inline float vlit_d3d_float_from(uint32_t bits)
{
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

void vlit_d3d_render_states_reset(uint32_t states[VLIT_D3D_RENDER_STATES]);
vlit_state vlit_d3d_render_states_translate(const vlit_d3d_values *values);

/* What enabling an index that was never set makes. */
extern const vlit_d3d_light vlit_d3d_implied_light;
/* Null if it does not exist. */
const vlit_d3d_given_light *vlit_d3d_lights_find(const vlit_d3d_lights *lights, uint32_t index);
vlit_result vlit_d3d_lights_reserve(const vlit_allocator *allocator, vlit_d3d_lights *lights,
                                    size_t wanted, vlit_error *error);
bool vlit_d3d_lights_equal(const vlit_d3d_lights *a, const vlit_d3d_lights *b);
vlit_result vlit_d3d_lights_copy(const vlit_allocator *allocator, vlit_d3d_lights *to,
                                 const vlit_d3d_lights *from, vlit_error *error);

static inline void vlit_d3d_block_release(vlit_d3d_block *block)
{
    if (!block)
        return;
    const vlit_allocator allocator = block->allocator;
    vlit_release(&allocator, block->calls.items);
    vlit_release(&allocator, block);
}

/* `product` may be either factor. */
void vlit_d3d_matrix_multiply(const float left[16], const float right[16], float product[16]);

#endif
