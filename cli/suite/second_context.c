#include "suite/second_context.h"

#include <vlit/vulkan.h>

#include <string.h>

#define LOWER(limits, wanted, field)                                                               \
    if ((wanted)->field && (!(limits)->field || (wanted)->field < (limits)->field))                \
    (limits)->field = (wanted)->field

static void lower_limits(vlit_limits *limits, const vlit_limits *wanted)
{
    LOWER(limits, wanted, buffer_range);
    LOWER(limits, wanted, staging_memory);
    LOWER(limits, wanted, work_per_submission);
    LOWER(limits, wanted, group_count);
    LOWER(limits, wanted, lights_per_pass);
    LOWER(limits, wanted, pipelines);
}

bool second_context_needed(const trial_demands *demands)
{
    return demands->stand_in || demands->disabled ||
           memcmp(&demands->limits, &(vlit_limits){0}, sizeof(vlit_limits)) != 0;
}

vlit_result second_context_create(const checker *by, const trial_demands *demands,
                                  vlit_context **context, vlit_error *error)
{
    static const char *const debug_utils = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    vlit_vulkan_device device;
    *context = NULL;
    const vlit_result result = vlit_vulkan_handles(by->context, &device, error);
    if (result != VLIT_OK)
        return result;
    /* With names, a message from the layer says which kernel it is about. */
    if (device.get_instance_proc_addr(device.instance, "vkSetDebugUtilsObjectNameEXT")) {
        device.instance_extensions = &debug_utils;
        device.instance_extension_count = 1;
    }
    device.stand_in = demands->stand_in;
    vlit_options options = by->device;
    options.disabled |= demands->disabled;
    lower_limits(&options.limits, &demands->limits);
    return vlit_vulkan_import(&options, &device, context, error);
}
