/* What the synchronization cases share. Everything lives until the case ends. */
#ifndef CASES_SYNC_SUPPORT_H
#define CASES_SYNC_SUPPORT_H

#include <vkmetal/metal.h>

#include "harness/harness.h"

#define PATIENCE_MS (PATIENCE_NS / 1000000)
#define CHECK_VALUE(event, expected) CHECK_EQ(vkmtl_shared_event_signaled_value(event), expected)
#define AWAIT_VALUE(event, value)                                                                  \
    CHECK(vkmtl_shared_event_wait_until_signaled_value(event, value, PATIENCE_MS))

enum origin {
    EXPORTED,
    IMPORTED,
};

struct origin_row {
    const char *name;
    enum origin origin;
};
extern const struct origin_row origins[2];

struct shared_semaphore {
    VkSemaphore handle;
    vkmtl_shared_event *metal;
};

struct shared_event {
    VkEvent handle;
    vkmtl_shared_event *metal;
};

vkmtl_shared_event *metal_event(uint64_t value);
/* A new queue that Vulkan knows nothing of. */
vkmtl_command_queue *private_queue(void);
VkImportMetalSharedEventInfoEXT event_import(vkmtl_shared_event *event);

struct shared_semaphore shared_timeline(struct context *ctx, enum origin origin, uint64_t value);
struct shared_semaphore shared_binary(struct context *ctx, enum origin origin);
struct shared_event shared_event(struct context *ctx, enum origin origin);

/* Words that both APIs and the host see. They start as 0. */
struct shared_words {
    VkBuffer handle;
    vkmtl_buffer *metal;
    volatile uint32_t *at;
};
struct shared_words shared_words(struct context *ctx, size_t count);
/* The same bytes on another device. */
struct shared_words shared_words_import(struct context *ctx, const struct shared_words *words);

/* Copies one word between full barriers. */
void record_copy(VkCommandBuffer commands, const struct shared_words *words, size_t from,
                 size_t to);
/* An ended command buffer that does only that. */
VkCommandBuffer copy_commands(struct context *ctx, const struct shared_words *words, size_t from,
                              size_t to);
VkCommandBuffer ended(VkCommandBuffer commands);

/* One Metal command buffer: a wait, a copy of one word and a signal, each of them optional. */
struct metal_step {
    vkmtl_shared_event *wait;
    uint64_t wait_value;
    const struct shared_words *words;
    size_t from, to;
    vkmtl_shared_event *signal;
    uint64_t signal_value;
};
#define METAL_COMMIT(queue, ...) metal_commit((queue), &(const struct metal_step){__VA_ARGS__})
void metal_commit(vkmtl_command_queue *queue, const struct metal_step *step);
/* Waits for everything committed so far. */
void metal_drain(vkmtl_command_queue *queue);

enum route {
    BY_SUBMIT,
    BY_SUBMIT2,
    BY_SPARSE_BIND, /* Takes no command buffers. */
};

struct route_row {
    const char *name;
    enum route route;
    enum origin origin;
};
extern const struct route_row submit_routes[4];
extern const struct route_row all_routes[5];

enum {
    STEP_MAX_POINTS = 4,
    MAX_STEPS = 16
};

struct point {
    VkSemaphore semaphore;
    uint64_t value;
};

/* One batch. Its lists end at the first null semaphore. */
struct step {
    struct point waits[STEP_MAX_POINTS];
    VkCommandBuffer commands;
    struct point signals[STEP_MAX_POINTS];
};

bool queue_binds_sparse(const struct context *ctx);

/* Makes one call, then overwrites all that it passed. Skips the case if the route is missing. */
VkResult try_submit_steps(struct context *ctx, enum route route, const struct step *steps,
                          uint32_t count, VkFence fence);
void submit_steps(struct context *ctx, enum route route, const struct step *steps, uint32_t count,
                  VkFence fence);
#define SUBMIT_STEP(ctx, route, fence, ...)                                                        \
    submit_steps((ctx), (route), &(const struct step){__VA_ARGS__}, 1, (fence))

uint64_t counter_value(struct context *ctx, VkSemaphore semaphore);
/* `points` ends at the first null semaphore. */
VkResult wait_points(struct context *ctx, VkSemaphoreWaitFlags flags,
                     const struct point points[STEP_MAX_POINTS], uint64_t timeout_ns);

/* Gives what must not happen the time to happen. */
void settle(void);
/* Checks that a fence stays unsignalled meanwhile. */
#define CHECK_HELD(ctx, fence)                                                                     \
    CHECK_RESULT(vkWaitForFences((ctx)->device, 1, &(fence), VK_TRUE, 20000000), VK_TIMEOUT)

uint64_t now_ns(void);

/* Runs a function on a thread of its own, which is joined when the case ends if not before. */
struct task;
struct task *task_start(void (*function)(void *argument), void *argument);
void task_join(struct task *task);
/* Sets the value from another thread, once the caller has had the time to block. */
struct task *signal_soon(vkmtl_shared_event *event, uint64_t value);

#endif
