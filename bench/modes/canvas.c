#include "modes/canvas.h"

#include "workloads/random.h"
#include "workloads/surface.h"

#include <stdio.h>

static const uint32_t prelit_code[] =
#include "bench_prelit.inc"
    ;
static const uint32_t lighting_code[] =
#include "bench_lighting.inc"
    ;
static const uint32_t picture_code[] =
#include "bench_picture.inc"
    ;
static const uint32_t probe_code[] =
#include "bench_probe.inc"
    ;

static VkExtent2D probe_extent(uint64_t lit_vertices)
{
    return (VkExtent2D){PROBE_WIDTH, (uint32_t)((lit_vertices + PROBE_WIDTH - 1) / PROBE_WIDTH)};
}

VkDeviceSize canvas_probe_bytes(uint64_t lit_vertices)
{
    return (VkDeviceSize)probe_extent(lit_vertices).height * PROBE_WIDTH * sizeof(color_pair);
}

static vlit_result create_pass(const gpu_device *gpu, VkFormat format, VkRenderPass *pass,
                               vlit_error *error)
{
    const VkAttachmentDescription attachment = {.format = format,
                                                .samples = VK_SAMPLE_COUNT_1_BIT,
                                                .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                                .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                                .finalLayout =
                                                    VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};
    const VkAttachmentReference color = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    const VkSubpassDescription subpass = {.colorAttachmentCount = 1, .pColorAttachments = &color};
    const VkSubpassDependency before_copy = {.dstSubpass = VK_SUBPASS_EXTERNAL,
                                             .srcStageMask =
                                                 VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                             .dstStageMask = VK_PIPELINE_STAGE_TRANSFER_BIT,
                                             .srcAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
                                             .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT};
    const VkRenderPassCreateInfo info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                         .attachmentCount = 1,
                                         .pAttachments = &attachment,
                                         .subpassCount = 1,
                                         .pSubpasses = &subpass,
                                         .dependencyCount = 1,
                                         .pDependencies = &before_copy};
    return GPU_CREATE(gpu, RenderPass, &info, pass, error);
}

static vlit_result create_target(const gpu_device *gpu, VkFormat format, VkExtent2D extent,
                                 canvas_target *target, vlit_error *error)
{
    const gpu_image_desc desc = {format, extent, 1, VK_SAMPLE_COUNT_1_BIT,
                                 VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                     VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    target->extent = extent;
    vlit_result result = gpu_image_create(gpu, desc, &target->image, error);
    if (!result)
        result = create_pass(gpu, format, &target->pass, error);
    const VkFramebufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                          .renderPass = target->pass,
                                          .attachmentCount = 1,
                                          .pAttachments = &target->image.view,
                                          .width = extent.width,
                                          .height = extent.height,
                                          .layers = 1};
    return result ? result : GPU_CREATE(gpu, Framebuffer, &info, &target->framebuffer, error);
}

static vlit_result create_set(canvas *out, const gpu_device *gpu, VkBuffer uniforms,
                              vlit_error *error)
{
    const VkDescriptorType type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
    const VkDescriptorSetLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = 1,
        .pBindings = &(VkDescriptorSetLayoutBinding){0, type, 1, VK_SHADER_STAGE_VERTEX_BIT}};
    const VkDescriptorPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                             .maxSets = 1,
                                             .poolSizeCount = 1,
                                             .pPoolSizes = &(VkDescriptorPoolSize){type, 1}};
    vlit_result result = GPU_CREATE(gpu, DescriptorSetLayout, &layout, &out->set_layout, error);
    if (!result)
        result = GPU_CREATE(gpu, DescriptorPool, &pool, &out->pool, error);
    const VkDescriptorSetAllocateInfo set = {.sType =
                                                 VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                             .descriptorPool = out->pool,
                                             .descriptorSetCount = 1,
                                             .pSetLayouts = &out->set_layout};
    if (!result)
        result = gpu_check(gpu->vk.AllocateDescriptorSets(gpu->handles.device, &set, &out->set),
                           "vkAllocateDescriptorSets", error);
    const VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = out->set,
        .descriptorCount = 1,
        .descriptorType = type,
        .pBufferInfo = &(VkDescriptorBufferInfo){uniforms, 0, VLIT_SHADER_UNIFORM_RANGE}};
    if (!result)
        gpu->vk.UpdateDescriptorSets(gpu->handles.device, 1, &write, 0, NULL);
    return result;
}

static vlit_result create_shaders(canvas *out, const gpu_device *gpu, vlit_error *error)
{
    vlit_result result = gpu_shader_create(gpu, out->lights ? lighting_code : prelit_code,
                                           out->lights ? sizeof lighting_code : sizeof prelit_code,
                                           &out->vertex, error);
    if (!result)
        result = gpu_shader_create(gpu, picture_code, sizeof picture_code,
                                   &out->targets[TARGET_PICTURE].fragment, error);
    return result ? result
                  : gpu_shader_create(gpu, probe_code, sizeof probe_code,
                                      &out->targets[TARGET_PROBE].fragment, error);
}

vlit_result canvas_open(canvas *out, const gpu_device *gpu, uint64_t lit_vertices,
                        VkBuffer uniforms, vlit_error *error)
{
    out->lights = uniforms != VK_NULL_HANDLE;
    vlit_result result = create_target(gpu, VK_FORMAT_R8G8B8A8_UNORM, (VkExtent2D){320, 240},
                                       &out->targets[TARGET_PICTURE], error);
    if (!result)
        result = create_target(gpu, VK_FORMAT_R32G32_UINT, probe_extent(lit_vertices),
                               &out->targets[TARGET_PROBE], error);
    if (!result)
        result = create_shaders(out, gpu, error);
    if (!result && out->lights)
        result = create_set(out, gpu, uniforms, error);
    const VkPipelineLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = out->lights,
        .pSetLayouts = &out->set_layout,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges =
            &(VkPushConstantRange){VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof(canvas_push)}};
    return result ? result : GPU_CREATE(gpu, PipelineLayout, &layout, &out->layout, error);
}

void canvas_close(canvas *unused, const gpu_device *gpu)
{
    VkDevice device = gpu->handles.device;
    for (target_kind kind = 0; kind < TARGET_KINDS; kind++) {
        for (size_t i = 0; i < PIPELINE_SLOTS; i++) {
            if (unused->slots[i].key)
                gpu->vk.DestroyPipeline(device, unused->slots[i].pipelines[kind], NULL);
        }
        canvas_target *target = &unused->targets[kind];
        gpu->vk.DestroyShaderModule(device, target->fragment, NULL);
        gpu->vk.DestroyFramebuffer(device, target->framebuffer, NULL);
        gpu->vk.DestroyRenderPass(device, target->pass, NULL);
        gpu_image_destroy(gpu, &target->image);
    }
    gpu->vk.DestroyPipelineLayout(device, unused->layout, NULL);
    gpu->vk.DestroyDescriptorPool(device, unused->pool, NULL);
    gpu->vk.DestroyDescriptorSetLayout(device, unused->set_layout, NULL);
    gpu->vk.DestroyShaderModule(device, unused->vertex, NULL);
}

static VkPipelineVertexInputStateCreateInfo describe_input(bool lights)
{
    static const VkVertexInputBindingDescription bindings[] = {{0, sizeof(surface_vertex)},
                                                               {1, sizeof(color_pair)}};
    static const VkVertexInputAttributeDescription unlit[] = {
        {0, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(surface_vertex, position)},
        {1, 0, VK_FORMAT_B8G8R8A8_UNORM, offsetof(surface_vertex, color1)},
        {2, 0, VK_FORMAT_B8G8R8A8_UNORM, offsetof(surface_vertex, color2)},
        {3, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(surface_vertex, normal)}};
    static const VkVertexInputAttributeDescription prelit[] = {
        {0, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(surface_vertex, position)},
        {1, 1, VK_FORMAT_B8G8R8A8_UNORM, offsetof(color_pair, diffuse)},
        {2, 1, VK_FORMAT_B8G8R8A8_UNORM, offsetof(color_pair, specular)}};
    return (VkPipelineVertexInputStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = lights ? 1 : 2,
        .pVertexBindingDescriptions = bindings,
        .vertexAttributeDescriptionCount = lights ? 4 : 3,
        .pVertexAttributeDescriptions = lights ? unlit : prelit};
}

static const VkPipelineRasterizationStateCreateInfo filled = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
static const VkPipelineMultisampleStateCreateInfo one_sample = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
    .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
static const VkPipelineColorBlendAttachmentState every_channel = {.colorWriteMask = 0xf};
static const VkPipelineColorBlendStateCreateInfo opaque = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
    .attachmentCount = 1,
    .pAttachments = &every_channel};

static vlit_result create_pipeline(const canvas *from, const gpu_device *gpu, target_kind kind,
                                   const vlit_shader_state *shader, VkPipeline *pipeline,
                                   vlit_error *error)
{
    const canvas_target *target = &from->targets[kind];
    const uint32_t values[] = {shader->constants[0], shader->constants[1], kind == TARGET_PROBE};
    const VkSpecializationMapEntry places[] = {{0, 0, 4}, {1, 4, 4}, {2, 8, 4}};
    const VkSpecializationInfo constants = {3, places, sizeof values, values};
    const VkStructureType stage = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO;
    const VkPipelineShaderStageCreateInfo stages[] = {
        {stage, NULL, 0, VK_SHADER_STAGE_VERTEX_BIT, from->vertex, "main", &constants},
        {stage, NULL, 0, VK_SHADER_STAGE_FRAGMENT_BIT, target->fragment, "main"}};
    const VkPipelineVertexInputStateCreateInfo input = describe_input(from->lights);
    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = kind == TARGET_PROBE ? VK_PRIMITIVE_TOPOLOGY_POINT_LIST
                                         : VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP};
    const VkExtent2D extent = target->extent;
    const VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .pViewports = &(VkViewport){0, 0, (float)extent.width, (float)extent.height, 0, 1},
        .scissorCount = 1,
        .pScissors = &(VkRect2D){.extent = extent}};
    const VkGraphicsPipelineCreateInfo info = {.sType =
                                                   VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                               .stageCount = 2,
                                               .pStages = stages,
                                               .pVertexInputState = &input,
                                               .pInputAssemblyState = &assembly,
                                               .pViewportState = &viewport,
                                               .pRasterizationState = &filled,
                                               .pMultisampleState = &one_sample,
                                               .pColorBlendState = &opaque,
                                               .layout = from->layout,
                                               .renderPass = target->pass};
    return gpu_check(gpu->vk.CreateGraphicsPipelines(gpu->handles.device, VK_NULL_HANDLE, 1, &info,
                                                     NULL, pipeline),
                     "vkCreateGraphicsPipelines", error);
}

vlit_result canvas_pipeline(canvas *from, const gpu_device *gpu, target_kind kind,
                            const vlit_shader_state *shader, VkPipeline *pipeline,
                            vlit_error *error)
{
    size_t index = (size_t)(random_bits(0, shader->key) % PIPELINE_SLOTS);
    while (from->slots[index].key && from->slots[index].key != shader->key)
        index = (index + 1) % PIPELINE_SLOTS;
    canvas_slot *slot = &from->slots[index];
    if (!slot->key && from->used_slots++ >= PIPELINE_SLOTS / 2) {
        snprintf(error->message, sizeof error->message,
                 "the vertex shader needs more than %d pipelines", PIPELINE_SLOTS / 2);
        return VLIT_ERROR_LIMIT;
    }
    slot->key = shader->key;
    const vlit_result result =
        slot->pipelines[kind]
            ? VLIT_OK
            : create_pipeline(from, gpu, kind, shader, &slot->pipelines[kind], error);
    *pipeline = slot->pipelines[kind];
    return result;
}

void canvas_begin(const canvas *on, const gpu_device *gpu, target_kind kind,
                  VkSubpassContents contents)
{
    const canvas_target *target = &on->targets[kind];
    const VkRenderPassBeginInfo info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                        .renderPass = target->pass,
                                        .framebuffer = target->framebuffer,
                                        .renderArea = {.extent = target->extent},
                                        .clearValueCount = 1,
                                        .pClearValues = &(VkClearValue){.color = {.uint32 = {0}}}};
    gpu->vk.CmdBeginRenderPass(gpu->commands, &info, contents);
}

void canvas_read_probe(const canvas *from, const gpu_device *gpu, VkBuffer colors)
{
    const canvas_target *probe = &from->targets[TARGET_PROBE];
    const VkBufferImageCopy all = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                                   .imageExtent = {probe->extent.width, probe->extent.height, 1}};
    gpu->vk.CmdCopyImageToBuffer(gpu->commands, probe->image.handle,
                                 VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, colors, 1, &all);
}
