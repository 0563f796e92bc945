/* What recorded commands depend on until they have run, and the commands themselves until they are
 * recorded. All that can fail happens while a job is encoded into its frame; only then does
 * vlit_frame_emit touch the command buffer. */
#ifndef VLIT_VULKAN_RECORD_FRAME_H
#define VLIT_VULKAN_RECORD_FRAME_H

#include "vulkan/kernel/pipelines.h"
#include "vulkan/record/light_store.h"

typedef struct vlit_dispatch {
    VkPipeline pipeline;
    VkDescriptorSet set;
    uint32_t header_offset, groups;
    bool depends; /* on earlier dispatches, so a barrier comes before it */
} vlit_dispatch;

typedef VLIT_ARRAY(vlit_dispatch) vlit_dispatches;

struct vlit_frame {
    vlit_device *device;
    vlit_pipelines *pipelines;
    bool owns_barriers; /* around what it emits; otherwise they are the caller's */

    /* Their memory is kept across resets. */
    vlit_pages table;
    vlit_light_store lights;
    VLIT_ARRAY(VkDescriptorPool) pools;
    VLIT_ARRAY(VkDescriptorSet) sets;
    vlit_store scratch; /* the overflow flag and the carried sums */
    vlit_store sink;    /* bound in place of outputs that are reached by address */

    /* Optional: for lights that outlast this frame's submission. It uploads these too. */
    vlit_light_store *job_lights;

    size_t sets_used;
    VLIT_ARRAY(vlit_pipeline *) held;
    VLIT_ARRAY(vlit_store) staging;
    VkDeviceSize staged; /* bytes of the last of them */
    bool has_emitted, has_bound_sink;

    /* Not yet emitted. The first make the trees and palettes that the second read. */
    vlit_dispatches preparing, lighting;
};

void vlit_frame_init(vlit_frame *frame, vlit_pipelines *pipelines);
void vlit_frame_release(vlit_frame *frame);
/* Once all that was emitted has run, frees its pages and sets for more. Pipelines stay held. */
void vlit_frame_reuse_pages(vlit_frame *frame);

vlit_result vlit_frame_next_set(vlit_frame *frame, VkDescriptorSet *set, vlit_error *error);
vlit_result vlit_frame_need_scratch(vlit_frame *frame, vlit_error *error);
vlit_result vlit_frame_need_sink(vlit_frame *frame, vlit_error *error);
/* Takes over a pipeline that was acquired, and releases it at the reset, or now if this fails. */
vlit_result vlit_frame_hold(vlit_frame *frame, vlit_pipeline *pipeline, vlit_error *error);

/* Makes the pages visible, and records their upload if they need one, then the dispatches. Whatever
 * the result, nothing is left to emit. */
vlit_result vlit_frame_emit(vlit_frame *frame, VkCommandBuffer commands, vlit_error *error);
/* Forgets what has not been emitted. */
void vlit_frame_discard(vlit_frame *frame);

#endif
