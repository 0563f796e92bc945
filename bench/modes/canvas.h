/* What a port draws into, and its graphics pipelines. Every pipeline has a twin that draws the same
 * vertices into a probe, where pixel i gets the colours of lit vertex i. */
#ifndef VLIT_BENCH_MODES_CANVAS_H
#define VLIT_BENCH_MODES_CANVAS_H

#include "gpu/gpu.h"

#include <vlit/shader.h>

enum {
    PROBE_WIDTH = 4096, /* every device takes an image this wide and high */
    PIPELINE_SLOTS = 1 << 14
};

typedef enum target_kind {
    TARGET_PICTURE,
    TARGET_PROBE,
    TARGET_KINDS
} target_kind;

typedef struct canvas_target {
    gpu_image image;
    VkExtent2D extent;
    VkRenderPass pass; /* it clears the image, and leaves it ready to be copied */
    VkFramebuffer framebuffer;
    VkShaderModule fragment;
} canvas_target;

typedef struct canvas_slot {
    uint64_t key;
    VkPipeline pipelines[TARGET_KINDS];
} canvas_slot;

/* The vertices are binding 0. Their colours are binding 1, unless the vertex shader lights. */
typedef struct canvas {
    canvas_target targets[TARGET_KINDS];
    bool lights;
    VkShaderModule vertex;
    VkDescriptorSetLayout set_layout;
    VkDescriptorPool pool;
    VkDescriptorSet set;
    VkPipelineLayout layout;
    size_t used_slots;
    canvas_slot slots[PIPELINE_SLOTS];
} canvas;

/* As pass.vert has them. */
typedef struct canvas_push {
    float to_clip[16];
    uint32_t first_pixel, width, height;
} canvas_push;

/* With `uniforms`, the vertex shader lights from the blocks in it. Start from zeros, and close it
 * either way. */
vlit_result canvas_open(canvas *out, const gpu_device *gpu, uint64_t lit_vertices,
                        VkBuffer uniforms, vlit_error *error);
void canvas_close(canvas *unused, const gpu_device *gpu);

/* Makes it when it is first needed. Where the shader does not light, any one key but 0 will do. */
vlit_result canvas_pipeline(canvas *from, const gpu_device *gpu, target_kind kind,
                            const vlit_shader_state *shader, VkPipeline *pipeline,
                            vlit_error *error);

void canvas_begin(const canvas *on, const gpu_device *gpu, target_kind kind,
                  VkSubpassContents contents);
/* After the probe's pass: copies its pixels. */
void canvas_read_probe(const canvas *from, const gpu_device *gpu, VkBuffer colors);
/* How many bytes that writes. */
VkDeviceSize canvas_probe_bytes(uint64_t lit_vertices);

#endif
