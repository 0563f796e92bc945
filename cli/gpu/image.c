#include "gpu/gpu.h"

static vlit_result create_view(const gpu_device *gpu, gpu_image_desc desc, gpu_image *made,
                               vlit_error *error)
{
    const VkImageAspectFlags aspect = desc.usage & VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT
                                          ? VK_IMAGE_ASPECT_DEPTH_BIT
                                          : VK_IMAGE_ASPECT_COLOR_BIT;
    const VkImageViewCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                        .image = made->handle,
                                        .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                        .format = desc.format,
                                        .subresourceRange = {aspect, 0, desc.levels, 0, 1}};
    return GPU_CREATE(gpu, ImageView, &info, &made->view, error);
}

vlit_result gpu_image_create(const gpu_device *gpu, gpu_image_desc desc, gpu_image *made,
                             vlit_error *error)
{
    VkDevice device = gpu->handles.device;
    const VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    .imageType = VK_IMAGE_TYPE_2D,
                                    .format = desc.format,
                                    .extent = {desc.extent.width, desc.extent.height, 1},
                                    .mipLevels = desc.levels,
                                    .arrayLayers = 1,
                                    .samples = desc.samples,
                                    .usage = desc.usage};
    vlit_result result = GPU_CREATE(gpu, Image, &info, &made->handle, error);
    if (result)
        return result;
    VkMemoryRequirements requirements;
    gpu->vk.GetImageMemoryRequirements(device, made->handle, &requirements);
    result = gpu_memory_allocate(gpu, &requirements, GPU_PLACE_DEVICE, 0, &made->memory, error);
    if (!result)
        result = gpu_check(gpu->vk.BindImageMemory(device, made->handle, made->memory.handle, 0),
                           "vkBindImageMemory", error);
    return result ? result : create_view(gpu, desc, made, error);
}

void gpu_image_destroy(const gpu_device *gpu, gpu_image *unused)
{
    if (unused->handle && !gpu->lost) {
        gpu->vk.DestroyImageView(gpu->handles.device, unused->view, NULL);
        gpu->vk.DestroyImage(gpu->handles.device, unused->handle, NULL);
        gpu->vk.FreeMemory(gpu->handles.device, unused->memory.handle, NULL);
    }
    *unused = (gpu_image){0};
}

static void change_layout(const gpu_device *gpu, const gpu_image *target, uint32_t level,
                          VkImageLayout from, VkImageLayout to)
{
    const VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT | VK_ACCESS_SHADER_READ_BIT,
        .oldLayout = from,
        .newLayout = to,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = target->handle,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, level, 1, 0, 1}};
    gpu->vk.CmdPipelineBarrier(gpu->commands, VK_PIPELINE_STAGE_TRANSFER_BIT,
                               VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1,
                               &barrier);
}

vlit_result gpu_image_write(gpu_device *gpu, const gpu_image *target, uint32_t level,
                            VkExtent2D extent, const void *texels, vlit_error *error)
{
    const size_t size = (size_t)extent.width * extent.height * 4;
    gpu_buffer staging = {0};
    vlit_result result = gpu_buffer_create(gpu, size, 0, GPU_PLACE_HOST, &staging, error);
    if (!result)
        result = gpu_buffer_write(gpu, &staging, 0, texels, size, error);
    if (!result)
        result = gpu_begin(gpu, error);
    if (!result) {
        const VkImageLayout filling = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
        const VkBufferImageCopy whole = {
            .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, level, 0, 1},
            .imageExtent = {extent.width, extent.height, 1}};
        change_layout(gpu, target, level, VK_IMAGE_LAYOUT_UNDEFINED, filling);
        gpu->vk.CmdCopyBufferToImage(gpu->commands, staging.handle, target->handle, filling, 1,
                                     &whole);
        change_layout(gpu, target, level, filling, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
        result = gpu_finish(gpu, error);
    }
    gpu_buffer_destroy(gpu, &staging);
    return result;
}
