/* An ordinary Vulkan renderer that draws into an image. Any failure ends the program. */
#ifndef D3D_RENDERER_H
#define D3D_RENDERER_H

#include <stdbool.h>
#include <stddef.h>
#include <vulkan/vulkan_core.h>

enum {
    WIDTH = 640,
    HEIGHT = 360,
    FRAMES_IN_FLIGHT = 2
};

/* D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_DIFFUSE */
typedef struct vertex {
    float position[3], normal[3];
    uint32_t color;
} vertex;

typedef struct buffer {
    VkBuffer handle;
    VkDeviceMemory memory;
    VkDeviceSize size;
    VkBufferUsageFlags usage;
    void *mapped;
} buffer;

typedef struct attachment {
    VkImage image;
    VkDeviceMemory memory;
    VkImageView view;
} attachment;

typedef struct renderer {
    VkInstance instance;
    VkPhysicalDevice physical;
    VkDevice device;
    uint32_t queue_family;
    VkQueue queue;

    attachment color, depth;
    VkRenderPass pass;
    VkFramebuffer framebuffer;

    VkCommandPool pool;
    VkCommandBuffer buffers[FRAMES_IN_FLIGHT][2];
    VkFence finished[FRAMES_IN_FLIGHT];
    uint32_t frame_index;
    VkCommandBuffer setup;    /* this frame's, for what must come before the render pass */
    VkCommandBuffer commands; /* this frame's, inside the render pass */

    VkPipelineLayout layout; /* its push constant is world * view * projection */
} renderer;

#define COLOR_FORMAT VK_FORMAT_R8G8B8A8_UNORM
#define DEPTH_FORMAT VK_FORMAT_D16_UNORM
#define CHECK(call) ((call) < VK_SUCCESS ? fail(#call " failed") : (void)0)

/* renderer.c */
_Noreturn void fail(const char *message);
void renderer_create(renderer *gfx);
void renderer_destroy(renderer *gfx);
/* Waits for the last frame with the same index, and begins the render pass. */
void renderer_begin_frame(renderer *gfx);
void renderer_submit_frame(renderer *gfx);
/* Waits for every frame, and writes the last as a PPM file. */
void renderer_save(renderer *gfx, const char *path);
buffer buffer_create(const renderer *gfx, VkDeviceSize size, VkBufferUsageFlags usage);
void buffer_destroy(const renderer *gfx, const buffer *unused);

/* pipeline.c */
typedef struct vertex_stage {
    const uint32_t *code;
    size_t size;
    /* It reads the position, and either two lit colours from binding 1, or the vertex's own normal
     * and colour. */
    bool reads_lit_colors;
    const uint32_t *constants; /* two specialization constants, or null */
} vertex_stage;

void pass_create(renderer *gfx);
/* `set` may be null. */
void layout_create(renderer *gfx, const VkDescriptorSetLayout *set);
VkPipeline pipeline_create(const renderer *gfx, vertex_stage stage);

#endif
