/* The window, the instance and the device. */
#include "renderer.h"

#include <string.h>

_Noreturn void fail(const char *message)
{
    fprintf(stderr, "engine: %s\n", message);
    _Exit(EXIT_FAILURE);
}

static VKAPI_ATTR VkBool32 VKAPI_CALL on_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                                 VkDebugUtilsMessageTypeFlagsEXT type,
                                                 const VkDebugUtilsMessengerCallbackDataEXT *data,
                                                 void *user)
{
    (void)severity, (void)type;
    ((renderer *)user)->message_count++;
    fprintf(stderr, "%s\n", data->pMessage);
    return VK_FALSE;
}

/* Of a device, or of the instance if that is null. */
static bool has_extension(VkPhysicalDevice physical, const char *name)
{
    static VkExtensionProperties offered[1024];
    uint32_t count = sizeof offered / sizeof *offered;
    CHECK(physical ? vkEnumerateDeviceExtensionProperties(physical, NULL, &count, offered)
                   : vkEnumerateInstanceExtensionProperties(NULL, &count, offered));
    while (count > 0 && strcmp(offered[count - 1].extensionName, name) != 0)
        count--;
    return count > 0;
}

static void create_instance(renderer *gfx, bool validate)
{
    const char **for_windows = glfwGetRequiredInstanceExtensions(&gfx->extension_count);
    if (!for_windows)
        fail("no Vulkan driver can draw to a window; install mesa-vulkan-drivers");
    memcpy(gfx->extensions, for_windows, gfx->extension_count * sizeof *for_windows);
    const bool portable = has_extension(NULL, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
    if (portable)
        gfx->extensions[gfx->extension_count++] = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
    if (validate || has_extension(NULL, VK_EXT_DEBUG_UTILS_EXTENSION_NAME))
        gfx->extensions[gfx->extension_count++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    if (validate)
        gfx->extensions[gfx->extension_count++] = VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME;

    const VkValidationFeaturesEXT synchronization = {
        .sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
        .enabledValidationFeatureCount = 1,
        .pEnabledValidationFeatures = &(VkValidationFeatureEnableEXT){
            VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT}};
    const VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = validate ? &synchronization : NULL,
        .flags = portable ? VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR : 0,
        .pApplicationInfo = &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                 .apiVersion = VK_API_VERSION_1_1},
        .enabledLayerCount = validate,
        .ppEnabledLayerNames = &(const char *){"VK_LAYER_KHRONOS_validation"},
        .enabledExtensionCount = gfx->extension_count,
        .ppEnabledExtensionNames = gfx->extensions};
    const VkResult made = vkCreateInstance(&info, NULL, &gfx->instance);
    if (made != VK_SUCCESS)
        fail(made == VK_ERROR_LAYER_NOT_PRESENT ? "--validate needs vulkan-validationlayers"
                                                : "cannot make a Vulkan 1.1 instance");
}

#define FUNCTION(gfx, name) ((PFN_##name)vkGetInstanceProcAddr((gfx)->instance, #name))

static void create_messenger(renderer *gfx)
{
    const VkDebugUtilsMessengerCreateInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = on_message,
        .pUserData = gfx};
    CHECK(
        FUNCTION(gfx, vkCreateDebugUtilsMessengerEXT)(gfx->instance, &info, NULL, &gfx->messenger));
}

/* The loader lists the best device first. */
static void choose_device(renderer *gfx)
{
    const VkQueueFlags needed = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    VkPhysicalDevice devices[MAX_LISTED];
    uint32_t device_count = MAX_LISTED;
    CHECK(vkEnumeratePhysicalDevices(gfx->instance, &device_count, devices));
    for (uint32_t d = 0; d < device_count; d++) {
        VkQueueFamilyProperties families[MAX_LISTED];
        uint32_t family_count = MAX_LISTED;
        vkGetPhysicalDeviceQueueFamilyProperties(devices[d], &family_count, families);
        for (uint32_t f = 0; f < family_count; f++) {
            VkBool32 presents = VK_FALSE;
            CHECK(vkGetPhysicalDeviceSurfaceSupportKHR(devices[d], f, gfx->surface, &presents));
            if (presents && (families[f].queueFlags & needed) == needed) {
                gfx->physical = devices[d];
                gfx->queue_family = f;
                return;
            }
        }
    }
    fail("no Vulkan device can draw to this window");
}

void device_create(renderer *gfx, bool validate)
{
    if (!glfwInit())
        fail("cannot open a window; with no display, run this under xvfb-run");
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    gfx->window = glfwCreateWindow(960, 540, "vlit", NULL, NULL);
    if (!gfx->window)
        fail("cannot open a window");
    create_instance(gfx, validate);
    if (validate)
        create_messenger(gfx);
    CHECK(glfwCreateWindowSurface(gfx->instance, gfx->window, NULL, &gfx->surface));
    choose_device(gfx);

    const char *extensions[] = {VK_KHR_SWAPCHAIN_EXTENSION_NAME, "VK_KHR_portability_subset"};
    const VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueFamilyIndex = gfx->queue_family,
                                           .queueCount = 1,
                                           .pQueuePriorities = &(float){1}};
    const VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                     .queueCreateInfoCount = 1,
                                     .pQueueCreateInfos = &queue,
                                     .enabledExtensionCount =
                                         has_extension(gfx->physical, extensions[1]) ? 2 : 1,
                                     .ppEnabledExtensionNames = extensions};
    CHECK(vkCreateDevice(gfx->physical, &info, NULL, &gfx->device));
    vkGetDeviceQueue(gfx->device, gfx->queue_family, 0, &gfx->queue);
    pthread_mutex_init(&gfx->queue_lock, NULL);
}

void device_destroy(renderer *gfx)
{
    pthread_mutex_destroy(&gfx->queue_lock);
    vkDestroyDevice(gfx->device, NULL);
    vkDestroySurfaceKHR(gfx->instance, gfx->surface, NULL);
    if (gfx->messenger)
        FUNCTION(gfx, vkDestroyDebugUtilsMessengerEXT)(gfx->instance, gfx->messenger, NULL);
    vkDestroyInstance(gfx->instance, NULL);
    glfwTerminate();
}

VkDeviceMemory device_allocate(const renderer *gfx, VkMemoryRequirements requirements,
                               VkMemoryPropertyFlags flags)
{
    VkPhysicalDeviceMemoryProperties properties;
    vkGetPhysicalDeviceMemoryProperties(gfx->physical, &properties);
    for (uint32_t type = 0; type < properties.memoryTypeCount; type++) {
        if (!(requirements.memoryTypeBits >> type & 1) ||
            (properties.memoryTypes[type].propertyFlags & flags) != flags)
            continue;
        const VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                           .allocationSize = requirements.size,
                                           .memoryTypeIndex = type};
        VkDeviceMemory memory;
        CHECK(vkAllocateMemory(gfx->device, &info, NULL, &memory));
        return memory;
    }
    fail("the device has no suitable memory");
}
