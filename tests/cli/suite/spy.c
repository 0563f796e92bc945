#include "spy.h"

#include "support/test.h"

#include <stdio.h>
#include <string.h>

spy_record spy;

static spy_pipeline *bound;
static bool labelled; /* as all work is, and warming up is not */
static PFN_vkSetDebugUtilsObjectNameEXT real_set_name;

/* A handle may be used again once its pipeline is destroyed. */
static spy_pipeline *find(VkPipeline handle)
{
    size_t i = spy.count - 1;
    while (i > 0 && spy.pipelines[i].handle != handle)
        i--;
    return &spy.pipelines[i];
}

static VKAPI_ATTR void VKAPI_CALL get_properties(VkPhysicalDevice device,
                                                 VkPhysicalDeviceProperties *properties)
{
    vkGetPhysicalDeviceProperties(device, properties);
    if (spy.discrete)
        properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
}

static VKAPI_ATTR VkResult VKAPI_CALL create_pipelines(VkDevice device, VkPipelineCache cache,
                                                       uint32_t count,
                                                       const VkComputePipelineCreateInfo *info,
                                                       const VkAllocationCallbacks *callbacks,
                                                       VkPipeline *handle)
{
    assert_true(count == 1 && spy.count < TEST_COUNT(spy.pipelines));
    const VkResult result = vkCreateComputePipelines(device, cache, 1, info, callbacks, handle);
    spy_pipeline *made = &spy.pipelines[spy.count++];
    *made = (spy_pipeline){*handle};
    const VkSpecializationInfo *given = info->stage.pSpecializationInfo;
    for (uint32_t i = 0; i < given->mapEntryCount; i++)
        memcpy(&made->constants[given->pMapEntries[i].constantID],
               (const char *)given->pData + given->pMapEntries[i].offset, sizeof(uint32_t));
    return result;
}

static VKAPI_ATTR VkResult VKAPI_CALL set_name(VkDevice device,
                                               const VkDebugUtilsObjectNameInfoEXT *info)
{
    if (info->objectType == VK_OBJECT_TYPE_PIPELINE) {
        spy_pipeline *latest = &spy.pipelines[spy.count - 1];
        snprintf(latest->name, sizeof latest->name, "%s", info->pObjectName);
    }
    return real_set_name(device, info);
}

static VKAPI_ATTR void VKAPI_CALL begin_label(VkCommandBuffer commands,
                                              const VkDebugUtilsLabelEXT *label)
{
    (void)commands;
    (void)label;
    labelled = true;
}

static VKAPI_ATTR void VKAPI_CALL end_label(VkCommandBuffer commands)
{
    (void)commands;
    labelled = false;
}

static VKAPI_ATTR void VKAPI_CALL bind_pipeline(VkCommandBuffer commands, VkPipelineBindPoint point,
                                                VkPipeline handle)
{
    bound = find(handle);
    vkCmdBindPipeline(commands, point, handle);
}

static VKAPI_ATTR void VKAPI_CALL dispatch(VkCommandBuffer commands, uint32_t x, uint32_t y,
                                           uint32_t z)
{
    bound->dispatches += labelled;
    vkCmdDispatch(commands, x, y, z);
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_device_proc_addr(VkDevice device,
                                                                     const char *name);

static PFN_vkVoidFunction wrap(const char *name, PFN_vkVoidFunction real)
{
    static const struct {
        const char *name;
        PFN_vkVoidFunction function;
    } wrappers[] = {{"vkGetDeviceProcAddr", (PFN_vkVoidFunction)get_device_proc_addr},
                    {"vkGetPhysicalDeviceProperties", (PFN_vkVoidFunction)get_properties},
                    {"vkCreateComputePipelines", (PFN_vkVoidFunction)create_pipelines},
                    {"vkSetDebugUtilsObjectNameEXT", (PFN_vkVoidFunction)set_name},
                    {"vkCmdBeginDebugUtilsLabelEXT", (PFN_vkVoidFunction)begin_label},
                    {"vkCmdEndDebugUtilsLabelEXT", (PFN_vkVoidFunction)end_label},
                    {"vkCmdBindPipeline", (PFN_vkVoidFunction)bind_pipeline},
                    {"vkCmdDispatch", (PFN_vkVoidFunction)dispatch}};
    if (strcmp(name, "vkSetDebugUtilsObjectNameEXT") == 0)
        real_set_name = (PFN_vkSetDebugUtilsObjectNameEXT)real;
    for (size_t i = 0; real && i < TEST_COUNT(wrappers); i++) {
        if (strcmp(wrappers[i].name, name) == 0)
            return wrappers[i].function;
    }
    return real;
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_device_proc_addr(VkDevice device,
                                                                     const char *name)
{
    return wrap(name, vkGetDeviceProcAddr(device, name));
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL spy_get_instance_proc_addr(VkInstance instance,
                                                                    const char *name)
{
    return wrap(name, vkGetInstanceProcAddr(instance, name));
}
