#include "vulkan/device/barriers.h"

void vlit_record_barrier(const vlit_device *device, VkCommandBuffer commands, vlit_barrier kind)
{
    enum {
        COMPUTE = VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
        TRANSFER = VK_PIPELINE_STAGE_TRANSFER_BIT,
        SHADER_WRITE = VK_ACCESS_SHADER_WRITE_BIT,
        SHADER_ACCESS = SHADER_WRITE | VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_UNIFORM_READ_BIT,
        COPY_WRITE = VK_ACCESS_TRANSFER_WRITE_BIT,
    };
    static const struct {
        VkPipelineStageFlags from_stages;
        VkAccessFlags from_access;
        VkPipelineStageFlags to_stages;
        VkAccessFlags to_access;
    } scopes[] = {
        [VLIT_BARRIER_DISPATCHES] = {COMPUTE, SHADER_WRITE, COMPUTE, SHADER_ACCESS},
        [VLIT_BARRIER_AFTER_PREPARING] = {COMPUTE, SHADER_WRITE,
                                          COMPUTE | VK_PIPELINE_STAGE_HOST_BIT,
                                          SHADER_ACCESS | VK_ACCESS_HOST_WRITE_BIT},
        [VLIT_BARRIER_BEFORE_COPY] = {COMPUTE | TRANSFER, SHADER_WRITE | COPY_WRITE, TRANSFER,
                                      COPY_WRITE},
        [VLIT_BARRIER_AFTER_UPLOAD] = {TRANSFER, COPY_WRITE, COMPUTE, SHADER_ACCESS},
        [VLIT_BARRIER_BEFORE_READBACK] = {COMPUTE, SHADER_WRITE, TRANSFER,
                                          VK_ACCESS_TRANSFER_READ_BIT},
        [VLIT_BARRIER_TO_HOST] = {COMPUTE | TRANSFER, SHADER_WRITE | COPY_WRITE,
                                  VK_PIPELINE_STAGE_HOST_BIT, VK_ACCESS_HOST_READ_BIT},
        [VLIT_BARRIER_BEFORE_LIST] = {COMPUTE | TRANSFER, SHADER_WRITE | COPY_WRITE, COMPUTE,
                                      SHADER_ACCESS},
        [VLIT_BARRIER_AFTER_LIST] = {COMPUTE, SHADER_WRITE, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                     VK_ACCESS_MEMORY_READ_BIT},
    };
    const VkMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
        .srcAccessMask = scopes[kind].from_access,
        .dstAccessMask = scopes[kind].to_access,
    };
    device->vk.CmdPipelineBarrier(commands, scopes[kind].from_stages, scopes[kind].to_stages, 0, 1,
                                  &barrier, 0, NULL, 0, NULL);
}
