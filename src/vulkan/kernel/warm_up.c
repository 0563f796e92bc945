#include "vulkan/kernel/warm_up.h"

#include "vulkan/device/barriers.h"

#include <string.h>

enum {
    BUFFER_BYTES = 2048
};

vlit_result vlit_warm_up_create(vlit_warm_up *warm_up, vlit_device *device,
                                const vlit_layout *layout, vlit_error *error)
{
    warm_up->device = device;
    warm_up->layout = layout;
    vlit_mutex_init(&warm_up->lock);
    const vlit_store_desc zeros = {"vlit warm-up input", BUFFER_BYTES,
                                   vlit_kernel_usage(device) | VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT,
                                   VLIT_ACCESS_UPLOAD};
    const vlit_store_desc sink = {"vlit warm-up output", BUFFER_BYTES,
                                  VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, VLIT_ACCESS_DEVICE};
    VLIT_TRY(vlit_store_create(&warm_up->zeros, device, &zeros, error));
    VLIT_TRY(vlit_store_create(&warm_up->sink, device, &sink, error));
    memset(warm_up->zeros.allocation.mapped, 0, BUFFER_BYTES);
    VLIT_TRY(vlit_store_flush(&warm_up->zeros, 0, BUFFER_BYTES, error));
    VLIT_TRY(vlit_sets_create(device, layout, 1, &warm_up->pool, &warm_up->set, error));

    const vlit_bindings bindings = vlit_bindings_to(&warm_up->zeros.buffer, &warm_up->sink.buffer);
    vlit_set_write(device, warm_up->set, &bindings);
    return VLIT_OK;
}

void vlit_warm_up_destroy(vlit_warm_up *warm_up)
{
    if (!warm_up->device)
        return;
    vlit_submission_destroy(&warm_up->submission, warm_up->device);
    VLIT_DESTROY(warm_up->device, DescriptorPool, warm_up->pool);
    vlit_store_destroy(&warm_up->zeros);
    vlit_store_destroy(&warm_up->sink);
    vlit_mutex_destroy(&warm_up->lock);
}

void vlit_warm_up_record(const vlit_warm_up *warm_up, VkCommandBuffer commands, VkPipeline pipeline)
{
    const vlit_functions *vk = &warm_up->device->vk;
    const uint32_t header_offset = 0;
    /* Nothing is written, but a validator sees only that the sink is bound again. */
    vlit_record_barrier(warm_up->device, commands, VLIT_BARRIER_DISPATCHES);
    vk->CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vk->CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, warm_up->layout->pipeline,
                              0, 1, &warm_up->set, 1, &header_offset);
    vk->CmdDispatch(commands, 1, 1, 1);
}

static vlit_result run_locked(vlit_warm_up *warm_up, VkPipeline pipeline, vlit_error *error)
{
    VLIT_TRY(vlit_submission_begin(&warm_up->submission, warm_up->device, error));
    vlit_warm_up_record(warm_up, warm_up->submission.commands, pipeline);
    VLIT_TRY(vlit_submission_submit(&warm_up->submission, warm_up->device, error));
    return vlit_submission_wait(&warm_up->submission, warm_up->device, error);
}

vlit_result vlit_warm_up_run(vlit_warm_up *warm_up, VkPipeline pipeline, vlit_error *error)
{
    vlit_lock(&warm_up->lock);
    const vlit_result result = run_locked(warm_up, pipeline, error);
    vlit_unlock(&warm_up->lock);
    return result;
}
