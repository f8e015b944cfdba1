/* Holding a batch between its work and its end. One pause at a time in a process. */
#ifndef HARNESS_PAUSE_H
#define HARNESS_PAUSE_H

#include "harness/context.h"

/* A batch that has done its work, but does not end until the host lets it. */
struct pause {
    VkFence fence;
};

/* Ends and submits a command buffer, and returns once the batch has reached its pause. Skips the
 * case unless the driver runs commands on the CPU. */
struct pause pause_submit(struct context *ctx, VkCommandBuffer commands);
/* Lets the batch end, and waits for it. */
void pause_finish(struct context *ctx, struct pause pause);

#endif
