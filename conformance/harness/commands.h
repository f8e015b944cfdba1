/* Recording and submitting. Like their pool and queue, these are for one thread at a time. */
#ifndef HARNESS_COMMANDS_H
#define HARNESS_COMMANDS_H

#include "harness/context.h"

/* How long a helper waits for what must happen. */
#define PATIENCE_NS UINT64_C(20000000000)

/* A primary command buffer that is recording, and may be submitted many times. */
VkCommandBuffer commands_begin(struct context *ctx);
/* A secondary one. `inheritance` may be NULL. */
VkCommandBuffer commands_begin_secondary(struct context *ctx, VkCommandBufferUsageFlags usage,
                                         const VkCommandBufferInheritanceInfo *inheritance);
/* Orders every earlier access before every later one, the host's included. */
void commands_barrier(VkCommandBuffer commands);
/* Ends, submits, waits for and frees a command buffer. */
void commands_run(struct context *ctx, VkCommandBuffer commands);

/* One batch. Every member is optional; the values count only for timeline semaphores. */
struct batch {
    VkCommandBuffer commands; /* Already ended. */
    VkSemaphore wait;
    uint64_t wait_value;
    VkSemaphore signal;
    uint64_t signal_value;
    VkFence fence;
    bool submit2; /* Use vkQueueSubmit2. */
};

#define SUBMIT(ctx, ...) submit((ctx), &(const struct batch){__VA_ARGS__})
void submit(struct context *ctx, const struct batch *batch);
/* Submits an ended command buffer and waits for it with a fence. */
void submit_and_wait(struct context *ctx, VkCommandBuffer commands);

VkFence fence_create(struct context *ctx);
void fence_wait(struct context *ctx, VkFence fence);

/* `next` is chained to the create info, and may be NULL. */
VkSemaphore timeline_create(struct context *ctx, uint64_t initial_value, const void *next);
VkSemaphore binary_semaphore_create(struct context *ctx, const void *next);
VkEvent event_create(struct context *ctx, const void *next);
void timeline_signal(struct context *ctx, VkSemaphore semaphore, uint64_t value);
void timeline_wait(struct context *ctx, VkSemaphore semaphore, uint64_t value);

#endif
