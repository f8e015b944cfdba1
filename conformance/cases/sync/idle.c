/* Waiting costs nothing, and ends. */
#include <sys/resource.h>
#include <time.h>

#include "support.h"

enum {
    OBJECTS = 200,
    NAP_US = 200000,
    NAPS = 25,
    SLEEPS_AT_REST = 5, /* The nap, and two for each of a sanitizer's two threads after a fork. */
};

struct usage {
    long microseconds, sleeps;
};

static struct usage usage_now(void)
{
    struct rusage used;
    CHECK_EQ(getrusage(RUSAGE_SELF, &used), 0);
    return (struct usage){(used.ru_utime.tv_sec + used.ru_stime.tv_sec) * 1000000 +
                              used.ru_utime.tv_usec + used.ru_stime.tv_usec,
                          used.ru_nvcsw};
}

/* Work that was under way may take a few naps to end, but a poll or a spin never does. */
static void check_that_the_process_comes_to_rest(void)
{
    struct usage used = {0};
    for (int nap = 0; nap < NAPS; nap++) {
        const struct usage before = usage_now();
        nanosleep(&(const struct timespec){.tv_nsec = NAP_US * 1000}, NULL);
        const struct usage after = usage_now();
        used =
            (struct usage){after.microseconds - before.microseconds, after.sleeps - before.sleeps};
        if (used.microseconds < NAP_US / 100 && used.sleeps <= SLEEPS_AT_REST)
            return;
    }
    FAIL("in %d us the idle process still runs for %ld us and wakes %ld times", NAP_US,
         used.microseconds, used.sleeps);
}

CASE(VKMETAL, many_shared_objects_and_blocked_batches_use_no_cpu)
{
    struct context *ctx = CONTEXT();
    CHECK(export_queue(ctx));
    struct shared_semaphore gates[OBJECTS];
    struct shared_semaphore done = shared_timeline(ctx, EXPORTED, 0);
    for (size_t i = 0; i < OBJECTS; i++) {
        shared_event(ctx, EXPORTED);
        gates[i] = shared_timeline(ctx, i % 2 ? EXPORTED : IMPORTED, 0);
        SUBMIT(ctx, .wait = gates[i].handle, .wait_value = 1, .signal = done.handle,
               .signal_value = i + 1);
    }
    check_that_the_process_comes_to_rest();
    CHECK_VALUE(done.metal, 0);
    for (size_t i = OBJECTS; i-- > 0;)
        vkmtl_shared_event_set_signaled_value(gates[i].metal, 1);
    AWAIT_VALUE(done.metal, OBJECTS);
    check_that_the_process_comes_to_rest();
}

struct blocked {
    struct context *ctx;
    struct shared_semaphore gate, never;
    VkSemaphore ordinary;
    VkFence fence, unused_fence;
};

static void wait_for_any_semaphore(void *argument)
{
    const struct blocked *blocked = argument;
    const struct point points[STEP_MAX_POINTS] = {
        {blocked->never.handle, 1}, {blocked->ordinary, 1}, {blocked->gate.handle, 1}};
    CHECK_VK(wait_points(blocked->ctx, VK_SEMAPHORE_WAIT_ANY_BIT, points, PATIENCE_NS));
}

static void wait_for_any_shared_semaphore(void *argument)
{
    const struct blocked *blocked = argument;
    const struct point points[STEP_MAX_POINTS] = {{blocked->never.handle, 1},
                                                  {blocked->gate.handle, 1}};
    CHECK_VK(wait_points(blocked->ctx, VK_SEMAPHORE_WAIT_ANY_BIT, points, PATIENCE_NS));
}

static void wait_for_all_semaphores(void *argument)
{
    const struct blocked *blocked = argument;
    const struct point points[STEP_MAX_POINTS] = {{blocked->ordinary, 1},
                                                  {blocked->gate.handle, 1}};
    CHECK_VK(wait_points(blocked->ctx, 0, points, PATIENCE_NS));
}

static void wait_for_fence(void *argument)
{
    const struct blocked *blocked = argument;
    fence_wait(blocked->ctx, blocked->fence);
}

static void wait_for_any_fence(void *argument)
{
    const struct blocked *blocked = argument;
    const VkFence fences[] = {blocked->unused_fence, blocked->fence};
    CHECK_VK(vkWaitForFences(blocked->ctx->device, 2, fences, VK_FALSE, PATIENCE_NS));
}

static void wait_for_queue(void *argument)
{
    const struct blocked *blocked = argument;
    CHECK_VK(vkQueueWaitIdle(blocked->ctx->queue));
}

static const struct {
    const char *name;
    void (*wait)(void *blocked);
} waits[] = {
    {"any_semaphore", wait_for_any_semaphore},
    {"any_shared_semaphore", wait_for_any_shared_semaphore},
    {"all_semaphores", wait_for_all_semaphores},
    {"a_fence", wait_for_fence},
    {"any_fence", wait_for_any_fence},
    {"an_idle_queue", wait_for_queue},
};

CASE_TABLE(VKMETAL, a_thread_uses_no_cpu_while_metal_keeps_it_waiting_for, waits)
{
    struct context *ctx = CONTEXT();
    struct blocked blocked = {
        .ctx = ctx,
        .gate = shared_timeline(ctx, IMPORTED, 0),
        .never = shared_timeline(ctx, EXPORTED, 0),
        .ordinary = timeline_create(ctx, 0, NULL),
        .fence = fence_create(ctx),
        .unused_fence = fence_create(ctx),
    };
    SUBMIT(ctx, .wait = blocked.gate.handle, .wait_value = 1, .signal = blocked.ordinary,
           .signal_value = 1, .fence = blocked.fence);
    struct task *waiter = task_start(row->wait, &blocked);
    check_that_the_process_comes_to_rest();
    vkmtl_shared_event_set_signaled_value(blocked.gate.metal, 1);
    task_join(waiter);
}

CASE(VKMETAL, a_device_wait_for_an_event_of_metals_uses_no_cpu)
{
    struct context *ctx = CONTEXT();
    struct shared_event event = shared_event(ctx, IMPORTED);
    VkCommandBuffer commands = commands_begin(ctx);
    vkCmdWaitEvents(commands, 1, &event.handle, VK_PIPELINE_STAGE_HOST_BIT,
                    VK_PIPELINE_STAGE_TRANSFER_BIT, 0, NULL, 0, NULL, 0, NULL);
    VkFence fence = fence_create(ctx);
    SUBMIT(ctx, .commands = ended(commands), .fence = fence);
    check_that_the_process_comes_to_rest();
    CHECK_HELD(ctx, fence);
    vkmtl_shared_event_set_signaled_value(event.metal, 1);
    fence_wait(ctx, fence);
}
