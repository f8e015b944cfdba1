/* Vulkan images and their pixels, which are always tightly packed. */
#ifndef HARNESS_IMAGE_H
#define HARNESS_IMAGE_H

#include "harness/check.h"
#include "harness/context.h"

#define USAGE_TRANSFER (VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT)

enum image_binding {
    BIND_OWN_MEMORY,
    BIND_DEDICATED,
    BIND_NOTHING,
};

/* Zero is the default everywhere: a 64 x 48 optimal 2D RGBA8 image for transfers. */
struct image_options {
    VkFormat format;
    uint32_t width, height;
    uint32_t depth; /* Above 0, the image is 3D. */
    bool one_dimensional;
    uint32_t levels, layers;
    VkSampleCountFlagBits samples;
    VkImageTiling tiling;
    VkImageUsageFlags usage;
    VkImageCreateFlags flags;
    VkImageLayout initial_layout;
    const void *next;
    enum image_binding binding;
    const void *memory_next;
};

struct image {
    VkImage handle;
    VkDeviceMemory memory[3]; /* One for each plane of a disjoint image, else only the first. */
    VkImageCreateInfo info;
    VkImageLayout layout; /* Of the whole image, as last recorded. */
};

/* One level of one layer. Aspect 0 stands for the format's first. */
struct subresource {
    VkImageAspectFlags aspect;
    uint32_t level, layer;
};
#define FIRST ((struct subresource){0})

VkImageCreateInfo image_info(const struct image_options *options);
bool image_supported(const struct context *ctx, const struct image_options *options);
/* What the capability query says of one handle type: all zero if it says no. */
VkExternalMemoryProperties image_external_support(const struct context *ctx,
                                                  const struct image_options *options,
                                                  VkExternalMemoryHandleTypeFlagBits type);

/* Skips the case if the driver has no such image. */
#define IMAGE(ctx, ...) image_create((ctx), &(const struct image_options){__VA_ARGS__})
struct image image_create(struct context *ctx, const struct image_options *options);
/* Only calls vkCreateImage. The context owns the image if that succeeds. */
VkResult image_try_create(struct context *ctx, const struct image_options *options,
                          struct image *image);
/* Allocates memory for an unbound image and binds it. */
void image_bind(struct context *ctx, struct image *image, enum image_binding binding,
                const void *memory_next);
VkMemoryRequirements image_requirements(const struct context *ctx, const struct image *image);
void image_destroy(struct context *ctx, const struct image *image);

/* Describes a view of the whole image, for the caller to adjust. */
VkImageViewCreateInfo view_info(const struct image *image, const void *next);
VkImageView view_create_from(struct context *ctx, const VkImageViewCreateInfo *info);
VkImageView view_create(struct context *ctx, const struct image *image, const void *next);

VkImageSubresourceRange image_range(const struct image *image);
/* A copy between a whole subresource and the start of a buffer. */
VkBufferImageCopy image_region(const struct image *image, struct subresource subresource);
size_t image_size(const struct image *image, struct subresource subresource);
/* Noise that fills a subresource and is valid for its format. */
struct bytes image_pattern(const struct image *image, struct subresource subresource,
                           uint32_t seed);

/* Records a full barrier that takes the whole image to `layout`. */
void image_transition(VkCommandBuffer commands, struct image *image, VkImageLayout layout);
/* The same in a batch of its own, which it waits for. */
void image_set_layout(struct context *ctx, struct image *image, VkImageLayout layout);
/* Records a clear of an 8-bit, four-channel image to the bytes of a little-endian word. */
void image_clear(VkCommandBuffer commands, struct image *image, uint32_t texel);
VkClearColorValue clear_color(uint32_t texel);

/* Move pixels with the queue, and wait for it. The layout stays general, or is left as the copy
 * used it. */
void image_write(struct context *ctx, struct image *image, struct subresource subresource,
                 struct bytes pixels);
struct bytes image_read(struct context *ctx, struct image *image, struct subresource subresource);

#endif
