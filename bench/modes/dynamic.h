/* A device-local buffer that the host fills in each frame, without allocating or submitting. */
#ifndef VLIT_BENCH_MODES_DYNAMIC_H
#define VLIT_BENCH_MODES_DYNAMIC_H

#include "modes/rig.h"

typedef struct dynamic_buffer {
    gpu_buffer local;
    gpu_buffer staging; /* if the host cannot reach the other */
    void *data;         /* where the host writes */
} dynamic_buffer;

vlit_result dynamic_create(const contestant *self, VkDeviceSize size, VkBufferUsageFlags usage,
                           dynamic_buffer *buffer, vlit_error *error);
/* The commands that the rig records after this see the first `size` bytes. */
vlit_result dynamic_hand_over(const gpu_device *gpu, const dynamic_buffer *buffer,
                              VkDeviceSize size, vlit_error *error);
void dynamic_destroy(const gpu_device *gpu, dynamic_buffer *buffer);

#endif
