#include "vulkan/device/capabilities.h"

#include "kernel/layout.h"
#include "model/format.h"

#include <inttypes.h>

enum {
    DEFAULT_STAGING = 256 << 20,
    DEFAULT_PAGE = 2 << 20,
    DEFAULT_PIPELINES = 512,
    MOST_FAMILIES = 32,
};

static uint64_t lowered(uint64_t limit, uint64_t option)
{
    return option ? VLIT_MIN(limit, option) : limit;
}

/* 0 if there is no such memory. */
static uint64_t largest_heap(const vlit_device *device, VkMemoryPropertyFlags flags)
{
    uint64_t heap = 0;
    for (uint32_t i = 0; i < device->memory.memoryTypeCount; i++) {
        const VkMemoryType *type = &device->memory.memoryTypes[i];
        if ((type->propertyFlags & flags) == flags)
            heap = VLIT_MAX(heap, device->memory.memoryHeaps[type->heapIndex].size);
    }
    return heap;
}

static void budget_memory(vlit_device *device)
{
    const VkPhysicalDeviceLimits *limits = &device->properties.limits;
    const vlit_limits *asked = &device->options->limits;
    vlit_budget *budget = &device->budget;
    const uint64_t local = largest_heap(device, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    const uint64_t visible = largest_heap(device, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT);
    const uint64_t heap = VLIT_MIN(local, visible);

    const uint64_t range = lowered(limits->maxStorageBufferRange, asked->buffer_range);
    for (budget->window_bits = 28; (uint64_t)2 << budget->window_bits > range;)
        budget->window_bits--;
    const uint64_t window = (uint64_t)1 << budget->window_bits;
    /* Where fields share a binding, half the window is for the distance between them. */
    budget->extent = device->input_bindings < VLIT_INPUTS ? window / 2 : window;
    /* Two submissions are in flight, each with inputs and outputs. */
    budget->staging =
        VLIT_MIN(asked->staging_memory ? asked->staging_memory : DEFAULT_STAGING, heap / 4) / 4;

    uint64_t page = VLIT_MIN(2 * window, VLIT_MAX(heap / 16 / 256 * 256, 16384));
    const uint64_t texel_page = VLIT_MIN(page, (uint64_t)limits->maxTexelBufferElements / 64 * 256);
    page = device->lanes ? texel_page : page;
    budget->largest_light_page = (uint32_t)(device->light_texels ? texel_page : page);
    budget->largest_page = (uint32_t)page;
    budget->page = (uint32_t)VLIT_MIN(VLIT_MAX(page / 1024 * 256, 16384), DEFAULT_PAGE);
    const uint64_t sums = (page - 16) / sizeof(float[VLIT_SUMS_SIZE][4]);
    budget->span = (uint32_t)VLIT_MIN(sums, 1 << 17) / VLIT_WORKGROUP_SIZE * VLIT_WORKGROUP_SIZE;
    /* The rest of the page is for the top of the tree, and for rounding. */
    const uint64_t lights = (budget->largest_light_page - 2048) / VLIT_SET_BYTES_PER_LIGHT;
    budget->list = (uint32_t)VLIT_MIN(lights, 1 << VLIT_BRANCH_BITS * VLIT_LEVELS);
}

static void budget_work(vlit_device *device)
{
    const VkPhysicalDeviceLimits *limits = &device->properties.limits;
    const VkPhysicalDeviceType type = device->properties.deviceType;
    const vlit_limits *asked = &device->options->limits;
    vlit_budget *budget = &device->budget;
    budget->groups = (uint32_t)lowered(limits->maxComputeWorkGroupCount[0], asked->group_count);
    budget->pipelines = asked->pipelines ? asked->pipelines : DEFAULT_PIPELINES;

    /* Linux resets a small GPU after half a second. Lavapipe has only the caller's timeout. */
    const int bits = type == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU ? 29
                     : type == VK_PHYSICAL_DEVICE_TYPE_CPU        ? 28
                                                                  : 26;
    budget->work = VLIT_MAX(asked->work_per_submission ? asked->work_per_submission : 1U << bits,
                            (uint64_t)VLIT_WORKGROUP_SIZE);

    /* A workgroup takes its lights one after another, however wide the GPU. And Mesa 22 silently
     * ends an invocation's loops after 65,535 iterations in all: up to 1.3 for a light. */
    const bool mesa = device->properties.vendorID == VK_VENDOR_ID_MESA;
    const uint64_t pass =
        lowered(mesa || device->software ? 3 << 14 : 1 << 17, asked->lights_per_pass);
    budget->pass =
        (uint32_t)VLIT_MIN(VLIT_MIN(pass, budget->list), budget->work / VLIT_WORKGROUP_SIZE);
}

/* Lavapipe's kernels make each row of a workgroup one vector, and shuffle its lanes. No other
 * driver promises that such a row is one subgroup. */
static uint32_t lavapipe_lanes(const vlit_device *device)
{
    VkPhysicalDeviceSubgroupProperties subgroup = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SUBGROUP_PROPERTIES};
    VkPhysicalDeviceProperties2 properties = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &subgroup};
    device->vk.GetPhysicalDeviceProperties2(device->handles.physical_device, &properties);
    const bool fits = subgroup.supportedOperations & VK_SUBGROUP_FEATURE_SHUFFLE_BIT &&
                      subgroup.subgroupSize >= 4 && subgroup.subgroupSize <= 16 &&
                      device->properties.limits.maxTexelBufferElements >= DEFAULT_PAGE;
    return fits && device->properties.vendorID == VK_VENDOR_ID_MESA ? subgroup.subgroupSize : 0;
}

static void choose_kernels(vlit_device *device)
{
    const VkPhysicalDeviceLimits *limits = &device->properties.limits;
    const VkPhysicalDeviceType type = device->properties.deviceType;
    const vlit_options *options = device->options;
    device->swiftshader =
        device->properties.vendorID == 0x1ae0 && device->properties.deviceID == 0xc0de;
    device->software = options->profile == VLIT_PROFILE_AUTO
                           ? type == VK_PHYSICAL_DEVICE_TYPE_CPU && !device->swiftshader
                           : options->profile == VLIT_PROFILE_SOFTWARE;
    if (!(options->disabled & VLIT_FEATURE_UNIFIED_MEMORY))
        device->mapped_local_heap = largest_heap(device, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT |
                                                             VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT);
    device->unified = type != VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU && device->mapped_local_heap > 0;

    /* Two more are for the table and the scratch buffer. */
    const uint32_t for_fields = VLIT_MIN(limits->maxPerStageDescriptorStorageBuffers,
                                         limits->maxDescriptorSetStorageBuffers) -
                                2;
    const bool all = for_fields >= VLIT_FIELDS;
    device->input_bindings = all ? VLIT_INPUTS : for_fields >= 9 ? 7 : 1;
    device->output_bindings = all ? VLIT_ALL_OUTPUTS : for_fields >= 9 ? 2 : 1;
    device->lanes = device->software && for_fields > VLIT_FIELDS ? lavapipe_lanes(device) : 0;
    device->light_texels = device->lanes || for_fields <= VLIT_FIELDS;
    /* Only the kernels with every binding are built for addresses. */
    device->addresses = device->addresses && for_fields > VLIT_FIELDS;
    device->address_feature = device->address_feature && device->addresses;
}

/* A GPU's driver would pin the pages on every call, which can cost more than copying them. */
static void consider_host_import(vlit_device *device)
{
    if (!device->vk.GetMemoryHostPointerPropertiesEXT || !device->software || !device->unified ||
        device->input_bindings < VLIT_INPUTS ||
        device->options->disabled & VLIT_FEATURE_HOST_IMPORT)
        return;
    VkPhysicalDeviceExternalMemoryHostPropertiesEXT host = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_MEMORY_HOST_PROPERTIES_EXT};
    VkPhysicalDeviceProperties2 properties = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &host};
    device->vk.GetPhysicalDeviceProperties2(device->handles.physical_device, &properties);

    const VkPhysicalDeviceExternalBufferInfo buffer = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO,
        .usage = vlit_kernel_usage(device),
        .handleType = VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT,
    };
    VkExternalBufferProperties external = {.sType = VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES};
    device->vk.GetPhysicalDeviceExternalBufferProperties(device->handles.physical_device, &buffer,
                                                         &external);
    const VkExternalMemoryFeatureFlags features =
        external.externalMemoryProperties.externalMemoryFeatures;
    /* Rounding out to anything larger than a page could reach memory that is not mapped. */
    if (features & VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT &&
        !(features & VK_EXTERNAL_MEMORY_FEATURE_DEDICATED_ONLY_BIT) &&
        host.minImportedHostPointerAlignment <= 4096)
        device->import_alignment = 4096;
}

vlit_result vlit_device_examine(vlit_device *device, vlit_error *error)
{
    VkPhysicalDevice physical = device->handles.physical_device;
    device->vk.GetPhysicalDeviceProperties(physical, &device->properties);
    device->vk.GetPhysicalDeviceMemoryProperties(physical, &device->memory);
    if (device->properties.apiVersion < VK_API_VERSION_1_1)
        return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED, "%s has only Vulkan 1.0; vlit needs 1.1",
                         device->properties.deviceName);

    VkQueueFamilyProperties families[MOST_FAMILIES];
    uint32_t count = MOST_FAMILIES;
    const uint32_t family = device->handles.queue_family;
    device->vk.GetPhysicalDeviceQueueFamilyProperties(physical, &count, families);
    if (family >= count)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "device.queue_family is %" PRIu32 ", but there are %" PRIu32, family,
                         count);
    if (!(families[family].queueFlags & VK_QUEUE_COMPUTE_BIT))
        return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED,
                         "device.queue_family %" PRIu32 " lacks VK_QUEUE_COMPUTE_BIT", family);
    device->timestamp_bits = families[family].timestampValidBits;

    choose_kernels(device);
    consider_host_import(device);
    budget_memory(device);
    budget_work(device);
    return VLIT_OK;
}
