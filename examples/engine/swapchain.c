#include "renderer.h"

static uint32_t clamp(int value, uint32_t least, uint32_t most)
{
    return (uint32_t)value < least ? least : (uint32_t)value > most ? most : (uint32_t)value;
}

/* Waits while the window is minimised. */
static VkSurfaceCapabilitiesKHR measure_surface(const renderer *gfx)
{
    for (;; glfwWaitEvents()) {
        int width = 0;
        int height = 0;
        VkSurfaceCapabilitiesKHR surface;
        glfwGetFramebufferSize(gfx->window, &width, &height);
        CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gfx->physical, gfx->surface, &surface));
        surface.currentExtent = (VkExtent2D){
            clamp(width, surface.minImageExtent.width, surface.maxImageExtent.width),
            clamp(height, surface.minImageExtent.height, surface.maxImageExtent.height)};
        if (surface.currentExtent.width > 0 && surface.currentExtent.height > 0)
            return surface;
    }
}

static VkImageView create_view(const renderer *gfx, VkImage image, VkFormat format,
                               VkImageAspectFlags aspect)
{
    const VkImageViewCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                        .image = image,
                                        .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                        .format = format,
                                        .subresourceRange = {aspect, 0, 1, 0, 1}};
    VkImageView view;
    CHECK(vkCreateImageView(gfx->device, &info, NULL, &view));
    return view;
}

static void create_depth(const renderer *gfx, swapchain *chain)
{
    const VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    .imageType = VK_IMAGE_TYPE_2D,
                                    .format = DEPTH_FORMAT,
                                    .extent = {chain->extent.width, chain->extent.height, 1},
                                    .mipLevels = 1,
                                    .arrayLayers = 1,
                                    .samples = VK_SAMPLE_COUNT_1_BIT,
                                    .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT};
    CHECK(vkCreateImage(gfx->device, &info, NULL, &chain->depth));
    VkMemoryRequirements requirements;
    vkGetImageMemoryRequirements(gfx->device, chain->depth, &requirements);
    chain->depth_memory = device_allocate(gfx, requirements, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    CHECK(vkBindImageMemory(gfx->device, chain->depth, chain->depth_memory, 0));
    chain->depth_view = create_view(gfx, chain->depth, DEPTH_FORMAT, VK_IMAGE_ASPECT_DEPTH_BIT);
}

static void create_framebuffers(const renderer *gfx, swapchain *chain)
{
    VkImage images[MAX_LISTED];
    chain->image_count = MAX_LISTED;
    CHECK(vkGetSwapchainImagesKHR(gfx->device, chain->handle, &chain->image_count, images));
    for (uint32_t i = 0; i < chain->image_count; i++) {
        chain->views[i] =
            create_view(gfx, images[i], gfx->format.format, VK_IMAGE_ASPECT_COLOR_BIT);
        const VkFramebufferCreateInfo info = {
            .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
            .renderPass = gfx->pass,
            .attachmentCount = 2,
            .pAttachments = (VkImageView[]){chain->views[i], chain->depth_view},
            .width = chain->extent.width,
            .height = chain->extent.height,
            .layers = 1};
        const VkSemaphoreCreateInfo semaphore = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
        CHECK(vkCreateFramebuffer(gfx->device, &info, NULL, &chain->framebuffers[i]));
        CHECK(vkCreateSemaphore(gfx->device, &semaphore, NULL, &chain->drawn[i]));
    }
}

void swapchain_create(renderer *gfx)
{
    const VkSurfaceCapabilitiesKHR surface = measure_surface(gfx);
    const VkCompositeAlphaFlagsKHR alphas = surface.supportedCompositeAlpha;
    const VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = gfx->surface,
        .minImageCount = surface.minImageCount + (surface.minImageCount != surface.maxImageCount),
        .imageFormat = gfx->format.format,
        .imageColorSpace = gfx->format.colorSpace,
        .imageExtent = surface.currentExtent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = surface.currentTransform,
        .compositeAlpha = (VkCompositeAlphaFlagBitsKHR)(alphas & -alphas), /* opaque, if offered */
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
        .clipped = VK_TRUE};
    gfx->chain.extent = surface.currentExtent;
    CHECK(vkCreateSwapchainKHR(gfx->device, &info, NULL, &gfx->chain.handle));
    create_depth(gfx, &gfx->chain);
    create_framebuffers(gfx, &gfx->chain);
}

void swapchain_destroy(renderer *gfx)
{
    const swapchain *chain = &gfx->chain;
    for (uint32_t i = 0; i < chain->image_count; i++) {
        vkDestroySemaphore(gfx->device, chain->drawn[i], NULL);
        vkDestroyFramebuffer(gfx->device, chain->framebuffers[i], NULL);
        vkDestroyImageView(gfx->device, chain->views[i], NULL);
    }
    vkDestroyImageView(gfx->device, chain->depth_view, NULL);
    vkDestroyImage(gfx->device, chain->depth, NULL);
    vkFreeMemory(gfx->device, chain->depth_memory, NULL);
    vkDestroySwapchainKHR(gfx->device, chain->handle, NULL);
}
