/* The Vulkan functions that the command calls itself. */
#ifndef VLIT_CLI_GPU_FUNCTIONS_H
#define VLIT_CLI_GPU_FUNCTIONS_H

#include <vulkan/vulkan_core.h>

/* clang-format off */
#define GPU_INSTANCE_FUNCTIONS(X) \
    X(CreateDevice) X(EnumerateDeviceExtensionProperties) X(GetDeviceProcAddr) \
    X(GetPhysicalDeviceFeatures) X(GetPhysicalDeviceFormatProperties) \
    X(GetPhysicalDeviceMemoryProperties) X(GetPhysicalDeviceProperties) \
    X(GetPhysicalDeviceQueueFamilyProperties)

#define GPU_DEVICE_FUNCTIONS(X) \
    X(AllocateCommandBuffers) X(AllocateDescriptorSets) X(AllocateMemory) X(BeginCommandBuffer) \
    X(BindBufferMemory) X(BindImageMemory) X(CmdBeginRenderPass) X(CmdBindDescriptorSets) \
    X(CmdBindIndexBuffer) X(CmdBindPipeline) X(CmdBindVertexBuffers) X(CmdCopyBuffer) \
    X(CmdCopyBufferToImage) X(CmdCopyImageToBuffer) X(CmdDispatch) X(CmdDraw) X(CmdDrawIndexed) \
    X(CmdEndRenderPass) X(CmdPipelineBarrier) X(CmdPushConstants) X(CreateBuffer) \
    X(CreateBufferView) X(CreateCommandPool) X(CreateComputePipelines) X(CreateDescriptorPool) \
    X(CreateDescriptorSetLayout) X(CreateFence) X(CreateFramebuffer) X(CreateGraphicsPipelines) \
    X(CreateImage) X(CreateImageView) X(CreatePipelineLayout) X(CreateRenderPass) X(CreateSampler) \
    X(CreateShaderModule) X(DestroyBuffer) X(DestroyBufferView) X(DestroyCommandPool) \
    X(DestroyDescriptorPool) X(DestroyDescriptorSetLayout) X(DestroyDevice) X(DestroyFence) \
    X(DestroyFramebuffer) X(DestroyImage) X(DestroyImageView) X(DestroyPipeline) \
    X(DestroyPipelineLayout) X(DestroyRenderPass) X(DestroySampler) X(DestroyShaderModule) \
    X(EndCommandBuffer) X(FlushMappedMemoryRanges) X(FreeMemory) X(GetBufferMemoryRequirements) \
    X(GetDeviceQueue) X(GetImageMemoryRequirements) X(InvalidateMappedMemoryRanges) X(MapMemory) \
    X(QueueSubmit) X(ResetCommandPool) X(ResetFences) X(UpdateDescriptorSets) X(WaitForFences) \
    X(CmdFillBuffer) X(CmdResetQueryPool) X(CmdWriteTimestamp) X(CreateQueryPool) \
    X(DestroyQueryPool) X(GetQueryPoolResults) X(CmdExecuteCommands)
/* clang-format on */

typedef struct gpu_functions {
#define GPU_DECLARE(name) PFN_vk##name name;
    GPU_INSTANCE_FUNCTIONS(GPU_DECLARE)
    GPU_DEVICE_FUNCTIONS(GPU_DECLARE)
#undef GPU_DECLARE
} gpu_functions;

#endif
