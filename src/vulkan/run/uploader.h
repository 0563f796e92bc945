/* Brings the meshes of vlit_mesh_create to memory that the host cannot map. They gather in one
 * staging buffer, which is kept, and many go to the device in one submission. */
#ifndef VLIT_VULKAN_RUN_UPLOADER_H
#define VLIT_VULKAN_RUN_UPLOADER_H

#include "vulkan/device/submission.h"
#include "vulkan/memory/mesh.h"

/* A segment that is staged and not yet copied. */
typedef struct vlit_staged_copy {
    const vlit_resident *mesh;
    VkBuffer arena;
    VkBufferCopy region;
} vlit_staged_copy;

/* Zero, with a device, is an empty one. */
typedef struct vlit_uploader {
    vlit_device *device;
    vlit_store staging;
    VkDeviceSize used;
    VLIT_ARRAY(vlit_staged_copy) copies;
    vlit_submission submission;
    bool immediate; /* each mesh is flushed as it is added */
} vlit_uploader;

/* Copies the vertices for a mesh that is still empty. The device may use it after the next flush.
 * A failure leaves the meshes that were added before as they were. */
vlit_result vlit_uploader_add(vlit_uploader *uploader, const vlit_resident *mesh,
                              const vlit_vertices *vertices, vlit_error *error);
/* Submits what is staged, and waits. After a failure it is still staged. */
vlit_result vlit_uploader_flush(vlit_uploader *uploader, vlit_error *error);
/* Flushes, now and for every mesh to come. Recording needs this: it neither submits nor waits, and
 * its commands may run on another queue. */
vlit_result vlit_uploader_make_immediate(vlit_uploader *uploader, vlit_error *error);
/* Before a mesh is destroyed. */
void vlit_uploader_forget(vlit_uploader *uploader, const vlit_resident *mesh);
void vlit_uploader_release(vlit_uploader *uploader);

#endif
