/* Acquire and present with shared semaphores, on a headless surface. */
#include "harness/window.h"
#include "support.h"

enum {
    FRAMES = 6
};

static struct window *open_window(void)
{
    return window_create(CONTEXT(WINDOW_EXTENSIONS), VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                         (VkExtent2D){64, 64});
}

/* Commands that take an image to the layout for presenting. */
static VkCommandBuffer to_present(const struct window *window, uint32_t index)
{
    struct image image = window->images[index];
    VkCommandBuffer commands = commands_begin(window->ctx);
    image_transition(commands, &image, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    return ended(commands);
}

static uint32_t acquire(const struct window *window, VkSemaphore semaphore, VkFence fence,
                        bool second_form)
{
    const VkAcquireNextImageInfoKHR info = {
        VK_STRUCTURE_TYPE_ACQUIRE_NEXT_IMAGE_INFO_KHR,
        NULL,
        window->swapchain,
        PATIENCE_NS,
        semaphore,
        fence,
        1,
    };
    uint32_t index = WINDOW_MAX_IMAGES;
    if (second_form)
        CHECK_VK(vkAcquireNextImage2KHR(window->ctx->device, &info, &index));
    else
        CHECK_VK(vkAcquireNextImageKHR(window->ctx->device, window->swapchain, PATIENCE_NS,
                                       semaphore, fence, &index));
    CHECK(index < WINDOW_MAX_IMAGES);
    return index;
}

static void present(const struct window *window, uint32_t index, VkSemaphore semaphore)
{
    VkResult result = VK_ERROR_UNKNOWN;
    const VkPresentInfoKHR info = {
        VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        NULL,
        1,
        &semaphore,
        1,
        &window->swapchain,
        &index,
        &result,
    };
    CHECK_VK(vkQueuePresentKHR(window->ctx->queue, &info));
    CHECK_VK(result);
}

static const struct {
    const char *name;
    bool second_form;
    enum origin origin;
} forms[] = {{"acquire_exported", false, EXPORTED}, {"acquire2_imported", true, IMPORTED}};

CASE_TABLE(VKMETAL, acquire_signals_and_present_awaits_a_shared_semaphore, forms)
{
    struct window *window = open_window();
    struct context *ctx = window->ctx;
    struct shared_semaphore acquired = shared_binary(ctx, row->origin);
    struct shared_semaphore drawn = shared_binary(ctx, row->origin);
    for (uint64_t frame = 1; frame <= FRAMES; frame++) {
        const uint32_t index = acquire(window, acquired.handle, VK_NULL_HANDLE, row->second_form);
        AWAIT_VALUE(acquired.metal, frame);
        SUBMIT(ctx, .wait = acquired.handle, .commands = to_present(window, index),
               .signal = drawn.handle);
        present(window, index, drawn.handle);
        CHECK_VK(vkQueueWaitIdle(ctx->queue));
        CHECK_VALUE(acquired.metal, frame);
        CHECK_VALUE(drawn.metal, frame);
    }
}

CASE_TABLE(VKMETAL, the_fence_of_an_acquire_never_runs_ahead_of_its_shared_semaphore, forms)
{
    struct window *window = open_window();
    struct context *ctx = window->ctx;
    struct shared_semaphore acquired = shared_binary(ctx, row->origin);
    for (uint64_t frame = 1; frame <= 10 * FRAMES; frame++) {
        VkFence fence = fence_create(ctx);
        const uint32_t index = acquire(window, acquired.handle, fence, row->second_form);
        fence_wait(ctx, fence);
        CHECK_VALUE(acquired.metal, frame);
        VkSemaphore drawn = binary_semaphore_create(ctx, NULL);
        SUBMIT(ctx, .wait = acquired.handle, .commands = to_present(window, index),
               .signal = drawn);
        present(window, index, drawn);
    }
}

CASE(VKMETAL, a_present_waits_for_a_signal_from_metal)
{
    struct window *window = open_window();
    struct context *ctx = window->ctx;
    struct shared_semaphore drawn = shared_binary(ctx, IMPORTED);
    VkSemaphore acquired = binary_semaphore_create(ctx, NULL);
    for (uint64_t frame = 1; frame <= FRAMES; frame++) {
        const uint32_t index = acquire(window, acquired, VK_NULL_HANDLE, false);
        SUBMIT(ctx, .wait = acquired, .commands = to_present(window, index));
        /* No semaphore leads from this batch to the present. */
        CHECK_VK(vkQueueWaitIdle(ctx->queue));
        signal_soon(drawn.metal, frame);
        present(window, index, drawn.handle);
        CHECK_VK(vkQueueWaitIdle(ctx->queue));
        CHECK_VALUE(drawn.metal, frame);
    }
}

CASE(SPEC, a_present_follows_a_batch_that_waits_for_metal)
{
    struct window *window = open_window();
    struct context *ctx = window->ctx;
    struct shared_semaphore gate = shared_timeline(ctx, EXPORTED, 0);
    VkSemaphore acquired = binary_semaphore_create(ctx, NULL);
    VkSemaphore drawn = binary_semaphore_create(ctx, NULL);
    for (uint64_t value = 1; value < 2 * FRAMES; value += 2) {
        const uint32_t index = acquire(window, acquired, VK_NULL_HANDLE, false);
        SUBMIT_STEP(ctx, BY_SUBMIT, VK_NULL_HANDLE, .waits = {{acquired, 0}, {gate.handle, value}},
                    .commands = to_present(window, index),
                    .signals = {{drawn, 0}, {gate.handle, value + 1}});
        signal_soon(gate.metal, value);
        present(window, index, drawn);
        CHECK_VK(vkQueueWaitIdle(ctx->queue));
        CHECK_VALUE(gate.metal, value + 1);
    }
}

CASE(VKMETAL, an_acquire_reaches_metal_while_the_queue_waits_for_its_answer)
{
    struct window *window = open_window();
    struct context *ctx = window->ctx;
    struct shared_semaphore acquired = shared_binary(ctx, EXPORTED);
    struct shared_semaphore gate = shared_timeline(ctx, EXPORTED, 0);
    VkFence fence = fence_create(ctx);
    SUBMIT(ctx, .wait = gate.handle, .wait_value = 1, .fence = fence);
    METAL_COMMIT(private_queue(), .wait = acquired.metal, .wait_value = 1, .signal = gate.metal,
                 .signal_value = 1);
    acquire(window, acquired.handle, VK_NULL_HANDLE, false);
    fence_wait(ctx, fence);
    CHECK_VALUE(acquired.metal, 1);
}
