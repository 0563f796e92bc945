#include "point_pass.h"

#include "model/format.h"
#include "support/check.h"

#include <math.h>
#include <stdlib.h>

#define CALL(name, ...) assert_int_equal(p->gpu.vk.name(p->gpu.handles.device, __VA_ARGS__), 0)

enum {
    ROWS = 4 /* the outputs, as vlit_output_at numbers them */
};

/* The attributes, as vlit_attribute_at numbers them. */
typedef float pass_vertex[VLIT_ALL_ATTRIBUTES][4];

static const VkFormat FORMAT = VK_FORMAT_R32G32B32A32_SFLOAT;
static const VkRect2D WHOLE = {.extent = {PASS_VERTICES, ROWS}};

static void create_pass(point_pass *p)
{
    const VkAttachmentDescription target = {.format = FORMAT,
                                            .samples = VK_SAMPLE_COUNT_1_BIT,
                                            .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                            .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                            .finalLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};
    const VkAttachmentReference color = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    const VkSubpassDescription subpass = {.colorAttachmentCount = 1, .pColorAttachments = &color};
    const VkSubpassDependency to_copy = {0,
                                         VK_SUBPASS_EXTERNAL,
                                         VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                         VK_PIPELINE_STAGE_TRANSFER_BIT,
                                         VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
                                         VK_ACCESS_TRANSFER_READ_BIT};
    const VkRenderPassCreateInfo pass = {
        VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, NULL, 0, 1, &target, 1, &subpass, 1, &to_copy};
    CALL(CreateRenderPass, &pass, NULL, &p->pass);
    const VkFramebufferCreateInfo framebuffer = {VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                                 NULL,
                                                 0,
                                                 p->pass,
                                                 1,
                                                 &p->target.view,
                                                 PASS_VERTICES,
                                                 ROWS,
                                                 1};
    CALL(CreateFramebuffer, &framebuffer, NULL, &p->framebuffer);
}

/* The shaders use set 1, so set 0 has the same layout and is never bound. */
static void create_bindings(point_pass *p, size_t uniform_range)
{
    const VkShaderStageFlags stages = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT;
    const VkDescriptorSetLayoutBinding bindings[] = {
        {3, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, 1, stages},
        {5, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, stages}};
    const VkDescriptorSetLayoutCreateInfo set_layout = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, NULL, 0, 2, bindings};
    CALL(CreateDescriptorSetLayout, &set_layout, NULL, &p->set_layout);
    const VkDescriptorSetLayout set_layouts[] = {p->set_layout, p->set_layout};
    const VkPipelineLayoutCreateInfo layout = {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, NULL,
                                               0, 2, set_layouts};
    CALL(CreatePipelineLayout, &layout, NULL, &p->layout);
    const VkDescriptorPoolSize sizes[] = {{bindings[0].descriptorType, 1},
                                          {bindings[1].descriptorType, 1}};
    const VkDescriptorPoolCreateInfo pool = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, NULL, 0, 1, 2, sizes};
    CALL(CreateDescriptorPool, &pool, NULL, &p->pool);
    const VkDescriptorSetAllocateInfo set = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                             p->pool, 1, &p->set_layout};
    CALL(AllocateDescriptorSets, &set, &p->set);
    for (size_t i = 0; i < TEST_COUNT(bindings); i++) {
        const VkDescriptorBufferInfo range = {p->uniforms.handle, 0,
                                              i == 0 ? uniform_range : VK_WHOLE_SIZE};
        const VkWriteDescriptorSet write = {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                            .dstSet = p->set,
                                            .dstBinding = bindings[i].binding,
                                            .descriptorCount = 1,
                                            .descriptorType = bindings[i].descriptorType,
                                            .pBufferInfo = &range};
        p->gpu.vk.UpdateDescriptorSets(p->gpu.handles.device, 1, &write, 0, NULL);
    }
}

static VkPipelineShaderStageCreateInfo create_stage(point_pass *p, VkShaderStageFlagBits stage,
                                                    pass_code code,
                                                    const VkSpecializationInfo *constants)
{
    VkPipelineShaderStageCreateInfo info = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                            .stage = stage, .pName = "main",
                                            .pSpecializationInfo = constants};
    assert_ok(gpu_shader_create(&p->gpu, code.words, code.size, &info.module, &test_error));
    return info;
}

VkPipeline point_pass_pipeline(point_pass *p, const pass_shaders *shaders,
                               const VkSpecializationInfo *constants)
{
    const VkPipelineShaderStageCreateInfo stages[] = {
        create_stage(p, VK_SHADER_STAGE_VERTEX_BIT, shaders->vertex, constants),
        create_stage(p, VK_SHADER_STAGE_FRAGMENT_BIT, shaders->fragment, constants)};
    const VkVertexInputBindingDescription binding = {.stride = sizeof(pass_vertex)};
    VkVertexInputAttributeDescription attributes[VLIT_ALL_ATTRIBUTES];
    for (uint32_t i = 0; i < VLIT_ALL_ATTRIBUTES; i++)
        attributes[i] = (VkVertexInputAttributeDescription){i, 0, FORMAT, 16 * i};
    const VkPipelineVertexInputStateCreateInfo input = {
        VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        NULL,
        0,
        1,
        &binding,
        shaders->attributes,
        attributes};
    const VkPipelineInputAssemblyStateCreateInfo points = {
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_POINT_LIST};
    const VkViewport whole = {0, 0, PASS_VERTICES, ROWS, 0, 1};
    const VkPipelineViewportStateCreateInfo viewport = {
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, NULL, 0, 1, &whole, 1, &WHOLE};
    const VkPipelineRasterizationStateCreateInfo rasterization = {
        VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo samples = {
        VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    const VkPipelineColorBlendAttachmentState opaque = {.colorWriteMask = 0xf};
    const VkPipelineColorBlendStateCreateInfo blend = {
        VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1,
        .pAttachments = &opaque};
    const VkGraphicsPipelineCreateInfo info = {VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                               .stageCount = 2,
                                               .pStages = stages,
                                               .pVertexInputState = &input,
                                               .pInputAssemblyState = &points,
                                               .pViewportState = &viewport,
                                               .pRasterizationState = &rasterization,
                                               .pMultisampleState = &samples,
                                               .pColorBlendState = &blend,
                                               .layout = p->layout,
                                               .renderPass = p->pass};
    VkPipeline pipeline = VK_NULL_HANDLE;
    CALL(CreateGraphicsPipelines, VK_NULL_HANDLE, 1, &info, NULL, &pipeline);
    for (size_t i = 0; i < TEST_COUNT(stages); i++)
        p->gpu.vk.DestroyShaderModule(p->gpu.handles.device, stages[i].module, NULL);
    return pipeline;
}

void point_pass_create(point_pass *p, const vlit_context *context, size_t uniform_range)
{
    *p = (point_pass){0};
    vlit_vulkan_device handles;
    assert_ok(vlit_vulkan_handles(context, &handles, &test_error));
    assert_ok(gpu_open_graphics(&p->gpu, &handles, &test_error));
    assert_ok(
        gpu_buffer_create(&p->gpu, PASS_UNIFORM_BYTES,
                          VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
                          GPU_PLACE_DEVICE, &p->uniforms, &test_error));
    assert_ok(gpu_buffer_create(&p->gpu, PASS_VERTICES * sizeof(pass_vertex),
                                VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, GPU_PLACE_DEVICE, &p->vertices,
                                &test_error));
    assert_ok(gpu_buffer_create(&p->gpu, sizeof(float[ROWS][PASS_VERTICES][4]), 0, GPU_PLACE_DEVICE,
                                &p->colors, &test_error));
    /* Taken as a discrete GPU's memory, so that the staging path runs too. */
    p->vertices.mapped = p->colors.mapped = NULL;
    const gpu_image_desc target = {FORMAT, WHOLE.extent, 1, VK_SAMPLE_COUNT_1_BIT,
                                   VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                       VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    assert_ok(gpu_image_create(&p->gpu, target, &p->target, &test_error));
    create_pass(p);
    create_bindings(p, uniform_range);
}

void point_pass_upload(point_pass *p, const void *uniforms, size_t size)
{
    assert_ok(gpu_buffer_write(&p->gpu, &p->uniforms, 0, uniforms, size, &test_error));
}

/* An absent attribute is NaN, which would show if a shader used it. */
static void upload_vertices(point_pass *p, const vlit_draw *draw, uint64_t first, uint32_t count)
{
    pass_vertex *vertices = test_allocate(count, sizeof *vertices);
    for (unsigned a = 0; a < VLIT_ALL_ATTRIBUTES; a++) {
        const vlit_attribute *attribute = vlit_attribute_at(&draw->vertices, a);
        for (uint32_t i = 0; i < count; i++) {
            float *value = vertices[i][a];
            value[0] = value[1] = value[2] = value[3] = a == VLIT_INDICES ? 999 : NAN;
            if (attribute->format)
                vlit_format_read(attribute->format,
                                 vlit_attribute_address(attribute, draw->first_vertex + first + i),
                                 value);
        }
    }
    assert_ok(gpu_buffer_write(&p->gpu, &p->vertices, 0, vertices, count * sizeof *vertices,
                               &test_error));
    free(vertices);
}

static void download_outputs(point_pass *p, const vlit_draw *draw, uint64_t first, uint32_t count)
{
    float(*rows)[PASS_VERTICES][4] = test_allocate(ROWS, sizeof *rows);
    assert_ok(gpu_buffer_read(&p->gpu, &p->colors, 0, rows, ROWS * sizeof *rows, &test_error));
    for (unsigned row = 0; row < ROWS; row++) {
        const vlit_output *output = vlit_output_at(draw, row);
        for (uint32_t i = 0; i < count && output->format; i++)
            vlit_format_write(output->format, rows[row][i], vlit_output_address(output, first + i));
    }
    free(rows);
}

static void draw_points(point_pass *p, VkPipeline pipeline, uint32_t offset, uint32_t count)
{
    gpu_device *gpu = &p->gpu;
    const VkClearValue wrong = {.color = {{-1, -1, -1, -1}}};
    const VkRenderPassBeginInfo begin = {
        VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, NULL, p->pass, p->framebuffer, WHOLE, 1, &wrong};
    const VkBufferImageCopy rows = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                    .imageExtent = {PASS_VERTICES, ROWS, 1}};
    assert_ok(gpu_begin(gpu, &test_error));
    gpu->vk.CmdBeginRenderPass(gpu->commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    gpu->vk.CmdBindPipeline(gpu->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    gpu->vk.CmdBindDescriptorSets(gpu->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, p->layout, 1, 1,
                                  &p->set, 1, &offset);
    gpu->vk.CmdBindVertexBuffers(gpu->commands, 0, 1, &p->vertices.handle, &(VkDeviceSize){0});
    gpu->vk.CmdDraw(gpu->commands, count, ROWS, 0, 0);
    gpu->vk.CmdEndRenderPass(gpu->commands);
    gpu->vk.CmdCopyImageToBuffer(gpu->commands, p->target.handle,
                                 VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, p->colors.handle, 1, &rows);
    assert_ok(gpu_finish(gpu, &test_error));
}

void point_pass_draw(point_pass *p, VkPipeline pipeline, uint32_t offset, const vlit_draw *draw)
{
    for (uint64_t first = 0; first < draw->vertex_count; first += PASS_VERTICES) {
        const uint64_t left = draw->vertex_count - first;
        const uint32_t count = left < PASS_VERTICES ? (uint32_t)left : PASS_VERTICES;
        upload_vertices(p, draw, first, count);
        draw_points(p, pipeline, offset, count);
        download_outputs(p, draw, first, count);
    }
}

void point_pass_destroy(point_pass *p)
{
    const gpu_functions *vk = &p->gpu.vk;
    VkDevice device = p->gpu.handles.device;
    vk->DestroyPipelineLayout(device, p->layout, NULL);
    vk->DestroyDescriptorPool(device, p->pool, NULL);
    vk->DestroyDescriptorSetLayout(device, p->set_layout, NULL);
    vk->DestroyFramebuffer(device, p->framebuffer, NULL);
    vk->DestroyRenderPass(device, p->pass, NULL);
    gpu_image_destroy(&p->gpu, &p->target);
    gpu_buffer_destroy(&p->gpu, &p->uniforms);
    gpu_buffer_destroy(&p->gpu, &p->vertices);
    gpu_buffer_destroy(&p->gpu, &p->colors);
    gpu_close(&p->gpu);
}
