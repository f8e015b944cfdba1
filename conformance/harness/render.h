/* The least render pass that writes: it clears an area of the first level and layer. */
#ifndef HARNESS_RENDER_H
#define HARNESS_RENDER_H

#include "harness/image.h"

/* The pass itself takes the image from its layout to the general one. */
struct render {
    uint32_t texel; /* The bytes that each texel gets. The image is RGBA8 or BGRA8. */
    VkRect2D area;  /* Default: everything. */
    bool second_form;
    bool imageless;
};

void render_record(struct context *ctx, VkCommandBuffer commands, struct image *image,
                   struct render render);
/* The same in a batch of its own, which it waits for. */
void render_run(struct context *ctx, struct image *image, struct render render);
/* What the pass makes of packed pixels. */
struct bytes render_over(const struct image *image, struct bytes before, struct render render);

#endif
