/* Vulkan 1.4's copies and transitions on the host. Pixels are tightly packed. */
#ifndef HARNESS_HOST_COPY_H
#define HARNESS_HOST_COPY_H

#include "harness/image.h"

#ifdef VK_VERSION_1_4
void host_transition(struct context *ctx, struct image *image, VkImageLayout layout);
void host_write(struct context *ctx, const struct image *image, VkBufferImageCopy where,
                struct bytes pixels);
struct bytes host_read(struct context *ctx, const struct image *image, struct subresource at);
void host_copy(struct context *ctx, const struct image *from, const struct image *to,
               struct subresource at);
#endif

#endif
