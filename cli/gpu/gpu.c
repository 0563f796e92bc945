#include "gpu/gpu.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_QUEUE_FAMILIES = 32
};

vlit_result gpu_check(VkResult result, const char *call, vlit_error *error)
{
    vlit_result code = VLIT_ERROR_DEVICE;
    const char *cause = "the driver refused";
    switch (result) {
    case VK_SUCCESS: return VLIT_OK;
    case VK_ERROR_OUT_OF_HOST_MEMORY:
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
        code = VLIT_ERROR_MEMORY;
        cause = "out of memory";
        break;
    case VK_ERROR_DEVICE_LOST:
    case VK_TIMEOUT:
        code = VLIT_ERROR_LOST;
        cause = result == VK_TIMEOUT ? "the device did not finish in time" : "the device was lost";
        break;
    default: break;
    }
    snprintf(error->message, sizeof error->message, "%s failed: %s (VkResult %d)", call, cause,
             (int)result);
    return code;
}

vlit_result gpu_out_of_memory(vlit_error *error)
{
    snprintf(error->message, sizeof error->message, "out of memory");
    return VLIT_ERROR_MEMORY;
}

static void load_instance(gpu_device *gpu, const vlit_vulkan_device *handles)
{
    gpu->handles = *handles;
    gpu->timeout_seconds = vlit_options_default().timeout_seconds;
#define LOAD(name)                                                                                 \
    gpu->vk.name = (PFN_vk##name)handles->get_instance_proc_addr(handles->instance, "vk" #name);
    GPU_INSTANCE_FUNCTIONS(LOAD)
#undef LOAD
    gpu->vk.GetPhysicalDeviceProperties(handles->physical_device, &gpu->properties);
    gpu->vk.GetPhysicalDeviceMemoryProperties(handles->physical_device, &gpu->memory);
}

static void load_device(gpu_device *gpu)
{
#define LOAD(name)                                                                                 \
    gpu->vk.name = (PFN_vk##name)gpu->vk.GetDeviceProcAddr(gpu->handles.device, "vk" #name);
    GPU_DEVICE_FUNCTIONS(LOAD)
#undef LOAD
}

static vlit_result create_commands(gpu_device *gpu, vlit_error *error)
{
    VkDevice device = gpu->handles.device;
    const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                          .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
                                          .queueFamilyIndex = gpu->handles.queue_family};
    vlit_result result = GPU_CREATE(gpu, CommandPool, &pool, &gpu->pool, error);
    if (result)
        return result;
    const VkCommandBufferAllocateInfo commands = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = gpu->pool,
        .commandBufferCount = 1};
    result = gpu_check(gpu->vk.AllocateCommandBuffers(device, &commands, &gpu->commands),
                       "vkAllocateCommandBuffers", error);
    if (result)
        return result;
    const VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    return GPU_CREATE(gpu, Fence, &fence, &gpu->fence, error);
}

vlit_result gpu_open(gpu_device *gpu, const vlit_vulkan_device *handles, vlit_error *error)
{
    load_instance(gpu, handles);
    load_device(gpu);
    return create_commands(gpu, error);
}

static bool find_graphics_family(const gpu_device *gpu, uint32_t *family)
{
    const VkQueueFlags needed = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    VkQueueFamilyProperties families[MAX_QUEUE_FAMILIES];
    uint32_t count = MAX_QUEUE_FAMILIES;
    gpu->vk.GetPhysicalDeviceQueueFamilyProperties(gpu->handles.physical_device, &count, families);
    for (*family = 0; *family < count; ++*family)
        if ((families[*family].queueFlags & needed) == needed)
            return true;
    return false;
}

static VkResult find_extension(const gpu_device *gpu, const char *name, bool *found)
{
    VkPhysicalDevice physical = gpu->handles.physical_device;
    uint32_t count = 0;
    VkResult result = gpu->vk.EnumerateDeviceExtensionProperties(physical, NULL, &count, NULL);
    if (result != VK_SUCCESS || count == 0)
        return result;
    VkExtensionProperties *extensions = calloc(count, sizeof *extensions);
    if (!extensions)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    result = gpu->vk.EnumerateDeviceExtensionProperties(physical, NULL, &count, extensions);
    for (uint32_t i = 0; result == VK_SUCCESS && i < count; i++)
        *found |= strcmp(extensions[i].extensionName, name) == 0;
    free(extensions);
    return result;
}

static vlit_result create_device(gpu_device *gpu, vlit_error *error)
{
    /* A device that has this extension must be given it. */
    const char *const portability = "VK_KHR_portability_subset";
    bool portable = false;
    const vlit_result result = gpu_check(find_extension(gpu, portability, &portable),
                                         "vkEnumerateDeviceExtensionProperties", error);
    if (result)
        return result;

    VkPhysicalDeviceFeatures offered;
    gpu->vk.GetPhysicalDeviceFeatures(gpu->handles.physical_device, &offered);
    gpu->enabled.fullDrawIndexUint32 = offered.fullDrawIndexUint32;
    gpu->enabled.largePoints = offered.largePoints;

    const float priority = 1;
    const VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueFamilyIndex = gpu->handles.queue_family,
                                           .queueCount = 1,
                                           .pQueuePriorities = &priority};
    const VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                     .queueCreateInfoCount = 1,
                                     .pQueueCreateInfos = &queue,
                                     .enabledExtensionCount = portable,
                                     .ppEnabledExtensionNames = &portability,
                                     .pEnabledFeatures = &gpu->enabled};
    return gpu_check(
        gpu->vk.CreateDevice(gpu->handles.physical_device, &info, NULL, &gpu->handles.device),
        "vkCreateDevice", error);
}

vlit_result gpu_open_graphics(gpu_device *gpu, const vlit_vulkan_device *handles, vlit_error *error)
{
    const vlit_vulkan_device instance = {.get_instance_proc_addr = handles->get_instance_proc_addr,
                                         .instance = handles->instance,
                                         .physical_device = handles->physical_device,
                                         .api_version = handles->api_version};
    load_instance(gpu, &instance);
    if (!find_graphics_family(gpu, &gpu->handles.queue_family)) {
        snprintf(error->message, sizeof error->message,
                 "%s cannot draw: it has no graphics queue; choose another with --device",
                 gpu->properties.deviceName);
        return VLIT_ERROR_NO_DEVICE;
    }
    const vlit_result result = create_device(gpu, error);
    if (result)
        return result;
    gpu->owns_device = true;
    load_device(gpu);
    gpu->vk.GetDeviceQueue(gpu->handles.device, gpu->handles.queue_family, 0, &gpu->handles.queue);
    return create_commands(gpu, error);
}

void gpu_close(gpu_device *gpu)
{
    if (gpu->lost)
        return;
    if (gpu->fence)
        gpu->vk.DestroyFence(gpu->handles.device, gpu->fence, NULL);
    if (gpu->pool)
        gpu->vk.DestroyCommandPool(gpu->handles.device, gpu->pool, NULL);
    if (gpu->owns_device)
        gpu->vk.DestroyDevice(gpu->handles.device, NULL);
    *gpu = (gpu_device){0};
}

vlit_result gpu_begin(gpu_device *gpu, vlit_error *error)
{
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                            .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    const vlit_result result = gpu_check(
        gpu->vk.ResetCommandPool(gpu->handles.device, gpu->pool, 0), "vkResetCommandPool", error);
    if (result)
        return result;
    return gpu_check(gpu->vk.BeginCommandBuffer(gpu->commands, &begin), "vkBeginCommandBuffer",
                     error);
}

/* In slices, so that a long stop of the process, as by Ctrl-Z, uses up only one of them. */
static VkResult wait_for_fence(const gpu_device *gpu)
{
    const double slice = gpu->timeout_seconds < 3.2 ? gpu->timeout_seconds / 32 : 0.1;
    VkResult result = VK_TIMEOUT;
    for (uint64_t i = 0; result == VK_TIMEOUT && (double)i < gpu->timeout_seconds / slice; i++)
        result = gpu->vk.WaitForFences(gpu->handles.device, 1, &gpu->fence, VK_TRUE,
                                       (uint64_t)(slice * 1e9));
    return result;
}

static vlit_result submit_and_wait(gpu_device *gpu, vlit_error *error)
{
    VkDevice device = gpu->handles.device;
    const VkSubmitInfo submit = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                 .commandBufferCount = 1,
                                 .pCommandBuffers = &gpu->commands};
    vlit_result result =
        gpu_check(gpu->vk.ResetFences(device, 1, &gpu->fence), "vkResetFences", error);
    if (!result)
        result = gpu_check(gpu->vk.QueueSubmit(gpu->handles.queue, 1, &submit, gpu->fence),
                           "vkQueueSubmit", error);
    if (result)
        return result;
    result = gpu_check(wait_for_fence(gpu), "vkWaitForFences", error);
    gpu->lost |= result != VLIT_OK;
    return result;
}

vlit_result gpu_finish(gpu_device *gpu, vlit_error *error)
{
    /* A fence alone makes nothing visible to the host. */
    const VkMemoryBarrier barrier = {.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                     .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                     .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT |
                                                      VK_ACCESS_MEMORY_WRITE_BIT |
                                                      VK_ACCESS_HOST_READ_BIT};
    gpu->vk.CmdPipelineBarrier(gpu->commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                               VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0,
                               1, &barrier, 0, NULL, 0, NULL);
    const vlit_result result =
        gpu_check(gpu->vk.EndCommandBuffer(gpu->commands), "vkEndCommandBuffer", error);
    return result ? result : submit_and_wait(gpu, error);
}

vlit_result gpu_shader_create(const gpu_device *gpu, const uint32_t *words, size_t size,
                              VkShaderModule *module, vlit_error *error)
{
    const VkShaderModuleCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = size, .pCode = words};
    return GPU_CREATE(gpu, ShaderModule, &info, module, error);
}
