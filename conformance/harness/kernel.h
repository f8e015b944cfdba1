/* One dispatch of a compute shader. */
#ifndef HARNESS_KERNEL_H
#define HARNESS_KERNEL_H

#include "harness/context.h"

struct kernel {
    const uint32_t *code;
    size_t code_size;
    VkDescriptorSetLayout set_layout; /* With `set`, or both null. */
    VkDescriptorSet set;
    VkDeviceAddress address; /* The push constant. */
};

/* Records it between full barriers. The context owns the pipeline. */
void kernel_record(struct context *ctx, VkCommandBuffer commands, const struct kernel *kernel,
                   uint32_t groups);

#endif
