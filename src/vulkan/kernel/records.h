/* The records of layout.h as C structs. */
#ifndef VLIT_VULKAN_KERNEL_RECORDS_H
#define VLIT_VULKAN_KERNEL_RECORDS_H

#include "kernel/layout.h"
#include "model/host.h"

VLIT_RECORD(vlit_light_list, VLIT_LIGHT_LIST, VLIT_LIGHT_LIST_SIZE);

typedef float vlit_glsl_mat3x4[3][4], vlit_glsl_mat4[4][4];
typedef uint32_t vlit_glsl_field_words[VLIT_FIELDS];
typedef uint64_t vlit_glsl_field_addresses[VLIT_FIELDS];
typedef vlit_light_list vlit_glsl_light_list;

VLIT_RECORD(vlit_extras, VLIT_EXTRAS, VLIT_EXTRAS_SIZE);
VLIT_RECORD(vlit_range, VLIT_RANGE, VLIT_RANGE_SIZE);
VLIT_RECORD(vlit_block, VLIT_BLOCK, 1);
VLIT_RECORD(vlit_header, VLIT_HEADER, VLIT_HEADER_SIZE);
VLIT_RECORD(vlit_tree_header, VLIT_TREE_HEADER, VLIT_TREE_HEADER_SIZE);
VLIT_RECORD(vlit_palette_header, VLIT_PALETTE_HEADER, 1);
VLIT_RECORD(vlit_palette_record, VLIT_PALETTE, VLIT_PALETTE_SIZE);

typedef struct vlit_state_record {
    vlit_light_list lights;
    vlit_constants constants;
    vlit_model model;
} vlit_state_record;

typedef struct vlit_uvec4 {
    uint32_t words[4];
} vlit_uvec4;

typedef VLIT_ARRAY(vlit_uvec4) vlit_uvec4s;

enum {
    VLIT_NO_INDEX = INT32_MAX
};

#endif
