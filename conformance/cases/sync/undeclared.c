/* Under share_all nobody may be watching a semaphore, and whoever looks first must see its signal.
 */
#include "harness/pause.h"
#include "support.h"

enum {
    ROUNDS = 3,
    MANY_BATCHES = 100,
};

struct signaller {
    struct context *ctx;
    VkSemaphore timeline;
    uint64_t value;
};

static void submit_signal(struct signaller *it)
{
    SUBMIT(it->ctx, .signal = it->timeline, .signal_value = ++it->value);
}

/* Every thread of the implementation has started, and gone to sleep. */
static struct signaller idle_signaller(void)
{
    struct signaller it = {.ctx = CONTEXT(.environment = {"VKMETAL_SHARE_ALL=1"})};
    it.timeline = timeline_create(it.ctx, 0, NULL);
    submit_signal(&it);
    timeline_wait(it.ctx, it.timeline, it.value);
    settle();
    return it;
}

static void wait_for_it(struct signaller *it)
{
    timeline_wait(it->ctx, it->timeline, it->value);
}

static void poll_the_counter(struct signaller *it)
{
    const uint64_t deadline = now_ns() + PATIENCE_NS;
    while (counter_value(it->ctx, it->timeline) < it->value)
        CHECK(now_ns() < deadline);
}

static void poll_with_waits(struct signaller *it)
{
    const struct point points[STEP_MAX_POINTS] = {{it->timeline, it->value}};
    const uint64_t deadline = now_ns() + PATIENCE_NS;
    while (wait_points(it->ctx, 0, points, 0) != VK_SUCCESS)
        CHECK(now_ns() < deadline);
}

static void wait_for_any(struct signaller *it)
{
    const struct point points[STEP_MAX_POINTS] = {{timeline_create(it->ctx, 0, NULL), 1},
                                                  {it->timeline, it->value}};
    CHECK_VK(wait_points(it->ctx, VK_SEMAPHORE_WAIT_ANY_BIT, points, PATIENCE_NS));
}

static void wait_in_a_batch(struct signaller *it)
{
    VkFence fence = fence_create(it->ctx);
    SUBMIT(it->ctx, .wait = it->timeline, .wait_value = it->value, .fence = fence);
    fence_wait(it->ctx, fence);
}

static void wait_for_a_later_fence(struct signaller *it)
{
    VkFence fence = fence_create(it->ctx);
    SUBMIT(it->ctx, .fence = fence);
    fence_wait(it->ctx, fence);
}

static void wait_until_idle(struct signaller *it)
{
    CHECK_VK(vkDeviceWaitIdle(it->ctx->device));
}

static void wait_in_metal(struct signaller *it)
{
    AWAIT_VALUE(export_semaphore(it->ctx, it->timeline), it->value);
    EXPECT_MESSAGES("06805");
}

static const struct {
    const char *name;
    void (*look)(struct signaller *it);
} looks[] = {
    {"wait", wait_for_it},     {"counter", poll_the_counter}, {"polling", poll_with_waits},
    {"any", wait_for_any},     {"batch", wait_in_a_batch},    {"fence", wait_for_a_later_fence},
    {"idle", wait_until_idle}, {"metal", wait_in_metal},
};

CASE_TABLE(VKMETAL, a_signal_under_share_all_shows_however_it_is_looked_for, looks)
{
    struct signaller it = idle_signaller();
    for (unsigned round = 0; round < ROUNDS; round++) {
        for (unsigned i = 0; i < (round == 1 ? MANY_BATCHES : 1); i++)
            submit_signal(&it);
        row->look(&it);
        CHECK_EQ(counter_value(it.ctx, it.timeline), it.value);
        settle();
    }
}

static void wait_on_a_thread(void *argument)
{
    wait_for_it(argument);
}

CASE(VKMETAL, a_wait_under_share_all_that_began_before_the_submission_ends)
{
    struct signaller it = idle_signaller(), waiter = it;
    waiter.value++;
    struct task *task = task_start(wait_on_a_thread, &waiter);
    settle();
    submit_signal(&it);
    task_join(task);
}

CASE(VKMETAL, a_wait_under_share_all_times_out_while_the_batch_runs)
{
    struct signaller it = idle_signaller();
    const struct pause pause = pause_submit(it.ctx, commands_begin(it.ctx));
    submit_signal(&it);
    const struct point points[STEP_MAX_POINTS] = {{it.timeline, it.value}};
    CHECK_RESULT(wait_points(it.ctx, 0, points, 5000000), VK_TIMEOUT);
    CHECK_EQ(counter_value(it.ctx, it.timeline), it.value - 1);
    pause_finish(it.ctx, pause);
    wait_for_it(&it);
}
