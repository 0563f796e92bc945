#include "vulkan/device/functions.h"

#define LOAD(name)                                                                                 \
    vk->name = (PFN_vk##name)get(owner, "vk" #name);                                               \
    missing = vk->name ? missing : "vk" #name;

static vlit_result check_loaded(const char *missing, vlit_error *error)
{
    return missing ? VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED,
                               "the driver has no %s; vlit needs Vulkan 1.1", missing)
                   : VLIT_OK;
}

vlit_result vlit_functions_load_instance(vlit_functions *vk, PFN_vkGetInstanceProcAddr get,
                                         VkInstance instance, bool debug_utils, vlit_error *error)
{
    VkInstance owner = instance;
    const char *missing = NULL;
    VLIT_INSTANCE_FUNCTIONS(LOAD)
    if (debug_utils) {
        VLIT_DEBUG_FUNCTIONS(LOAD)
    }
    return check_loaded(missing, error);
}

/* NOLINTNEXTLINE(readability-function-*): one list, however long it expands */
vlit_result vlit_functions_load_device(vlit_functions *vk, VkDevice device, bool host_memory,
                                       vlit_error *error)
{
    const PFN_vkGetDeviceProcAddr get = vk->GetDeviceProcAddr;
    VkDevice owner = device;
    const char *missing = NULL;
    VLIT_DEVICE_FUNCTIONS(LOAD)
    if (host_memory) {
        LOAD(GetMemoryHostPointerPropertiesEXT)
    }
    return check_loaded(missing, error);
}

vlit_result vlit_functions_load_addresses(vlit_functions *vk, VkDevice device, bool core,
                                          vlit_error *error)
{
    const char *name = core ? "vkGetBufferDeviceAddress" : "vkGetBufferDeviceAddressKHR";
    vk->GetBufferDeviceAddress = (PFN_vkGetBufferDeviceAddress)vk->GetDeviceProcAddr(device, name);
    if (!vk->GetBufferDeviceAddress)
        return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED,
                         "the device has no %s; device.buffer_device_address needs Vulkan 1.2 or "
                         "VK_KHR_buffer_device_address",
                         name);
    return VLIT_OK;
}

vlit_result vlit_result_from(VkResult result, const char *call, vlit_error *error)
{
#define CASE(name, ours)                                                                           \
    case name: return VLIT_FAIL(error, ours, "%s failed with " #name, call);

    switch (result) {
    case VK_SUCCESS:
    case VK_INCOMPLETE:
        return VLIT_OK; /* a list is used as far as it was written */
        CASE(VK_ERROR_OUT_OF_HOST_MEMORY, VLIT_ERROR_MEMORY)
        CASE(VK_ERROR_OUT_OF_DEVICE_MEMORY, VLIT_ERROR_MEMORY)
        CASE(VK_ERROR_OUT_OF_POOL_MEMORY, VLIT_ERROR_MEMORY)
        CASE(VK_ERROR_FRAGMENTED_POOL, VLIT_ERROR_MEMORY)
        CASE(VK_ERROR_TOO_MANY_OBJECTS, VLIT_ERROR_MEMORY)
        CASE(VK_ERROR_MEMORY_MAP_FAILED, VLIT_ERROR_MEMORY)
        CASE(VK_ERROR_DEVICE_LOST, VLIT_ERROR_LOST)
        CASE(VK_ERROR_INCOMPATIBLE_DRIVER, VLIT_ERROR_NO_DEVICE)
        CASE(VK_ERROR_INITIALIZATION_FAILED, VLIT_ERROR_DEVICE)
        CASE(VK_ERROR_LAYER_NOT_PRESENT, VLIT_ERROR_DEVICE)
        CASE(VK_ERROR_EXTENSION_NOT_PRESENT, VLIT_ERROR_DEVICE)
        CASE(VK_ERROR_FEATURE_NOT_PRESENT, VLIT_ERROR_DEVICE)
    default:
        return VLIT_FAIL(error, VLIT_ERROR_DEVICE, "%s failed with VkResult %d", call, (int)result);
    }
}
