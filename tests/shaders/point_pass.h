/* Draws vertices as points, and reads back what a pair of shaders gave each. */
#ifndef VLIT_TESTS_SHADERS_POINT_PASS_H
#define VLIT_TESTS_SHADERS_POINT_PASS_H

#include "gpu/gpu.h"
#include "support/scene.h"

enum {
    PASS_VERTICES = 1024, /* TARGET.x in point_pass.glsl */
    PASS_UNIFORM_BYTES = 1 << 18
};

typedef struct point_pass {
    gpu_device gpu;
    gpu_buffer uniforms, vertices, colors;
    gpu_image target;
    VkRenderPass pass;
    VkFramebuffer framebuffer;
    VkDescriptorSetLayout set_layout;
    VkDescriptorPool pool;
    VkDescriptorSet set;
    VkPipelineLayout layout;
} point_pass;

typedef struct pass_code {
    const uint32_t *words;
    size_t size;
} pass_code;

#define PASS_CODE(words)                                                                           \
    {                                                                                              \
        words, sizeof(words)                                                                       \
    }

typedef struct pass_shaders {
    pass_code vertex, fragment;
    uint32_t attributes; /* the first so many, as vlit_attribute_at numbers them; each is a vec4 */
} pass_shaders;

/* In set 1, binding 3 is a dynamic uniform buffer of this range, and 5 all of it, as storage. */
void point_pass_create(point_pass *p, const vlit_context *context, size_t uniform_range);
/* The caller destroys it. `constants` may be null. */
VkPipeline point_pass_pipeline(point_pass *p, const pass_shaders *shaders,
                               const VkSpecializationInfo *constants);
void point_pass_upload(point_pass *p, const void *uniforms, size_t size);
/* From the draw's attributes to its outputs. Instance i gives output i of vlit_output_at. */
void point_pass_draw(point_pass *p, VkPipeline pipeline, uint32_t offset, const vlit_draw *draw);
void point_pass_destroy(point_pass *p);

#endif
