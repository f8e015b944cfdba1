#include "pipeline.h"

#include "cover_vert.h"

struct pass pass_create(struct context *ctx, const struct image *canvas)
{
    struct pass pass = {.extent = {canvas->info.extent.width, canvas->info.extent.height}};
    const VkRenderPassCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &(VkAttachmentDescription){.format = canvas->info.format,
                                                   .samples = VK_SAMPLE_COUNT_1_BIT,
                                                   .loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                                   .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                                   .finalLayout = VK_IMAGE_LAYOUT_GENERAL},
        .subpassCount = 1,
        .pSubpasses =
            &(VkSubpassDescription){.colorAttachmentCount = 1,
                                    .pColorAttachments =
                                        &(VkAttachmentReference){0, VK_IMAGE_LAYOUT_GENERAL}},
    };
    CREATE(ctx, vkCreateRenderPass, &info, pass.handle);
    VkImageView view = view_create(ctx, canvas, NULL);
    const VkFramebufferCreateInfo framebuffer = {
        .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
        .renderPass = pass.handle,
        .attachmentCount = 1,
        .pAttachments = &view,
        .width = pass.extent.width,
        .height = pass.extent.height,
        .layers = 1,
    };
    CREATE(ctx, vkCreateFramebuffer, &framebuffer, pass.framebuffer);
    return pass;
}

void pass_begin(const struct pass *pass, VkCommandBuffer commands, const struct pipeline *pipeline)
{
    const VkRenderPassBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                         .renderPass = pass->handle,
                                         .framebuffer = pass->framebuffer,
                                         .renderArea.extent = pass->extent};
    vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline->handle);
}

static VkPipelineShaderStageCreateInfo stage_create(struct context *ctx, VkShaderStageFlagBits kind,
                                                    struct code code)
{
    const VkShaderModuleCreateInfo module = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0,
                                             code.size, code.words};
    VkPipelineShaderStageCreateInfo stage = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = kind,
        .pName = "main"};
    if (code.words)
        CREATE(ctx, vkCreateShaderModule, &module, stage.module);
    return stage;
}

struct pipeline pipeline_create(struct context *ctx, const struct pass *pass,
                                VkDescriptorSetLayout set_layout, struct code fragment)
{
    struct pipeline pipeline;
    const VkPipelineLayoutCreateInfo layout = {
        VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, NULL, 0, 1, &set_layout, 0, NULL};
    CREATE(ctx, vkCreatePipelineLayout, &layout, pipeline.layout);
    const bool draws = fragment.words;
    const VkPipelineShaderStageCreateInfo stages[] = {
        stage_create(ctx, VK_SHADER_STAGE_VERTEX_BIT, (struct code){cover_vert, sizeof cover_vert}),
        stage_create(ctx, VK_SHADER_STAGE_FRAGMENT_BIT, fragment)};
    const VkPipelineVertexInputStateCreateInfo input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .scissorCount = 1,
        .pScissors = &(VkRect2D){.extent = pass->extent}};
    const VkPipelineRasterizationStateCreateInfo rasterization = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .rasterizerDiscardEnable = !draws,
        .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo samples = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    const VkPipelineColorBlendStateCreateInfo blend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xf}};
    const VkPipelineDynamicStateCreateInfo dynamic = {
        VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, NULL, 0, 1,
        &(VkDynamicState){VK_DYNAMIC_STATE_VIEWPORT}};
    const VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = 1 + draws,
        .pStages = stages,
        .pVertexInputState = &input,
        .pInputAssemblyState = &assembly,
        .pViewportState = draws ? &viewport : NULL,
        .pRasterizationState = &rasterization,
        .pMultisampleState = &samples,
        .pColorBlendState = &blend,
        .pDynamicState = draws ? &dynamic : NULL,
        .layout = pipeline.layout,
        .renderPass = pass->handle,
    };
    CHECK_VK(
        vkCreateGraphicsPipelines(ctx->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline.handle));
    OWN(ctx, pipeline.handle);
    return pipeline;
}

VkDescriptorSet set_allocate(const struct context *ctx, VkDescriptorPool pool,
                             VkDescriptorSetLayout layout)
{
    const VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                              pool, 1, &layout};
    VkDescriptorSet set;
    CHECK_VK(vkAllocateDescriptorSets(ctx->device, &info, &set));
    return set;
}
