/* The few memory barriers that vlit records. */
#ifndef VLIT_VULKAN_DEVICE_BARRIERS_H
#define VLIT_VULKAN_DEVICE_BARRIERS_H

#include "vulkan/device/device.h"

typedef enum vlit_barrier {
    VLIT_BARRIER_DISPATCHES,
    VLIT_BARRIER_AFTER_PREPARING, /* the host will write the same table again after a reset */
    VLIT_BARRIER_BEFORE_COPY,     /* into a buffer whose other parts a dispatch may be reading */
    VLIT_BARRIER_AFTER_UPLOAD,
    VLIT_BARRIER_BEFORE_READBACK,
    VLIT_BARRIER_TO_HOST,
    /* Around a draw list's work. The second names no graphics stage, so any queue takes it. */
    VLIT_BARRIER_BEFORE_LIST,
    VLIT_BARRIER_AFTER_LIST,
} vlit_barrier;

void vlit_record_barrier(const vlit_device *device, VkCommandBuffer commands, vlit_barrier kind);

/* A validator can judge only by the ranges that are bound, and ours overlap where the bytes that
 * are touched do not. So while one watches it gets barriers that the device has no need of. */
static inline void vlit_record_validator_barrier(const vlit_device *device,
                                                 VkCommandBuffer commands, vlit_barrier kind)
{
    if (device->validated)
        vlit_record_barrier(device, commands, kind);
}

#endif
