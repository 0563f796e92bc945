/* A VkBuffer that kernels can bind, whether the caller's or ours. */
#ifndef VLIT_VULKAN_MEMORY_BUFFER_H
#define VLIT_VULKAN_MEMORY_BUFFER_H

#include "vulkan/device/device.h"

struct vlit_buffer {
    vlit_device *device;
    VkBuffer handle;
    VkDeviceSize size;
    bool registered;            /* it is the caller's */
    VkDeviceAddress address;    /* 0 if kernels can reach it only through a descriptor */
    VkBufferView words, uvec4s; /* of all of it; both null if it is not read through texels */
};

/* Sets the address if the device and the buffer's usage allow one. The buffer is bound. */
void vlit_buffer_find_address(vlit_buffer *buffer, VkBufferUsageFlags usage);
/* Makes the views if the device's kernel reads texels and the buffer allows it. */
vlit_result vlit_buffer_create_views(vlit_buffer *buffer, VkBufferUsageFlags usage,
                                     vlit_error *error);
void vlit_buffer_destroy_views(vlit_buffer *buffer);

#endif
