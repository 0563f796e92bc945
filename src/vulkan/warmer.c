#include "vulkan/warmer.h"

#include <string.h>

enum {
    BUFFER_BYTES = 2048
};
_Static_assert(sizeof(vlit_header) <= BUFFER_BYTES, "the zeros are read as a header");

vlit_result vlit_warmer_create(vlit_warmer *warmer, vlit_device *device, const vlit_layout *layout,
                               vlit_error *error)
{
    warmer->device = device;
    warmer->layout = layout;
    vlit_mutex_init(&warmer->lock);
    const vlit_store_desc zeros = {"vlit warm-up input", BUFFER_BYTES,
                                   vlit_kernel_usage(device) | VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT,
                                   VLIT_ACCESS_UPLOAD};
    const vlit_store_desc sink = {"vlit warm-up output", BUFFER_BYTES,
                                  VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, VLIT_ACCESS_DEVICE};
    VLIT_TRY(vlit_store_create(&warmer->zeros, device, &zeros, error));
    VLIT_TRY(vlit_store_create(&warmer->sink, device, &sink, error));
    memset(warmer->zeros.allocation.mapped, 0, BUFFER_BYTES);
    VLIT_TRY(vlit_store_flush(&warmer->zeros, 0, BUFFER_BYTES, error));
    VLIT_TRY(vlit_sets_create(device, layout, 1, &warmer->pool, &warmer->set, error));

    const VkDescriptorBufferInfo output = {warmer->sink.buffer.handle, 0, BUFFER_BYTES};
    vlit_bindings bindings = {
        .table = &warmer->zeros.buffer, .carry = output, .outputs = {output, output}};
    for (int i = 0; i < VLIT_INPUTS; i++)
        bindings.inputs[i] = (VkDescriptorBufferInfo){warmer->zeros.buffer.handle, 0, BUFFER_BYTES};
    vlit_set_write(device, warmer->set, &bindings);
    return VLIT_OK;
}

void vlit_warmer_destroy(vlit_warmer *warmer)
{
    if (!warmer->device)
        return;
    vlit_submission_destroy(&warmer->submission, warmer->device);
    VLIT_DESTROY(warmer->device, DescriptorPool, warmer->pool);
    vlit_store_destroy(&warmer->zeros);
    vlit_store_destroy(&warmer->sink);
    vlit_mutex_destroy(&warmer->lock);
}

void vlit_warmer_record(const vlit_warmer *warmer, VkCommandBuffer commands, VkPipeline pipeline)
{
    const vlit_api *api = &warmer->device->api;
    const uint32_t header_offset = 0;
    /* Nothing is written, but a validator sees only that the sink is bound again. */
    vlit_record_barrier(warmer->device, commands, VLIT_BARRIER_DISPATCHES);
    api->CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    api->CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, warmer->layout->pipeline,
                               0, 1, &warmer->set, 1, &header_offset);
    api->CmdDispatch(commands, 1, 1, 1);
}

static vlit_result run_locked(vlit_warmer *warmer, VkPipeline pipeline, vlit_error *error)
{
    VLIT_TRY(vlit_submission_begin(&warmer->submission, warmer->device, error));
    vlit_warmer_record(warmer, warmer->submission.commands, pipeline);
    VLIT_TRY(vlit_submission_submit(&warmer->submission, warmer->device, error));
    return vlit_submission_wait(&warmer->submission, warmer->device, error);
}

vlit_result vlit_warmer_run(vlit_warmer *warmer, VkPipeline pipeline, vlit_error *error)
{
    vlit_lock(&warmer->lock);
    const vlit_result result = run_locked(warmer, pipeline, error);
    vlit_unlock(&warmer->lock);
    return result;
}
