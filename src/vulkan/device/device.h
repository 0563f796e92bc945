/* A Vulkan device as the rest of the backend sees it: handles, functions, limits and health. */
#ifndef VLIT_VULKAN_DEVICE_DEVICE_H
#define VLIT_VULKAN_DEVICE_DEVICE_H

#include "vulkan/device/functions.h"
#include "vulkan/device/mutex.h"

#include <stdatomic.h>

enum {
    VLIT_MOST_OVERDUE = 8
};

/* The device's limits, the caller's and our own, combined. */
typedef struct vlit_budget {
    /* A range of vertices starts in one window of a buffer and is at most `extent` long, so all the
     * ranges that start there fit one binding of two windows. */
    uint32_t window_bits;
    uint64_t extent;
    uint64_t staging;            /* bytes of inputs, and as many of outputs, in one submission */
    uint64_t work;               /* vertices times lights in one submission */
    uint32_t page, largest_page; /* bytes of a table: the least that is made, and the most */
    uint32_t largest_light_page;
    uint32_t groups; /* in one dispatch */
    uint32_t pass;   /* lights that one dispatch may add to a vertex */
    uint32_t list;   /* lights that fit one light set */
    uint32_t span;   /* vertices whose sums are carried together */
    uint32_t pipelines;
} vlit_budget;

typedef struct vlit_device {
    vlit_vulkan_device handles;
    vlit_functions vk;
    const vlit_options *options;
    const vlit_allocator *allocator;

    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceMemoryProperties memory;
    uint32_t timestamp_bits;
    VkDeviceSize import_alignment; /* 0 unless host memory is to be imported */

    bool software; /* the profile: every choice made for lavapipe hangs on this */
    bool unified;  /* the device works at full speed on memory that the host maps */
    bool swiftshader;
    bool validated; /* a validation layer is watching */
    bool addresses; /* a buffer may have a device address, by which kernels reach it */
    /* An extension can be enabled without its feature. So where the caller only lists it, our own
     * buffers get addresses once one of the caller's has shown that the feature is on. */
    atomic_bool address_feature;
    uint32_t lanes; /* of a subgroup, if the kernels are lavapipe's; otherwise 0 */
    uint32_t input_bindings, output_bindings;
    bool light_texels;              /* lights are read through texel buffers */
    VkDeviceSize mapped_local_heap; /* the most device-local memory that the host can write */
    vlit_budget budget;

    vlit_mutex queue_lock;
    atomic_bool lost;
    /* Fences of work that was still running when its wait timed out. Guarded by `queue_lock`. */
    VkFence overdue[VLIT_MOST_OVERDUE];
    uint32_t overdue_count;
    bool abandoned; /* an object was left to such work, so all the others are left too */
    _Atomic uint64_t bytes, peak_bytes;
} vlit_device;

/* What a buffer of ours needs to be read and written by the device's kernels. */
static inline VkBufferUsageFlags vlit_kernel_usage(const vlit_device *device)
{
    return VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
           (device->light_texels ? VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT : 0U);
}

/* As vlit_result_from, and remembers a lost device. */
vlit_result vlit_check(vlit_device *device, VkResult result, const char *call, vlit_error *error);
vlit_result vlit_check_alive(const vlit_device *device, vlit_error *error);
/* Notes that the fence's work may still be running, though nobody waits for it any longer. */
void vlit_note_overdue(vlit_device *device, VkFence fence);
/* False if overdue work has not finished, and from then on: the object must be left to it. */
bool vlit_may_destroy(vlit_device *device);
/* Also nulls the handle after a failure, which leaves it undefined. */
vlit_result vlit_check_created(vlit_device *device, VkResult result, const char *call, void *handle,
                               vlit_error *error);

#define VLIT_CALL(owner, error, name, ...)                                                         \
    vlit_check(owner, (owner)->vk.name((owner)->handles.device, __VA_ARGS__), "vk" #name, error)

#define VLIT_CREATE(owner, error, type, info, handle)                                              \
    vlit_check_created(owner,                                                                      \
                       (owner)->vk.Create##type((owner)->handles.device, info,                     \
                                                (owner)->handles.allocation_callbacks, handle),    \
                       "vkCreate" #type, handle, error)

#define VLIT_DESTROY(owner, type, handle)                                                          \
    do {                                                                                           \
        if ((handle) && vlit_may_destroy(owner))                                                   \
            (owner)->vk.Destroy##type((owner)->handles.device, handle,                             \
                                      (owner)->handles.allocation_callbacks);                      \
    } while (0)

/* For debuggers. They do nothing without VK_EXT_debug_utils. */
void vlit_name(const vlit_device *device, VkObjectType type, uint64_t handle, const char *name);
void vlit_label_begin(const vlit_device *device, VkCommandBuffer commands, const char *name);
void vlit_label_end(const vlit_device *device, VkCommandBuffer commands);

#define VLIT_NAME(owner, type, handle, name)                                                       \
    vlit_name(owner, VK_OBJECT_TYPE_##type, (uint64_t)(handle), name)

#endif
