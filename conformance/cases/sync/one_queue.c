/* An exported MTLCommandQueue and its VkQueue run as one queue. */
#include "support.h"

CASE(SPEC, a_queue_exports_one_command_queue_on_the_exported_device)
{
    struct context *first = CONTEXT(), *second = CONTEXT(.share_instance = first);
    vkmtl_command_queue *queue = export_queue(first);
    CHECK(vkmtl_is_command_queue(queue));
    CHECK(export_queue(first) == queue);
    CHECK(export_queue(second) != queue);
    CHECK(vkmtl_command_queue_device(queue) == export_device(first));
}

CASE(SPEC, a_retained_command_queue_works_after_its_device_is_destroyed)
{
    struct context *ctx = CONTEXT();
    vkmtl_command_queue *queue = KEEP(vkmtl_retain(export_queue(ctx)));
    struct shared_words words = shared_words(ctx, 3);
    KEEP(vkmtl_retain(words.metal));
    words.at[0] = 0x90e0e001;
    SUBMIT(ctx, .commands = copy_commands(ctx, &words, 0, 1));
    context_destroy(ctx);
    METAL_COMMIT(queue, .words = &words, .from = 1, .to = 2);
    metal_drain(queue);
    CHECK_EQ(((const uint32_t *)vkmtl_buffer_contents(words.metal))[2], 0x90e0e001);
}

static const struct {
    const char *name;
    enum route route;
} calls[] = {{"submit", BY_SUBMIT}, {"submit2", BY_SUBMIT2}};

CASE_TABLE(VKMETAL, a_batch_runs_after_what_was_committed_before_it, calls)
{
    struct context *ctx = CONTEXT();
    struct shared_words words = shared_words(ctx, 3);
    vkmtl_shared_event *gate = metal_event(0);
    VkFence fence = fence_create(ctx);
    words.at[0] = 0x90e0e002;
    METAL_COMMIT(export_queue(ctx), .wait = gate, .wait_value = 1, .words = &words, .to = 1);
    SUBMIT_STEP(ctx, row->route, fence, .commands = copy_commands(ctx, &words, 1, 2));
    CHECK_HELD(ctx, fence);
    vkmtl_shared_event_set_signaled_value(gate, 1);
    fence_wait(ctx, fence);
    CHECK_EQ(words.at[2], 0x90e0e002);
}

static const struct {
    const char *name;
    bool export_first;
    bool shared_gate;
} blockers[] = {
    {"waiting_for_the_host", true, false},
    {"waiting_for_metal", true, true},
    {"waiting_for_the_host_since_before_the_export", false, false},
    {"waiting_for_metal_since_before_the_export", false, true},
};

CASE_TABLE(VKMETAL, a_command_buffer_runs_after_an_earlier_batch, blockers)
{
    struct context *ctx = CONTEXT();
    struct shared_words words = shared_words(ctx, 3);
    VkSemaphore gate =
        timeline_create(ctx, 0, row->shared_gate ? DECLARE(SHARED_EVENT, NULL) : NULL);
    vkmtl_shared_event *done = metal_event(0);
    if (row->export_first)
        export_queue(ctx);
    words.at[0] = 0x90e0e003;
    SUBMIT(ctx, .wait = gate, .wait_value = 1, .commands = copy_commands(ctx, &words, 0, 1));
    METAL_COMMIT(export_queue(ctx), .words = &words, .from = 1, .to = 2, .signal = done,
                 .signal_value = 1);
    settle();
    CHECK_VALUE(done, 0);
    timeline_signal(ctx, gate, 1);
    AWAIT_VALUE(done, 1);
    CHECK_EQ(words.at[2], 0x90e0e003);
}

CASE_TABLE(VKMETAL, commits_and_submissions_alternate_in_order_without_semaphores, calls)
{
    const size_t last = 400;
    struct context *ctx = CONTEXT();
    struct shared_words words = shared_words(ctx, last + 1);
    vkmtl_command_queue *queue = export_queue(ctx);
    words.at[0] = 0x90e0e004;
    for (size_t i = 0; i < last; i += 2) {
        SUBMIT_STEP(ctx, row->route, VK_NULL_HANDLE,
                    .commands = copy_commands(ctx, &words, i, i + 1));
        METAL_COMMIT(queue, .words = &words, .from = i + 1, .to = i + 2);
    }
    metal_drain(queue);
    CHECK_EQ(words.at[last], 0x90e0e004);
}

CASE(VKMETAL, submissions_to_an_exported_queue_return_while_metal_is_blocked)
{
    struct context *ctx = CONTEXT();
    VkSemaphore progress = timeline_create(ctx, 0, NULL);
    vkmtl_shared_event *gate = metal_event(0);
    METAL_COMMIT(export_queue(ctx), .wait = gate, .wait_value = 1);
    /* Far more than the 64 command buffers that a Metal queue holds by default. */
    for (uint64_t value = 1; value <= 500; value++)
        SUBMIT(ctx, .signal = progress, .signal_value = value);
    settle();
    CHECK_EQ(counter_value(ctx, progress), 0);
    vkmtl_shared_event_set_signaled_value(gate, 1);
    timeline_wait(ctx, progress, 500);
}

CASE(VKMETAL, waiting_for_an_idle_queue_includes_what_was_committed_to_it)
{
    struct context *ctx = CONTEXT();
    struct shared_words words = shared_words(ctx, 2);
    vkmtl_shared_event *gate = metal_event(0);
    words.at[0] = 0x90e0e005;
    METAL_COMMIT(export_queue(ctx), .wait = gate, .wait_value = 1, .words = &words, .to = 1);
    signal_soon(gate, 1);
    CHECK_VK(vkQueueWaitIdle(ctx->queue));
    CHECK_EQ(words.at[1], 0x90e0e005);
}

CASE(VKMETAL, a_command_buffer_that_is_not_yet_committed_holds_no_batch_back)
{
    struct context *ctx = CONTEXT();
    struct shared_words words = shared_words(ctx, 2);
    vkmtl_command_buffer *open = KEEP(vkmtl_command_queue_new_command_buffer(export_queue(ctx)));
    words.at[0] = 0x90e0e006;
    submit_and_wait(ctx, copy_commands(ctx, &words, 0, 1));
    CHECK_EQ(words.at[1], 0x90e0e006);
    vkmtl_command_buffer_commit(open);
    vkmtl_command_buffer_wait_until_completed(open);
}
