/* Frames in flight, and buffers. */
#include "renderer.h"

#include <string.h>

void renderer_create(renderer *gfx, bool validate)
{
    device_create(gfx, validate);
    display_create(gfx);
    swapchain_create(gfx);

    const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                          .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
                                          .queueFamilyIndex = gfx->queue_family};
    CHECK(vkCreateCommandPool(gfx->device, &pool, NULL, &gfx->pool));
    const VkCommandBufferAllocateInfo commands = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = gfx->pool,
        .commandBufferCount = FRAMES_IN_FLIGHT};
    CHECK(vkAllocateCommandBuffers(gfx->device, &commands, gfx->commands));
    const VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO,
                                     .flags = VK_FENCE_CREATE_SIGNALED_BIT};
    const VkSemaphoreCreateInfo semaphore = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++) {
        CHECK(vkCreateFence(gfx->device, &fence, NULL, &gfx->finished[i]));
        CHECK(vkCreateSemaphore(gfx->device, &semaphore, NULL, &gfx->acquired[i]));
    }
}

void renderer_destroy(renderer *gfx)
{
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++) {
        vkDestroyFence(gfx->device, gfx->finished[i], NULL);
        vkDestroySemaphore(gfx->device, gfx->acquired[i], NULL);
    }
    vkDestroyCommandPool(gfx->device, gfx->pool, NULL);
    swapchain_destroy(gfx);
    display_destroy(gfx);
    device_destroy(gfx);
}

void renderer_wait(renderer *gfx)
{
    pthread_mutex_lock(&gfx->queue_lock);
    CHECK(vkQueueWaitIdle(gfx->queue));
    pthread_mutex_unlock(&gfx->queue_lock);
}

static void resize(renderer *gfx)
{
    renderer_wait(gfx);
    swapchain_destroy(gfx);
    swapchain_create(gfx);
}

static VkCommandBuffer begin_commands(renderer *gfx)
{
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                            .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    CHECK(vkBeginCommandBuffer(gfx->commands[gfx->slot], &begin));
    return gfx->commands[gfx->slot];
}

static void submit_commands(renderer *gfx, VkSubmitInfo submit)
{
    submit.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO;
    submit.commandBufferCount = 1;
    submit.pCommandBuffers = &gfx->commands[gfx->slot];
    CHECK(vkEndCommandBuffer(gfx->commands[gfx->slot]));
    CHECK(vkResetFences(gfx->device, 1, &gfx->finished[gfx->slot]));
    pthread_mutex_lock(&gfx->queue_lock);
    CHECK(vkQueueSubmit(gfx->queue, 1, &submit, gfx->finished[gfx->slot]));
    pthread_mutex_unlock(&gfx->queue_lock);
}

VkCommandBuffer renderer_begin_frame(renderer *gfx)
{
    gfx->slot = (gfx->slot + 1) % FRAMES_IN_FLIGHT;
    CHECK(vkWaitForFences(gfx->device, 1, &gfx->finished[gfx->slot], VK_TRUE, UINT64_MAX));
    VkResult acquiring;
    while ((acquiring = vkAcquireNextImageKHR(gfx->device, gfx->chain.handle, UINT64_MAX,
                                              gfx->acquired[gfx->slot], VK_NULL_HANDLE,
                                              &gfx->image)) == VK_ERROR_OUT_OF_DATE_KHR)
        resize(gfx);
    CHECK(acquiring);
    return begin_commands(gfx);
}

void renderer_end_frame(renderer *gfx)
{
    /* Only the drawing waits for the image: the lighting may run ahead of it. */
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    submit_commands(gfx, (VkSubmitInfo){.waitSemaphoreCount = 1,
                                        .pWaitSemaphores = &gfx->acquired[gfx->slot],
                                        .pWaitDstStageMask = &stage,
                                        .signalSemaphoreCount = 1,
                                        .pSignalSemaphores = &gfx->chain.drawn[gfx->image]});
    const VkPresentInfoKHR present = {.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                      .waitSemaphoreCount = 1,
                                      .pWaitSemaphores = &gfx->chain.drawn[gfx->image],
                                      .swapchainCount = 1,
                                      .pSwapchains = &gfx->chain.handle,
                                      .pImageIndices = &gfx->image};
    pthread_mutex_lock(&gfx->queue_lock);
    const VkResult presenting = vkQueuePresentKHR(gfx->queue, &present);
    pthread_mutex_unlock(&gfx->queue_lock);
    if (presenting != VK_ERROR_OUT_OF_DATE_KHR)
        CHECK(presenting);

    int width = 0;
    int height = 0;
    glfwGetFramebufferSize(gfx->window, &width, &height);
    if (presenting != VK_SUCCESS || (uint32_t)width != gfx->chain.extent.width ||
        (uint32_t)height != gfx->chain.extent.height)
        resize(gfx);
}

void barrier(VkCommandBuffer commands, VkPipelineStageFlags from, VkAccessFlags written,
             VkPipelineStageFlags to, VkAccessFlags accessed)
{
    const VkMemoryBarrier memory = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, written, accessed};
    vkCmdPipelineBarrier(commands, from, to, 0, 1, &memory, 0, NULL, 0, NULL);
}

static buffer buffer_create(const renderer *gfx, VkDeviceSize size, VkBufferUsageFlags usage,
                            VkMemoryPropertyFlags flags)
{
    buffer made = {.size = size,
                   .usage =
                       usage | VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = made.usage};
    CHECK(vkCreateBuffer(gfx->device, &info, NULL, &made.handle));
    VkMemoryRequirements requirements;
    vkGetBufferMemoryRequirements(gfx->device, made.handle, &requirements);
    made.memory = device_allocate(gfx, requirements, flags);
    CHECK(vkBindBufferMemory(gfx->device, made.handle, made.memory, 0));
    return made;
}

static buffer staging_create(const renderer *gfx, VkDeviceSize size, void **mapped)
{
    const buffer made = buffer_create(
        gfx, size, 0, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    CHECK(vkMapMemory(gfx->device, made.memory, 0, VK_WHOLE_SIZE, 0, mapped));
    return made;
}

static void copy_now(renderer *gfx, const buffer *from, const buffer *to)
{
    VkCommandBuffer commands = begin_commands(gfx);
    barrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_MEMORY_WRITE_BIT,
            VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_READ_BIT);
    vkCmdCopyBuffer(commands, from->handle, to->handle, 1, &(VkBufferCopy){.size = from->size});
    barrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_WRITE_BIT,
            VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT,
            VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT);
    submit_commands(gfx, (VkSubmitInfo){0});
    renderer_wait(gfx);
}

buffer buffer_upload(renderer *gfx, const void *data, size_t size, VkBufferUsageFlags usage)
{
    void *mapped = NULL;
    const buffer staging = staging_create(gfx, size, &mapped);
    const buffer made = buffer_create(gfx, size, usage, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    memcpy(mapped, data, size);
    copy_now(gfx, &staging, &made);
    buffer_destroy(gfx, &staging);
    return made;
}

void buffer_download(renderer *gfx, const buffer *source, void *data)
{
    void *mapped = NULL;
    const buffer staging = staging_create(gfx, source->size, &mapped);
    copy_now(gfx, source, &staging);
    memcpy(data, mapped, (size_t)source->size);
    buffer_destroy(gfx, &staging);
}

void buffer_destroy(const renderer *gfx, const buffer *unused)
{
    vkDestroyBuffer(gfx->device, unused->handle, NULL);
    vkFreeMemory(gfx->device, unused->memory, NULL);
}
