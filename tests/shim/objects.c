/* Buffers, their views, and query pools. */
#include "shim/internal.h"

#include <string.h>

static void inspect_view(shim_object *view, const VkBufferViewCreateInfo *info)
{
    SHIM_CHECK_ALIGNED(info->offset, minTexelBufferOffsetAlignment);
    if (!shim_presented()->minimum_limits)
        return;
    VkMemoryRequirements whole;
    vkGetBufferMemoryRequirements(view->parent, info->buffer, &whole);
    const VkDeviceSize range =
        info->range == VK_WHOLE_SIZE ? whole.size - info->offset : info->range;
    const uint32_t texel_size = shim_required_texel_size(info->format);
    if (texel_size == 0)
        shim_complain("a texel buffer has format %d, which was not offered", (int)info->format);
    else
        SHIM_CHECK_LIMIT(range / texel_size, maxTexelBufferElements);
}

SHIM_DESTROYER(Buffer, BUFFER)
SHIM_PLAIN_OBJECT(BufferView, BUFFER_VIEW, inspect_view)
SHIM_PLAIN_OBJECT(QueryPool, QUERY_POOL, shim_inspect_nothing)

SHIM_WRAP(VkResult, CreateBuffer)
(VkDevice device, const VkBufferCreateInfo *info, const VkAllocationCallbacks *callbacks,
 VkBuffer *buffer)
{
    SHIM_TRY(shim_enter_create("vkCreateBuffer", buffer));
    VkBufferCreateInfo changed = *info;
    const VkBufferUsageFlags address = VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT;
    if (info->usage & address)
        shim_use_addresses(device, "buffer with an address");
    if (shim_is_making(SHIM_MISTAKE_SHORT_BUFFERS) &&
        (info->usage & ~address) == VK_BUFFER_USAGE_STORAGE_BUFFER_BIT)
        changed.size = 16;
    shim_expose_callbacks("vkCreateBuffer");
    const VkResult result = vkCreateBuffer(device, &changed, callbacks, buffer);
    shim_expose_callbacks(NULL);
    if (result == VK_SUCCESS)
        SHIM_ADD(Buffer, BUFFER, *buffer, device, callbacks);
    return result;
}

SHIM_WRAP(VkDeviceAddress, GetBufferDeviceAddress)
(VkDevice device, const VkBufferDeviceAddressInfo *info)
{
    shim_use_addresses(device, "vkGetBufferDeviceAddress");
    return vkGetBufferDeviceAddress(device, info);
}

SHIM_WRAP(VkDeviceAddress, GetBufferDeviceAddressKHR)
(VkDevice device, const VkBufferDeviceAddressInfo *info)
{
    shim_use_addresses(device, "vkGetBufferDeviceAddressKHR");
    return ((PFN_vkGetBufferDeviceAddress)vkGetDeviceProcAddr(
        device, "vkGetBufferDeviceAddressKHR"))(device, info);
}

SHIM_WRAP(VkResult, GetQueryPoolResults)
(VkDevice device, VkQueryPool pool, uint32_t first, uint32_t count, size_t size, void *data,
 VkDeviceSize stride, VkQueryResultFlags flags)
{
    SHIM_TRY(shim_enter_queue("vkGetQueryPoolResults"));
    if (shim_is_hung() && flags & VK_QUERY_RESULT_WAIT_BIT)
        shim_complain("vkGetQueryPoolResults would wait for ever");
    SHIM_TRY(vkGetQueryPoolResults(device, pool, first, count, size, data, stride, flags));
    if (shim_presented()->wrapping_timestamps && flags & VK_QUERY_RESULT_64_BIT) {
        uint64_t *ticks = data;
        const uint64_t start = ticks[0];
        for (uint32_t i = 0; i < count; i++, ticks += stride / sizeof *ticks)
            *ticks = (*ticks - start - 1) & ((UINT64_C(1) << 36) - 1);
    }
    return VK_SUCCESS;
}

const shim_entry shim_object_entries[] = {
    SHIM_ENTRY(CreateBuffer),
    SHIM_ENTRY(DestroyBuffer),
    SHIM_ENTRY(CreateBufferView),
    SHIM_ENTRY(DestroyBufferView),
    SHIM_ENTRY(CreateQueryPool),
    SHIM_ENTRY(DestroyQueryPool),
    SHIM_ENTRY(GetQueryPoolResults),
    SHIM_ENTRY(GetBufferDeviceAddress),
    SHIM_ENTRY(GetBufferDeviceAddressKHR),
    {0},
};
