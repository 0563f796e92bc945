#include "shim/engine.h"

#include "support/check.h"
#include "support/scene.h"

#include <stdlib.h>

#define assert_success(call) assert_int_equal(call, VK_SUCCESS)
#define INSTANCE_FUNCTION(instance, name) ((PFN_##name)vkGetInstanceProcAddr(instance, #name))

static const char *const instance_extensions[] = {VK_EXT_DEBUG_UTILS_EXTENSION_NAME,
                                                  VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME};

static unsigned *probe_messages; /* set while no call of vlit's can be the cause */

static VKAPI_ATTR VkBool32 VKAPI_CALL report(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                                             VkDebugUtilsMessageTypeFlagsEXT types,
                                             const VkDebugUtilsMessengerCallbackDataEXT *data,
                                             void *user)
{
    (void)severity;
    (void)types;
    (void)user;
    if (probe_messages) {
        print_message("The layer says of itself: %s\n", data->pMessage);
        ++*probe_messages;
        return VK_FALSE;
    }
    const vlit_logger logger = test_options("vulkan").logger;
    logger.write(logger.user, VLIT_LOG_VALIDATION, data->pMessage);
    return VK_FALSE;
}

static void create_instance(test_engine *engine)
{
    static const char *const layer = "VK_LAYER_KHRONOS_validation";
    const VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                           .apiVersion = engine->device.api_version};
    const VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = shim_validation(),
        .pApplicationInfo = &application,
        .enabledLayerCount = 1,
        .ppEnabledLayerNames = &layer,
        .enabledExtensionCount = TEST_COUNT(instance_extensions),
        .ppEnabledExtensionNames = instance_extensions,
    };
    VkInstance instance = NULL;
    assert_success(vkCreateInstance(&info, NULL, &instance));
    engine->device.instance = instance;

    const VkDebugUtilsMessengerCreateInfoEXT messenger = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = report,
    };
    assert_success(INSTANCE_FUNCTION(instance, vkCreateDebugUtilsMessengerEXT)(
        instance, &messenger, NULL, &engine->messenger));
}

static void create_device(vlit_vulkan_device *device, const char *extension, const void *features)
{
    vkEnumeratePhysicalDevices(device->instance, &(uint32_t){1}, &device->physical_device);
    assert_non_null(device->physical_device);
    const VkDeviceQueueCreateInfo queue = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueCount = 1, .pQueuePriorities = &(float){1}};
    const char *const extensions[] = {extension, VK_KHR_BUFFER_DEVICE_ADDRESS_EXTENSION_NAME};
    const VkPhysicalDeviceBufferDeviceAddressFeatures addresses = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BUFFER_DEVICE_ADDRESS_FEATURES, (void *)features,
        VK_TRUE};
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = device->buffer_device_address ? &addresses : features,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount =
            shim_offers_addresses() && device->api_version < VK_API_VERSION_1_2 ? 2 : 1,
        .ppEnabledExtensionNames = extensions,
    };
    assert_success(vkCreateDevice(device->physical_device, &info, NULL, &device->device));
    vkGetDeviceQueue(device->device, 0, 0, &device->queue);
}

static void lock_queue(void *mutex)
{
    pthread_mutex_lock(mutex);
}

static void unlock_queue(void *mutex)
{
    pthread_mutex_unlock(mutex);
}

static test_engine *create(uint32_t version, bool addresses, const char *extension,
                           const void *features)
{
    test_engine *engine = test_allocate(1, sizeof *engine);
    pthread_mutex_init(&engine->queue_lock, NULL);
    engine->device = (vlit_vulkan_device){
        .get_instance_proc_addr = shim_get_instance_proc_addr,
        .api_version = version,
        .queue_family = shim_compute_family(),
        .lock_queue = lock_queue,
        .unlock_queue = unlock_queue,
        .queue_user = &engine->queue_lock,
        .instance_extensions = instance_extensions,
        .instance_extension_count = TEST_COUNT(instance_extensions),
        .buffer_device_address = addresses,
    };
    create_instance(engine);
    create_device(&engine->device, extension, features);
    return engine;
}

test_engine *engine_create(void)
{
    return engine_create_for(VK_API_VERSION_1_1, shim_offers_addresses());
}

test_engine *engine_create_with(const char *extension, const void *features)
{
    return create(VK_API_VERSION_1_1, shim_offers_addresses(), extension, features);
}

test_engine *engine_create_for(uint32_t version, bool feature)
{
    return create(version, feature, VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME, NULL);
}

void engine_destroy(test_engine *engine)
{
    VkInstance instance = engine->device.instance;
    vkDestroyDevice(engine->device.device, NULL);
    INSTANCE_FUNCTION(instance, vkDestroyDebugUtilsMessengerEXT)(instance, engine->messenger, NULL);
    vkDestroyInstance(instance, NULL);
    pthread_mutex_destroy(&engine->queue_lock);
    free(engine);
    test_assert_no_messages();
}

bool engine_can_validate(void)
{
    unsigned messages = 0;
    if (shim_presented()->gpu_assisted) {
        probe_messages = &messages;
        engine_destroy(engine_create());
        probe_messages = NULL;
    }
    return messages == 0;
}

vlit_context *engine_import(const vlit_vulkan_device *device, const vlit_options *options)
{
    vlit_options chosen = options ? *options : test_options(NULL);
    if (device->get_instance_proc_addr == shim_get_instance_proc_addr)
        chosen.allocator = shim_host_allocator();
    vlit_context *context = NULL;
    /* One engine serves several shapes, of which some have no addresses. */
    vlit_vulkan_device presented = *device;
    presented.buffer_device_address &= shim_offers_addresses();
    assert_ok(vlit_vulkan_import(&chosen, &presented, &context, &test_error));
    return context;
}

static uint32_t coherent_type(VkPhysicalDevice device)
{
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(device, &memory);
    uint32_t type = 0;
    while (!(memory.memoryTypes[type].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT))
        type++;
    return type;
}

engine_buffer engine_buffer_create(const test_engine *engine, VkDeviceSize size,
                                   VkBufferUsageFlags usage)
{
    VkDevice device = engine->device.device;
    engine_buffer made = {.desc = {.size = size, .usage = usage}};
    const VkBufferCreateInfo info = {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size,
                                     .usage = usage};
    assert_success(vkCreateBuffer(device, &info, NULL, &made.desc.buffer));
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device, made.desc.buffer, &needs);
    const VkMemoryAllocateFlagsInfo flags = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO, NULL,
                                             usage & VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT
                                                 ? VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT
                                                 : 0};
    const VkMemoryAllocateInfo memory = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &flags, needs.size,
                                         coherent_type(engine->device.physical_device)};
    void *bytes = NULL;
    assert_success(vkAllocateMemory(device, &memory, NULL, &made.memory));
    assert_success(vkBindBufferMemory(device, made.desc.buffer, made.memory, 0));
    assert_success(vkMapMemory(device, made.memory, 0, VK_WHOLE_SIZE, 0, &bytes));
    made.bytes = bytes;
    return made;
}

void engine_buffer_destroy(const test_engine *engine, engine_buffer *buffer)
{
    vkDestroyBuffer(engine->device.device, buffer->desc.buffer, NULL);
    vkFreeMemory(engine->device.device, buffer->memory, NULL);
}

engine_commands engine_commands_create(test_engine *engine)
{
    VkDevice device = engine->device.device;
    engine_commands made = {engine};
    const VkCommandPoolCreateInfo pool = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    assert_success(vkCreateCommandPool(device, &pool, NULL, &made.pool));
    const VkCommandBufferAllocateInfo buffer = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                                .commandPool = made.pool, .commandBufferCount = 1};
    assert_success(vkAllocateCommandBuffers(device, &buffer, &made.buffer));
    const VkFenceCreateInfo fence = {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    assert_success(vkCreateFence(device, &fence, NULL, &made.fence));
    return made;
}

void engine_commands_destroy(engine_commands *commands)
{
    engine_wait(commands);
    vkDestroyFence(commands->engine->device.device, commands->fence, NULL);
    vkDestroyCommandPool(commands->engine->device.device, commands->pool, NULL);
}

VkCommandBuffer engine_begin(engine_commands *commands)
{
    const VkCommandBufferBeginInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    engine_wait(commands);
    assert_success(vkResetCommandPool(commands->engine->device.device, commands->pool, 0));
    assert_success(vkBeginCommandBuffer(commands->buffer, &info));
    return commands->buffer;
}

static void after_lighting(engine_commands *commands, VkPipelineStageFlags stage,
                           VkAccessFlags access)
{
    const VkMemoryBarrier barrier = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL,
                                     VK_ACCESS_SHADER_WRITE_BIT, access};
    shim_record_reordered(commands->buffer);
    vkCmdPipelineBarrier(commands->buffer, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, stage, 0, 1,
                         &barrier, 0, NULL, 0, NULL);
}

void engine_barrier(engine_commands *commands)
{
    after_lighting(commands, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
                   VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_SHADER_WRITE_BIT);
}

void engine_submit(engine_commands *commands)
{
    test_engine *engine = commands->engine;
    const VkSubmitInfo info = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1,
                               .pCommandBuffers = &commands->buffer};
    after_lighting(commands, VK_PIPELINE_STAGE_HOST_BIT, VK_ACCESS_HOST_READ_BIT);
    assert_success(vkEndCommandBuffer(commands->buffer));
    lock_queue(&engine->queue_lock);
    const VkResult result = vkQueueSubmit(engine->device.queue, 1, &info, commands->fence);
    unlock_queue(&engine->queue_lock);
    assert_success(result);
    commands->pending = true;
}

void engine_wait(engine_commands *commands)
{
    VkDevice device = commands->engine->device.device;
    if (!commands->pending)
        return;
    assert_success(vkWaitForFences(device, 1, &commands->fence, VK_TRUE, UINT64_MAX));
    assert_success(vkResetFences(device, 1, &commands->fence));
    commands->pending = false;
}
