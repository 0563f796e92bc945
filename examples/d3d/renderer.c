/* The device, its memory, and frames in flight. */
#include "renderer.h"

#include <stdio.h>
#include <stdlib.h>

_Noreturn void fail(const char *message)
{
    fprintf(stderr, "d3d: %s\n", message);
    _Exit(EXIT_FAILURE);
}

/* The loader lists the best device first. */
static void create_device(renderer *gfx)
{
    const VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                           .apiVersion = VK_API_VERSION_1_1};
    const VkInstanceCreateInfo instance = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                           .pApplicationInfo = &application};
    uint32_t count = 1;
    if (vkCreateInstance(&instance, NULL, &gfx->instance) != VK_SUCCESS ||
        vkEnumeratePhysicalDevices(gfx->instance, &count, &gfx->physical) < VK_SUCCESS || !count)
        fail("there is no Vulkan 1.1 device; install mesa-vulkan-drivers");

    const VkQueueFlags needed = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    VkQueueFamilyProperties families[16];
    count = sizeof families / sizeof *families;
    vkGetPhysicalDeviceQueueFamilyProperties(gfx->physical, &count, families);
    while (gfx->queue_family < count && (families[gfx->queue_family].queueFlags & needed) != needed)
        gfx->queue_family++;
    if (gfx->queue_family == count)
        fail("the first Vulkan device cannot draw");

    const VkDeviceQueueCreateInfo queue = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueFamilyIndex = gfx->queue_family, .queueCount = 1,
                                           .pQueuePriorities = &(float){1}};
    const VkDeviceCreateInfo device = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                       .queueCreateInfoCount = 1, .pQueueCreateInfos = &queue};
    CHECK(vkCreateDevice(gfx->physical, &device, NULL, &gfx->device));
    vkGetDeviceQueue(gfx->device, gfx->queue_family, 0, &gfx->queue);
}

static VkDeviceMemory allocate(const renderer *gfx, VkMemoryRequirements needs,
                               VkMemoryPropertyFlags flags)
{
    VkPhysicalDeviceMemoryProperties properties;
    vkGetPhysicalDeviceMemoryProperties(gfx->physical, &properties);
    for (uint32_t type = 0; type < properties.memoryTypeCount; type++) {
        if (!(needs.memoryTypeBits >> type & 1) ||
            (properties.memoryTypes[type].propertyFlags & flags) != flags)
            continue;
        const VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, needs.size,
                                           type};
        VkDeviceMemory memory;
        CHECK(vkAllocateMemory(gfx->device, &info, NULL, &memory));
        return memory;
    }
    fail("the device has no suitable memory");
}

buffer buffer_create(const renderer *gfx, VkDeviceSize size, VkBufferUsageFlags usage)
{
    buffer made = {.size = size, .usage = usage};
    const VkBufferCreateInfo info = {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size,
                                     .usage = usage};
    CHECK(vkCreateBuffer(gfx->device, &info, NULL, &made.handle));
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(gfx->device, made.handle, &needs);
    made.memory = allocate(
        gfx, needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    CHECK(vkBindBufferMemory(gfx->device, made.handle, made.memory, 0));
    CHECK(vkMapMemory(gfx->device, made.memory, 0, VK_WHOLE_SIZE, 0, &made.mapped));
    return made;
}

void buffer_destroy(const renderer *gfx, const buffer *unused)
{
    vkDestroyBuffer(gfx->device, unused->handle, NULL);
    vkFreeMemory(gfx->device, unused->memory, NULL);
}

static attachment attachment_create(const renderer *gfx, VkFormat format, VkImageUsageFlags usage,
                                    VkImageAspectFlags aspect)
{
    attachment made;
    const VkImageCreateInfo image = {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                     .imageType = VK_IMAGE_TYPE_2D,
                                     .format = format,
                                     .extent = {WIDTH, HEIGHT, 1},
                                     .mipLevels = 1,
                                     .arrayLayers = 1,
                                     .samples = VK_SAMPLE_COUNT_1_BIT,
                                     .usage = usage};
    CHECK(vkCreateImage(gfx->device, &image, NULL, &made.image));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(gfx->device, made.image, &needs);
    made.memory = allocate(gfx, needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    CHECK(vkBindImageMemory(gfx->device, made.image, made.memory, 0));
    const VkImageViewCreateInfo view = {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                        .image = made.image, .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                        .format = format, .subresourceRange = {aspect, 0, 1, 0, 1}};
    CHECK(vkCreateImageView(gfx->device, &view, NULL, &made.view));
    return made;
}

static void attachment_destroy(const renderer *gfx, const attachment *unused)
{
    vkDestroyImageView(gfx->device, unused->view, NULL);
    vkDestroyImage(gfx->device, unused->image, NULL);
    vkFreeMemory(gfx->device, unused->memory, NULL);
}

void renderer_create(renderer *gfx)
{
    create_device(gfx);
    gfx->color = attachment_create(
        gfx, COLOR_FORMAT, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
        VK_IMAGE_ASPECT_COLOR_BIT);
    gfx->depth = attachment_create(gfx, DEPTH_FORMAT, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT,
                                   VK_IMAGE_ASPECT_DEPTH_BIT);
    pass_create(gfx);

    const VkCommandPoolCreateInfo pool = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, NULL,
                                          VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
                                          gfx->queue_family};
    CHECK(vkCreateCommandPool(gfx->device, &pool, NULL, &gfx->pool));
    const VkCommandBufferAllocateInfo buffers = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                                 .commandPool = gfx->pool, .commandBufferCount = 2};
    const VkFenceCreateInfo fence = {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, NULL,
                                     VK_FENCE_CREATE_SIGNALED_BIT};
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++) {
        CHECK(vkAllocateCommandBuffers(gfx->device, &buffers, gfx->buffers[i]));
        CHECK(vkCreateFence(gfx->device, &fence, NULL, &gfx->finished[i]));
    }
}

void renderer_destroy(renderer *gfx)
{
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        vkDestroyFence(gfx->device, gfx->finished[i], NULL);
    vkDestroyCommandPool(gfx->device, gfx->pool, NULL);
    vkDestroyPipelineLayout(gfx->device, gfx->layout, NULL);
    vkDestroyFramebuffer(gfx->device, gfx->framebuffer, NULL);
    vkDestroyRenderPass(gfx->device, gfx->pass, NULL);
    attachment_destroy(gfx, &gfx->color);
    attachment_destroy(gfx, &gfx->depth);
    vkDestroyDevice(gfx->device, NULL);
    vkDestroyInstance(gfx->instance, NULL);
}

static void begin_commands(renderer *gfx)
{
    const VkCommandBufferBeginInfo begin = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, NULL,
                                            VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    gfx->frame_index = (gfx->frame_index + 1) % FRAMES_IN_FLIGHT;
    CHECK(vkWaitForFences(gfx->device, 1, &gfx->finished[gfx->frame_index], VK_TRUE, UINT64_MAX));
    gfx->setup = gfx->buffers[gfx->frame_index][0];
    gfx->commands = gfx->buffers[gfx->frame_index][1];
    CHECK(vkBeginCommandBuffer(gfx->setup, &begin));
    CHECK(vkBeginCommandBuffer(gfx->commands, &begin));
}

static void submit_commands(renderer *gfx)
{
    const VkSubmitInfo submit = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 2,
                                 .pCommandBuffers = gfx->buffers[gfx->frame_index]};
    CHECK(vkEndCommandBuffer(gfx->setup));
    CHECK(vkEndCommandBuffer(gfx->commands));
    CHECK(vkResetFences(gfx->device, 1, &gfx->finished[gfx->frame_index]));
    CHECK(vkQueueSubmit(gfx->queue, 1, &submit, gfx->finished[gfx->frame_index]));
}

void renderer_begin_frame(renderer *gfx)
{
    begin_commands(gfx);
    const VkClearValue clear[] = {{.color = {{0.05F, 0.06F, 0.1F, 1}}}, {.depthStencil = {1, 0}}};
    const VkRenderPassBeginInfo begin = {VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                         .renderPass = gfx->pass,
                                         .framebuffer = gfx->framebuffer,
                                         .renderArea.extent = {WIDTH, HEIGHT},
                                         .clearValueCount = 2,
                                         .pClearValues = clear};
    vkCmdBeginRenderPass(gfx->commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
}

void renderer_submit_frame(renderer *gfx)
{
    vkCmdEndRenderPass(gfx->commands);
    submit_commands(gfx);
}

void renderer_save(renderer *gfx, const char *path)
{
    const size_t count = (size_t)WIDTH * HEIGHT;
    const buffer pixels = buffer_create(gfx, 4 * count, VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    const VkBufferImageCopy region = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                      .imageExtent = {WIDTH, HEIGHT, 1}};
    const VkMemoryBarrier to_host = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL,
                                     VK_ACCESS_TRANSFER_WRITE_BIT, VK_ACCESS_HOST_READ_BIT};
    begin_commands(gfx);
    vkCmdCopyImageToBuffer(gfx->commands, gfx->color.image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                           pixels.handle, 1, &region);
    vkCmdPipelineBarrier(gfx->commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT,
                         0, 1, &to_host, 0, NULL, 0, NULL);
    submit_commands(gfx);
    CHECK(vkQueueWaitIdle(gfx->queue));

    FILE *file = fopen(path, "wb");
    bool written = file && fprintf(file, "P6 %d %d 255\n", WIDTH, HEIGHT) > 0;
    for (size_t i = 0; i < count && written; i++)
        written = fwrite((const char *)pixels.mapped + 4 * i, 3, 1, file) == 1;
    if (!file || fclose(file) != 0 || !written)
        fail("cannot write the picture");
    buffer_destroy(gfx, &pixels);
}
