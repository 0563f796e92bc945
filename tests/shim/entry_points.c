/* Finding the wrappers by name. */
#include "shim/internal.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_EXTENSION_FUNCTIONS = 16
};

static shim_entry extension_functions[MOST_EXTENSION_FUNCTIONS];

static shim_entry *find_extension_function(const char *name)
{
    shim_entry *entry = extension_functions;
    while (entry->name && strcmp(entry->name, name) != 0)
        entry++;
    return entry;
}

PFN_vkVoidFunction shim_extension_function(const char *name)
{
    return find_extension_function(name)->function;
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_device_proc_addr(VkDevice device,
                                                                     const char *name);

static PFN_vkVoidFunction wrap(const char *name, PFN_vkVoidFunction real)
{
    static const shim_entry lookups[] = {
        {"vkGetInstanceProcAddr", (PFN_vkVoidFunction)shim_get_instance_proc_addr},
        {"vkGetDeviceProcAddr", (PFN_vkVoidFunction)get_device_proc_addr},
        {0}};
    static const shim_entry *const lists[] = {
        lookups,
        shim_descriptor_entries,
        shim_instance_entries,
        shim_memory_entries,
        shim_object_entries,
        shim_physical_device_entries,
        shim_pipeline_entries,
        shim_queue_entries,
    };
    if (!real)
        return NULL;
    for (size_t i = 0; i < TEST_COUNT(lists); i++) {
        for (const shim_entry *entry = lists[i]; entry->name; entry++) {
            if (strcmp(entry->name, name) != 0)
                continue;
            if (strstr(name, "EXT"))
                *find_extension_function(name) = (shim_entry){entry->name, real};
            return entry->function;
        }
    }
    /* Otherwise a call that vlit takes up later would escape the sweeps. */
    shim_complain("vlit asks for %s, which has no wrapper", name);
    return real;
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL get_device_proc_addr(VkDevice device,
                                                                     const char *name)
{
    return wrap(name, vkGetDeviceProcAddr(device, name));
}

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL shim_get_instance_proc_addr(VkInstance instance,
                                                                     const char *name)
{
    return wrap(name, vkGetInstanceProcAddr(instance, name));
}

vlit_result shim_create(const vlit_options *options, vlit_context **context, vlit_error *error)
{
    vlit_options counted = *options;
    counted.allocator = shim_host_allocator();
    const vlit_vulkan_setup setup = {shim_get_instance_proc_addr, &shim_callbacks};
    return vlit_vulkan_create(&counted, &setup, context, error);
}
