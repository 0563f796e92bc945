/* The Vulkan functions that vlit calls, in a table for each context. */
#ifndef VLIT_VULKAN_DEVICE_FUNCTIONS_H
#define VLIT_VULKAN_DEVICE_FUNCTIONS_H

#include "model/host.h"

#include <vlit/vulkan.h>

/* clang-format off */
#define VLIT_INSTANCE_FUNCTIONS(X) \
    X(DestroyInstance) X(EnumeratePhysicalDevices) X(EnumerateDeviceExtensionProperties) \
    X(EnumerateDeviceLayerProperties) X(GetPhysicalDeviceProperties) X(GetPhysicalDeviceProperties2) \
    X(GetPhysicalDeviceMemoryProperties) X(GetPhysicalDeviceQueueFamilyProperties) \
    X(GetPhysicalDeviceExternalBufferProperties) X(GetPhysicalDeviceFeatures2) \
    X(CreateDevice) X(DestroyDevice) X(GetDeviceProcAddr)

#define VLIT_DEBUG_FUNCTIONS(X) \
    X(CreateDebugUtilsMessengerEXT) X(DestroyDebugUtilsMessengerEXT) \
    X(SetDebugUtilsObjectNameEXT) X(CmdBeginDebugUtilsLabelEXT) X(CmdEndDebugUtilsLabelEXT)

#define VLIT_DEVICE_FUNCTIONS(X) \
    X(GetDeviceQueue) X(QueueSubmit) \
    X(AllocateMemory) X(FreeMemory) X(MapMemory) \
    X(FlushMappedMemoryRanges) X(InvalidateMappedMemoryRanges) \
    X(CreateBuffer) X(DestroyBuffer) X(GetBufferMemoryRequirements) X(BindBufferMemory) \
    X(CreateBufferView) X(DestroyBufferView) \
    X(CreateDescriptorSetLayout) X(DestroyDescriptorSetLayout) \
    X(CreateDescriptorPool) X(DestroyDescriptorPool) \
    X(AllocateDescriptorSets) X(UpdateDescriptorSets) \
    X(CreatePipelineLayout) X(DestroyPipelineLayout) \
    X(CreateShaderModule) X(DestroyShaderModule) \
    X(CreatePipelineCache) X(DestroyPipelineCache) X(GetPipelineCacheData) \
    X(CreateComputePipelines) X(DestroyPipeline) \
    X(CreateCommandPool) X(DestroyCommandPool) X(ResetCommandPool) \
    X(AllocateCommandBuffers) X(BeginCommandBuffer) X(EndCommandBuffer) \
    X(CreateFence) X(DestroyFence) X(ResetFences) X(WaitForFences) \
    X(CreateQueryPool) X(DestroyQueryPool) X(GetQueryPoolResults) \
    X(CmdBindPipeline) X(CmdBindDescriptorSets) X(CmdDispatch) X(CmdPipelineBarrier) \
    X(CmdCopyBuffer) X(CmdResetQueryPool) X(CmdWriteTimestamp)
/* clang-format on */

/* An extension's functions are null unless it is enabled. */
typedef struct vlit_functions {
#define VLIT_DECLARE(name) PFN_vk##name name;
    VLIT_INSTANCE_FUNCTIONS(VLIT_DECLARE)
    VLIT_DEBUG_FUNCTIONS(VLIT_DECLARE)
    VLIT_DEVICE_FUNCTIONS(VLIT_DECLARE)
    VLIT_DECLARE(GetMemoryHostPointerPropertiesEXT)
    VLIT_DECLARE(GetBufferDeviceAddress)
#undef VLIT_DECLARE
} vlit_functions;

vlit_result vlit_functions_load_instance(vlit_functions *vk, PFN_vkGetInstanceProcAddr get,
                                         VkInstance instance, bool debug_utils, vlit_error *error);
vlit_result vlit_functions_load_device(vlit_functions *vk, VkDevice device, bool host_memory,
                                       vlit_error *error);
/* `core` takes Vulkan 1.2's function rather than the extension's. */
vlit_result vlit_functions_load_addresses(vlit_functions *vk, VkDevice device, bool core,
                                          vlit_error *error);

/* Turns what `call` returned into a result and a message. */
vlit_result vlit_result_from(VkResult result, const char *call, vlit_error *error);

#endif
