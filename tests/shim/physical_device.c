/* What the presented devices say of themselves. */
#include "shim/internal.h"
#include "support/scene.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The handles of the unusable devices point here, at the real one that answers for them. */
static VkPhysicalDevice decoys[2];

static bool is_too_old(VkPhysicalDevice device)
{
    return (void *)device == &decoys[0];
}

static bool lacks_compute(VkPhysicalDevice device)
{
    return (void *)device == &decoys[1];
}

VkPhysicalDevice shim_usable_device(VkPhysicalDevice presented)
{
    return is_too_old(presented) || lacks_compute(presented) ? NULL : presented;
}

static VkPhysicalDevice real(VkPhysicalDevice device)
{
    return shim_usable_device(device) ? device : decoys[0];
}

/* Answers as Vulkan's calls do that give either a count or the items. */
static VkResult give(const void *items, uint32_t total, size_t size, uint32_t *count, void *to)
{
    if (!to || *count > total)
        *count = total;
    if (to)
        memcpy(to, items, *count * size);
    return *count < total ? VK_INCOMPLETE : VK_SUCCESS;
}

VkResult shim_list_devices(VkPhysicalDevice real_device, uint32_t *count, VkPhysicalDevice *devices)
{
    decoys[0] = real_device;
    const VkPhysicalDevice all[] = {(void *)&decoys[0], (void *)&decoys[1], real_device};
    const uint32_t skipped = !real_device ? 3 : shim_presented()->unusable_first ? 0 : 2;
    return give(all + skipped, 3 - skipped, sizeof(VkPhysicalDevice), count, devices);
}

static void reshape_properties(VkPhysicalDevice device, VkPhysicalDeviceProperties *properties)
{
    const shim_shape *shape = shim_presented();
    shim_reshape_limits(&properties->limits);
    if (shape->type)
        properties->deviceType = shape->type;
    if (shape->minimum_limits)
        properties->apiVersion = VK_API_VERSION_1_1;
    if (is_too_old(device))
        properties->apiVersion = VK_API_VERSION_1_0;
    if (!shim_usable_device(device)) {
        properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
        snprintf(properties->deviceName, sizeof properties->deviceName, "%s",
                 is_too_old(device) ? "Too old" : "No compute");
    }
}

SHIM_WRAP(void, GetPhysicalDeviceProperties)
(VkPhysicalDevice device, VkPhysicalDeviceProperties *properties)
{
    vkGetPhysicalDeviceProperties(real(device), properties);
    reshape_properties(device, properties);
}

SHIM_WRAP(void, GetPhysicalDeviceProperties2)
(VkPhysicalDevice device, VkPhysicalDeviceProperties2 *properties)
{
    if (is_too_old(device))
        shim_complain("vkGetPhysicalDeviceProperties2 on a device of Vulkan 1.0");
    vkGetPhysicalDeviceProperties2(real(device), properties);
    reshape_properties(device, &properties->properties);
    const bool minimum = shim_presented()->minimum_limits;
    for (VkBaseOutStructure *next = properties->pNext; next; next = next->pNext) {
        if (next->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES) {
            if (minimum)
                ((VkPhysicalDeviceMaintenance3Properties *)next)->maxMemoryAllocationSize = 1 << 30;
        } else if (minimum && next->sType != VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES &&
                   next->sType != VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SUBGROUP_PROPERTIES) {
            shim_complain("plain Vulkan 1.1 has no properties of type %d", (int)next->sType);
        } else if (next->sType ==
                   VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_MEMORY_HOST_PROPERTIES_EXT) {
            ((VkPhysicalDeviceExternalMemoryHostPropertiesEXT *)next)
                ->minImportedHostPointerAlignment = shim_import_alignment();
        }
    }
}

SHIM_WRAP(void, GetPhysicalDeviceFeatures2)
(VkPhysicalDevice device, VkPhysicalDeviceFeatures2 *features)
{
    vkGetPhysicalDeviceFeatures2(real(device), features);
    for (VkBaseOutStructure *next = features->pNext; next; next = next->pNext) {
        if (next->sType != VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BUFFER_DEVICE_ADDRESS_FEATURES ||
            !shim_offers_extension(VK_KHR_BUFFER_DEVICE_ADDRESS_EXTENSION_NAME))
            shim_complain("the device has no features of type %d", (int)next->sType);
        else if (!shim_offers_addresses())
            ((VkPhysicalDeviceBufferDeviceAddressFeatures *)next)->bufferDeviceAddress = VK_FALSE;
    }
}

SHIM_WRAP(void, GetPhysicalDeviceMemoryProperties)
(VkPhysicalDevice device, VkPhysicalDeviceMemoryProperties *properties)
{
    (void)device;
    *properties = shim_memory_properties();
}

SHIM_WRAP(void, GetPhysicalDeviceFormatProperties)
(VkPhysicalDevice device, VkFormat format, VkFormatProperties *properties)
{
    vkGetPhysicalDeviceFormatProperties(real(device), format, properties);
    if (shim_presented()->minimum_limits && shim_required_texel_size(format) == 0)
        *properties = (VkFormatProperties){0};
}

SHIM_WRAP(void, GetPhysicalDeviceQueueFamilyProperties)
(VkPhysicalDevice device, uint32_t *count, VkQueueFamilyProperties *families)
{
    const shim_shape *shape = shim_presented();
    VkQueueFamilyProperties presented[2];
    uint32_t total = 1;
    vkGetPhysicalDeviceQueueFamilyProperties(real(device), &total, presented);
    if (shape->no_timestamps || shape->wrapping_timestamps)
        presented[0].timestampValidBits = shape->no_timestamps ? 0 : 36;
    presented[1] = presented[0];
    presented[1].queueFlags = VK_QUEUE_COMPUTE_BIT; /* which can transfer without saying so */
    if (shape->compute_only || lacks_compute(device))
        presented[0].queueFlags = VK_QUEUE_TRANSFER_BIT;
    total = shape->compute_only && !lacks_compute(device) ? 2 : 1;
    give(presented, total, sizeof *presented, count, families);
}

SHIM_WRAP(VkResult, EnumerateDeviceExtensionProperties)
(VkPhysicalDevice device, const char *layer, uint32_t *count, VkExtensionProperties *extensions)
{
    SHIM_TRY(shim_enter("vkEnumerateDeviceExtensionProperties"));
    uint32_t total = 0;
    SHIM_TRY(vkEnumerateDeviceExtensionProperties(real(device), layer, &total, NULL));
    VkExtensionProperties *all = test_allocate(total + 1, sizeof *all);
    vkEnumerateDeviceExtensionProperties(real(device), layer, &total, all);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < total; i++) {
        if (shim_offers_extension(all[i].extensionName))
            all[kept++] = all[i];
    }
    if (shim_presented()->portability)
        all[kept++] = (VkExtensionProperties){"VK_KHR_portability_subset", 1};
    const VkResult result = give(all, kept, sizeof *all, count, extensions);
    free(all);
    return result;
}

SHIM_WRAP(void, GetPhysicalDeviceExternalBufferProperties)
(VkPhysicalDevice device, const VkPhysicalDeviceExternalBufferInfo *info,
 VkExternalBufferProperties *properties)
{
    vkGetPhysicalDeviceExternalBufferProperties(real(device), info, properties);
}

SHIM_WRAP(VkResult, GetPhysicalDeviceToolPropertiesEXT)
(VkPhysicalDevice device, uint32_t *count, VkPhysicalDeviceToolPropertiesEXT *tools)
{
    SHIM_TRY(shim_enter("vkGetPhysicalDeviceToolPropertiesEXT"));
    if (shim_is_hiding_validation())
        *count = 0;
    return *count == 0
               ? VK_SUCCESS
               : SHIM_REAL(vkGetPhysicalDeviceToolPropertiesEXT)(real(device), count, tools);
}

SHIM_WRAP(VkResult, EnumerateDeviceLayerProperties)
(VkPhysicalDevice device, uint32_t *count, VkLayerProperties *layers)
{
    SHIM_TRY(shim_enter("vkEnumerateDeviceLayerProperties"));
    if (shim_is_hiding_validation())
        *count = 0;
    return *count == 0 ? VK_SUCCESS : vkEnumerateDeviceLayerProperties(real(device), count, layers);
}

const shim_entry shim_physical_device_entries[] = {
    SHIM_ENTRY(GetPhysicalDeviceProperties),
    SHIM_ENTRY(GetPhysicalDeviceProperties2),
    SHIM_ENTRY(GetPhysicalDeviceFeatures2),
    SHIM_ENTRY(GetPhysicalDeviceMemoryProperties),
    SHIM_ENTRY(GetPhysicalDeviceFormatProperties),
    SHIM_ENTRY(GetPhysicalDeviceQueueFamilyProperties),
    SHIM_ENTRY(GetPhysicalDeviceExternalBufferProperties),
    SHIM_ENTRY(GetPhysicalDeviceToolPropertiesEXT),
    SHIM_ENTRY(EnumerateDeviceLayerProperties),
    SHIM_ENTRY(EnumerateDeviceExtensionProperties),
    {0},
};
