/* What a vlit_draw_list holds. A draw passes through these steps, and stops at the first that
 * has its colours:
 *
 *   from_d3d.c, from_structs.c   compare its state with the last draw's, and take it if it differs
 *   streams.h                    find its vertices on the device, or copy them there
 *   add.h                        lengthen the open range, if it continues or overlaps that
 *   ranges.h                     look for an earlier range that holds it
 *   add.c                        give it colours of its own, and open a range in the batch
 *
 * frames.c then hands the batch to the recorder that vlit_frame_record uses. */
#ifndef VLIT_DRAW_LIST_LIST_H
#define VLIT_DRAW_LIST_LIST_H

#include "d3d/layout.h"
#include "draw_list/ranges.h"
#include "vulkan/context.h"

/* One frame in flight. */
typedef struct vlit_list_frame {
    vlit_frame *tables; /* null until its index is first used */
    vlit_linear colors, copies;
} vlit_list_frame;

/* The last range of the batch, whose colours are the last that were allocated. */
typedef struct vlit_open_range {
    vlit_lit_range lit; /* its count is 0 if none is open */
    uint32_t batched;   /* the count that the batch knows of */
    uint32_t most;      /* what the count may grow to; 0 until a draw asks */
    bool reusable;
    vlit_location start[VLIT_INPUTS];
} vlit_open_range;

typedef enum vlit_origin {
    VLIT_FROM_NOTHING,
    VLIT_FROM_D3D,
    VLIT_FROM_STRUCTS
} vlit_origin;

/* How a vlit_d3d_input lays vertices out, without where they are. */
typedef struct vlit_d3d_shape {
    uint32_t fvf, stride;
    uint32_t element_count; /* 0 for an FVF code */
    uint32_t named, bound;  /* a bit for each stream that an element names; those that are bound */
    uint32_t strides[VLIT_MAX_STREAMS];
    uint32_t sizes[VLIT_MAX_STREAMS]; /* up to the end of the last element */
    vlit_d3d_element elements[VLIT_D3D_MOST_ELEMENTS + 1];
    vlit_d3d_layout layout;
} vlit_d3d_shape;

/* What the current state was made from, if by vlit_draw_list_add_d3d. */
typedef struct vlit_from_d3d {
    vlit_d3d_generation generation, lights_generation;
    uint64_t world_changes;
    uint32_t stream_count;             /* with those that the kernel does not read */
    uint8_t streams[VLIT_MAX_STREAMS]; /* Direct3D's number for each */
    vlit_d3d_shape shape;
    vlit_d3d_pose pose;
} vlit_from_d3d;

/* Copies of what the plain structs point to. */
typedef struct vlit_from_structs {
    vlit_job job;
    VLIT_ARRAY(vlit_light) lights;
    VLIT_ARRAY(uint32_t) light_indices;
    VLIT_ARRAY(float) matrices;
    vlit_pose pose;
    vlit_pose_attributes pose_attributes;
} vlit_from_structs;

struct vlit_draw_list {
    vlit_vulkan *vulkan;
    vlit_list_frame *frame; /* null outside a frame */
    vlit_format format;
    bool diffuse_only;

    /* The current state. Its draw's outputs have only their formats. */
    vlit_origin state_from, lights_from;
    vlit_draw draw;
    vlit_shading shading;
    uint32_t used;        /* a bit for each attribute that lighting reads */
    uint32_t extras_made; /* the last of vlit_shading::extras */

    vlit_wanted wanted;
    vlit_open_range open;
    vlit_field fields[VLIT_FIELDS];
    vlit_constant_copy constants[VLIT_MAX_STREAMS];

    vlit_history history;
    vlit_ranges ranges;
    vlit_batch batch;
    vlit_from_structs structs;
    vlit_from_d3d d3d;
    vlit_list_frame frames[VLIT_MAX_FRAMES_IN_FLIGHT];
    vlit_list_frame level; /* stands in for a frame while pipelines are prepared */
};

static inline vlit_result vlit_list_check_frame(const vlit_draw_list *list, vlit_error *error)
{
    VLIT_REQUIRE(list, error);
    return list->frame ? VLIT_OK
                       : INVALID("the draw list is in no frame; call vlit_draw_list_begin first");
}

#endif
