/* A small engine with a device, buffers and command buffers of its own, made straight through the
 * loader under the validation layer. Only what it hands to vlit goes through the shim. */
#ifndef VLIT_TESTS_SHIM_ENGINE_H
#define VLIT_TESTS_SHIM_ENGINE_H

#include "shim/shim.h"

#include <pthread.h>

typedef struct test_engine {
    /* For vlit_vulkan_import: the shim, the queue with its lock, and debug names. */
    vlit_vulkan_device device;
    VkDebugUtilsMessengerEXT messenger;
    pthread_mutex_t queue_lock;
} test_engine;

/* For the shape that the shim presents now. Its device has VK_EXT_external_memory_host enabled,
 * but `device` does not say so. Where the shape offers addresses, it has them by the extension, and
 * `device` says so by `buffer_device_address`. */
test_engine *engine_create(void);
/* With this device extension instead, and this chain of features. */
test_engine *engine_create_with(const char *extension, const void *features);
/* As engine_create, for Vulkan `version`. Below 1.2 it enables VK_KHR_buffer_device_address, and
 * `feature` says whether to enable bufferDeviceAddress. */
test_engine *engine_create_for(uint32_t version, bool feature);
void engine_destroy(test_engine *engine);
/* False for a GPU-assisted shape if the layer warns of an empty device, so that no test could pass.
 * Layer 1.4.341 does, whatever its settings. It also crashes lavapipe, in the code that it adds to
 * shaders for gpuav_post_process_descriptor_indexing. */
bool engine_can_validate(void);
/* Imports `device`, with shim_host_allocator if it goes through the shim. Null `options` means
 * test_options(NULL). */
vlit_context *engine_import(const vlit_vulkan_device *device, const vlit_options *options);

typedef struct engine_buffer {
    vlit_buffer_desc desc;
    VkDeviceMemory memory;
    uint8_t *bytes;
} engine_buffer;

engine_buffer engine_buffer_create(const test_engine *engine, VkDeviceSize size,
                                   VkBufferUsageFlags usage);
void engine_buffer_destroy(const test_engine *engine, engine_buffer *buffer);

/* One frame in flight: a command buffer and its fence. */
typedef struct engine_commands {
    test_engine *engine;
    VkCommandPool pool;
    VkCommandBuffer buffer;
    VkFence fence;
    bool pending;
} engine_commands;

engine_commands engine_commands_create(test_engine *engine);
void engine_commands_destroy(engine_commands *commands);
/* Waits for the last submission, and starts afresh. */
VkCommandBuffer engine_begin(engine_commands *commands);
/* What vulkan.h asks for between two jobs that write one buffer. */
void engine_barrier(engine_commands *commands);
/* Adds a barrier to the host, and submits. */
void engine_submit(engine_commands *commands);
void engine_wait(engine_commands *commands);

#endif
