/* The ways in which the program submits, and learns that a batch is done. */
#include "layers/test_driver.h"
#include "program.h"

static const VkPipelineStageFlags any_stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;

static void with_a_chain(struct program *program, VkCommandBuffer commands)
{
    const VkProtectedSubmitInfo unprotected = {.sType = VK_STRUCTURE_TYPE_PROTECTED_SUBMIT_INFO};
    const VkDeviceGroupSubmitInfo group = {.sType = VK_STRUCTURE_TYPE_DEVICE_GROUP_SUBMIT_INFO,
                                           .pNext = &unprotected,
                                           .commandBufferCount = 1,
                                           .pCommandBufferDeviceMasks = &(uint32_t){1}};
    const VkSubmitInfo batch = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                .pNext = &group,
                                .commandBufferCount = 1,
                                .pCommandBuffers = &commands};
    CHECK_VK(vkQueueSubmit(program->ctx->queue, 1, &batch, VK_NULL_HANDLE));
    CHECK_VK(vkQueueWaitIdle(program->ctx->queue));
}

static void by_the_second_form(struct program *program, VkCommandBuffer commands)
{
    struct context *ctx = program->ctx;
    if (!ctx->features13.synchronization2) {
        submit_and_wait(ctx, commands);
        return;
    }
    const VkBaseInStructure future = {.sType = TEST_DRIVER_FUTURE_STRUCTURE_TYPE};
    const VkCommandBufferSubmitInfo one = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO, NULL,
                                           commands, 1};
    const VkSubmitInfo2 batch = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
                                 .pNext = &future,
                                 .commandBufferInfoCount = 1,
                                 .pCommandBufferInfos = &one};
    CHECK_VK(vkQueueSubmit2(ctx->queue, 1, &batch, VK_NULL_HANDLE));
    CHECK_VK(vkDeviceWaitIdle(ctx->device));
}

static void in_two_batches(struct program *program, VkCommandBuffer commands)
{
    struct context *ctx = program->ctx;
    VkSemaphore between = binary_semaphore_create(ctx, NULL);
    const VkSubmitInfo batches[] = {
        {VK_STRUCTURE_TYPE_SUBMIT_INFO, .signalSemaphoreCount = 1, .pSignalSemaphores = &between},
        {VK_STRUCTURE_TYPE_SUBMIT_INFO, NULL, 1, &between, &any_stage, 1, &commands, 0, NULL},
    };
    const VkFence fences[] = {fence_create(ctx), fence_create(ctx)};
    CHECK_VK(vkQueueSubmit(ctx->queue, COUNT_OF(batches), batches, fences[1]));
    CHECK_VK(vkWaitForFences(ctx->device, COUNT_OF(fences), fences, VK_FALSE, PATIENCE_NS));
    CHECK_RESULT(vkGetFenceStatus(ctx->device, fences[0]), VK_NOT_READY);
    /* The validation layer takes a wait for any as news of none. */
    fence_wait(ctx, fences[1]);
}

static void before_its_wait_is_signalled(struct program *program, VkCommandBuffer commands)
{
    struct context *ctx = program->ctx;
    if (!program->timeline)
        program->timeline = timeline_create(ctx, 0, NULL);
    const uint64_t start = program->timeline_value + 1 + below(program, 3);
    program->timeline_value = start + 1;
    VkFence fence = fence_create(ctx);
    SUBMIT(ctx, commands, program->timeline, start, program->timeline, start + 1, fence,
           .submit2 = below(program, 2) && ctx->features13.synchronization2);
    CHECK_RESULT(vkGetFenceStatus(ctx->device, fence), VK_NOT_READY);
    timeline_signal(ctx, program->timeline, start);
    timeline_wait(ctx, program->timeline, start + 1);
    fence_wait(ctx, fence);
    uint64_t value = 0;
    CHECK_VK(vkGetSemaphoreCounterValue(ctx->device, program->timeline, &value));
    CHECK_EQ(value, start + 1);
}

void submit_somehow(struct program *program, VkCommandBuffer commands)
{
    static void (*const ways[])(struct program *, VkCommandBuffer) = {
        with_a_chain, by_the_second_form, in_two_batches, before_its_wait_is_signalled};
    commands_barrier(commands);
    CHECK_VK(vkEndCommandBuffer(commands));
    ways[below(program, COUNT_OF(ways))](program, commands);
}
