#include "harness/commands.h"

#include "harness/check.h"

static VkCommandBuffer begin(struct context *ctx, VkCommandBufferUsageFlags usage,
                             const VkCommandBufferInheritanceInfo *inheritance)
{
    const VkCommandBufferAllocateInfo allocation = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = ctx->command_pool,
        .level = inheritance ? VK_COMMAND_BUFFER_LEVEL_SECONDARY : VK_COMMAND_BUFFER_LEVEL_PRIMARY,
        .commandBufferCount = 1,
    };
    VkCommandBuffer commands;
    CHECK_VK(vkAllocateCommandBuffers(ctx->device, &allocation, &commands));
    const VkCommandBufferBeginInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, NULL,
                                           usage | VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT,
                                           inheritance};
    CHECK_VK(vkBeginCommandBuffer(commands, &info));
    return commands;
}

VkCommandBuffer commands_begin(struct context *ctx)
{
    return begin(ctx, 0, NULL);
}

VkCommandBuffer commands_begin_secondary(struct context *ctx, VkCommandBufferUsageFlags usage,
                                         const VkCommandBufferInheritanceInfo *inheritance)
{
    static const VkCommandBufferInheritanceInfo nothing = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO};
    return begin(ctx, usage, inheritance ? inheritance : &nothing);
}

void commands_barrier(VkCommandBuffer commands)
{
    const VkMemoryBarrier barrier = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL,
                                     VK_ACCESS_MEMORY_WRITE_BIT,
                                     VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                         &barrier, 0, NULL, 0, NULL);
}

void commands_run(struct context *ctx, VkCommandBuffer commands)
{
    commands_barrier(commands);
    CHECK_VK(vkEndCommandBuffer(commands));
    submit_and_wait(ctx, commands);
    vkFreeCommandBuffers(ctx->device, ctx->command_pool, 1, &commands);
}

static VkSemaphoreSubmitInfo semaphore_submit_info(VkSemaphore semaphore, uint64_t value)
{
    return (VkSemaphoreSubmitInfo){.sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
                                   .semaphore = semaphore,
                                   .value = value,
                                   .stageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT};
}

static void submit2(struct context *ctx, const struct batch *batch)
{
    REQUIRE(ctx->features13.synchronization2, "synchronization2");
    const VkSemaphoreSubmitInfo wait = semaphore_submit_info(batch->wait, batch->wait_value);
    const VkSemaphoreSubmitInfo signal = semaphore_submit_info(batch->signal, batch->signal_value);
    const VkCommandBufferSubmitInfo commands = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO, .commandBuffer = batch->commands};
    const VkSubmitInfo2 info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
        .waitSemaphoreInfoCount = batch->wait ? 1 : 0,
        .pWaitSemaphoreInfos = &wait,
        .commandBufferInfoCount = batch->commands ? 1 : 0,
        .pCommandBufferInfos = &commands,
        .signalSemaphoreInfoCount = batch->signal ? 1 : 0,
        .pSignalSemaphoreInfos = &signal,
    };
    CHECK_VK(vkQueueSubmit2(ctx->queue, 1, &info, batch->fence));
}

void submit(struct context *ctx, const struct batch *batch)
{
    if (batch->submit2) {
        submit2(ctx, batch);
        return;
    }
    const VkTimelineSemaphoreSubmitInfo values = {
        .sType = VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
        .waitSemaphoreValueCount = batch->wait ? 1 : 0,
        .pWaitSemaphoreValues = &batch->wait_value,
        .signalSemaphoreValueCount = batch->signal ? 1 : 0,
        .pSignalSemaphoreValues = &batch->signal_value,
    };
    const bool has_values = ctx->features12.timelineSemaphore
                                ? batch->wait || batch->signal
                                : batch->wait_value || batch->signal_value;
    const VkSubmitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .pNext = has_values ? &values : NULL,
        .waitSemaphoreCount = batch->wait ? 1 : 0,
        .pWaitSemaphores = &batch->wait,
        .pWaitDstStageMask = &(VkPipelineStageFlags){VK_PIPELINE_STAGE_ALL_COMMANDS_BIT},
        .commandBufferCount = batch->commands ? 1 : 0,
        .pCommandBuffers = &batch->commands,
        .signalSemaphoreCount = batch->signal ? 1 : 0,
        .pSignalSemaphores = &batch->signal,
    };
    CHECK_VK(vkQueueSubmit(ctx->queue, 1, &info, batch->fence));
}

void submit_and_wait(struct context *ctx, VkCommandBuffer commands)
{
    VkFence fence = fence_create(ctx);
    SUBMIT(ctx, .commands = commands, .fence = fence);
    fence_wait(ctx, fence);
    DESTROY(ctx, fence);
}

VkFence fence_create(struct context *ctx)
{
    const VkFenceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    VkFence fence;
    CHECK_VK(vkCreateFence(ctx->device, &info, ctx->allocator, &fence));
    OWN(ctx, fence);
    return fence;
}

void fence_wait(struct context *ctx, VkFence fence)
{
    CHECK_VK(vkWaitForFences(ctx->device, 1, &fence, VK_TRUE, PATIENCE_NS));
}

VkSemaphore binary_semaphore_create(struct context *ctx, const void *next)
{
    const VkSemaphoreCreateInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, next, 0};
    VkSemaphore semaphore;
    CHECK_VK(vkCreateSemaphore(ctx->device, &info, ctx->allocator, &semaphore));
    OWN(ctx, semaphore);
    return semaphore;
}

VkSemaphore timeline_create(struct context *ctx, uint64_t initial_value, const void *next)
{
    const VkSemaphoreTypeCreateInfo type = {VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, next,
                                            VK_SEMAPHORE_TYPE_TIMELINE, initial_value};
    return binary_semaphore_create(ctx, &type);
}

VkEvent event_create(struct context *ctx, const void *next)
{
    const VkEventCreateInfo info = {VK_STRUCTURE_TYPE_EVENT_CREATE_INFO, next, 0};
    VkEvent event;
    CHECK_VK(vkCreateEvent(ctx->device, &info, ctx->allocator, &event));
    OWN(ctx, event);
    return event;
}

void timeline_signal(struct context *ctx, VkSemaphore semaphore, uint64_t value)
{
    const VkSemaphoreSignalInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, NULL, semaphore,
                                        value};
    CHECK_VK(vkSignalSemaphore(ctx->device, &info));
}

void timeline_wait(struct context *ctx, VkSemaphore semaphore, uint64_t value)
{
    const VkSemaphoreWaitInfo info = {
        VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, NULL, 0, 1, &semaphore, &value};
    CHECK_VK(vkWaitSemaphores(ctx->device, &info, PATIENCE_NS));
}
