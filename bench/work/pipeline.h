/* A render pass on one colour target, and pipelines for it. The context owns it all. */
#ifndef BENCH_WORK_PIPELINE_H
#define BENCH_WORK_PIPELINE_H

#include "harness/harness.h"

#define CREATE(ctx, function, info, handle)                                                        \
    (CHECK_VK(function((ctx)->device, (info), NULL, &(handle))), OWN((ctx), handle))

/* It discards what the target held, and leaves it in the general layout. */
struct pass {
    VkRenderPass handle;
    VkFramebuffer framebuffer;
    VkExtent2D extent;
};

struct pipeline {
    VkPipeline handle;
    VkPipelineLayout layout;
};

struct code {
    const uint32_t *words;
    size_t size;
};

struct pass pass_create(struct context *ctx, const struct image *canvas);
void pass_begin(const struct pass *pass, VkCommandBuffer commands, const struct pipeline *pipeline);

/* Three vertices cover a dynamic viewport. Without fragment code nothing is rasterized. */
struct pipeline pipeline_create(struct context *ctx, const struct pass *pass,
                                VkDescriptorSetLayout set_layout, struct code fragment);

VkDescriptorSet set_allocate(const struct context *ctx, VkDescriptorPool pool,
                             VkDescriptorSetLayout layout);

#endif
