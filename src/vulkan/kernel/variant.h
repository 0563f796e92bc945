/* A variant is the value of every specialization constant: a byte each, at the offset of its id. */
#ifndef VLIT_VULKAN_KERNEL_VARIANT_H
#define VLIT_VULKAN_KERNEL_VARIANT_H

#include "kernel/layout.h"

#include <stdbool.h>

/* For all but the lighting kernel, only `kernel` and `inputs_by_address` are set. */
typedef struct vlit_variant {
    vlit_model model;
    VLIT_VARIANT(VLIT_BYTE)

    VLIT_LAVAPIPE_VARIANT(VLIT_BYTE)
    union {
        struct {
            VLIT_LAVAPIPE_WORDS(VLIT_BYTE)
        };
        uint8_t vertex_words[VLIT_INPUTS];
    };
    uint8_t lanes, vectors;   /* of a round */
    uint8_t workgroup_blocks; /* each has a vector of its own */
} vlit_variant;

#define VLIT_HAS_ID(type, name, id) _Static_assert(offsetof(vlit_variant, name) == (id), #name);
VLIT_VARIANT(VLIT_HAS_ID)
VLIT_LAVAPIPE_VARIANT(VLIT_HAS_ID)
VLIT_LAVAPIPE_WORDS(VLIT_HAS_ID)
VLIT_HAS_ID(uint, lanes, VLIT_ID_LANES)
VLIT_HAS_ID(uint, vectors, VLIT_ID_VECTORS)
VLIT_HAS_ID(uint, workgroup_blocks, VLIT_ID_WORKGROUP_BLOCKS)
_Static_assert(sizeof(vlit_variant) == VLIT_IDS, "a byte for each id");

/* Variants that give the same bytes, the fastest first. The last is the general one, which takes
 * any lights of its class. Only lavapipe has others. */
typedef struct vlit_choice {
    vlit_variant variants[3];
    uint32_t count;
} vlit_choice;

static inline bool vlit_variant_has_addresses(const vlit_variant *variant)
{
    return variant->inputs_by_address || variant->outputs_by_address;
}

static inline bool vlit_variant_is_ubershader(const vlit_variant *variant)
{
    return variant->model.lit == VLIT_DYNAMIC;
}

/* The variant that can light any draw, since it reads all its choices at run time. `lanes` is the
 * device's. */
vlit_variant vlit_ubershader(uint32_t lanes, bool addresses);

enum {
    VLIT_VARIANT_NAME_SIZE = 80
};

/* For debuggers, such as "vlit lighting, culled, carried". */
void vlit_variant_name(const vlit_variant *variant, char name[VLIT_VARIANT_NAME_SIZE]);

#endif
