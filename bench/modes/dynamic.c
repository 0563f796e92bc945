#include "modes/dynamic.h"

vlit_result dynamic_create(const contestant *self, VkDeviceSize size, VkBufferUsageFlags usage,
                           dynamic_buffer *buffer, vlit_error *error)
{
    const rig *r = self->state;
    vlit_result result = rig_create_buffer(self, size, usage, &buffer->local, error);
    if (!result && !buffer->local.mapped)
        result = gpu_buffer_create(&r->gpu, size, 0, GPU_PLACE_HOST, &buffer->staging, error);
    buffer->data = buffer->local.mapped ? buffer->local.mapped : buffer->staging.mapped;
    return result;
}

vlit_result dynamic_hand_over(const gpu_device *gpu, const dynamic_buffer *buffer,
                              VkDeviceSize size, vlit_error *error)
{
    if (buffer->local.mapped)
        return gpu_buffer_flush(gpu, &buffer->local, error);
    const VkMemoryBarrier barrier = {.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                     .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                                     .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT};
    gpu->vk.CmdCopyBuffer(gpu->commands, buffer->staging.handle, buffer->local.handle, 1,
                          &(VkBufferCopy){0, 0, size});
    gpu->vk.CmdPipelineBarrier(gpu->commands, VK_PIPELINE_STAGE_TRANSFER_BIT,
                               VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 1, &barrier, 0, NULL, 0,
                               NULL);
    return gpu_buffer_flush(gpu, &buffer->staging, error);
}

void dynamic_destroy(const gpu_device *gpu, dynamic_buffer *buffer)
{
    gpu_buffer_destroy(gpu, &buffer->local);
    gpu_buffer_destroy(gpu, &buffer->staging);
}
