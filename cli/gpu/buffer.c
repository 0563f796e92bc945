#include "gpu/gpu.h"

#include <string.h>

enum {
    LOCAL = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
    VISIBLE = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
    COHERENT = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
    CACHED = VK_MEMORY_PROPERTY_HOST_CACHED_BIT
};

/* Vulkan lists a type before any that only adds flags to it, so the first match is the plainest. */
static bool find_type(const gpu_device *gpu, uint32_t allowed, VkMemoryPropertyFlags flags,
                      uint32_t *type)
{
    for (*type = 0; *type < gpu->memory.memoryTypeCount; ++*type)
        if ((allowed >> *type & 1) &&
            (gpu->memory.memoryTypes[*type].propertyFlags & flags) == flags)
            return true;
    return false;
}

vlit_result gpu_memory_allocate(const gpu_device *gpu, const VkMemoryRequirements *requirements,
                                gpu_place place, VkMemoryAllocateFlags flags, gpu_memory *memory,
                                vlit_error *error)
{
    static const VkMemoryPropertyFlags choices[][2] = {
        [GPU_PLACE_DEVICE] = {LOCAL, 0}, [GPU_PLACE_HOST] = {VISIBLE | CACHED, VISIBLE}};
    const VkMemoryAllocateFlagsInfo with_flags = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO, .flags = flags};
    VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                 .pNext = flags ? &with_flags : NULL,
                                 .allocationSize = requirements->size};
    VkResult result = VK_ERROR_OUT_OF_DEVICE_MEMORY;
    for (size_t i = 0; i < 2 && result == VK_ERROR_OUT_OF_DEVICE_MEMORY; i++) {
        if (!find_type(gpu, requirements->memoryTypeBits, choices[place][i], &info.memoryTypeIndex))
            continue;
        const VkMemoryType *type = &gpu->memory.memoryTypes[info.memoryTypeIndex];
        if (requirements->size > gpu->memory.memoryHeaps[type->heapIndex].size)
            continue;
        memory->flags = type->propertyFlags;
        result = gpu->vk.AllocateMemory(gpu->handles.device, &info, NULL, &memory->handle);
    }
    return gpu_check(result, "vkAllocateMemory", error);
}

vlit_result gpu_buffer_create(const gpu_device *gpu, VkDeviceSize size, VkBufferUsageFlags usage,
                              gpu_place place, gpu_buffer *buffer, vlit_error *error)
{
    VkDevice device = gpu->handles.device;
    buffer->size = size;
    buffer->usage = usage | VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT;
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = buffer->usage};
    vlit_result result = GPU_CREATE(gpu, Buffer, &info, &buffer->handle, error);
    if (result)
        return result;
    VkMemoryRequirements requirements;
    gpu->vk.GetBufferMemoryRequirements(device, buffer->handle, &requirements);
    buffer->alignment = requirements.alignment;
    const VkMemoryAllocateFlags flags = usage & VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT
                                            ? VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT
                                            : 0;
    result = gpu_memory_allocate(gpu, &requirements, place, flags, &buffer->memory, error);
    if (result)
        return result;
    VkDeviceMemory memory = buffer->memory.handle;
    result = gpu_check(gpu->vk.BindBufferMemory(device, buffer->handle, memory, 0),
                       "vkBindBufferMemory", error);
    if (result || !(buffer->memory.flags & VISIBLE))
        return result;
    return gpu_check(gpu->vk.MapMemory(device, memory, 0, VK_WHOLE_SIZE, 0, &buffer->mapped),
                     "vkMapMemory", error);
}

void gpu_buffer_destroy(const gpu_device *gpu, gpu_buffer *buffer)
{
    if (buffer->handle && !gpu->lost) {
        gpu->vk.DestroyBuffer(gpu->handles.device, buffer->handle, NULL);
        gpu->vk.FreeMemory(gpu->handles.device, buffer->memory.handle, NULL);
    }
    *buffer = (gpu_buffer){0};
}

/* The whole allocation needs no rounding to nonCoherentAtomSize. */
static vlit_result synchronize(const gpu_device *gpu, const gpu_buffer *buffer,
                               PFN_vkFlushMappedMemoryRanges call, vlit_error *error)
{
    const VkMappedMemoryRange whole = {.sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE,
                                       .memory = buffer->memory.handle,
                                       .size = VK_WHOLE_SIZE};
    if (buffer->memory.flags & COHERENT)
        return VLIT_OK;
    return gpu_check(call(gpu->handles.device, 1, &whole), "synchronizing mapped memory", error);
}

vlit_result gpu_buffer_flush(const gpu_device *gpu, const gpu_buffer *buffer, vlit_error *error)
{
    return synchronize(gpu, buffer, gpu->vk.FlushMappedMemoryRanges, error);
}

static vlit_result write_mapped(const gpu_device *gpu, const gpu_buffer *buffer,
                                VkDeviceSize offset, const void *data, size_t size,
                                vlit_error *error)
{
    /* A flush writes whole atoms, which must not carry stale neighbours over the device's work. */
    const vlit_result result =
        synchronize(gpu, buffer, gpu->vk.InvalidateMappedMemoryRanges, error);
    if (result)
        return result;
    memcpy((char *)buffer->mapped + offset, data, size);
    return synchronize(gpu, buffer, gpu->vk.FlushMappedMemoryRanges, error);
}

static vlit_result read_mapped(const gpu_device *gpu, const gpu_buffer *buffer, VkDeviceSize offset,
                               void *data, size_t size, vlit_error *error)
{
    const vlit_result result =
        synchronize(gpu, buffer, gpu->vk.InvalidateMappedMemoryRanges, error);
    if (!result)
        memcpy(data, (const char *)buffer->mapped + offset, size);
    return result;
}

static vlit_result copy(gpu_device *gpu, const gpu_buffer *from, const gpu_buffer *to,
                        VkBufferCopy region, vlit_error *error)
{
    const vlit_result result = gpu_begin(gpu, error);
    if (result)
        return result;
    gpu->vk.CmdCopyBuffer(gpu->commands, from->handle, to->handle, 1, &region);
    return gpu_finish(gpu, error);
}

vlit_result gpu_buffer_write(gpu_device *gpu, const gpu_buffer *buffer, VkDeviceSize offset,
                             const void *data, size_t size, vlit_error *error)
{
    if (size == 0)
        return VLIT_OK;
    if (buffer->mapped)
        return write_mapped(gpu, buffer, offset, data, size, error);
    gpu_buffer staging = {0};
    vlit_result result = gpu_buffer_create(gpu, size, 0, GPU_PLACE_HOST, &staging, error);
    if (!result)
        result = write_mapped(gpu, &staging, 0, data, size, error);
    if (!result)
        result = copy(gpu, &staging, buffer, (VkBufferCopy){0, offset, size}, error);
    gpu_buffer_destroy(gpu, &staging);
    return result;
}

vlit_result gpu_buffer_read(gpu_device *gpu, const gpu_buffer *buffer, VkDeviceSize offset,
                            void *data, size_t size, vlit_error *error)
{
    if (size == 0)
        return VLIT_OK;
    if (buffer->mapped)
        return read_mapped(gpu, buffer, offset, data, size, error);
    gpu_buffer staging = {0};
    vlit_result result = gpu_buffer_create(gpu, size, 0, GPU_PLACE_HOST, &staging, error);
    if (!result)
        result = copy(gpu, buffer, &staging, (VkBufferCopy){offset, 0, size}, error);
    if (!result)
        result = read_mapped(gpu, &staging, 0, data, size, error);
    gpu_buffer_destroy(gpu, &staging);
    return result;
}
