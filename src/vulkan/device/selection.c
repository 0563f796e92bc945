#include "vulkan/device/selection.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_DEVICES = 64,
    MOST_FAMILIES = 32
};

typedef struct device_list {
    uint32_t count;
    VkPhysicalDevice devices[MOST_DEVICES];
} device_list;

static vlit_result list_devices(const vlit_instance *instance, device_list *list, vlit_error *error)
{
    list->count = MOST_DEVICES;
    const VkResult result =
        instance->vk.EnumeratePhysicalDevices(instance->handle, &list->count, list->devices);
    /* The loader reports drivers that found no hardware as a failed initialisation. */
    if (result == VK_ERROR_INITIALIZATION_FAILED || (result == VK_SUCCESS && list->count == 0))
        return VLIT_FAIL(error, VLIT_ERROR_NO_DEVICE,
                         "vkEnumeratePhysicalDevices found no device; " VLIT_INSTALL_A_DRIVER);
    return vlit_result_from(result, "vkEnumeratePhysicalDevices", error);
}

static int rank_of(VkPhysicalDeviceType type)
{
    switch (type) {
    case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU: return 4;
    case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU: return 3;
    case VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU: return 2;
    case VK_PHYSICAL_DEVICE_TYPE_CPU: return 0;
    default: return 1;
    }
}

static void describe_driver(const vlit_instance *instance, vlit_candidate *candidate)
{
    VkPhysicalDeviceDriverProperties driver = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 properties = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &driver};
    instance->vk.GetPhysicalDeviceProperties2(candidate->physical, &properties);
    /* It calls itself llvmpipe, but people know it, and ask for it, as lavapipe. */
    const char *name =
        driver.driverID == VK_DRIVER_ID_MESA_LLVMPIPE ? "lavapipe" : driver.driverName;
    snprintf(candidate->info.driver, sizeof candidate->info.driver, "%.100s%s%.150s", name,
             driver.driverInfo[0] ? ", " : "", driver.driverInfo);
}

static bool find_compute_family(const vlit_instance *instance, vlit_candidate *candidate)
{
    VkQueueFamilyProperties families[MOST_FAMILIES];
    uint32_t count = MOST_FAMILIES;
    instance->vk.GetPhysicalDeviceQueueFamilyProperties(candidate->physical, &count, families);
    for (candidate->queue_family = 0; candidate->queue_family < count; candidate->queue_family++) {
        if (families[candidate->queue_family].queueFlags & VK_QUEUE_COMPUTE_BIT)
            return true;
    }
    return false;
}

static vlit_result describe(const vlit_instance *instance, const device_list *list, uint32_t index,
                            vlit_candidate *candidate, vlit_error *error)
{
    VkPhysicalDeviceProperties properties;
    instance->vk.GetPhysicalDeviceProperties(list->devices[index], &properties);
    *candidate = (vlit_candidate){
        .physical = list->devices[index],
        .info = {.backend = VLIT_BACKEND_VULKAN,
                 .index = index,
                 .api_version = properties.apiVersion,
                 .gpu = properties.deviceType != VK_PHYSICAL_DEVICE_TYPE_CPU},
        .rank = rank_of(properties.deviceType),
    };
    vlit_device_info *info = &candidate->info;
    snprintf(info->name, sizeof info->name, "%s", properties.deviceName);
    snprintf(info->driver, sizeof info->driver, "version 0x%x", (unsigned)properties.driverVersion);
    if (properties.apiVersion < VK_API_VERSION_1_1) {
        snprintf(info->unusable, sizeof info->unusable, "it has only Vulkan 1.0");
        return VLIT_OK;
    }
    if (!find_compute_family(instance, candidate))
        snprintf(info->unusable, sizeof info->unusable, "it has no compute queue");

    static const char *const names[] = {VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME,
                                        VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME,
                                        VLIT_PORTABILITY_SUBSET, VK_EXT_TOOLING_INFO_EXTENSION_NAME,
                                        VK_KHR_BUFFER_DEVICE_ADDRESS_EXTENSION_NAME};
    bool found[VLIT_COUNT(names)];
    VLIT_TRY(vlit_find_extensions(instance, candidate->physical, names, VLIT_COUNT(names), found,
                                  error));
    if (found[0])
        describe_driver(instance, candidate);
    candidate->host_memory = found[1];
    candidate->portability = found[2];
    candidate->lists_tools = found[3];
    candidate->addresses = found[4];
    return VLIT_OK;
}

static bool has_validating_tool(const vlit_instance *instance, const vlit_candidate *candidate)
{
    const PFN_vkGetPhysicalDeviceToolPropertiesEXT list =
        (PFN_vkGetPhysicalDeviceToolPropertiesEXT)instance->get_proc_addr(
            instance->handle, "vkGetPhysicalDeviceToolPropertiesEXT");
    VkPhysicalDeviceToolPropertiesEXT tools[8];
    uint32_t count = VLIT_COUNT(tools);
    for (uint32_t i = 0; i < count; i++)
        tools[i] = (VkPhysicalDeviceToolPropertiesEXT){
            .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TOOL_PROPERTIES_EXT};
    if (!candidate->lists_tools || !list || list(candidate->physical, &count, tools) < VK_SUCCESS)
        return false;
    bool found = false;
    for (uint32_t i = 0; i < VLIT_MIN(count, VLIT_COUNT(tools)); i++)
        found |= (tools[i].purposes & VK_TOOL_PURPOSE_VALIDATION_BIT_EXT) != 0;
    return found;
}

/* Older drivers list no tools, and newer loaders may list no device layers. */
bool vlit_is_validated(const vlit_instance *instance, const vlit_candidate *candidate)
{
    VkLayerProperties layers[16];
    uint32_t count = VLIT_COUNT(layers);
    if (instance->vk.EnumerateDeviceLayerProperties(candidate->physical, &count, layers) <
        VK_SUCCESS)
        count = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (strcmp(layers[i].layerName, "VK_LAYER_KHRONOS_validation") == 0)
            return true;
    }
    return has_validating_tool(instance, candidate);
}

vlit_result vlit_describe_device(const vlit_instance *instance, VkPhysicalDevice physical,
                                 vlit_candidate *candidate, vlit_error *error)
{
    device_list list;
    VLIT_TRY(list_devices(instance, &list, error));
    for (uint32_t i = 0; i < list.count; i++) {
        if (list.devices[i] == physical)
            return describe(instance, &list, i, candidate, error);
    }
    return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                     "device.physical_device is not one of device.instance's");
}

/* In ASCII, whatever the locale. */
static int lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static bool contains(const char *text, const char *part)
{
    for (; *text; text++) {
        size_t same = 0;
        while (part[same] && lower(text[same]) == lower(part[same]))
            same++;
        if (!part[same])
            return true;
    }
    return false;
}

static bool matches(const char *selector, const vlit_device_info *info)
{
    if (!selector || !*selector || strcmp(selector, "vulkan") == 0)
        return true;
    /* A longer number is a model's, as in "4090". */
    if (strlen(selector) <= 2 && strspn(selector, "0123456789") == strlen(selector))
        return strtoul(selector, NULL, 10) == info->index;
    return contains(info->name, selector) || contains(info->driver, selector);
}

vlit_result vlit_select_device(const vlit_instance *instance, const char *selector, bool gpu_only,
                               vlit_candidate *chosen, vlit_error *error)
{
    device_list list;
    VLIT_TRY(list_devices(instance, &list, error));
    char offered[256] = "";
    chosen->physical = NULL;
    for (uint32_t i = 0; i < list.count; i++) {
        vlit_candidate candidate;
        VLIT_TRY(describe(instance, &list, i, &candidate, error));
        const size_t used = strlen(offered);
        snprintf(offered + used, sizeof offered - used, "%s%u: %.80s", i ? ", " : "", (unsigned)i,
                 candidate.info.name);
        candidate.rank -= candidate.info.unusable[0] ? 10 : 0;
        if (matches(selector, &candidate.info) && (candidate.info.gpu || !gpu_only) &&
            (!chosen->physical || candidate.rank > chosen->rank))
            *chosen = candidate;
    }
    if (!chosen->physical && gpu_only)
        return VLIT_FAIL(error, VLIT_ERROR_NO_DEVICE, "no Vulkan device is a GPU (%s)", offered);
    if (!chosen->physical)
        return VLIT_FAIL(error, VLIT_ERROR_NO_DEVICE,
                         "no Vulkan device matches \"%.80s\"; there is %s", selector, offered);
    if (chosen->info.unusable[0])
        return VLIT_FAIL(error, VLIT_ERROR_NO_DEVICE, "%s cannot be used: %s", chosen->info.name,
                         chosen->info.unusable);
    return VLIT_OK;
}

static vlit_result describe_all(const vlit_instance *instance, vlit_device_info *devices,
                                size_t capacity, size_t *count, vlit_error *error)
{
    device_list list;
    VLIT_TRY(list_devices(instance, &list, error));
    for (uint32_t i = 0; i < list.count && i < capacity; i++) {
        vlit_candidate candidate;
        VLIT_TRY(describe(instance, &list, i, &candidate, error));
        devices[i] = candidate.info;
    }
    *count = list.count;
    return VLIT_OK;
}

vlit_result vlit_device_list(vlit_device_info *devices, size_t capacity, size_t *count,
                             vlit_error *error)
{
    VLIT_REQUIRE(count, error);
    *count = 0;
    if (capacity > 0)
        VLIT_REQUIRE(devices, error);
    const vlit_options options = vlit_options_default();
    vlit_instance instance;
    vlit_result result = vlit_instance_create(&instance, &options, &(vlit_vulkan_setup){0}, error);
    if (result == VLIT_OK)
        result = describe_all(&instance, devices, capacity, count, error);
    vlit_instance_destroy(&instance, false);
    return result;
}
