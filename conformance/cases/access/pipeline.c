#include "pipeline.h"

#include "cover_vert.h"
#include "fetch_comp.h"
#include "input_frag.h"
#include "load_comp.h"
#include "paint_frag.h"
#include "sample_comp.h"
#include "sample_frag.h"
#include "store_comp.h"

#define SHADER(code, stage)                                                                        \
    {                                                                                              \
        code, sizeof(code), VK_SHADER_STAGE_##stage##_BIT                                          \
    }
static const struct {
    const uint32_t *code;
    size_t size;
    VkShaderStageFlagBits stage;
} shaders[] = {
    [SHADER_SAMPLE] = SHADER(sample_comp, COMPUTE),
    [SHADER_FETCH] = SHADER(fetch_comp, COMPUTE),
    [SHADER_LOAD] = SHADER(load_comp, COMPUTE),
    [SHADER_STORE] = SHADER(store_comp, COMPUTE),
    [SHADER_SAMPLE_FRAGMENT] = SHADER(sample_frag, FRAGMENT),
    [SHADER_INPUT] = SHADER(input_frag, FRAGMENT),
    [SHADER_PAINT] = SHADER(paint_frag, FRAGMENT),
    [SHADER_COVER] = SHADER(cover_vert, VERTEX),
};

VkPipelineShaderStageCreateInfo stage_of(struct context *ctx, enum shader shader)
{
    const VkShaderModuleCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                           .codeSize = shaders[shader].size,
                                           .pCode = shaders[shader].code};
    VkPipelineShaderStageCreateInfo stage = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = shaders[shader].stage,
        .pName = "main"};
    CHECK_VK(vkCreateShaderModule(ctx->device, &info, ctx->allocator, &stage.module));
    OWN(ctx, stage.module);
    return stage;
}

static VkPipelineLayout layout_create(struct context *ctx, VkDescriptorSetLayout set_layout)
{
    const VkPipelineLayoutCreateInfo info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                             .setLayoutCount = set_layout ? 1 : 0,
                                             .pSetLayouts = &set_layout};
    VkPipelineLayout layout;
    CHECK_VK(vkCreatePipelineLayout(ctx->device, &info, ctx->allocator, &layout));
    OWN(ctx, layout);
    return layout;
}

struct bindings bindings_create(struct context *ctx, VkDescriptorType type,
                                VkDescriptorSetLayoutCreateFlags flags,
                                VkDescriptorBindingFlags image_flags)
{
    const bool input = type == VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT;
    const VkShaderStageFlags stages =
        VK_SHADER_STAGE_FRAGMENT_BIT | (input ? 0 : VK_SHADER_STAGE_COMPUTE_BIT);
    /* Out of order, as a program may give them. */
    const VkDescriptorSetLayoutBinding list[] = {
        {IMAGE_BINDING, type, BINDING_LENGTH, stages, NULL},
        {RESULT_BINDING, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, stages, NULL},
        {SPARE_BINDING, type, BINDING_LENGTH, stages, NULL},
    };
    const VkDescriptorSetLayoutBindingFlagsCreateInfo binding_flags = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO, NULL, COUNT_OF(list),
        (VkDescriptorBindingFlags[COUNT_OF(list)]){image_flags}};
    const VkDescriptorSetLayoutCreateInfo info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, image_flags ? &binding_flags : NULL,
        flags, COUNT_OF(list), list};
    struct bindings bindings = {.type = type};
    CHECK_VK(vkCreateDescriptorSetLayout(ctx->device, &info, ctx->allocator, &bindings.set_layout));
    OWN(ctx, bindings.set_layout);
    bindings.layout = layout_create(ctx, bindings.set_layout);

    const VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 4}, {type, 16}};
    const VkDescriptorPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .flags = VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT |
                 (image_flags ? VK_DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT : 0),
        .maxSets = 4,
        .poolSizeCount = COUNT_OF(sizes),
        .pPoolSizes = sizes};
    CHECK_VK(vkCreateDescriptorPool(ctx->device, &pool, ctx->allocator, &bindings.pool));
    OWN(ctx, bindings.pool);
    return bindings;
}

VkDescriptorSet bindings_new_set(struct context *ctx, const struct bindings *bindings,
                                 VkBuffer result)
{
    const VkDescriptorSetAllocateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL,
                                              bindings->pool, 1, &bindings->set_layout};
    VkDescriptorSet set;
    CHECK_VK(vkAllocateDescriptorSets(ctx->device, &info, &set));
    VkWriteDescriptorSet write = bindings_write(bindings, set, RESULT_BINDING, 0, 1, NULL);
    write.descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    write.pBufferInfo = &(VkDescriptorBufferInfo){result, 0, VK_WHOLE_SIZE};
    vkUpdateDescriptorSets(ctx->device, 1, &write, 0, NULL);
    return set;
}

VkWriteDescriptorSet bindings_write(const struct bindings *bindings, VkDescriptorSet set,
                                    uint32_t binding, uint32_t element, uint32_t count,
                                    const VkDescriptorImageInfo *images)
{
    return (VkWriteDescriptorSet){.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                  .dstSet = set,
                                  .dstBinding = binding,
                                  .dstArrayElement = element,
                                  .descriptorCount = count,
                                  .descriptorType = bindings->type,
                                  .pImageInfo = images};
}

void bindings_fill(struct context *ctx, const struct bindings *bindings, VkDescriptorSet set,
                   uint32_t binding, VkDescriptorImageInfo image)
{
    const VkDescriptorImageInfo all[BINDING_LENGTH] = {image, image};
    const VkWriteDescriptorSet write =
        bindings_write(bindings, set, binding, 0, BINDING_LENGTH, all);
    vkUpdateDescriptorSets(ctx->device, 1, &write, 0, NULL);
}

VkDescriptorImageInfo descriptor_of(struct context *ctx, const struct image *image)
{
    const VkSamplerCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO};
    VkSampler sampler;
    CHECK_VK(vkCreateSampler(ctx->device, &info, ctx->allocator, &sampler));
    OWN(ctx, sampler);
    return (VkDescriptorImageInfo){sampler, view_create(ctx, image, NULL), image->layout};
}

VkPipeline compute_pipeline(struct context *ctx, enum shader shader, VkPipelineLayout layout,
                            VkPipelineCreateFlags flags)
{
    const VkComputePipelineCreateInfo info = {.sType =
                                                  VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                              .flags = flags,
                                              .stage = stage_of(ctx, shader),
                                              .layout = layout};
    VkPipeline pipeline;
    CHECK_VK(
        vkCreateComputePipelines(ctx->device, VK_NULL_HANDLE, 1, &info, ctx->allocator, &pipeline));
    OWN(ctx, pipeline);
    return pipeline;
}

#define STATE(type, name, ...)                                                                     \
    (&(const VkPipeline##type##StateCreateInfo){                                                   \
        .sType = VK_STRUCTURE_TYPE_PIPELINE_##name##_STATE_CREATE_INFO, __VA_ARGS__})

void draw(struct scene *scene, const struct drawing *drawing)
{
    struct context *ctx = scene->ctx;
    const bool paints = drawing->fragment == SHADER_PAINT;
    REQUIRE(paints || ctx->features.fragmentStoresAndAtomics, "fragmentStoresAndAtomics");
    const bool has_colour = paints && !scene_has_depth(scene);
    const VkPipelineShaderStageCreateInfo stages[] = {stage_of(ctx, SHADER_COVER),
                                                      stage_of(ctx, drawing->fragment)};
    const VkPipelineColorBlendAttachmentState every_channel = {.colorWriteMask = 0xf};
    const VkViewport viewport = {0, 0, WIDTH, HEIGHT, 0, 1};
    const VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext = drawing->pass ? NULL : &drawing->rendering,
        .stageCount = scene_has_depth(scene) ? 1 : 2,
        .pStages = stages,
        .pVertexInputState = STATE(VertexInput, VERTEX_INPUT, .flags = 0),
        .pInputAssemblyState =
            STATE(InputAssembly, INPUT_ASSEMBLY, .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST),
        .pViewportState = STATE(Viewport, VIEWPORT, .viewportCount = 1, .pViewports = &viewport,
                                .scissorCount = 1, .pScissors = &drawing->scissor),
        .pRasterizationState = STATE(Rasterization, RASTERIZATION, .lineWidth = 1),
        .pMultisampleState =
            STATE(Multisample, MULTISAMPLE, .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT),
        .pDepthStencilState = STATE(DepthStencil, DEPTH_STENCIL, .depthTestEnable = VK_TRUE,
                                    .depthWriteEnable = drawing->writes_depth,
                                    .depthCompareOp = VK_COMPARE_OP_ALWAYS),
        .pColorBlendState = STATE(ColorBlend, COLOR_BLEND, .attachmentCount = has_colour,
                                  .pAttachments = &every_channel),
        .layout = drawing->layout ? drawing->layout : layout_create(ctx, VK_NULL_HANDLE),
        .renderPass = drawing->pass,
    };
    VkPipeline pipeline;
    CHECK_VK(vkCreateGraphicsPipelines(ctx->device, VK_NULL_HANDLE, 1, &info, ctx->allocator,
                                       &pipeline));
    OWN(ctx, pipeline);
    vkCmdBindPipeline(scene->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    vkCmdDraw(scene->commands, 3, 1, 0, 0);
}
