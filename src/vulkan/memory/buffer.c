#include "vulkan/memory/buffer.h"

void vlit_buffer_find_address(vlit_buffer *buffer, VkBufferUsageFlags usage)
{
    vlit_device *device = buffer->device;
    if (!device->addresses || !(usage & VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT))
        return;
    const VkBufferDeviceAddressInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO,
                                            .buffer = buffer->handle};
    buffer->address = device->vk.GetBufferDeviceAddress(device->handles.device, &info);
    device->address_feature = true;
}

static vlit_result create_view(vlit_buffer *buffer, VkFormat format, VkDeviceSize texel,
                               VkBufferView *view, vlit_error *error)
{
    const VkBufferViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
        .buffer = buffer->handle,
        .format = format,
        .range = buffer->size - buffer->size % texel,
    };
    VLIT_TRY(VLIT_CREATE(buffer->device, error, BufferView, &info, view));
    VLIT_NAME(buffer->device, BUFFER_VIEW, *view, texel == 4 ? "vlit words" : "vlit uvec4s");
    return VLIT_OK;
}

vlit_result vlit_buffer_create_views(vlit_buffer *buffer, VkBufferUsageFlags usage,
                                     vlit_error *error)
{
    const vlit_device *device = buffer->device;
    const uint32_t most = VLIT_MIN(device->properties.limits.maxTexelBufferElements, INT32_MAX);
    if (!(usage & vlit_kernel_usage(device) & VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT) ||
        buffer->size < 16 || buffer->size / 4 > most)
        return VLIT_OK;
    /* Every device supports both formats in uniform texel buffers. */
    VLIT_TRY(create_view(buffer, VK_FORMAT_R32_UINT, 4, &buffer->words, error));
    return create_view(buffer, VK_FORMAT_R32G32B32A32_UINT, 16, &buffer->uvec4s, error);
}

void vlit_buffer_destroy_views(vlit_buffer *buffer)
{
    VLIT_DESTROY(buffer->device, BufferView, buffer->words);
    VLIT_DESTROY(buffer->device, BufferView, buffer->uvec4s);
}
