/*
 * Plays a program again and again, failing each of its allocations, mappings, descriptors, threads
 * and driver calls in turn. Only what happens inside a STEP can fail. A step that meets the fault
 * must succeed anyway, or give an out-of-memory error and then succeed when it is repeated. The
 * program checks its own results, and the sweep checks that nothing leaked.
 */
#ifndef TESTS_LAYER_SWEEP_H
#define TESTS_LAYER_SWEEP_H

#include "support.h"

enum fault {
    FAULT_CALLBACK, /* The program's VkAllocationCallbacks, when the layer calls them. */
    FAULT_DRIVER,
    FAULT_HEAP,
    FAULT_MAPPING,
    FAULT_DESCRIPTOR,
    FAULT_THREAD,
    FAULT_COUNT,
};

/* Gets a new device each time, and must create its objects with ctx->allocator. */
typedef void (*sweep_program)(struct context *ctx);
void sweep(const struct context_options *options, sweep_program program);

#define STEP(call) for (step_begin(); step_must_repeat(__FILE__, __LINE__, #call, (call));)
/* For a call whose only sign of failure is NULL, which must then come with a message. */
#define EXPORT_STEP(object, call) STEP(export_result((object) = (call)))
#define CREATE_STEP(ctx, function, info, handle)                                                   \
    do {                                                                                           \
        STEP(function((ctx)->device, (info), (ctx)->allocator, &(handle)));                        \
        OWN((ctx), handle);                                                                        \
    } while (0)

void step_begin(void);
bool step_must_repeat(const char *file, int line, const char *call, VkResult result);
VkResult export_result(const vkmtl_object *object);

/* Allocates a command buffer in a step. Recording is one more: STEP(record(...)), from the begin to
 * the end, since only the end can report a failure. */
VkCommandBuffer step_new_commands(struct context *ctx, VkCommandBufferLevel level);
VkResult begin_commands(VkCommandBuffer commands);
/* Submits and waits, in steps. */
void step_run(struct context *ctx, VkCommandBuffer commands);

#endif
