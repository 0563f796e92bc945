/* Collects draws on the host, in the form that kernels read, and groups those that can share a
 * dispatch. A draw is a range of vertices under a state, and a run of draws stores its state once.
 *
 *   vlit_batch_reset
 *   vlit_batch_set_lights        whenever the lights, the view or the dialect change
 *     vlit_batch_set_state       whenever those or anything else but the vertices change
 *       vlit_batch_add_range     for each draw
 *
 * All arguments have been validated. A call that fails leaves the earlier ranges as they were. */
#ifndef VLIT_VULKAN_RECORD_BATCH_H
#define VLIT_VULKAN_RECORD_BATCH_H

#include "vulkan/memory/mesh.h"
#include "vulkan/record/placement.h"
#include "vulkan/record/states.h"

/* A vlit_range without its starts, so that walking a group reads little. */
typedef struct vlit_batch_range {
    uint32_t state, count, order_source, order;
    uint32_t next;         /* in its group, or VLIT_NO_INDEX */
    uint32_t state_offset; /* in the table, once it is there */
    /* With VLIT_ORDER_TABLE: the part of a mesh that it is. */
    uint32_t first_in_segment;
    vlit_segment *segment;
} vlit_batch_range;

/* The current state as draws of one size class take it, and the group that the last one joined. */
typedef struct vlit_batch_run {
    bool planned;
    bool moved; /* the world matrix has changed since */
    vlit_added_state state;
    vlit_run_placement placement;
    vlit_group_key key;
    uint32_t group; /* or VLIT_NO_INDEX, if the key has changed since */
    /* The last ones without and with highlights, which programs switch from draw to draw. They are
     * VLIT_NO_INDEX if the key's fields have changed since. */
    uint32_t recent_groups[2];
} vlit_batch_run;

/* Zero is an empty batch. It keeps its memory from one use to the next. */
typedef struct vlit_batch {
    const vlit_device *device;
    bool recorded; /* for the caller's command buffer, rather than for vlit_job_run */
    bool brief;    /* see vlit_lavapipe_is_brief */

    vlit_job job; /* without its draws */
    vlit_plan plan;
    const vlit_draw *draw;
    vlit_batch_run runs[VLIT_SIZE_CLASSES];
    vlit_size_class last_class; /* of the last range */

    vlit_states states;
    VLIT_ARRAY(vlit_batch_range) ranges;
    VLIT_ARRAY(vlit_starts) starts; /* of each range */
    vlit_groups groups;
    uint64_t vertices;
    uint64_t ordered_vertices; /* whose order goes into the table */
} vlit_batch;

/* Which of a draw's vertices a range is. */
typedef struct vlit_span {
    uint64_t count;
    uint64_t draw_count; /* of the whole draw, which chooses the pipeline; usually `count` */
    uint64_t mesh_first; /* if the state's draw has a mesh */
} vlit_span;

void vlit_batch_reset(vlit_batch *batch, const vlit_device *device, bool recorded);
/* Forgets the states and ranges. The lights stay set, and so does what the device has of them. */
void vlit_batch_forget_draws(vlit_batch *batch);
void vlit_batch_release(vlit_batch *batch, const vlit_allocator *allocator);

/* Takes the job's dialect, view and lights. Lights are converted when a range first needs them, so
 * the array must not change before the last vlit_batch_add_range under it. After a failure, call it
 * again before going on. */
vlit_result vlit_batch_set_lights(vlit_batch *batch, const vlit_job *job, vlit_error *error);

/* Takes all of the draw but where its vertices and outputs lie, and how many they are. It too is
 * read later: until the last vlit_batch_add_range under it, only those fields may change. */
static inline void vlit_batch_set_state(vlit_batch *batch, const vlit_draw *draw)
{
    batch->draw = draw;
    for (size_t i = 0; i < VLIT_SIZE_CLASSES; i++)
        batch->runs[i].planned = false;
}

/* The same, if only the world matrix of the state's draw has changed. It costs less. */
static inline void vlit_batch_move_state(vlit_batch *batch)
{
    for (size_t i = 0; i < VLIT_SIZE_CLASSES; i++)
        batch->runs[i].moved = true;
}

static inline vlit_size_class vlit_size_class_of(const vlit_batch *batch, uint64_t vertex_count)
{
    const bool tiny = batch->device->lanes && (vertex_count < VLIT_SMALL_VERTICES || batch->brief);
    return vertex_count >= VLIT_LARGE_VERTICES ? VLIT_LARGE_DRAW
           : tiny                              ? VLIT_TINY_DRAW
                                               : VLIT_SMALL_DRAW;
}

/* `fields` are of the range's first vertex. Each that the state's draw uses outside a mesh has a
 * buffer, and lies within it; an absent output has none. The count is not 0. Buffers and meshes
 * must outlive the batch's use. */
vlit_result vlit_batch_add_range(vlit_batch *batch, const vlit_field fields[VLIT_FIELDS],
                                 const vlit_span *span, vlit_error *error);

/* Both calls for `count` vertices from element `first` of the outputs of one of a job's draws. It
 * keeps the state if the draw before had the same. */
vlit_result vlit_batch_add_draw(vlit_batch *batch, const vlit_draw *draw, uint64_t first,
                                uint64_t count, const vlit_field fields[VLIT_FIELDS],
                                vlit_error *error);

/* Straight after a range was added or extended: by how many vertices it may grow, if its buffers
 * have them. It keeps its state and its pipeline. */
uint64_t vlit_batch_room(const vlit_batch *batch);
void vlit_batch_extend(vlit_batch *batch, uint64_t count);

#endif
