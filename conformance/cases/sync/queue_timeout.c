/* Metal fails a command buffer that waits too long for an event. The exported queue outlasts that.
 */
#include <stdlib.h>

#include "support.h"

/* Several times the limit that the cases give hostmetal. On a Mac it is too short to matter. */
#define OUTLAST_NS UINT64_C(400000000)

static struct context *impatient_context(void)
{
    /* hostmetal reads it at its first use, and each case is a new process. */
    setenv("HOSTMETAL_EVENT_TIMEOUT_MS", "100", 1);
    return CONTEXT();
}

static void outlast_the_timeout(struct context *ctx, VkFence held)
{
    CHECK_RESULT(vkWaitForFences(ctx->device, 1, &held, VK_TRUE, OUTLAST_NS), VK_TIMEOUT);
}

static const struct {
    const char *name;
    bool is_shared;
} gates[] = {{"ordinary_semaphore", false}, {"shared_semaphore", true}};

CASE_TABLE(VKMETAL, metals_work_stays_behind_a_batch_that_outlasts_metals_timeout, gates)
{
    struct context *ctx = impatient_context();
    vkmtl_command_queue *queue = export_queue(ctx);
    struct shared_words words = shared_words(ctx, 4);
    VkSemaphore gate = timeline_create(ctx, 0, row->is_shared ? DECLARE(SHARED_EVENT, NULL) : NULL);
    vkmtl_shared_event *done = metal_event(0);
    for (uint32_t round = 1; round <= 2; round++) {
        VkFence first = fence_create(ctx), second = fence_create(ctx);
        words.at[0] = 0x71e00000 + round;
        SUBMIT(ctx, .commands = copy_commands(ctx, &words, 0, 1), .wait = gate, .wait_value = round,
               .fence = first);
        METAL_COMMIT(queue, .words = &words, .from = 1, .to = 2, .signal = done,
                     .signal_value = round);
        SUBMIT(ctx, .commands = copy_commands(ctx, &words, 2, 3), .fence = second);
        outlast_the_timeout(ctx, first);
        CHECK_VALUE(done, round - 1);
        timeline_signal(ctx, gate, round);
        fence_wait(ctx, second);
        CHECK_EQ(words.at[3], 0x71e00000 + round);
        CHECK_VALUE(done, round);
    }
}

CASE(VKMETAL, a_command_buffer_of_the_programs_that_times_out_does_not_hang_the_queue)
{
    struct context *ctx = impatient_context();
    struct shared_words words = shared_words(ctx, 2);
    VkFence fence = fence_create(ctx);
    words.at[0] = 0x71e0aaaa;
    METAL_COMMIT(export_queue(ctx), .wait = metal_event(0), .wait_value = 1);
    SUBMIT(ctx, .commands = copy_commands(ctx, &words, 0, 1), .fence = fence);
    fence_wait(ctx, fence);
    CHECK_EQ(words.at[1], 0x71e0aaaa);
    CHECK_VK(vkQueueWaitIdle(ctx->queue));
}

CASE(VKMETAL, a_private_texture_is_copied_for_a_batch_that_outlasts_metals_timeout)
{
    struct context *ctx = impatient_context();
    CHECK(export_queue(ctx));
    const struct image_options options = {0};
    vkmtl_texture *texture = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_PRIVATE));
    struct image image = image_on_texture(ctx, &options, texture);
    VkSemaphore gate = timeline_create(ctx, 0, NULL);
    VkFence fence = fence_create(ctx);
    VkCommandBuffer commands = commands_begin(ctx);
    image_clear(commands, &image, 0x71e0bbbb);
    SUBMIT(ctx, .commands = ended(commands), .wait = gate, .wait_value = 1, .fence = fence);
    outlast_the_timeout(ctx, fence);
    timeline_signal(ctx, gate, 1);
    fence_wait(ctx, fence);
    CHECK_BYTES(texture_read(texture, FIRST), bytes_repeat(image_size(&image, FIRST), 0x71e0bbbb));
}
