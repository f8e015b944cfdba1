/* vkWaitSemaphores and vkWaitForFences where Metal has a say. */
#include "support.h"

enum {
    SHORT_NS = 30000000
};

/* Two shared semaphores and two ordinary ones, each awaited at its own value. */
struct mix {
    struct context *ctx;
    struct point points[STEP_MAX_POINTS];
    vkmtl_shared_event *events[STEP_MAX_POINTS];
    size_t chosen;
    bool by_queue;
};

static struct mix *mix_create(void)
{
    struct mix *mix = case_alloc(sizeof *mix);
    mix->ctx = CONTEXT();
    for (size_t i = 0; i < STEP_MAX_POINTS; i++) {
        struct shared_semaphore semaphore = {VK_NULL_HANDLE, NULL};
        if (i % 2)
            semaphore.handle = timeline_create(mix->ctx, 9 + i, NULL);
        else
            semaphore = shared_timeline(mix->ctx, i ? IMPORTED : EXPORTED, 9 + i);
        mix->points[i] = (struct point){semaphore.handle, 10 + i};
        mix->events[i] = semaphore.metal;
    }
    return mix;
}

static void mix_signal(struct mix *mix, size_t index)
{
    const struct point *point = &mix->points[index];
    if (mix->by_queue)
        SUBMIT(mix->ctx, .signal = point->semaphore, .signal_value = point->value);
    else if (mix->events[index])
        vkmtl_shared_event_set_signaled_value(mix->events[index], point->value);
    else
        timeline_signal(mix->ctx, point->semaphore, point->value);
}

static void signal_chosen_soon(void *mix)
{
    settle();
    mix_signal(mix, ((struct mix *)mix)->chosen);
}

static const struct {
    const char *name;
    size_t index;
    bool by_queue;
} wakers[] = {
    {"metal_sets_the_first", 0, false},           {"the_host_signals_an_ordinary_one", 1, false},
    {"metal_sets_the_third", 2, false},           {"a_queue_signals_a_shared_one", 2, true},
    {"a_queue_signals_an_ordinary_one", 3, true},
};

CASE_TABLE(SPEC, a_wait_for_any_wakes_when, wakers)
{
    struct mix *mix = mix_create();
    mix->chosen = row->index;
    mix->by_queue = row->by_queue;
    CHECK_RESULT(wait_points(mix->ctx, VK_SEMAPHORE_WAIT_ANY_BIT, mix->points, 0), VK_TIMEOUT);
    struct task *task = task_start(signal_chosen_soon, mix);
    CHECK_VK(wait_points(mix->ctx, VK_SEMAPHORE_WAIT_ANY_BIT, mix->points, UINT64_MAX));
    for (size_t i = 0; i < STEP_MAX_POINTS; i++)
        CHECK_EQ(counter_value(mix->ctx, mix->points[i].semaphore), 9 + i + (i == row->index));
    CHECK_VK(wait_points(mix->ctx, VK_SEMAPHORE_WAIT_ANY_BIT, mix->points, 0));
    task_join(task);
}

CASE_TABLE(SPEC, a_wait_for_all_wakes_only_when_at_last, wakers)
{
    struct mix *mix = mix_create();
    for (size_t i = 0; i < STEP_MAX_POINTS; i++) {
        if (i != row->index)
            mix_signal(mix, i);
    }
    CHECK_RESULT(wait_points(mix->ctx, 0, mix->points, 0), VK_TIMEOUT);
    CHECK_RESULT(wait_points(mix->ctx, 0, mix->points, SHORT_NS), VK_TIMEOUT);
    mix->chosen = row->index;
    mix->by_queue = row->by_queue;
    struct task *task = task_start(signal_chosen_soon, mix);
    CHECK_VK(wait_points(mix->ctx, 0, mix->points, UINT64_MAX));
    for (size_t i = 0; i < STEP_MAX_POINTS; i++)
        CHECK_EQ(counter_value(mix->ctx, mix->points[i].semaphore), 10 + i);
    task_join(task);
}

static const struct {
    const char *name;
    VkSemaphoreWaitFlags flags;
    size_t count;
} wait_modes[] = {
    {"one", 0, 1},
    {"all", 0, STEP_MAX_POINTS},
    {"any", VK_SEMAPHORE_WAIT_ANY_BIT, STEP_MAX_POINTS},
};

CASE_TABLE(SPEC, a_wait_times_out_no_sooner_than_it_was_asked_to, wait_modes)
{
    struct mix *mix = mix_create();
    if (row->count < STEP_MAX_POINTS)
        mix->points[row->count].semaphore = VK_NULL_HANDLE;
    /* Metal counts in milliseconds, so a fraction of one must round up. */
    const uint64_t timeouts[] = {1, 900000, 2500000, SHORT_NS};
    for (size_t i = 0; i < COUNT_OF(timeouts); i++) {
        const uint64_t start = now_ns();
        CHECK_RESULT(wait_points(mix->ctx, row->flags, mix->points, timeouts[i]), VK_TIMEOUT);
        CHECK(now_ns() - start >= timeouts[i]);
    }
}

CASE_TABLE(SPEC, a_timeout_close_to_the_largest_does_not_wrap, wait_modes)
{
    struct mix *mix = mix_create();
    for (size_t i = 1; i < STEP_MAX_POINTS && !row->flags; i++)
        mix_signal(mix, i);
    if (row->count < STEP_MAX_POINTS)
        mix->points[row->count].semaphore = VK_NULL_HANDLE;
    signal_soon(mix->events[0], 10);
    CHECK_VK(wait_points(mix->ctx, row->flags, mix->points, UINT64_MAX - 1));
    CHECK_VALUE(mix->events[0], 10);
}

struct waiter {
    struct context *ctx;
    struct shared_semaphore semaphore;
    uint64_t value;
};

static void wait_and_check(void *argument)
{
    const struct waiter *waiter = argument;
    timeline_wait(waiter->ctx, waiter->semaphore.handle, waiter->value);
    CHECK(vkmtl_shared_event_signaled_value(waiter->semaphore.metal) >= waiter->value);
}

CASE(SPEC, threads_that_wait_on_one_semaphore_each_wake_at_their_value)
{
    struct context *ctx = CONTEXT();
    struct shared_semaphore semaphore = shared_timeline(ctx, EXPORTED, 0);
    struct waiter waiters[8];
    struct task *tasks[COUNT_OF(waiters)];
    for (size_t i = 0; i < COUNT_OF(waiters); i++) {
        waiters[i] = (struct waiter){ctx, semaphore, i / 2 + 1};
        tasks[i] = task_start(wait_and_check, &waiters[i]);
    }
    settle();
    for (size_t i = 0; i < COUNT_OF(waiters); i++) {
        vkmtl_shared_event_set_signaled_value(semaphore.metal, waiters[i].value);
        task_join(tasks[i]);
    }
}

CASE(SPEC, a_wait_for_any_fence_wakes_for_the_batch_that_metal_releases)
{
    struct context *ctx = CONTEXT();
    struct shared_semaphore in = shared_timeline(ctx, EXPORTED, 0);
    struct shared_semaphore out = shared_timeline(ctx, EXPORTED, 0);
    const VkFence fences[] = {fence_create(ctx), fence_create(ctx), fence_create(ctx)};
    SUBMIT(ctx, .wait = in.handle, .wait_value = 1, .signal = out.handle, .signal_value = 1,
           .fence = fences[2]);
    SUBMIT(ctx, .wait = in.handle, .wait_value = 2, .fence = fences[1]);
    CHECK_RESULT(vkWaitForFences(ctx->device, 3, fences, VK_FALSE, 0), VK_TIMEOUT);
    CHECK_RESULT(vkWaitForFences(ctx->device, 3, fences, VK_FALSE, SHORT_NS), VK_TIMEOUT);
    signal_soon(in.metal, 1);
    CHECK_VK(vkWaitForFences(ctx->device, 3, fences, VK_FALSE, PATIENCE_NS));
    CHECK_VALUE(out.metal, 1);
    CHECK_VK(vkGetFenceStatus(ctx->device, fences[2]));
    CHECK_RESULT(vkGetFenceStatus(ctx->device, fences[1]), VK_NOT_READY);
    CHECK_RESULT(vkWaitForFences(ctx->device, 2, &fences[1], VK_TRUE, SHORT_NS), VK_TIMEOUT);
    signal_soon(in.metal, 2);
    CHECK_VK(vkWaitForFences(ctx->device, 2, &fences[1], VK_TRUE, UINT64_MAX));
}

CASE(SPEC, a_wait_for_any_fence_wakes_for_an_ordinary_batch_while_another_is_blocked)
{
    struct mix *mix = mix_create();
    struct context *ctx = mix->ctx;
    const VkFence fences[] = {fence_create(ctx), fence_create(ctx)};
    SUBMIT(ctx, .wait = mix->points[1].semaphore, .wait_value = 11, .fence = fences[1]);
    SUBMIT(ctx, .wait = mix->points[0].semaphore, .wait_value = 10, .fence = fences[0]);
    mix->chosen = 1;
    task_start(signal_chosen_soon, mix);
    CHECK_VK(vkWaitForFences(ctx->device, 2, fences, VK_FALSE, PATIENCE_NS));
    CHECK_VK(vkGetFenceStatus(ctx->device, fences[1]));
    CHECK_RESULT(vkGetFenceStatus(ctx->device, fences[0]), VK_NOT_READY);
    mix_signal(mix, 0);
    fence_wait(ctx, fences[0]);
}

CASE(SPEC, a_fence_is_reset_and_used_again_behind_metal)
{
    struct context *ctx = CONTEXT();
    struct shared_semaphore turn = shared_timeline(ctx, EXPORTED, 0);
    VkFence fence = fence_create(ctx);
    for (uint64_t value = 1; value < 400; value += 2) {
        SUBMIT(ctx, .wait = turn.handle, .wait_value = value, .signal = turn.handle,
               .signal_value = value + 1, .fence = fence);
        CHECK_RESULT(vkGetFenceStatus(ctx->device, fence), VK_NOT_READY);
        vkmtl_shared_event_set_signaled_value(turn.metal, value);
        CHECK_VK(vkWaitForFences(ctx->device, 1, &fence, VK_TRUE, PATIENCE_NS));
        CHECK_VALUE(turn.metal, value + 1);
        CHECK_VK(vkResetFences(ctx->device, 1, &fence));
    }
}

CASE(SPEC, a_vulkan_1_1_program_uses_the_timeline_extension_with_metal)
{
    struct context *ctx =
        CONTEXT(.api_version = VK_API_VERSION_1_1,
                .device_extensions = {VK_KHR_TIMELINE_SEMAPHORE_EXTENSION_NAME},
                .device_next = &(VkPhysicalDeviceTimelineSemaphoreFeatures){
                    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES, NULL, VK_TRUE});
    struct shared_semaphore semaphore = shared_timeline(ctx, EXPORTED, 0);
    SUBMIT_STEP(ctx, BY_SUBMIT, VK_NULL_HANDLE, .waits = {{semaphore.handle, 1}},
                .signals = {{semaphore.handle, 2}});
    const VkSemaphoreSignalInfo signal = {VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, NULL,
                                          semaphore.handle, 1};
    const VkSemaphoreWaitInfo wait = {
        VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO, NULL, 0, 1, &semaphore.handle, &(uint64_t){2},
    };
    CHECK_VK(DEVICE_FUNCTION(ctx, vkSignalSemaphoreKHR)(ctx->device, &signal));
    CHECK_VK(DEVICE_FUNCTION(ctx, vkWaitSemaphoresKHR)(ctx->device, &wait, PATIENCE_NS));
    CHECK_VALUE(semaphore.metal, 2);
    vkmtl_shared_event_set_signaled_value(semaphore.metal, 3);
    uint64_t value = 0;
    CHECK_VK(
        DEVICE_FUNCTION(ctx, vkGetSemaphoreCounterValueKHR)(ctx->device, semaphore.handle, &value));
    CHECK_EQ(value, 3);
}

enum {
    FRAMES_IN_FLIGHT = 3,
    RECYCLED_FRAMES = 1500,
};

static void release_every_frame(void *gate)
{
    for (uint64_t frame = 1; frame <= RECYCLED_FRAMES; frame++) {
        AWAIT_VALUE(gate, 2 * frame - 1);
        vkmtl_shared_event_set_signaled_value(gate, 2 * frame);
    }
}

CASE(SPEC, a_ring_of_fences_is_awaited_for_any_reset_and_replaced_frame_after_frame)
{
    struct context *ctx = CONTEXT();
    const struct shared_semaphore gate = shared_timeline(ctx, EXPORTED, 0);
    VkFence fences[FRAMES_IN_FLIGHT];
    for (size_t i = 0; i < FRAMES_IN_FLIGHT; i++)
        fences[i] = fence_create(ctx);
    struct task *metal = task_start(release_every_frame, gate.metal);
    for (uint64_t frame = 1; frame <= RECYCLED_FRAMES; frame++) {
        VkFence *fence = &fences[frame % FRAMES_IN_FLIGHT];
        if (frame > FRAMES_IN_FLIGHT) {
            CHECK_VK(vkWaitForFences(ctx->device, FRAMES_IN_FLIGHT, fences, VK_FALSE, PATIENCE_NS));
            fence_wait(ctx, *fence);
            CHECK(counter_value(ctx, gate.handle) >= 2 * (frame - FRAMES_IN_FLIGHT));
            CHECK_VK(vkResetFences(ctx->device, 1, fence));
        }
        if (frame % 7 == 0) {
            DESTROY(ctx, *fence);
            *fence = fence_create(ctx);
        }
        SUBMIT(ctx, .signal = gate.handle, .signal_value = 2 * frame - 1);
        SUBMIT(ctx, .wait = gate.handle, .wait_value = 2 * frame, .fence = *fence);
    }
    task_join(metal);
}
