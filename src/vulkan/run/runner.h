/* Lighting from host memory to host memory. Draws are cut into chunks that fill one slot after the
 * other, so the host stages and delivers while the device lights. */
#ifndef VLIT_VULKAN_RUN_RUNNER_H
#define VLIT_VULKAN_RUN_RUNNER_H

#include "vulkan/record/encoder.h"
#include "vulkan/run/staging.h"

typedef struct vlit_runner {
    vlit_context *context;
    vlit_device *device;
    vlit_batch *batch;
    vlit_encoder *encoder;

    vlit_slot slots[2];
    unsigned next;    /* the slot to fill next, which is also the older one */
    uint64_t portion; /* the most bytes of inputs, or of outputs, in a slot */
    uint64_t tickets;
    uint32_t overflow_token; /* each attempt has its own, so the flag need never be cleared */
    vlit_light_store lights; /* the job's long list, which is sorted once for all its chunks */
    VLIT_ARRAY(vlit_chunk) chunks;
} vlit_runner;

void vlit_runner_init(vlit_runner *runner, vlit_context *context, vlit_pipelines *pipelines,
                      vlit_batch *batch, vlit_encoder *encoder);
void vlit_runner_release(vlit_runner *runner, const vlit_allocator *allocator);

/* See vlit_backend_calls. */
vlit_result vlit_runner_begin(vlit_runner *runner, const vlit_job *job, vlit_error *error);
vlit_result vlit_runner_start(vlit_runner *runner, const vlit_draw *draws, size_t count,
                              vlit_error *error);
vlit_result vlit_runner_finish(vlit_runner *runner, uint32_t keep, vlit_error *error);

#endif
