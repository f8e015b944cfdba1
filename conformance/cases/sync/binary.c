/* Binary semaphores: shared ones, and ordinary ones behind a batch that waits for Metal. */
#include "support.h"

CASE(SPEC, a_binary_semaphore_exports_an_event_that_its_signal_raises)
{
    struct context *ctx = CONTEXT();
    struct shared_semaphore semaphore = shared_binary(ctx, EXPORTED);
    CHECK(vkmtl_is_shared_event(semaphore.metal));
    const uint64_t before = vkmtl_shared_event_signaled_value(semaphore.metal);
    SUBMIT(ctx, .signal = semaphore.handle);
    AWAIT_VALUE(semaphore.metal, before + 1);
}

static struct shared_semaphore binary_from(struct context *ctx, enum origin origin, uint64_t *base)
{
    *base = origin == IMPORTED ? UINT64_C(0xfffffffe) : 0;
    if (origin == EXPORTED)
        return shared_binary(ctx, origin);
    VkImportMetalSharedEventInfoEXT import = event_import(metal_event(*base));
    return (struct shared_semaphore){binary_semaphore_create(ctx, &import), import.mtlSharedEvent};
}

CASE_TABLE(VKMETAL, the_nth_signal_writes_the_value_at_creation_plus_n, all_routes)
{
    struct context *ctx = CONTEXT();
    uint64_t base;
    struct shared_semaphore semaphore = binary_from(ctx, row->origin, &base);
    CHECK_VALUE(semaphore.metal, base);
    for (uint64_t n = 1; n <= 4; n++) {
        /* The value given for a binary semaphore means nothing. */
        SUBMIT_STEP(ctx, row->route, VK_NULL_HANDLE, .signals = {{semaphore.handle, 999}});
        CHECK_VK(vkQueueWaitIdle(ctx->queue));
        CHECK_VALUE(semaphore.metal, base + n);
    }
}

CASE_TABLE(VKMETAL, the_nth_wait_awaits_the_value_at_creation_plus_n, all_routes)
{
    struct context *ctx = CONTEXT();
    uint64_t base;
    struct shared_semaphore semaphore = binary_from(ctx, row->origin, &base);
    const VkFence fences[] = {fence_create(ctx), fence_create(ctx), fence_create(ctx)};
    for (size_t i = 0; i < COUNT_OF(fences); i++)
        SUBMIT_STEP(ctx, row->route, fences[i], .waits = {{semaphore.handle, 999}});
    for (size_t i = 0; i < COUNT_OF(fences); i++) {
        CHECK_HELD(ctx, fences[i]);
        vkmtl_shared_event_set_signaled_value(semaphore.metal, base + i + 1);
        fence_wait(ctx, fences[i]);
    }
    CHECK_VALUE(semaphore.metal, base + COUNT_OF(fences));
}

CASE_TABLE(SPEC, a_shared_binary_semaphore_still_orders_two_batches, submit_routes)
{
    struct context *ctx = CONTEXT();
    struct shared_words words = shared_words(ctx, 3);
    struct shared_semaphore semaphore = shared_binary(ctx, row->origin);
    const struct step steps[] = {
        {.commands = copy_commands(ctx, &words, 0, 1), .signals = {{semaphore.handle, 0}}},
        {.waits = {{semaphore.handle, 0}}, .commands = copy_commands(ctx, &words, 1, 2)},
    };
    for (uint32_t round = 1; round <= 20; round++) {
        words.at[0] = round;
        submit_steps(ctx, row->route, steps, COUNT_OF(steps), VK_NULL_HANDLE);
        CHECK_VK(vkQueueWaitIdle(ctx->queue));
        CHECK_EQ(words.at[2], round);
    }
}

CASE(VKMETAL, a_vulkan_1_0_program_trades_frames_with_metal_through_binary_semaphores)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_0);
    struct shared_words words = shared_words(ctx, 3);
    struct shared_semaphore in = shared_binary(ctx, IMPORTED), out = shared_binary(ctx, EXPORTED);
    VkCommandBuffer commands = copy_commands(ctx, &words, 1, 2);
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    const VkSubmitInfo batch = {
        VK_STRUCTURE_TYPE_SUBMIT_INFO, NULL, 1, &in.handle, &stage, 1, &commands, 1, &out.handle,
    };
    vkmtl_command_queue *queue = private_queue();
    for (uint32_t frame = 1; frame <= 20; frame++) {
        CHECK_VK(vkQueueSubmit(ctx->queue, 1, &batch, VK_NULL_HANDLE));
        words.at[0] = frame * 3;
        METAL_COMMIT(queue, .words = &words, .to = 1, .signal = in.metal, .signal_value = frame);
        AWAIT_VALUE(out.metal, frame);
        CHECK_EQ(words.at[2], frame * 3);
    }
}

CASE(VKMETAL, binary_semaphores_on_one_event_order_two_devices)
{
    struct context *producer = CONTEXT(), *consumer = CONTEXT();
    struct shared_words words = shared_words(producer, 3);
    struct shared_words same_words = shared_words_import(consumer, &words);
    struct shared_semaphore signal = shared_binary(producer, EXPORTED);
    VkImportMetalSharedEventInfoEXT import = event_import(signal.metal);
    VkSemaphore wait = binary_semaphore_create(consumer, &import);
    for (uint32_t round = 1; round <= 3; round++) {
        VkFence fence = fence_create(consumer);
        SUBMIT(consumer, .wait = wait, .commands = copy_commands(consumer, &same_words, 1, 2),
               .fence = fence);
        CHECK_HELD(consumer, fence);
        words.at[0] = round;
        SUBMIT(producer, .commands = copy_commands(producer, &words, 0, 1),
               .signal = signal.handle);
        fence_wait(consumer, fence);
        CHECK_EQ(words.at[2], round);
    }
}

CASE_TABLE(SPEC, ordinary_binary_semaphores_work_around_a_batch_that_waits_for_metal, all_routes)
{
    struct context *ctx = CONTEXT();
    struct shared_words words = shared_words(ctx, 3);
    struct shared_semaphore gate = shared_timeline(ctx, row->origin, 0);
    VkSemaphore before = binary_semaphore_create(ctx, NULL);
    VkSemaphore after = binary_semaphore_create(ctx, NULL);
    vkmtl_command_queue *queue = private_queue();
    for (uint32_t round = 1; round <= 3; round++) {
        VkFence fence = fence_create(ctx);
        SUBMIT(ctx, .signal = before);
        SUBMIT_STEP(ctx, row->route, VK_NULL_HANDLE, .waits = {{before, 0}, {gate.handle, round}},
                    .signals = {{after, 0}});
        SUBMIT(ctx, .wait = after, .commands = copy_commands(ctx, &words, 1, 2), .fence = fence);
        CHECK_HELD(ctx, fence);
        words.at[0] = round;
        METAL_COMMIT(queue, .words = &words, .to = 1, .signal = gate.metal, .signal_value = round);
        fence_wait(ctx, fence);
        CHECK_EQ(words.at[2], round);
    }
}
