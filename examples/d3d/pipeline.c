/* The render pass and the graphics pipelines. */
#include "renderer.h"

static const uint32_t fragment_code[] =
#include "d3d_fragment.inc"
    ;

void pass_create(renderer *gfx)
{
    const VkAttachmentReference color = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    const VkAttachmentReference depth = {1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
    const VkSubpassDescription subpass = {
        .colorAttachmentCount = 1, .pColorAttachments = &color, .pDepthStencilAttachment = &depth};
    VkAttachmentDescription attachments[2];
    for (int i = 0; i < 2; i++)
        attachments[i] = (VkAttachmentDescription){
            .format = i ? DEPTH_FORMAT : COLOR_FORMAT,
            .samples = VK_SAMPLE_COUNT_1_BIT,
            .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
            .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
            .finalLayout = i ? depth.layout : VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};

    /* Frames share the images, and the last is copied out. */
    const VkPipelineStageFlags stages = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT |
                                        VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT |
                                        VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT;
    const VkPipelineStageFlags and_copies = stages | VK_PIPELINE_STAGE_TRANSFER_BIT;
    const VkAccessFlags writes =
        VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT | VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT;
    const VkSubpassDependency dependencies[] = {
        {VK_SUBPASS_EXTERNAL, 0, stages, stages, writes, writes},
        {0, VK_SUBPASS_EXTERNAL, stages, and_copies, writes, VK_ACCESS_TRANSFER_READ_BIT}};
    const VkRenderPassCreateInfo pass = {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                         .attachmentCount = 2,
                                         .pAttachments = attachments,
                                         .subpassCount = 1,
                                         .pSubpasses = &subpass,
                                         .dependencyCount = 2,
                                         .pDependencies = dependencies};
    CHECK(vkCreateRenderPass(gfx->device, &pass, NULL, &gfx->pass));

    const VkImageView views[] = {gfx->color.view, gfx->depth.view};
    const VkFramebufferCreateInfo framebuffer = {
        VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, NULL, 0, gfx->pass, 2, views, WIDTH, HEIGHT, 1};
    CHECK(vkCreateFramebuffer(gfx->device, &framebuffer, NULL, &gfx->framebuffer));
}

void layout_create(renderer *gfx, const VkDescriptorSetLayout *set)
{
    const VkPushConstantRange matrix = {VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof(float[16])};
    const VkPipelineLayoutCreateInfo info = {
        VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, NULL, 0, set ? 1 : 0, set, 1, &matrix};
    CHECK(vkCreatePipelineLayout(gfx->device, &info, NULL, &gfx->layout));
}

static VkPipelineShaderStageCreateInfo load(const renderer *gfx, VkShaderStageFlagBits stage,
                                            const uint32_t *code, size_t size)
{
    const VkShaderModuleCreateInfo module = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0,
                                             size, code};
    VkPipelineShaderStageCreateInfo info = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                            .stage = stage, .pName = "main"};
    CHECK(vkCreateShaderModule(gfx->device, &module, NULL, &info.module));
    return info;
}

static const VkVertexInputBindingDescription bindings[] = {{0, sizeof(vertex)}, {1, 8}};
static const VkVertexInputAttributeDescription own_attributes[] = {
    {0, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(vertex, position)},
    {1, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(vertex, normal)},
    {2, 0, VK_FORMAT_B8G8R8A8_UNORM, offsetof(vertex, color)}};
static const VkVertexInputAttributeDescription lit_attributes[] = {
    {0, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(vertex, position)},
    {1, 1, VK_FORMAT_B8G8R8A8_UNORM, 0},
    {2, 1, VK_FORMAT_B8G8R8A8_UNORM, 4}};

#define STATE(Name, NAME, ...)                                                                     \
    &(VkPipeline##Name##StateCreateInfo)                                                           \
    {                                                                                              \
        VK_STRUCTURE_TYPE_PIPELINE_##NAME##_STATE_CREATE_INFO, __VA_ARGS__                         \
    }

VkPipeline pipeline_create(const renderer *gfx, vertex_stage stage)
{
    const VkSpecializationMapEntry entries[] = {{0, 0, 4}, {1, 4, 4}};
    const VkSpecializationInfo constants = {2, entries, 8, stage.constants};
    VkPipelineShaderStageCreateInfo stages[] = {
        load(gfx, VK_SHADER_STAGE_VERTEX_BIT, stage.code, stage.size),
        load(gfx, VK_SHADER_STAGE_FRAGMENT_BIT, fragment_code, sizeof fragment_code)};
    stages[0].pSpecializationInfo = stage.constants ? &constants : NULL;

    /* Direct3D's y points up. */
    const VkViewport viewport = {0, HEIGHT, WIDTH, -HEIGHT, 0, 1};
    const VkRect2D scissor = {.extent = {WIDTH, HEIGHT}};
    const VkPipelineColorBlendAttachmentState opaque = {.colorWriteMask = 0xf};
    const VkGraphicsPipelineCreateInfo info = {
        VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = 2,
        .pStages = stages,
        .pVertexInputState =
            STATE(VertexInput, VERTEX_INPUT, NULL, 0, stage.reads_lit_colors ? 2 : 1, bindings, 3,
                  stage.reads_lit_colors ? lit_attributes : own_attributes),
        .pInputAssemblyState =
            STATE(InputAssembly, INPUT_ASSEMBLY, .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST),
        .pViewportState = STATE(Viewport, VIEWPORT, NULL, 0, 1, &viewport, 1, &scissor),
        .pRasterizationState = STATE(Rasterization, RASTERIZATION, .lineWidth = 1),
        .pMultisampleState =
            STATE(Multisample, MULTISAMPLE, .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT),
        .pDepthStencilState =
            STATE(DepthStencil, DEPTH_STENCIL, .depthTestEnable = VK_TRUE,
                  .depthWriteEnable = VK_TRUE, .depthCompareOp = VK_COMPARE_OP_LESS),
        .pColorBlendState =
            STATE(ColorBlend, COLOR_BLEND, .attachmentCount = 1, .pAttachments = &opaque),
        .layout = gfx->layout,
        .renderPass = gfx->pass};
    VkPipeline pipeline;
    CHECK(vkCreateGraphicsPipelines(gfx->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    vkDestroyShaderModule(gfx->device, stages[0].module, NULL);
    vkDestroyShaderModule(gfx->device, stages[1].module, NULL);
    return pipeline;
}
