/* Batches that wait for Metal and signal it. */
#include "support.h"

CASE_TABLE(SPEC, a_batch_waits_for_a_metal_command_buffer_and_sees_its_bytes, submit_routes)
{
    struct context *ctx = CONTEXT();
    struct shared_words words = shared_words(ctx, 3);
    struct shared_semaphore semaphore = shared_timeline(ctx, row->origin, 0);
    VkFence fence = fence_create(ctx);
    words.at[0] = 0xc0ffee01;
    SUBMIT_STEP(ctx, row->route, fence, .waits = {{semaphore.handle, 1}},
                .commands = copy_commands(ctx, &words, 1, 2));
    CHECK_HELD(ctx, fence);
    METAL_COMMIT(private_queue(), .words = &words, .from = 0, .to = 1, .signal = semaphore.metal,
                 .signal_value = 1);
    fence_wait(ctx, fence);
    CHECK_EQ(words.at[2], 0xc0ffee01);
}

CASE_TABLE(SPEC, a_metal_command_buffer_waits_for_a_batch_and_sees_its_bytes, submit_routes)
{
    struct context *ctx = CONTEXT();
    struct shared_words words = shared_words(ctx, 3);
    struct shared_semaphore semaphore = shared_timeline(ctx, row->origin, 0);
    vkmtl_shared_event *done = metal_event(0);
    words.at[0] = 0xc0ffee02;
    METAL_COMMIT(private_queue(), .wait = semaphore.metal, .wait_value = 1, .words = &words,
                 .from = 1, .to = 2, .signal = done, .signal_value = 1);
    settle();
    CHECK_VALUE(done, 0);
    SUBMIT_STEP(ctx, row->route, VK_NULL_HANDLE, .commands = copy_commands(ctx, &words, 0, 1),
                .signals = {{semaphore.handle, 1}});
    AWAIT_VALUE(done, 1);
    CHECK_EQ(words.at[2], 0xc0ffee02);
}

CASE_TABLE(SPEC, a_host_signal_in_vulkan_releases_a_batch_and_metal, all_routes)
{
    struct context *ctx = CONTEXT();
    struct shared_semaphore semaphore = shared_timeline(ctx, row->origin, 0);
    vkmtl_shared_event *done = metal_event(0);
    VkFence fence = fence_create(ctx);
    SUBMIT_STEP(ctx, row->route, fence, .waits = {{semaphore.handle, 2}});
    METAL_COMMIT(private_queue(), .wait = semaphore.metal, .wait_value = 2, .signal = done,
                 .signal_value = 1);
    timeline_signal(ctx, semaphore.handle, 1);
    CHECK_HELD(ctx, fence);
    CHECK_VALUE(done, 0);
    timeline_signal(ctx, semaphore.handle, 3);
    fence_wait(ctx, fence);
    AWAIT_VALUE(done, 1);
}

CASE_TABLE(SPEC, the_batches_of_one_call_take_turns_with_metal, submit_routes)
{
    struct context *ctx = CONTEXT();
    const size_t last = 2 * (size_t)MAX_STEPS;
    struct shared_words words = shared_words(ctx, last + 1);
    struct shared_semaphore turn = shared_timeline(ctx, row->origin, 0);
    struct step steps[MAX_STEPS];
    for (size_t i = 0; i < MAX_STEPS; i++)
        steps[i] = (struct step){.waits = {{turn.handle, 2 * i + 1}},
                                 .commands = copy_commands(ctx, &words, 2 * i + 1, 2 * i + 2),
                                 .signals = {{turn.handle, 2 * i + 2}}};
    VkFence fence = fence_create(ctx);
    words.at[0] = 0xc0ffee03;
    submit_steps(ctx, row->route, steps, MAX_STEPS, fence);
    vkmtl_command_queue *queue = private_queue();
    for (size_t i = 0; i < last; i += 2)
        METAL_COMMIT(queue, .wait = turn.metal, .wait_value = i, .words = &words, .from = i,
                     .to = i + 1, .signal = turn.metal, .signal_value = i + 1);
    fence_wait(ctx, fence);
    CHECK_VALUE(turn.metal, last);
    CHECK_EQ(words.at[last], 0xc0ffee03);
}

CASE_TABLE(SPEC, a_blocked_batch_does_not_hold_back_those_before_it, all_routes)
{
    struct context *ctx = CONTEXT();
    struct shared_semaphore gate = shared_timeline(ctx, row->origin, 0);
    struct shared_semaphore shared = shared_timeline(ctx, row->origin, 0);
    VkSemaphore ordinary = timeline_create(ctx, 0, NULL);
    const struct step steps[] = {
        {.signals = {{shared.handle, 1}, {ordinary, 1}}},
        {.waits = {{gate.handle, 1}}, .signals = {{shared.handle, 2}, {ordinary, 2}}},
    };
    VkFence fence = fence_create(ctx);
    submit_steps(ctx, row->route, steps, COUNT_OF(steps), fence);
    AWAIT_VALUE(shared.metal, 1);
    timeline_wait(ctx, ordinary, 1);
    CHECK_HELD(ctx, fence);
    CHECK_VALUE(shared.metal, 1);
    CHECK_EQ(counter_value(ctx, ordinary), 1);
    vkmtl_shared_event_set_signaled_value(gate.metal, 1);
    fence_wait(ctx, fence);
    CHECK_VALUE(shared.metal, 2);
    CHECK_EQ(counter_value(ctx, ordinary), 2);
}

CASE_TABLE(SPEC, a_batch_needs_every_one_of_its_shared_and_ordinary_waits, all_routes)
{
    struct context *ctx = CONTEXT();
    const VkSemaphore waits[] = {
        shared_timeline(ctx, row->origin, 0).handle,
        timeline_create(ctx, 0, NULL),
        shared_timeline(ctx, row->origin, 0).handle,
    };
    struct shared_semaphore first = shared_timeline(ctx, row->origin, 0);
    struct shared_semaphore second = shared_timeline(ctx, row->origin, 0);
    for (uint64_t round = 1; round <= COUNT_OF(waits); round++) {
        const size_t latest = round - 1;
        VkFence fence = fence_create(ctx);
        SUBMIT_STEP(ctx, row->route, fence,
                    .waits = {{waits[0], round}, {waits[1], round * 10}, {waits[2], round * 100}},
                    .signals = {{first.handle, round}, {second.handle, round * 7}});
        const uint64_t values[] = {round, round * 10, round * 100};
        for (size_t i = 0; i < COUNT_OF(waits); i++) {
            if (i != latest)
                timeline_signal(ctx, waits[i], values[i]);
        }
        CHECK_HELD(ctx, fence);
        CHECK_VALUE(first.metal, round - 1);
        timeline_signal(ctx, waits[latest], values[latest]);
        fence_wait(ctx, fence);
        CHECK_VALUE(first.metal, round);
        CHECK_VALUE(second.metal, round * 7);
    }
}

CASE_TABLE(SPEC, later_submissions_stay_behind_a_blocked_batch, submit_routes)
{
    struct context *ctx = CONTEXT();
    struct shared_words words = shared_words(ctx, 3);
    struct shared_semaphore gate = shared_timeline(ctx, row->origin, 0);
    VkFence fence = fence_create(ctx), bare_fence = fence_create(ctx);
    SUBMIT_STEP(ctx, row->route, VK_NULL_HANDLE, .waits = {{gate.handle, 1}},
                .commands = copy_commands(ctx, &words, 0, 1));
    SUBMIT_STEP(ctx, row->route, fence, .commands = copy_commands(ctx, &words, 1, 2));
    submit_steps(ctx, row->route, NULL, 0, bare_fence);
    CHECK_HELD(ctx, fence);
    CHECK_RESULT(vkGetFenceStatus(ctx->device, bare_fence), VK_NOT_READY);
    words.at[0] = 0xc0ffee04;
    vkmtl_shared_event_set_signaled_value(gate.metal, 1);
    fence_wait(ctx, bare_fence);
    CHECK_EQ(words.at[2], 0xc0ffee04);
}

CASE(SPEC, a_batch_waits_for_what_an_earlier_batch_of_its_queue_signals)
{
    struct context *ctx = CONTEXT();
    struct shared_words words = shared_words(ctx, MAX_STEPS + 1);
    struct shared_semaphore chain = shared_timeline(ctx, EXPORTED, 0);
    struct step steps[MAX_STEPS];
    for (size_t i = 0; i < MAX_STEPS; i++)
        steps[i] = (struct step){.waits = {{chain.handle, i}},
                                 .commands = copy_commands(ctx, &words, i, i + 1),
                                 .signals = {{chain.handle, i + 1}}};
    words.at[0] = 0xc0ffee05;
    submit_steps(ctx, BY_SUBMIT, steps, MAX_STEPS, VK_NULL_HANDLE);
    AWAIT_VALUE(chain.metal, MAX_STEPS);
    CHECK_EQ(words.at[MAX_STEPS], 0xc0ffee05);
}

CASE(VKMETAL, a_thousand_submissions_return_while_metal_has_signalled_nothing)
{
    struct context *ctx = CONTEXT();
    struct shared_semaphore in = shared_timeline(ctx, EXPORTED, 0);
    struct shared_semaphore out = shared_timeline(ctx, EXPORTED, 0);
    for (uint64_t value = 1; value <= 1000; value++)
        SUBMIT(ctx, .wait = in.handle, .wait_value = value, .signal = out.handle,
               .signal_value = value);
    CHECK_VALUE(out.metal, 0);
    vkmtl_shared_event_set_signaled_value(in.metal, 600);
    AWAIT_VALUE(out.metal, 600);
    settle();
    CHECK_VALUE(out.metal, 600);
    vkmtl_shared_event_set_signaled_value(in.metal, 1000);
    CHECK_VK(vkQueueWaitIdle(ctx->queue));
    CHECK_VALUE(out.metal, 1000);
}

CASE(SPEC, a_blocked_batch_keeps_the_other_structures_of_its_chain)
{
    struct context *ctx = CONTEXT();
    struct shared_semaphore shared = shared_timeline(ctx, EXPORTED, 0);
    VkSemaphore ordinary = timeline_create(ctx, 0, NULL);
    const VkSemaphore semaphores[] = {shared.handle, ordinary};
    const VkPipelineStageFlags stages[] = {VK_PIPELINE_STAGE_TRANSFER_BIT,
                                           VK_PIPELINE_STAGE_TRANSFER_BIT};
    struct shared_words words = shared_words(ctx, 2);
    VkCommandBuffer commands = copy_commands(ctx, &words, 0, 1);
    const VkDeviceGroupSubmitInfo group = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_GROUP_SUBMIT_INFO,
        .waitSemaphoreCount = 2,
        .pWaitSemaphoreDeviceIndices = (const uint32_t[]){0, 0},
        .commandBufferCount = 1,
        .pCommandBufferDeviceMasks = (const uint32_t[]){1},
        .signalSemaphoreCount = 2,
        .pSignalSemaphoreDeviceIndices = (const uint32_t[]){0, 0},
    };
    const VkTimelineSemaphoreSubmitInfo values = {
        .sType = VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
        .pNext = &group,
        .waitSemaphoreValueCount = 2,
        .pWaitSemaphoreValues = (const uint64_t[]){1, 0},
        .signalSemaphoreValueCount = 2,
        .pSignalSemaphoreValues = (const uint64_t[]){2, 3},
    };
    const VkSubmitInfo batch = {
        VK_STRUCTURE_TYPE_SUBMIT_INFO, &values, 2, semaphores, stages, 1, &commands, 2, semaphores,
    };
    CHECK_VK(vkQueueSubmit(ctx->queue, 1, &batch, VK_NULL_HANDLE));
    words.at[0] = 0xc0ffee06;
    vkmtl_shared_event_set_signaled_value(shared.metal, 1);
    CHECK_VK(vkQueueWaitIdle(ctx->queue));
    CHECK_VALUE(shared.metal, 2);
    CHECK_EQ(counter_value(ctx, ordinary), 3);
    CHECK_EQ(words.at[1], 0xc0ffee06);
}
