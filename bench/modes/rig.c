#include "modes/rig.h"

enum {
    MOST_FAMILIES = 32
};

uint64_t device_heap_bytes(const vlit_context *context)
{
    vlit_vulkan_device handles;
    if (vlit_vulkan_handles(context, &handles, NULL))
        return 0;
    const PFN_vkGetPhysicalDeviceMemoryProperties get_memory =
        (PFN_vkGetPhysicalDeviceMemoryProperties)handles.get_instance_proc_addr(
            handles.instance, "vkGetPhysicalDeviceMemoryProperties");
    VkPhysicalDeviceMemoryProperties memory;
    get_memory(handles.physical_device, &memory);
    uint64_t largest = 0;
    for (uint32_t i = 0; i < memory.memoryHeapCount; i++) {
        const VkMemoryHeap *heap = &memory.memoryHeaps[i];
        if (heap->flags & VK_MEMORY_HEAP_DEVICE_LOCAL_BIT && heap->size > largest)
            largest = heap->size;
    }
    return largest;
}

static VkQueueFamilyProperties queue_family(const vlit_vulkan_device *handles)
{
    const PFN_vkGetPhysicalDeviceQueueFamilyProperties get_families =
        (PFN_vkGetPhysicalDeviceQueueFamilyProperties)handles->get_instance_proc_addr(
            handles->instance, "vkGetPhysicalDeviceQueueFamilyProperties");
    VkQueueFamilyProperties families[MOST_FAMILIES];
    uint32_t count = MOST_FAMILIES;
    get_families(handles->physical_device, &count, families);
    return handles->queue_family < count ? families[handles->queue_family]
                                         : (VkQueueFamilyProperties){0};
}

bool device_can_draw(const vlit_context *context)
{
    vlit_vulkan_device handles;
    return vlit_vulkan_handles(context, &handles, NULL) == VLIT_OK &&
           queue_family(&handles).queueFlags & VK_QUEUE_GRAPHICS_BIT;
}

const char *rig_obstacle(const contestant *self)
{
    return self->result.device.backend == VLIT_BACKEND_VULKAN ? NULL : "only Vulkan records";
}

static vlit_result create_timestamps(rig *r, vlit_error *error)
{
    const uint32_t bits = queue_family(&r->gpu.handles).timestampValidBits;
    if (bits == 0)
        return VLIT_OK;
    r->timestamp_mask = UINT64_MAX >> (64 - bits);
    const VkQueryPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                        .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                        .queryCount = 2};
    return GPU_CREATE(&r->gpu, QueryPool, &info, &r->timestamps, error);
}

vlit_result rig_open(contestant *self, vlit_error *error)
{
    rig *r = self->state;
    vlit_vulkan_device handles;
    vlit_result result = vlit_vulkan_handles(self->context, &handles, error);
    if (!result)
        result = gpu_open(&r->gpu, &handles, error);
    r->gpu.timeout_seconds = self->options.timeout_seconds;
    return result || self->how->unexecuted ? result : create_timestamps(r, error);
}

vlit_result rig_import(contestant *self, vlit_error *error)
{
    rig *r = self->state;
    vlit_context *imported = NULL;
    const vlit_result result =
        vlit_vulkan_import(&self->options, &r->gpu.handles, &imported, error);
    if (result)
        return result;
    r->device_owner = self->context;
    self->context = imported;
    return VLIT_OK;
}

vlit_result rig_create_buffer(const contestant *self, VkDeviceSize size, VkBufferUsageFlags usage,
                              gpu_buffer *buffer, vlit_error *error)
{
    const rig *r = self->state;
    const vlit_result result =
        gpu_buffer_create(&r->gpu, size, usage, GPU_PLACE_DEVICE, buffer, error);
    if (result || buffer->memory.flags & VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT)
        return result;
    return runner_fail(VLIT_ERROR_MEMORY,
                       "the device's own memory is full; ask for fewer --vertices", error);
}

VkBufferUsageFlags rig_engine_usage(const contestant *self)
{
    const rig *r = self->state;
    VkBufferUsageFlags usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT |
                               VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                               VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT;
    if (r->gpu.handles.buffer_device_address)
        usage |= VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT;
    return usage;
}

static size_t color_bytes(const contestant *self)
{
    return (size_t)contestant_lit_vertices(self) * sizeof(color_pair);
}

static vlit_result clear_colors(contestant *self, vlit_error *error)
{
    rig *r = self->state;
    const vlit_result result = gpu_begin(&r->gpu, error);
    if (result)
        return result;
    r->gpu.vk.CmdFillBuffer(r->gpu.commands, r->colors.handle, 0, color_bytes(self), 0);
    return gpu_finish(&r->gpu, error);
}

vlit_result rig_begin(contestant *self, vlit_error *error)
{
    rig *r = self->state;
    vlit_result result = self->how->unexecuted ? VLIT_OK : clear_colors(self, error);
    if (!result)
        result = gpu_begin(&r->gpu, error);
    if (result || !r->timestamps)
        return result;
    r->gpu.vk.CmdResetQueryPool(r->gpu.commands, r->timestamps, 0, 2);
    r->gpu.vk.CmdWriteTimestamp(r->gpu.commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, r->timestamps,
                                0);
    return VLIT_OK;
}

vlit_result rig_submit(contestant *self, vlit_error *error)
{
    rig *r = self->state;
    if (r->timestamps)
        r->gpu.vk.CmdWriteTimestamp(r->gpu.commands, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT,
                                    r->timestamps, 1);
    return gpu_finish(&r->gpu, error);
}

static vlit_result read_device_time(contestant *self, vlit_error *error)
{
    const rig *r = self->state;
    uint64_t ticks[2] = {0};
    const vlit_result result =
        gpu_check(r->gpu.vk.GetQueryPoolResults(r->gpu.handles.device, r->timestamps, 0, 2,
                                                sizeof ticks, ticks, sizeof *ticks,
                                                VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT),
                  "vkGetQueryPoolResults", error);
    self->last.device_seconds = (double)((ticks[1] - ticks[0]) & r->timestamp_mask) *
                                (double)r->gpu.properties.limits.timestampPeriod * 1e-9;
    return result;
}

vlit_result rig_read(contestant *self, vlit_error *error)
{
    rig *r = self->state;
    const vlit_result result = r->timestamps ? read_device_time(self, error) : VLIT_OK;
    return result ? result
                  : gpu_buffer_read(&r->gpu, &r->colors, 0, self->field->colors, color_bytes(self),
                                    error);
}

bool rig_may_close(contestant *self)
{
    const rig *r = self->state;
    if (r && r->gpu.lost)
        self->context = NULL;
    return r && !r->gpu.lost && r->gpu.handles.device;
}

void rig_close(contestant *self)
{
    rig *r = self->state;
    contestant_destroy_meshes(self);
    if (r->device_owner) {
        vlit_context_destroy(self->context);
        self->context = r->device_owner;
    }
    if (r->timestamps)
        r->gpu.vk.DestroyQueryPool(r->gpu.handles.device, r->timestamps, NULL);
    gpu_buffer_destroy(&r->gpu, &r->colors);
    gpu_close(&r->gpu);
}
