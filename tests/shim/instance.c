/* Instances, devices and debug messengers. */
#include "shim/internal.h"

#include <string.h>

enum {
    MOST_EXTENSIONS = 16
};

static bool lists_portability_drivers;

SHIM_WRAP(VkResult, EnumerateInstanceVersion)(uint32_t *version)
{
    SHIM_TRY(shim_enter("vkEnumerateInstanceVersion"));
    return vkEnumerateInstanceVersion(version);
}

SHIM_WRAP(VkResult, EnumerateInstanceLayerProperties)(uint32_t *count, VkLayerProperties *layers)
{
    SHIM_TRY(shim_enter("vkEnumerateInstanceLayerProperties"));
    return vkEnumerateInstanceLayerProperties(count, layers);
}

SHIM_WRAP(VkResult, EnumerateInstanceExtensionProperties)
(const char *layer, uint32_t *count, VkExtensionProperties *extensions)
{
    SHIM_TRY(shim_enter("vkEnumerateInstanceExtensionProperties"));
    return vkEnumerateInstanceExtensionProperties(layer, count, extensions);
}

static void destroy_Instance(const shim_object *object)
{
    vkDestroyInstance(object->handle, object->callbacks);
}

SHIM_WRAP(VkResult, CreateInstance)
(const VkInstanceCreateInfo *info, const VkAllocationCallbacks *callbacks, VkInstance *instance)
{
    SHIM_TRY(shim_enter_create("vkCreateInstance", instance));
    lists_portability_drivers = info->flags & VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    if (shim_lent_device()) {
        *instance = shim_lent_device()->instance;
        SHIM_ADD(Instance, INSTANCE, *instance, NULL, callbacks)->destroy = shim_give_back;
        return VK_SUCCESS;
    }
    VkInstanceCreateInfo changed = *info;
    if (shim_presented()->gpu_assisted)
        changed.pNext = shim_validation();
    SHIM_TRY(vkCreateInstance(&changed, callbacks, instance));
    SHIM_ADD(Instance, INSTANCE, *instance, NULL, callbacks);
    return VK_SUCCESS;
}

SHIM_WRAP(void, DestroyInstance)(VkInstance instance, const VkAllocationCallbacks *callbacks)
{
    shim_destroy("vkDestroyInstance", VK_OBJECT_TYPE_INSTANCE, instance, callbacks);
}

SHIM_WRAP(VkResult, EnumeratePhysicalDevices)
(VkInstance instance, uint32_t *count, VkPhysicalDevice *devices)
{
    SHIM_TRY(shim_enter("vkEnumeratePhysicalDevices"));
    VkPhysicalDevice first = NULL;
    const bool engines = !shim_find(VK_OBJECT_TYPE_INSTANCE, instance);
    if (!shim_presented()->portability || lists_portability_drivers || engines)
        vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &first);
    return shim_list_devices(first, count, devices);
}

/* Checks the extensions, and gives how many of them are for the real device. */
static uint32_t choose_extensions(const VkDeviceCreateInfo *info, const char **names)
{
    uint32_t count = 0;
    bool subset = false;
    for (uint32_t i = 0; i < info->enabledExtensionCount && count < MOST_EXTENSIONS; i++) {
        const char *name = info->ppEnabledExtensionNames[i];
        if (strcmp(name, "VK_KHR_portability_subset") == 0)
            subset = true;
        else if (shim_offers_extension(name))
            names[count++] = name;
        else
            shim_complain("%s is enabled, but was not offered", name);
    }
    if (subset != shim_presented()->portability)
        shim_complain("VK_KHR_portability_subset must be enabled exactly where it is offered");
    return count;
}

/* Gives whether addresses are enabled. No other feature may be: robust buffer access above all,
 * which would hide reads and writes out of bounds. */
static bool check_features(const VkDeviceCreateInfo *info)
{
    static const VkPhysicalDeviceFeatures none;
    const VkPhysicalDeviceBufferDeviceAddressFeatures *next = info->pNext;
    const bool addresses =
        next && next->sType == VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BUFFER_DEVICE_ADDRESS_FEATURES;
    if ((addresses ? next->pNext : next) ||
        (info->pEnabledFeatures && memcmp(info->pEnabledFeatures, &none, sizeof none) != 0))
        shim_complain("vkCreateDevice enables a feature");
    if (addresses && !shim_offers_addresses())
        shim_complain("bufferDeviceAddress is enabled, but was not offered");
    return addresses && next->bufferDeviceAddress;
}

void shim_use_addresses(VkDevice device, const char *use)
{
    const shim_object *made = shim_find(VK_OBJECT_TYPE_DEVICE, device);
    shim_count(use);
    if (made ? !made->addresses : !shim_offers_addresses())
        shim_complain("%s on a device without bufferDeviceAddress", use);
}

static void destroy_Device(const shim_object *object)
{
    vkDestroyDevice(object->handle, object->callbacks);
}

SHIM_WRAP(VkResult, CreateDevice)
(VkPhysicalDevice physical, const VkDeviceCreateInfo *info, const VkAllocationCallbacks *callbacks,
 VkDevice *device)
{
    SHIM_TRY(shim_enter_create("vkCreateDevice", device));
    VkDeviceQueueCreateInfo queue = info->pQueueCreateInfos[0];
    if (!shim_usable_device(physical) || queue.queueFamilyIndex != shim_compute_family()) {
        shim_complain("vkCreateDevice on a device or a queue family that cannot do the work");
        return VK_ERROR_INITIALIZATION_FAILED;
    }
    const bool addresses = check_features(info);

    const char *names[MOST_EXTENSIONS];
    VkDeviceCreateInfo changed = *info;
    queue.queueFamilyIndex = 0;
    changed.pQueueCreateInfos = &queue;
    changed.enabledExtensionCount = choose_extensions(info, names);
    changed.ppEnabledExtensionNames = names;
    if (shim_lent_device())
        *device = shim_lent_device()->device;
    else
        SHIM_TRY(vkCreateDevice(physical, &changed, callbacks, device));
    shim_object *made = SHIM_ADD(Device, DEVICE, *device, physical, callbacks);
    made->addresses = addresses;
    if (shim_lent_device())
        made->destroy = shim_give_back;
    return VK_SUCCESS;
}

SHIM_WRAP(void, DestroyDevice)(VkDevice device, const VkAllocationCallbacks *callbacks)
{
    if (shim_is_hung())
        shim_complain("vkDestroyDevice while work is in flight that never ends");
    shim_destroy("vkDestroyDevice", VK_OBJECT_TYPE_DEVICE, device, callbacks);
}

/* A lent instance has no allocation callbacks, and a new loader crashes if its messenger has. */
static const VkAllocationCallbacks *as_the_instance(const VkAllocationCallbacks *callbacks)
{
    return shim_lent_device() ? NULL : callbacks;
}

static void destroy_Messenger(const shim_object *object)
{
    const VkAllocationCallbacks *callbacks = as_the_instance(object->callbacks);
    SHIM_REAL(vkDestroyDebugUtilsMessengerEXT)(object->parent, object->handle, callbacks);
}

SHIM_WRAP(VkResult, CreateDebugUtilsMessengerEXT)
(VkInstance instance, const VkDebugUtilsMessengerCreateInfoEXT *info,
 const VkAllocationCallbacks *callbacks, VkDebugUtilsMessengerEXT *messenger)
{
    SHIM_TRY(shim_enter_create("vkCreateDebugUtilsMessengerEXT", messenger));
    SHIM_TRY(SHIM_REAL(vkCreateDebugUtilsMessengerEXT)(instance, info, as_the_instance(callbacks),
                                                       messenger));
    SHIM_ADD(Messenger, DEBUG_UTILS_MESSENGER_EXT, *messenger, instance, callbacks);
    return VK_SUCCESS;
}

SHIM_WRAP(void, DestroyDebugUtilsMessengerEXT)
(VkInstance instance, VkDebugUtilsMessengerEXT messenger, const VkAllocationCallbacks *callbacks)
{
    (void)instance;
    shim_destroy("vkDestroyDebugUtilsMessengerEXT", VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT,
                 messenger, callbacks);
}

SHIM_WRAP(VkResult, SetDebugUtilsObjectNameEXT)
(VkDevice device, const VkDebugUtilsObjectNameInfoEXT *info)
{
    SHIM_TRY(shim_enter("vkSetDebugUtilsObjectNameEXT"));
    void *handle = NULL;
    memcpy(&handle, &info->objectHandle, sizeof handle);
    shim_object *object = shim_find(info->objectType, handle);
    if (object)
        object->named = strncmp(info->pObjectName, "vlit", 4) == 0;
    else if (info->objectType == VK_OBJECT_TYPE_BUFFER)
        shim_complain("one of the caller's buffers is renamed to %s", info->pObjectName);
    return SHIM_REAL(vkSetDebugUtilsObjectNameEXT)(device, info);
}

const shim_entry shim_instance_entries[] = {
    SHIM_ENTRY(EnumerateInstanceVersion),
    SHIM_ENTRY(EnumerateInstanceLayerProperties),
    SHIM_ENTRY(EnumerateInstanceExtensionProperties),
    SHIM_ENTRY(CreateInstance),
    SHIM_ENTRY(DestroyInstance),
    SHIM_ENTRY(EnumeratePhysicalDevices),
    SHIM_ENTRY(CreateDevice),
    SHIM_ENTRY(DestroyDevice),
    SHIM_ENTRY(CreateDebugUtilsMessengerEXT),
    SHIM_ENTRY(DestroyDebugUtilsMessengerEXT),
    SHIM_ENTRY(SetDebugUtilsObjectNameEXT),
    {0},
};
