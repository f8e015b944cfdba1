/* Faults while queues, semaphores and events meet Metal. */
#include "sweep.h"

static const struct sync_row {
    const char *name;
    enum origin origin;
    bool submit2, exports_queue;
} variants[] = {
    {"exported", EXPORTED, false, false},
    {"imported_with_submit2", IMPORTED, true, false},
    {"on_an_exported_queue", EXPORTED, false, true},
};
static const struct sync_row *chosen;

static struct shared_semaphore step_semaphore(struct context *ctx, VkSemaphoreType type)
{
    const void *import = chosen->origin == IMPORTED ? IMPORT_EVENT(metal_event(0), NULL) : NULL;
    const VkSemaphoreTypeCreateInfo typed = {VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                             DECLARE(SHARED_EVENT, import), type, 0};
    const VkSemaphoreCreateInfo info = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, &typed, 0};
    struct shared_semaphore semaphore;
    CREATE_STEP(ctx, vkCreateSemaphore, &info, semaphore.handle);
    EXPORT_STEP(semaphore.metal, export_semaphore(ctx, semaphore.handle));
    return semaphore;
}

static struct shared_event step_event(struct context *ctx)
{
    const void *import = chosen->origin == IMPORTED ? IMPORT_EVENT(metal_event(0), NULL) : NULL;
    const VkEventCreateInfo info = {VK_STRUCTURE_TYPE_EVENT_CREATE_INFO,
                                    DECLARE(SHARED_EVENT, import), 0};
    struct shared_event event;
    CREATE_STEP(ctx, vkCreateEvent, &info, event.handle);
    EXPORT_STEP(event.metal, export_event(ctx, event.handle));
    return event;
}

static void step_submit(struct context *ctx, const struct step *steps, uint32_t count,
                        VkFence fence)
{
    STEP(try_submit_steps(ctx, chosen->submit2 ? BY_SUBMIT2 : BY_SUBMIT, steps, count, fence));
}

static vkmtl_command_queue *step_queue(struct context *ctx)
{
    REQUIRE(!chosen->submit2 || ctx->features13.synchronization2, "synchronization2");
    vkmtl_command_queue *queue = metal_queue();
    if (chosen->exports_queue)
        EXPORT_STEP(queue, export_queue(ctx));
    return queue;
}

/* A submission that fails must count no binary signal or wait, or the values drift. */
static void trade_through_semaphores(struct context *ctx)
{
    vkmtl_command_queue *queue = step_queue(ctx);
    const struct shared_words words = shared_words(ctx, 3);
    const struct shared_semaphore turn = step_semaphore(ctx, VK_SEMAPHORE_TYPE_TIMELINE);
    const struct shared_semaphore in = step_semaphore(ctx, VK_SEMAPHORE_TYPE_BINARY);
    const struct shared_semaphore out = step_semaphore(ctx, VK_SEMAPHORE_TYPE_BINARY);
    VkSemaphore ordinary = timeline_create(ctx, 0, NULL);
    VkFence fence = fence_create(ctx);

    const struct step ready = {.signals = {{out.handle, 0}, {turn.handle, 1}}};
    step_submit(ctx, &ready, 1, VK_NULL_HANDLE);
    const struct point first[STEP_MAX_POINTS] = {{turn.handle, 1}};
    STEP(wait_points(ctx, 0, first, PATIENCE_NS));
    CHECK_VALUE(out.metal, 1);

    const struct step blocked[] = {
        {.waits = {{in.handle, 0}, {turn.handle, 2}}, .commands = copy_commands(ctx, &words, 0, 1)},
        {.signals = {{out.handle, 0}, {turn.handle, 3}, {ordinary, 1}}},
    };
    step_submit(ctx, blocked, COUNT_OF(blocked), fence);
    words.at[0] = 0x5eed;
    const VkSemaphoreSignalInfo signal = {VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, NULL,
                                          turn.handle, 2};
    STEP(vkSignalSemaphore(ctx->device, &signal));
    METAL_COMMIT(queue, .wait = turn.metal, .wait_value = 3, .words = &words, .from = 1, .to = 2);
    vkmtl_shared_event_set_signaled_value(in.metal, 1);
    const struct point either[STEP_MAX_POINTS] = {{turn.handle, 99}, {ordinary, 1}};
    STEP(wait_points(ctx, VK_SEMAPHORE_WAIT_ANY_BIT, either, PATIENCE_NS));
    STEP(vkWaitForFences(ctx->device, 1, &fence, VK_TRUE, PATIENCE_NS));
    STEP(vkQueueWaitIdle(ctx->queue));
    metal_drain(queue);
    CHECK_VALUE(out.metal, 2);
    CHECK_VALUE(turn.metal, 3);
    CHECK_EQ(words.at[2], 0x5eed);
}

CASE_TABLE(VKMETAL, trading_through_semaphores_survives_each_fault, variants)
{
    chosen = row;
    sweep(&(const struct context_options){0}, trade_through_semaphores);
}

static VkResult record_wait_then_set(VkCommandBuffer commands, VkEvent awaited, VkEvent set)
{
    const VkResult result = begin_commands(commands);
    if (result != VK_SUCCESS)
        return result;
    vkCmdWaitEvents(commands, 1, &awaited, VK_PIPELINE_STAGE_HOST_BIT,
                    VK_PIPELINE_STAGE_TRANSFER_BIT, 0, NULL, 0, NULL, 0, NULL);
    vkCmdSetEvent(commands, set, VK_PIPELINE_STAGE_TRANSFER_BIT);
    return vkEndCommandBuffer(commands);
}

static void trade_through_events(struct context *ctx)
{
    step_queue(ctx);
    const struct shared_event awaited = step_event(ctx), set = step_event(ctx);
    STEP(vkSetEvent(ctx->device, set.handle));
    STEP(vkResetEvent(ctx->device, set.handle));
    const struct step batch = {.commands = step_new_commands(ctx, VK_COMMAND_BUFFER_LEVEL_PRIMARY)};
    STEP(record_wait_then_set(batch.commands, awaited.handle, set.handle));
    step_submit(ctx, &batch, 1, VK_NULL_HANDLE);
    CHECK_VALUE(set.metal, 2);
    vkmtl_shared_event_set_signaled_value(awaited.metal, 1);
    STEP(vkDeviceWaitIdle(ctx->device));
    CHECK_VALUE(set.metal, 3);
}

CASE_TABLE(VKMETAL, trading_through_events_survives_each_fault, variants)
{
    chosen = row;
    sweep(&(const struct context_options){0}, trade_through_events);
}
