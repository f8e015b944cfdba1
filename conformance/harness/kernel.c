#include "harness/kernel.h"

#include "harness/check.h"
#include "harness/commands.h"

void kernel_record(struct context *ctx, VkCommandBuffer commands, const struct kernel *kernel,
                   uint32_t groups)
{
    const VkPushConstantRange range = {VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(kernel->address)};
    const VkPipelineLayoutCreateInfo layout = {.sType =
                                                   VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                               .setLayoutCount = kernel->set ? 1 : 0,
                                               .pSetLayouts = &kernel->set_layout,
                                               .pushConstantRangeCount = 1,
                                               .pPushConstantRanges = &range};
    const VkShaderModuleCreateInfo module = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0,
                                             kernel->code_size, kernel->code};
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                  .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                  .pName = "main"}};
    VkPipeline pipeline;
    CHECK_VK(vkCreatePipelineLayout(ctx->device, &layout, ctx->allocator, &info.layout));
    CHECK_VK(vkCreateShaderModule(ctx->device, &module, ctx->allocator, &info.stage.module));
    CHECK_VK(
        vkCreateComputePipelines(ctx->device, VK_NULL_HANDLE, 1, &info, ctx->allocator, &pipeline));
    OWN(ctx, info.layout);
    OWN(ctx, info.stage.module);
    OWN(ctx, pipeline);

    commands_barrier(commands);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    if (kernel->set)
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, info.layout, 0, 1,
                                &kernel->set, 0, NULL);
    vkCmdPushConstants(commands, info.layout, range.stageFlags, 0, range.size, &kernel->address);
    vkCmdDispatch(commands, groups, 1, 1);
    commands_barrier(commands);
}
