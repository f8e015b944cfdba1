/* A lost device wakes every waiter with the error. */
#include <limits.h>

#include "support.h"

struct blocked {
    struct context *ctx;
    struct shared_semaphore gate, done;
    VkSemaphore ordinary;
    VkFence fence, unused_fence;
    VkResult (*wait)(const struct blocked *blocked);
    VkResult result;
};

static VkResult wait_for_shared(const struct blocked *blocked)
{
    const struct point points[STEP_MAX_POINTS] = {{blocked->done.handle, 1}};
    return wait_points(blocked->ctx, 0, points, UINT64_MAX);
}

static VkResult wait_for_ordinary(const struct blocked *blocked)
{
    const struct point points[STEP_MAX_POINTS] = {{blocked->ordinary, 1}};
    return wait_points(blocked->ctx, 0, points, UINT64_MAX);
}

static VkResult wait_for_both(const struct blocked *blocked, VkSemaphoreWaitFlags flags)
{
    const struct point points[STEP_MAX_POINTS] = {{blocked->gate.handle, 1},
                                                  {blocked->ordinary, 1}};
    return wait_points(blocked->ctx, flags, points, UINT64_MAX);
}

static VkResult wait_for_any(const struct blocked *blocked)
{
    return wait_for_both(blocked, VK_SEMAPHORE_WAIT_ANY_BIT);
}

static VkResult wait_for_all(const struct blocked *blocked)
{
    return wait_for_both(blocked, 0);
}

static VkResult wait_for_fence(const struct blocked *blocked)
{
    return vkWaitForFences(blocked->ctx->device, 1, &blocked->fence, VK_TRUE, UINT64_MAX);
}

static VkResult wait_for_queue(const struct blocked *blocked)
{
    return vkQueueWaitIdle(blocked->ctx->queue);
}

static VkResult wait_for_device(const struct blocked *blocked)
{
    return vkDeviceWaitIdle(blocked->ctx->device);
}

static const struct {
    const char *name;
    VkResult (*wait)(const struct blocked *blocked);
} waits[] = {
    {"a_shared_semaphore", wait_for_shared},
    {"an_ordinary_semaphore", wait_for_ordinary},
    {"any_semaphore", wait_for_any},
    {"all_semaphores", wait_for_all},
    {"a_fence", wait_for_fence},
    {"an_idle_queue", wait_for_queue},
    {"an_idle_device", wait_for_device},
};

static void run_wait(void *argument)
{
    struct blocked *blocked = argument;
    blocked->result = blocked->wait(blocked);
}

static struct blocked blocked_on(struct context *ctx)
{
    const struct blocked blocked = {
        .ctx = ctx,
        .gate = shared_timeline(ctx, IMPORTED, 0),
        .done = shared_timeline(ctx, EXPORTED, 0),
        .ordinary = timeline_create(ctx, 0, NULL),
        .fence = fence_create(ctx),
        .unused_fence = fence_create(ctx),
    };
    SUBMIT_STEP(ctx, BY_SUBMIT, blocked.fence, .waits = {{blocked.gate.handle, 1}},
                .signals = {{blocked.done.handle, 1}, {blocked.ordinary, 1}});
    return blocked;
}

static struct blocked blocked_create(void)
{
    return blocked_on(POSED_CONTEXT(TRAIT_LOSABLE, .metal = METAL_BOTH));
}

CASE_TABLE(VKMETAL, a_loss_that_another_thread_meets_wakes_a_wait_for, waits)
{
    struct blocked blocked = blocked_create();
    blocked.wait = row->wait;
    struct task *waiter = task_start(run_wait, &blocked);
    settle();
    test_driver.lost = true;
    CHECK_RESULT(vkGetFenceStatus(blocked.ctx->device, blocked.unused_fence), VK_ERROR_DEVICE_LOST);
    task_join(waiter);
    CHECK_RESULT(blocked.result, VK_ERROR_DEVICE_LOST);
}

CASE_TABLE(VKMETAL, a_loss_that_a_released_batch_meets_ends_a_wait_for, waits)
{
    struct blocked blocked = blocked_create();
    test_driver.lost = true;
    struct task *signaller = signal_soon(blocked.gate.metal, 1);
    const VkResult result = row->wait(&blocked);
    task_join(signaller);
    /* That one's condition was truly met. */
    if (row->wait != wait_for_any || result != VK_SUCCESS)
        CHECK_RESULT(result, VK_ERROR_DEVICE_LOST);
    CHECK_RESULT(vkQueueWaitIdle(blocked.ctx->queue), VK_ERROR_DEVICE_LOST);
}

CASE(VKMETAL, after_a_loss_submissions_fail_and_retained_objects_still_work)
{
    struct blocked blocked = blocked_create();
    struct context *ctx = blocked.ctx;
    vkmtl_shared_event *done = KEEP(vkmtl_retain(blocked.done.metal));
    test_driver.lost = true;
    CHECK_RESULT(vkGetFenceStatus(ctx->device, blocked.unused_fence), VK_ERROR_DEVICE_LOST);
    CHECK_RESULT(vkQueueSubmit(ctx->queue, 0, NULL, blocked.unused_fence), VK_ERROR_DEVICE_LOST);
    CHECK_RESULT(wait_for_shared(&blocked), VK_ERROR_DEVICE_LOST);
    vkmtl_shared_event *gate = blocked.gate.metal;
    context_destroy(ctx);
    vkmtl_shared_event_set_signaled_value(gate, 1);
    vkmtl_shared_event_set_signaled_value(done, 7);
    CHECK_VALUE(done, 7);
}

CASE(VKMETAL, a_loss_does_not_leave_the_exported_queue_blocked)
{
    struct context *ctx = POSED_CONTEXT(TRAIT_LOSABLE, .metal = METAL_BOTH);
    vkmtl_command_queue *queue = KEEP(vkmtl_retain(export_queue(ctx)));
    vkmtl_shared_event *after = metal_event(0);
    SUBMIT(ctx, .wait = shared_timeline(ctx, EXPORTED, 0).handle, .wait_value = 1);
    METAL_COMMIT(queue, .signal = after, .signal_value = 1);
    test_driver.lost = true;
    CHECK_RESULT(vkGetFenceStatus(ctx->device, fence_create(ctx)), VK_ERROR_DEVICE_LOST);
    AWAIT_VALUE(after, 1);
}

CASE(VKMETAL, the_loss_of_one_device_spares_another_on_the_same_event)
{
    struct context *survivor = CONTEXT();
    struct blocked blocked = blocked_create();
    VkSemaphore same = timeline_create(survivor, 0, IMPORT_EVENT(blocked.gate.metal, NULL));
    VkFence fence = fence_create(survivor);
    SUBMIT(survivor, .wait = same, .wait_value = 1, .fence = fence);
    test_driver.lost = true;
    CHECK_RESULT(vkGetFenceStatus(blocked.ctx->device, blocked.unused_fence), VK_ERROR_DEVICE_LOST);
    CHECK_HELD(survivor, fence);
    vkmtl_shared_event_set_signaled_value(blocked.gate.metal, 1);
    fence_wait(survivor, fence);
}

CASE_TABLE(VKMETAL, a_driver_that_keeps_refusing_a_released_batch_ends_a_wait_for, waits)
{
    struct blocked blocked = blocked_on(POSED_CONTEXT(0, .metal = METAL_BOTH));
    blocked.wait = row->wait;
    struct task *waiter = task_start(run_wait, &blocked);
    settle();
    test_driver.failing_submissions = INT_MAX;
    vkmtl_shared_event_set_signaled_value(blocked.gate.metal, 1);
    task_join(waiter);
    if (row->wait != wait_for_any || blocked.result != VK_SUCCESS)
        CHECK_RESULT(blocked.result, VK_ERROR_DEVICE_LOST);
    CHECK_RESULT(vkQueueWaitIdle(blocked.ctx->queue), VK_ERROR_DEVICE_LOST);
    context_destroy(blocked.ctx);
    EXPECT_MESSAGES("vkmetal-device-lost");
}

CASE(VKMETAL, a_released_batch_outlasts_a_brief_lack_of_memory)
{
    const struct blocked blocked = blocked_create();
    test_driver.failing_submissions = 3;
    vkmtl_shared_event_set_signaled_value(blocked.gate.metal, 1);
    fence_wait(blocked.ctx, blocked.fence);
    CHECK_EQ(test_driver.failing_submissions, 0);
    CHECK_VALUE(blocked.done.metal, 1);
    CHECK_EQ(counter_value(blocked.ctx, blocked.ordinary), 1);
}
