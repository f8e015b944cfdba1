#include "scene.h"

#define CREATE(ctx, function, info, handle)                                                        \
    (CHECK_VK(function((ctx)->device, (info), NULL, &(handle))), OWN((ctx), handle))

/* clang-format off */
static const uint32_t empty_vertex_shader[] = {
    0x07230203, 0x00010000, 0, 5, 0,  /* SPIR-V 1.0, ids below 5 */
    0x00020011, 1,                    /* OpCapability Shader */
    0x0003000e, 0, 1,                 /* OpMemoryModel Logical GLSL450 */
    0x0005000f, 0, 1, 0x6e69616d, 0,  /* OpEntryPoint Vertex %1 "main" */
    0x00020013, 2,                    /* %2 = OpTypeVoid */
    0x00030021, 3, 2,                 /* %3 = OpTypeFunction %2 */
    0x00050036, 2, 1, 0, 3,           /* %1 = OpFunction %2 None %3 */
    0x000200f8, 4,                    /* %4 = OpLabel */
    0x000100fd,                       /* OpReturn */
    0x00010038,                       /* OpFunctionEnd */
};
/* clang-format on */

VkDescriptorSetLayout material_layout_create(struct context *ctx)
{
    const VkDescriptorSetLayoutBinding bindings[] = {
        {0, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, 1, VK_SHADER_STAGE_VERTEX_BIT, NULL},
        {1, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, VK_SHADER_STAGE_VERTEX_BIT, NULL},
    };
    const VkDescriptorSetLayoutCreateInfo info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, NULL, 0, COUNT_OF(bindings), bindings};
    VkDescriptorSetLayout layout;
    CREATE(ctx, vkCreateDescriptorSetLayout, &info, layout);
    return layout;
}

VkDescriptorPool material_pool_create(struct context *ctx, uint32_t sets)
{
    const VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, sets},
                                          {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, sets}};
    const VkDescriptorPoolCreateInfo info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, NULL, 0, sets, COUNT_OF(sizes), sizes};
    VkDescriptorPool pool;
    CREATE(ctx, vkCreateDescriptorPool, &info, pool);
    return pool;
}

VkDescriptorSet material_set_allocate(const struct context *ctx, VkDescriptorPool pool,
                                      VkDescriptorSetLayout layout)
{
    const VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                              pool, 1, &layout};
    VkDescriptorSet set;
    CHECK_VK(vkAllocateDescriptorSets(ctx->device, &info, &set));
    return set;
}

static void create_target(struct scene *scene, struct context *ctx)
{
    const struct image image = IMAGE(ctx, .width = SCENE_SIDE, .height = SCENE_SIDE,
                                     .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    const VkRenderPassCreateInfo pass = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &(VkAttachmentDescription){.format = image.info.format,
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
    CREATE(ctx, vkCreateRenderPass, &pass, scene->pass);
    VkImageView view = view_create(ctx, &image, NULL);
    const VkFramebufferCreateInfo framebuffer = {
        .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
        .renderPass = scene->pass,
        .attachmentCount = 1,
        .pAttachments = &view,
        .width = SCENE_SIDE,
        .height = SCENE_SIDE,
        .layers = 1,
    };
    CREATE(ctx, vkCreateFramebuffer, &framebuffer, scene->framebuffer);
}

static void create_pipeline(struct scene *scene, struct context *ctx,
                            VkDescriptorSetLayout set_layout)
{
    const VkPipelineLayoutCreateInfo layout = {
        VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, NULL, 0, 1, &set_layout, 0, NULL};
    CREATE(ctx, vkCreatePipelineLayout, &layout, scene->layout);
    const VkShaderModuleCreateInfo code = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0,
                                           sizeof empty_vertex_shader, empty_vertex_shader};
    VkPipelineShaderStageCreateInfo stage = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = VK_SHADER_STAGE_VERTEX_BIT,
        .pName = "main"};
    CREATE(ctx, vkCreateShaderModule, &code, stage.module);
    const VkPipelineVertexInputStateCreateInfo input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineRasterizationStateCreateInfo rasterization = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .rasterizerDiscardEnable = VK_TRUE,
        .lineWidth = 1};
    const VkGraphicsPipelineCreateInfo pipeline = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = 1,
        .pStages = &stage,
        .pVertexInputState = &input,
        .pInputAssemblyState = &assembly,
        .pRasterizationState = &rasterization,
        .layout = scene->layout,
        .renderPass = scene->pass,
    };
    CHECK_VK(vkCreateGraphicsPipelines(ctx->device, VK_NULL_HANDLE, 1, &pipeline, NULL,
                                       &scene->pipeline));
    OWN(ctx, scene->pipeline);
}

void scene_init(struct scene *scene, struct context *ctx)
{
    VkDescriptorSetLayout layout = material_layout_create(ctx);
    VkDescriptorPool pool = material_pool_create(ctx, SCENE_MATERIALS);
    create_target(scene, ctx);
    create_pipeline(scene, ctx, layout);
    scene->constants = (VkDescriptorBufferInfo){buffer_create(ctx, 256, NULL).handle, 0, 256};
    for (size_t i = 0; i < SCENE_MATERIALS; i++) {
        struct material *material = &scene->materials[i];
        material->image = IMAGE(ctx, .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT);
        image_set_layout(ctx, &material->image, VK_IMAGE_LAYOUT_GENERAL);
        material->texture = (VkDescriptorImageInfo){
            VK_NULL_HANDLE, view_create(ctx, &material->image, NULL), VK_IMAGE_LAYOUT_GENERAL};
        material->set = material_set_allocate(ctx, pool, layout);
    }
    scene_update_descriptors(scene, ctx);
}

void scene_update_descriptors(const struct scene *scene, const struct context *ctx)
{
    VkWriteDescriptorSet writes[] = {
        {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
         .descriptorCount = 1,
         .descriptorType = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE},
        {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
         .dstBinding = 1,
         .descriptorCount = 1,
         .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
         .pBufferInfo = &scene->constants},
    };
    for (size_t i = 0; i < SCENE_MATERIALS; i++) {
        writes[0].dstSet = writes[1].dstSet = scene->materials[i].set;
        writes[0].pImageInfo = &scene->materials[i].texture;
        vkUpdateDescriptorSets(ctx->device, COUNT_OF(writes), writes, 0, NULL);
    }
}
