/* Enough of a renderer to record valid draws. The context owns it all. */
#ifndef BENCH_WORK_SCENE_H
#define BENCH_WORK_SCENE_H

#include "pipeline.h"

enum {
    SCENE_MATERIALS = 16,
    SCENE_SIDE = 64,
};

/* Its set has a sampled image at binding 0 and a storage buffer at binding 1. */
struct material {
    struct image image;
    VkDescriptorImageInfo texture;
    VkDescriptorSet set;
};

struct scene {
    struct pass pass;
    struct pipeline pipeline;
    VkDescriptorBufferInfo constants;
    struct material materials[SCENE_MATERIALS];
};

void scene_init(struct scene *scene, struct context *ctx);
void scene_update_descriptors(const struct scene *scene, const struct context *ctx);

VkDescriptorSetLayout material_layout_create(struct context *ctx);
VkDescriptorPool material_pool_create(struct context *ctx, uint32_t sets);

#endif
