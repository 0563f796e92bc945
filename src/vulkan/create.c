/* The two ways to a context: on a device of our own, or on the caller's. */
#include "vulkan/create.h"

#include "model/validate.h"
#include "vulkan/context.h"
#include "vulkan/device/selection.h"
#include "vulkan/kernel/pipeline_cache.h"

#include <string.h>

static bool has_address_feature(const vlit_instance *instance, VkPhysicalDevice physical)
{
    VkPhysicalDeviceBufferDeviceAddressFeatures addresses = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BUFFER_DEVICE_ADDRESS_FEATURES};
    VkPhysicalDeviceFeatures2 features = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                          .pNext = &addresses};
    instance->vk.GetPhysicalDeviceFeatures2(physical, &features);
    return addresses.bufferDeviceAddress;
}

static vlit_result create_device(vlit_vulkan *vulkan, const vlit_candidate *chosen,
                                 vlit_error *error)
{
    const vlit_instance *instance = &vulkan->instance;
    const char *extensions[3];
    uint32_t extension_count = 0;
    if (chosen->host_memory)
        extensions[extension_count++] = VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME;
    if (chosen->portability) /* whoever is offered it must enable it */
        extensions[extension_count++] = VLIT_PORTABILITY_SUBSET;
    if (chosen->addresses)
        extensions[extension_count++] = VK_KHR_BUFFER_DEVICE_ADDRESS_EXTENSION_NAME;
    const VkPhysicalDeviceBufferDeviceAddressFeatures addresses = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BUFFER_DEVICE_ADDRESS_FEATURES,
        .bufferDeviceAddress = VK_TRUE,
    };

    const float priority = 1;
    const VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueFamilyIndex = chosen->queue_family,
        .queueCount = 1,
        .pQueuePriorities = &priority,
    };
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = chosen->addresses ? &addresses : NULL,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = extension_count,
        .ppEnabledExtensionNames = extensions,
    };
    VkDevice device = NULL;
    VLIT_TRY(vlit_result_from(
        instance->vk.CreateDevice(chosen->physical, &info, instance->callbacks, &device),
        "vkCreateDevice", error));
    vulkan->device.handles = (vlit_vulkan_device){
        .get_instance_proc_addr = instance->get_proc_addr,
        .instance = instance->handle,
        .physical_device = chosen->physical,
        .device = device,
        .api_version = VK_API_VERSION_1_1,
        .queue_family = chosen->queue_family,
        .allocation_callbacks = instance->callbacks,
        .buffer_device_address = chosen->addresses,
    };
    return VLIT_OK;
}

static vlit_result build_own(vlit_vulkan *vulkan, const char *selector, bool gpu_only,
                             const vlit_vulkan_setup *setup, vlit_error *error)
{
    vlit_device *device = &vulkan->device;
    vlit_candidate chosen;
    vulkan->owns_device = true;
    VLIT_TRY(vlit_instance_create(&vulkan->instance, device->options, setup, error));
    VLIT_TRY(vlit_select_device(&vulkan->instance, selector, gpu_only, &chosen, error));
    chosen.addresses = chosen.addresses &&
                       !(device->options->disabled & VLIT_FEATURE_DEVICE_ADDRESS) &&
                       has_address_feature(&vulkan->instance, chosen.physical);
    VLIT_TRY(create_device(vulkan, &chosen, error));
    VLIT_TRY(vlit_vulkan_attach(vulkan, &chosen, error));
    device->vk.GetDeviceQueue(device->handles.device, chosen.queue_family, 0,
                              &device->handles.queue);
    VLIT_TRY(vlit_cache_create(device, setup, error));
    return vlit_vulkan_equip(vulkan, error);
}

static vlit_result hand_over(vlit_result result, vlit_vulkan *vulkan, vlit_context **context)
{
    if (result == VLIT_OK)
        *context = &vulkan->base;
    else
        vulkan->base.calls->destroy(&vulkan->base);
    return result;
}

vlit_result vlit_vulkan_open(const vlit_options *options, bool gpu_only, vlit_context **context,
                             vlit_error *error)
{
    vlit_vulkan *vulkan = NULL;
    VLIT_TRY(vlit_vulkan_allocate(options, &vulkan, error));
    return hand_over(build_own(vulkan, options->device, gpu_only, &(vlit_vulkan_setup){0}, error),
                     vulkan, context);
}

static bool is_listed(const char *name, const char *const *names, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        if (names[i] && strcmp(names[i], name) == 0)
            return true;
    }
    return false;
}

static vlit_result allocate_checked(const vlit_options *options, vlit_vulkan **vulkan,
                                    vlit_error *error)
{
    const vlit_options chosen = options ? *options : vlit_options_default();
    VLIT_TRY(vlit_validate_options(&chosen, error));
    return vlit_vulkan_allocate(&chosen, vulkan, error);
}

vlit_result vlit_vulkan_create(const vlit_options *options, const vlit_vulkan_setup *setup,
                               vlit_context **context, vlit_error *error)
{
    VLIT_REQUIRE(context, error);
    *context = NULL;
    const vlit_vulkan_setup chosen = setup ? *setup : (vlit_vulkan_setup){0};
    VLIT_TRY(
        vlit_validate_reserved(chosen.reserved, sizeof chosen.reserved, "setup.reserved", error));
    static const char *const others[] = {"auto", "cpu", "reference"};
    const char *selector = options ? options->device : NULL;
    if (selector && is_listed(selector, others, VLIT_COUNT(others)))
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "options.device is \"%s\"; only vlit_context_create takes that", selector);
    vlit_vulkan *vulkan = NULL;
    VLIT_TRY(allocate_checked(options, &vulkan, error));
    return hand_over(build_own(vulkan, selector, false, &chosen, error), vulkan, context);
}

static vlit_result check_import(const vlit_vulkan_device *device, vlit_error *error)
{
    VLIT_REQUIRE(device, error);
    VLIT_REQUIRE(device->get_instance_proc_addr, error);
    VLIT_REQUIRE(device->instance, error);
    VLIT_REQUIRE(device->physical_device, error);
    VLIT_REQUIRE(device->device, error);
    if (device->instance_extension_count > 0)
        VLIT_REQUIRE(device->instance_extensions, error);
    if (device->device_extension_count > 0)
        VLIT_REQUIRE(device->device_extensions, error);
    if (device->api_version < VK_API_VERSION_1_1)
        return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED,
                         "device.api_version is below Vulkan 1.1, which vlit needs");
    if (!device->lock_queue != !device->unlock_queue)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "device needs both lock_queue and unlock_queue, or neither");
    if (!device->memory_allocator.allocate != !device->memory_allocator.release)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "device.memory_allocator needs both allocate and release, or neither");
    return vlit_validate_reserved(device->reserved, sizeof device->reserved, "device.reserved",
                                  error);
}

static vlit_result build_imported(vlit_vulkan *vulkan, const vlit_vulkan_device *given,
                                  vlit_error *error)
{
    const bool debug_utils = is_listed(VK_EXT_DEBUG_UTILS_EXTENSION_NAME,
                                       given->instance_extensions, given->instance_extension_count);
    vlit_vulkan_device *handles = &vulkan->device.handles;
    *handles = *given;
    handles->instance_extensions = handles->device_extensions = NULL;
    handles->instance_extension_count = handles->device_extension_count = 0;

    vlit_instance *instance = &vulkan->instance;
    instance->handle = given->instance;
    instance->get_proc_addr = given->get_instance_proc_addr;
    instance->allocator = vulkan->device.allocator;
    vlit_candidate described;
    VLIT_TRY(vlit_functions_load_instance(&instance->vk, given->get_instance_proc_addr,
                                          given->instance, debug_utils, error));
    VLIT_TRY(vlit_describe_device(instance, given->physical_device, &described, error));
    described.host_memory = is_listed(VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME,
                                      given->device_extensions, given->device_extension_count);
    described.addresses = is_listed(VK_KHR_BUFFER_DEVICE_ADDRESS_EXTENSION_NAME,
                                    given->device_extensions, given->device_extension_count);
    VLIT_TRY(vlit_vulkan_attach(vulkan, &described, error));
    return vlit_vulkan_equip(vulkan, error);
}

vlit_result vlit_vulkan_import(const vlit_options *options, const vlit_vulkan_device *device,
                               vlit_context **context, vlit_error *error)
{
    VLIT_REQUIRE(context, error);
    *context = NULL;
    VLIT_TRY(check_import(device, error));
    vlit_vulkan *vulkan = NULL;
    VLIT_TRY(allocate_checked(options, &vulkan, error));
    return hand_over(build_imported(vulkan, device, error), vulkan, context);
}
