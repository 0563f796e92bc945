/* The command's own use of Vulkan: a device, buffers, images, and commands that run at once.
 *
 * Start each struct from zeros. Closing or destroying one is then safe at any point. After a
 * timeout `lost` is set, and objects that the device may still be using must be left alive. */
#ifndef VLIT_CLI_GPU_GPU_H
#define VLIT_CLI_GPU_GPU_H

#include "gpu/functions.h"

#include <vlit/vulkan.h>

typedef struct gpu_device {
    vlit_vulkan_device handles;
    gpu_functions vk; /* such as vk.CmdDispatch */
    VkPhysicalDeviceProperties properties;
    VkPhysicalDeviceMemoryProperties memory;
    VkPhysicalDeviceFeatures enabled; /* by gpu_open_graphics */
    VkCommandPool pool;
    VkCommandBuffer commands; /* recording between gpu_begin and gpu_finish */
    VkFence fence;
    double timeout_seconds;
    bool owns_device;
    bool lost;
} gpu_device;

/* Works on the device and queue of `handles`, which come from vlit_vulkan_handles. */
vlit_result gpu_open(gpu_device *gpu, const vlit_vulkan_device *handles, vlit_error *error);
/* Makes another device on the same physical device, with a queue for graphics and compute. */
vlit_result gpu_open_graphics(gpu_device *gpu, const vlit_vulkan_device *handles,
                              vlit_error *error);
void gpu_close(gpu_device *gpu);

/* VLIT_OK for VK_SUCCESS; otherwise the matching code, with a message that names `call`. */
vlit_result gpu_check(VkResult result, const char *call, vlit_error *error);
/* The same, for the host's memory. */
vlit_result gpu_out_of_memory(vlit_error *error);
/* Such as GPU_CREATE(gpu, Fence, &info, &fence, error). */
#define GPU_CREATE(gpu, kind, info, made, error)                                                   \
    gpu_check((gpu)->vk.Create##kind((gpu)->handles.device, info, NULL, made), "vkCreate" #kind,   \
              error)

/* gpu_finish submits gpu->commands and waits. What they wrote is then visible to later commands
 * and to gpu_buffer_read. */
vlit_result gpu_begin(gpu_device *gpu, vlit_error *error);
vlit_result gpu_finish(gpu_device *gpu, vlit_error *error);

/* `size` is in bytes. */
vlit_result gpu_shader_create(const gpu_device *gpu, const uint32_t *words, size_t size,
                              VkShaderModule *module, vlit_error *error);

typedef enum gpu_place {
    GPU_PLACE_DEVICE, /* the fastest for the device; mapped only if that costs nothing */
    GPU_PLACE_HOST    /* always mapped */
} gpu_place;

typedef struct gpu_memory {
    VkDeviceMemory handle;
    VkMemoryPropertyFlags flags;
} gpu_memory;

vlit_result gpu_memory_allocate(const gpu_device *gpu, const VkMemoryRequirements *requirements,
                                gpu_place place, VkMemoryAllocateFlags flags, gpu_memory *memory,
                                vlit_error *error);

typedef struct gpu_buffer {
    VkBuffer handle;
    VkDeviceSize size;
    VkBufferUsageFlags usage; /* as asked for, plus both transfer bits */
    gpu_memory memory;
    VkDeviceSize alignment; /* of any buffer of this usage, in memory */
    void *mapped;           /* or null */
} gpu_buffer;

/* The usage may have SHADER_DEVICE_ADDRESS if `handles.buffer_device_address` is set. */
vlit_result gpu_buffer_create(const gpu_device *gpu, VkDeviceSize size, VkBufferUsageFlags usage,
                              gpu_place place, gpu_buffer *buffer, vlit_error *error);
void gpu_buffer_destroy(const gpu_device *gpu, gpu_buffer *buffer);

/* Makes what the host wrote to `mapped` available to the commands that are submitted next. */
vlit_result gpu_buffer_flush(const gpu_device *gpu, const gpu_buffer *buffer, vlit_error *error);

/* These copy through a staging buffer where they must, so call them while not recording. */
vlit_result gpu_buffer_write(gpu_device *gpu, const gpu_buffer *buffer, VkDeviceSize offset,
                             const void *data, size_t size, vlit_error *error);
vlit_result gpu_buffer_read(gpu_device *gpu, const gpu_buffer *buffer, VkDeviceSize offset,
                            void *data, size_t size, vlit_error *error);

/* Two-dimensional, with a view of all of it. */
typedef struct gpu_image {
    VkImage handle;
    gpu_memory memory;
    VkImageView view;
} gpu_image;

typedef struct gpu_image_desc {
    VkFormat format;
    VkExtent2D extent;
    uint32_t levels;
    VkSampleCountFlagBits samples;
    VkImageUsageFlags usage;
} gpu_image_desc;

vlit_result gpu_image_create(const gpu_device *gpu, gpu_image_desc desc, gpu_image *made,
                             vlit_error *error);
void gpu_image_destroy(const gpu_device *gpu, gpu_image *unused);
/* Fills a level of that extent with texels of four bytes, and leaves it for shaders to read. */
vlit_result gpu_image_write(gpu_device *gpu, const gpu_image *target, uint32_t level,
                            VkExtent2D extent, const void *texels, vlit_error *error);

#endif
