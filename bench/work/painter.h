/* Draws real frames: a grid of tiles over a target, each from up to two textures. */
#ifndef BENCH_WORK_PAINTER_H
#define BENCH_WORK_PAINTER_H

#include "pipeline.h"

#define TARGET_USAGE (VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT)
#define TEXTURE_USAGE (VK_IMAGE_USAGE_SAMPLED_BIT | USAGE_TRANSFER)

enum paint {
    PAINT_GRADIENT, /* No texture. */
    PAINT_TEXTURED,
    PAINT_P010, /* Luma and chroma. */
};

enum {
    PAINTER_MAX_SETS = 16
};

struct painter {
    struct context *ctx;
    struct image canvas;
    struct pass pass;
    struct pipeline pipeline;
    VkDescriptorSetLayout set_layout;
    VkDescriptorPool pool;
    VkSampler sampler;
    VkCommandBuffer commands;
    VkFence fence;
};

/* It lives until the case ends. */
struct painter *painter_create(struct context *ctx, const struct image *canvas, enum paint paint);
VkDescriptorSet painter_new_set(const struct painter *painter);
/* The view's image must be in the layout for shaders' reads when it is drawn. */
void painter_set_texture(const struct painter *painter, VkDescriptorSet set, uint32_t binding,
                         VkImageView view);
/* Records a pass of `side` by `side` tiles. `sets` has one for each, or is NULL. */
void painter_paint(const struct painter *painter, VkCommandBuffer commands,
                   const VkDescriptorSet *sets, uint32_t side);

/* A frame that is recorded anew: the caller may record uploads between these two. */
VkCommandBuffer painter_begin_frame(const struct painter *painter);
/* Paints, submits and waits. */
void painter_end_frame(const struct painter *painter, const VkDescriptorSet *sets, uint32_t side);

/* Fails unless both last drew the same picture, and it is not blank. */
void check_same_picture(struct painter *one, struct painter *other);

#endif
