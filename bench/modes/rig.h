/* What the modes that record their own commands share: a device, timestamps around a frame, and
 * device-local memory for its colours. So vlit and the baselines are timed alike. */
#ifndef VLIT_BENCH_MODES_RIG_H
#define VLIT_BENCH_MODES_RIG_H

#include "modes/modes.h"

#include "gpu/gpu.h"

typedef struct rig {
    gpu_device gpu;
    VkQueryPool timestamps; /* null if the queue has none */
    uint64_t timestamp_mask;
    gpu_buffer colors;
    vlit_context *device_owner; /* after rig_import: the first context, which lights nothing */
} rig;

bool device_can_draw(const vlit_context *context);

/* These take a contestant whose state begins with a rig. */

const char *rig_obstacle(const contestant *self);
/* Works on the device of the contestant's context. */
vlit_result rig_open(contestant *self, vlit_error *error);
/* Gives the contestant a context that is imported onto the rig's device, as an engine's is. */
vlit_result rig_import(contestant *self, vlit_error *error);
/* Fails, rather than give slower memory than the device's own. */
vlit_result rig_create_buffer(const contestant *self, VkDeviceSize size, VkBufferUsageFlags usage,
                              gpu_buffer *buffer, vlit_error *error);
/* What an engine gives the buffers that vlit reads and writes. */
VkBufferUsageFlags rig_engine_usage(const contestant *self);

/* Zeroes the colours, and starts the frame's commands. */
vlit_result rig_begin(contestant *self, vlit_error *error);
/* Submits them once, and waits. */
vlit_result rig_submit(contestant *self, vlit_error *error);
/* Brings back the device's time, and the colours to the arena. */
vlit_result rig_read(contestant *self, vlit_error *error);

/* Whether there is anything that may be destroyed. After a timeout there is not, since the device
 * may still be using it all. */
bool rig_may_close(contestant *self);
void rig_close(contestant *self);

#endif
