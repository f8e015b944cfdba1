/* Runs a fragment shader over a whole image. This is plain Vulkan: nothing here knows of Metal. */
#ifndef EXAMPLE_PASS_H
#define EXAMPLE_PASS_H

#include "image.h"

#define PASS_MAX_INPUTS 2

struct shader {
    const uint32_t *code;
    size_t size;
    uint32_t input_count; /* images that it samples */
};

struct pass {
    VkDevice device;
    struct image target;
    VkRenderPass render_pass;
    VkFramebuffer framebuffer;
    VkSampler sampler;
    VkDescriptorSetLayout set_layout;
    VkDescriptorPool set_pool;
    VkDescriptorSet set;
    VkPipelineLayout layout;
    VkPipeline pipeline;
};

/* The shader finds its inputs at bindings 0 and 1, and the frame's number in a push constant. */
void pass_init(struct pass *pass, const struct gpu *gpu, struct shader fragment,
               struct image target, VkFormat format);
void pass_finish(struct pass *pass);

/* Only while the pass is not in use. */
void pass_set_input(const struct pass *pass, uint32_t binding, struct image input);
/* Leaves the target in the general layout. */
void pass_record(const struct pass *pass, VkCommandBuffer commands, uint32_t frame);

#endif
