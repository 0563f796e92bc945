/* Lighting in the port's own vertex shader, under the state that vlit writes for it. */
#include "lighting.h"

#include <vlit/shader.h>

static const uint32_t code[] =
#include "d3d_shader_vertex.inc"
    ;

enum {
    FRAME_BYTES = 1 << 20,
    MOST_PIPELINES = 64
};

static buffer blocks;
static vlit_uniform_buffer uniforms;
static VkDescriptorSetLayout set_layout;
static VkDescriptorPool pool;
static VkDescriptorSet set;
static struct {
    uint64_t key; /* 0 if the entry is free */
    VkPipeline handle;
} pipelines[MOST_PIPELINES];

void lighting_create(renderer *gfx, const buffer *vertices)
{
    (void)vertices;
    blocks = buffer_create(gfx, (VkDeviceSize)FRAMES_IN_FLIGHT * FRAME_BYTES,
                           VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);

    const VkDescriptorType type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
    const VkDescriptorSetLayoutBinding binding = {0, type, 1, VK_SHADER_STAGE_VERTEX_BIT};
    const VkDescriptorSetLayoutCreateInfo layout = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, NULL, 0, 1, &binding};
    CHECK(vkCreateDescriptorSetLayout(gfx->device, &layout, NULL, &set_layout));
    const VkDescriptorPoolCreateInfo sizes = {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                              NULL,
                                              0,
                                              1,
                                              1,
                                              &(VkDescriptorPoolSize){type, 1}};
    CHECK(vkCreateDescriptorPool(gfx->device, &sizes, NULL, &pool));
    const VkDescriptorSetAllocateInfo sets = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                              pool, 1, &set_layout};
    CHECK(vkAllocateDescriptorSets(gfx->device, &sets, &set));
    const VkDescriptorBufferInfo range = {blocks.handle, 0, VLIT_SHADER_UNIFORM_RANGE};
    const VkWriteDescriptorSet write = {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, .dstSet = set,
                                        .descriptorCount = 1, .descriptorType = type,
                                        .pBufferInfo = &range};
    vkUpdateDescriptorSets(gfx->device, 1, &write, 0, NULL);
    layout_create(gfx, &set_layout);
}

void lighting_begin_frame(const renderer *gfx)
{
    const uint64_t start = (uint64_t)gfx->frame_index * FRAME_BYTES;
    uniforms = (vlit_uniform_buffer){VLIT_SHADER_VERSION, .data = blocks.mapped,
                                     .end = start + FRAME_BYTES, .next = start};
}

static VkPipeline find_pipeline(const renderer *gfx, const vlit_shader_state *state)
{
    for (int i = 0; i < MOST_PIPELINES; i++) {
        if (pipelines[i].key == 0) {
            pipelines[i].key = state->key;
            pipelines[i].handle = pipeline_create(
                gfx, (vertex_stage){code, sizeof code, .constants = state->constants});
        }
        if (pipelines[i].key == state->key)
            return pipelines[i].handle;
    }
    fail("the game needs too many pipelines");
}

bool lighting_bind(const renderer *gfx, const vlit_d3d *d3d, const draw_call *draw)
{
    (void)draw;
    const vlit_d3d_input input = {.fvf = VERTEX_FVF};
    vlit_shader_state state;
    if (vlit_d3d_write_uniforms(d3d, &input, &uniforms, &state, &error) != VLIT_OK)
        return false;
    vkCmdBindPipeline(gfx->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, find_pipeline(gfx, &state));
    vkCmdBindDescriptorSets(gfx->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, gfx->layout, 0, 1, &set,
                            1, &state.offset);
    return true;
}

void lighting_end_frame(const renderer *gfx)
{
    (void)gfx;
}

void lighting_destroy(const renderer *gfx)
{
    for (int i = 0; i < MOST_PIPELINES; i++)
        vkDestroyPipeline(gfx->device, pipelines[i].handle, NULL);
    vkDestroyDescriptorPool(gfx->device, pool, NULL);
    vkDestroyDescriptorSetLayout(gfx->device, set_layout, NULL);
    buffer_destroy(gfx, &blocks);
}
