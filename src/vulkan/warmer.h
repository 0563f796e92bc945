/* An empty dispatch, which makes a driver that compiles lazily do so now. */
#ifndef VLIT_VULKAN_WARMER_H
#define VLIT_VULKAN_WARMER_H

#include "vulkan/descriptors.h"
#include "vulkan/memory.h"
#include "vulkan/queue.h"

typedef struct vlit_warmer {
    vlit_device *device;
    const vlit_layout *layout;
    vlit_store zeros, sink; /* a header of zeros asks for no vertices */
    VkDescriptorPool pool;
    VkDescriptorSet set;
    vlit_mutex lock; /* of the submission */
    vlit_submission submission;
} vlit_warmer;

/* Destroy it even if this fails. */
vlit_result vlit_warmer_create(vlit_warmer *warmer, vlit_device *device, const vlit_layout *layout,
                               vlit_error *error);
void vlit_warmer_destroy(vlit_warmer *warmer);

/* Any thread may call these. The second submits and waits. */
void vlit_warmer_record(const vlit_warmer *warmer, VkCommandBuffer commands, VkPipeline pipeline);
vlit_result vlit_warmer_run(vlit_warmer *warmer, VkPipeline pipeline, vlit_error *error);

#endif
