#include "vulkan/device/device.h"

#include <string.h>

vlit_result vlit_check(vlit_device *device, VkResult result, const char *call, vlit_error *error)
{
    if (result == VK_ERROR_DEVICE_LOST)
        device->lost = true;
    return vlit_result_from(result, call, error);
}

vlit_result vlit_check_alive(const vlit_device *device, vlit_error *error)
{
    return device->lost ? VLIT_FAIL(error, VLIT_ERROR_LOST,
                                    "the device was lost or timed out; destroy this context")
                        : VLIT_OK;
}

void vlit_note_overdue(vlit_device *device, VkFence fence)
{
    vlit_lock(&device->queue_lock);
    if (device->overdue_count < VLIT_MOST_OVERDUE)
        device->overdue[device->overdue_count++] = fence;
    else
        device->abandoned = true;
    vlit_unlock(&device->queue_lock);
}

bool vlit_may_destroy(vlit_device *device)
{
    if (!device->lost)
        return true;
    vlit_lock(&device->queue_lock);
    if (device->overdue_count > 0) {
        const VkResult result = device->vk.WaitForFences(
            device->handles.device, device->overdue_count, device->overdue, VK_TRUE, 0);
        device->abandoned |= result != VK_SUCCESS && result != VK_ERROR_DEVICE_LOST;
        device->overdue_count = 0;
    }
    const bool may = !device->abandoned;
    vlit_unlock(&device->queue_lock);
    return may;
}

vlit_result vlit_check_created(vlit_device *device, VkResult result, const char *call, void *handle,
                               vlit_error *error)
{
    if (result != VK_SUCCESS)
        memset(handle, 0, sizeof(uint64_t)); /* the size of every non-dispatchable handle */
    return vlit_check(device, result, call, error);
}

void vlit_name(const vlit_device *device, VkObjectType type, uint64_t handle, const char *name)
{
    const VkDebugUtilsObjectNameInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
        .objectType = type,
        .objectHandle = handle,
        .pObjectName = name,
    };
    /* A missing name is no reason to fail. */
    if (device->vk.SetDebugUtilsObjectNameEXT)
        (void)device->vk.SetDebugUtilsObjectNameEXT(device->handles.device, &info);
}

void vlit_label_begin(const vlit_device *device, VkCommandBuffer commands, const char *name)
{
    const VkDebugUtilsLabelEXT label = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                        .pLabelName = name};
    if (device->vk.CmdBeginDebugUtilsLabelEXT)
        device->vk.CmdBeginDebugUtilsLabelEXT(commands, &label);
}

void vlit_label_end(const vlit_device *device, VkCommandBuffer commands)
{
    if (device->vk.CmdEndDebugUtilsLabelEXT)
        device->vk.CmdEndDebugUtilsLabelEXT(commands);
}
