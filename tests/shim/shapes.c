/* The devices that the shim can present. */
#include "shim/internal.h"

#include <string.h>

#define DISCRETE VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU
#define INTEGRATED VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU
#define LOCAL VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT
#define COHERENT (VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT)
#define CACHED (VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT)
#define BOTH (COHERENT | VK_MEMORY_PROPERTY_HOST_CACHED_BIT)

enum {
    MEBIBYTE = 1 << 20
};

const shim_shape shim_shapes[] = {
    {"separate-memory", DISCRETE, SHIM_MEMORY_SEPARATE, .wrapping_timestamps = true},
    {"small-window", DISCRETE, SHIM_MEMORY_WINDOW, .no_addresses = true},
    {"resizable-bar", DISCRETE, SHIM_MEMORY_RESIZABLE},
    {"non-coherent", INTEGRATED, SHIM_MEMORY_NON_COHERENT},
    {"minimum-limits", INTEGRATED, .minimum_limits = true},
    {"large-alignments", .large_alignments = true},
    {"compute-only", .compute_only = true},
    {"no-timestamps", .no_timestamps = true, .no_address_feature = true},
    {"portability", INTEGRATED, .portability = true},
    {"small-heap", DISCRETE, SHIM_MEMORY_SEPARATE, 8 * MEBIBYTE},
    {"first-unusable", .unusable_first = true},
    {"all-at-once", DISCRETE, SHIM_MEMORY_WINDOW, 32 * MEBIBYTE, .minimum_limits = true,
     .large_alignments = true, .compute_only = true, .no_timestamps = true, .portability = true,
     .unusable_first = true},
    {"gpu-assisted", .gpu_assisted = true},
};
const size_t shim_shape_count = TEST_COUNT(shim_shapes);

static const shim_shape real_device = {"real"};
static const shim_shape *shape = &real_device;
static shim_mistake current_mistake;
static bool hiding_validation;
static VkPhysicalDeviceLimits enforced;

void shim_present(const char *name)
{
    shape = &real_device;
    for (size_t i = 0; name && i < shim_shape_count; i++) {
        if (strcmp(shim_shapes[i].name, name) == 0)
            shape = &shim_shapes[i];
    }
    if (name && shape == &real_device)
        fail_msg("no shape is called %s", name);
}

const shim_shape *shim_presented(void)
{
    return shape;
}

uint32_t shim_compute_family(void)
{
    return shape->compute_only ? 1 : 0;
}

bool shim_offers_addresses(void)
{
    return shim_offers_extension(VK_KHR_BUFFER_DEVICE_ADDRESS_EXTENSION_NAME) &&
           !shape->no_address_feature;
}

const VkValidationFeaturesEXT *shim_validation(void)
{
    static const VkValidationFeatureEnableEXT kinds[] = {
        VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT,
        VK_VALIDATION_FEATURE_ENABLE_GPU_ASSISTED_EXT};
    static const VkValidationFeaturesEXT features[] = {
        {VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT, NULL, 1, &kinds[0]},
        {VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT, NULL, 1, &kinds[1]}};
    return &features[shape->gpu_assisted];
}

void shim_make_mistake(shim_mistake mistake)
{
    current_mistake = mistake;
}

bool shim_is_making(shim_mistake mistake)
{
    return current_mistake == mistake;
}

void shim_hide_validation(bool hidden)
{
    hiding_validation = hidden;
}

bool shim_is_hiding_validation(void)
{
    return hiding_validation;
}

/* The specification's table "Required Limits", as far as compute work meets it. */
static void lower_to_minimum(VkPhysicalDeviceLimits *limits)
{
    limits->maxTexelBufferElements = 65536;
    limits->maxUniformBufferRange = 16384;
    limits->maxStorageBufferRange = 1 << 27;
    limits->maxPushConstantsSize = 128;
    limits->maxMemoryAllocationCount = 4096;
    limits->maxBoundDescriptorSets = 4;
    limits->maxPerStageDescriptorUniformBuffers = 12;
    limits->maxPerStageDescriptorStorageBuffers = 4;
    limits->maxPerStageDescriptorSampledImages = 16;
    limits->maxPerStageDescriptorStorageImages = 4;
    limits->maxPerStageResources = 128;
    limits->maxDescriptorSetUniformBuffers = 72;
    limits->maxDescriptorSetUniformBuffersDynamic = 8;
    limits->maxDescriptorSetStorageBuffers = 24;
    limits->maxDescriptorSetStorageBuffersDynamic = 4;
    limits->maxComputeSharedMemorySize = 16384;
    limits->maxComputeWorkGroupInvocations = 128;
    for (int i = 0; i < 3; i++) {
        limits->maxComputeWorkGroupCount[i] = 65535;
        limits->maxComputeWorkGroupSize[i] = i < 2 ? 128 : 64;
    }
}

void shim_reshape_limits(VkPhysicalDeviceLimits *limits)
{
    enforced = *limits;
    if (shape->portability) /* for the kernel that has so many */
        enforced.maxPerStageDescriptorStorageBuffers = 11;
    if (shape->minimum_limits)
        lower_to_minimum(&enforced);
    if (shape->minimum_limits || shape->large_alignments) {
        enforced.minTexelBufferOffsetAlignment = 256;
        enforced.minUniformBufferOffsetAlignment = 256;
        enforced.minStorageBufferOffsetAlignment = 256;
    }
    if (shape->memory != SHIM_MEMORY_UNIFIED)
        enforced.nonCoherentAtomSize = 256;
    if (shape->no_timestamps) {
        enforced.timestampComputeAndGraphics = VK_FALSE;
        enforced.timestampPeriod = 0;
    }
    if (current_mistake != SHIM_MISTAKE_REAL_LIMITS)
        *limits = enforced;
}

const VkPhysicalDeviceLimits *shim_limits(void)
{
    return &enforced;
}

VkPhysicalDeviceMemoryProperties shim_memory_properties(void)
{
    static const VkPhysicalDeviceMemoryProperties kinds[] = {
        [SHIM_MEMORY_UNIFIED] = {1, {{LOCAL | BOTH, 0}}, 1},
        [SHIM_MEMORY_SEPARATE] = {4, {{0, 1}, {LOCAL, 0}, {COHERENT, 1}, {BOTH, 1}}, 2},
        [SHIM_MEMORY_WINDOW] = {4,
                                {{LOCAL, 0}, {COHERENT, 1}, {CACHED, 1}, {LOCAL | COHERENT, 2}},
                                3},
        [SHIM_MEMORY_RESIZABLE] = {4,
                                   {{LOCAL, 0}, {COHERENT, 1}, {BOTH, 1}, {LOCAL | COHERENT, 0}},
                                   2},
        /* Harsher than Vulkan allows, so that every mapping needs its flush or invalidation. */
        [SHIM_MEMORY_NON_COHERENT] = {1, {{LOCAL | CACHED, 0}}, 1},
    };
    const VkDeviceSize size = shape->heap_size ? shape->heap_size : 2048 * (VkDeviceSize)MEBIBYTE;
    VkPhysicalDeviceMemoryProperties memory = kinds[shape->memory];
    memory.memoryHeaps[0] = (VkMemoryHeap){size, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT};
    memory.memoryHeaps[1] = (VkMemoryHeap){size, 0};
    memory.memoryHeaps[2] = (VkMemoryHeap){MEBIBYTE / 4, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT};
    return memory;
}

VkDeviceSize shim_import_alignment(void)
{
    return shape->large_alignments ? 65536 : 4096;
}

uint32_t shim_required_texel_size(VkFormat format)
{
    switch (format) {
    case VK_FORMAT_R8G8B8A8_UNORM:
    case VK_FORMAT_R8G8B8A8_SNORM:
    case VK_FORMAT_R8G8B8A8_UINT:
    case VK_FORMAT_B8G8R8A8_UNORM:
    case VK_FORMAT_R32_UINT:
    case VK_FORMAT_R32_SFLOAT: return 4;
    case VK_FORMAT_R16G16B16A16_SFLOAT:
    case VK_FORMAT_R32G32_UINT:
    case VK_FORMAT_R32G32_SFLOAT: return 8;
    case VK_FORMAT_R32G32B32A32_UINT:
    case VK_FORMAT_R32G32B32A32_SFLOAT: return 16;
    default: return 0;
    }
}

bool shim_offers_extension(const char *name)
{
    if (shape->no_addresses && strcmp(name, VK_KHR_BUFFER_DEVICE_ADDRESS_EXTENSION_NAME) == 0)
        return false;
    /* The host's view of imported memory is the memory itself, so it could never be stale. */
    if (shape->memory == SHIM_MEMORY_NON_COHERENT || shape->portability)
        return !shape->minimum_limits && strcmp(name, "VK_EXT_external_memory_host") != 0;
    return !shape->minimum_limits;
}
