#include "pass.h"

#include "fullscreen_vert.h"

static void create_framebuffer(struct pass *pass, VkFormat format)
{
    VkAttachmentDescription attachment = {
        .format = format,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .finalLayout = VK_IMAGE_LAYOUT_GENERAL,
    };
    VkSubpassDescription subpass = {
        .colorAttachmentCount = 1,
        .pColorAttachments = &(VkAttachmentReference){.layout = VK_IMAGE_LAYOUT_GENERAL},
    };
    VkSubpassDependency after_earlier_frames = {
        .srcSubpass = VK_SUBPASS_EXTERNAL,
        .srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        .srcAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
    };
    VkRenderPassCreateInfo render_pass = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &attachment,
        .subpassCount = 1,
        .pSubpasses = &subpass,
        .dependencyCount = 1,
        .pDependencies = &after_earlier_frames,
    };
    CHECK(vkCreateRenderPass(pass->device, &render_pass, NULL, &pass->render_pass));

    VkFramebufferCreateInfo framebuffer = {
        .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
        .renderPass = pass->render_pass,
        .attachmentCount = 1,
        .pAttachments = &pass->target.view,
        .width = pass->target.extent.width,
        .height = pass->target.extent.height,
        .layers = 1,
    };
    CHECK(vkCreateFramebuffer(pass->device, &framebuffer, NULL, &pass->framebuffer));
}

static void create_descriptor_set(struct pass *pass, uint32_t input_count)
{
    VkSamplerCreateInfo sampler = {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO};
    CHECK(vkCreateSampler(pass->device, &sampler, NULL, &pass->sampler));

    VkDescriptorSetLayoutBinding bindings[PASS_MAX_INPUTS];
    for (uint32_t i = 0; i < PASS_MAX_INPUTS; i++) {
        bindings[i] = (VkDescriptorSetLayoutBinding){
            .binding = i,
            .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
            .descriptorCount = 1,
            .stageFlags = VK_SHADER_STAGE_FRAGMENT_BIT,
        };
    }
    VkDescriptorSetLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = input_count,
        .pBindings = bindings,
    };
    CHECK(vkCreateDescriptorSetLayout(pass->device, &layout, NULL, &pass->set_layout));

    VkDescriptorPoolSize size = {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, PASS_MAX_INPUTS};
    VkDescriptorPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = 1,
        .poolSizeCount = 1,
        .pPoolSizes = &size,
    };
    CHECK(vkCreateDescriptorPool(pass->device, &pool, NULL, &pass->set_pool));

    VkDescriptorSetAllocateInfo set = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool = pass->set_pool,
        .descriptorSetCount = 1,
        .pSetLayouts = &pass->set_layout,
    };
    CHECK(vkAllocateDescriptorSets(pass->device, &set, &pass->set));
}

static VkPipelineShaderStageCreateInfo create_stage(VkDevice device, VkShaderStageFlagBits kind,
                                                    struct shader shader)
{
    VkShaderModuleCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
        .codeSize = shader.size,
        .pCode = shader.code,
    };
    VkPipelineShaderStageCreateInfo stage = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = kind,
        .pName = "main",
    };
    CHECK(vkCreateShaderModule(device, &info, NULL, &stage.module));
    return stage;
}

static void create_pipeline(struct pass *pass, struct shader fragment)
{
    VkPushConstantRange frame = {VK_SHADER_STAGE_FRAGMENT_BIT, 0, sizeof(uint32_t)};
    VkPipelineLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = 1,
        .pSetLayouts = &pass->set_layout,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges = &frame,
    };
    CHECK(vkCreatePipelineLayout(pass->device, &layout, NULL, &pass->layout));

    VkPipelineShaderStageCreateInfo stages[] = {
        create_stage(pass->device, VK_SHADER_STAGE_VERTEX_BIT,
                     (struct shader){fullscreen_vert, sizeof fullscreen_vert, 0}),
        create_stage(pass->device, VK_SHADER_STAGE_FRAGMENT_BIT, fragment),
    };
    VkPipelineVertexInputStateCreateInfo vertices = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
    };
    VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
    };
    VkExtent2D extent = pass->target.extent;
    VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .pViewports = &(VkViewport){0, 0, (float)extent.width, (float)extent.height, 0, 1},
        .scissorCount = 1,
        .pScissors = &(VkRect2D){.extent = extent},
    };
    VkPipelineRasterizationStateCreateInfo rasterization = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .lineWidth = 1,
    };
    VkPipelineMultisampleStateCreateInfo multisample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT,
    };
    VkPipelineColorBlendStateCreateInfo blend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xF},
    };
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = 2,
        .pStages = stages,
        .pVertexInputState = &vertices,
        .pInputAssemblyState = &assembly,
        .pViewportState = &viewport,
        .pRasterizationState = &rasterization,
        .pMultisampleState = &multisample,
        .pColorBlendState = &blend,
        .layout = pass->layout,
        .renderPass = pass->render_pass,
    };
    CHECK(vkCreateGraphicsPipelines(pass->device, VK_NULL_HANDLE, 1, &info, NULL, &pass->pipeline));
    vkDestroyShaderModule(pass->device, stages[0].module, NULL);
    vkDestroyShaderModule(pass->device, stages[1].module, NULL);
}

void pass_init(struct pass *pass, const struct gpu *gpu, struct shader fragment,
               struct image target, VkFormat format)
{
    *pass = (struct pass){.device = gpu->device, .target = target};
    create_framebuffer(pass, format);
    create_descriptor_set(pass, fragment.input_count);
    create_pipeline(pass, fragment);
}

void pass_finish(struct pass *pass)
{
    vkDestroyPipeline(pass->device, pass->pipeline, NULL);
    vkDestroyPipelineLayout(pass->device, pass->layout, NULL);
    vkDestroyDescriptorPool(pass->device, pass->set_pool, NULL);
    vkDestroyDescriptorSetLayout(pass->device, pass->set_layout, NULL);
    vkDestroySampler(pass->device, pass->sampler, NULL);
    vkDestroyFramebuffer(pass->device, pass->framebuffer, NULL);
    vkDestroyRenderPass(pass->device, pass->render_pass, NULL);
}

void pass_set_input(const struct pass *pass, uint32_t binding, struct image input)
{
    VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = pass->set,
        .dstBinding = binding,
        .descriptorCount = 1,
        .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
        .pImageInfo = &(VkDescriptorImageInfo){pass->sampler, input.view, VK_IMAGE_LAYOUT_GENERAL},
    };
    vkUpdateDescriptorSets(pass->device, 1, &write, 0, NULL);
}

void pass_record(const struct pass *pass, VkCommandBuffer commands, uint32_t frame)
{
    VkRenderPassBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = pass->render_pass,
        .framebuffer = pass->framebuffer,
        .renderArea = {.extent = pass->target.extent},
    };
    vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pass->pipeline);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pass->layout, 0, 1,
                            &pass->set, 0, NULL);
    vkCmdPushConstants(commands, pass->layout, VK_SHADER_STAGE_FRAGMENT_BIT, 0, sizeof frame,
                       &frame);
    vkCmdDraw(commands, 3, 1, 0, 0);
    vkCmdEndRenderPass(commands);
}
