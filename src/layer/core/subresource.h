/*
 * Numbers the pieces of an image that have a layout of their own: one level of one layer, and of
 * one group of parts where the parts can differ in layout.
 */
#ifndef LAYER_CORE_SUBRESOURCE_H
#define LAYER_CORE_SUBRESOURCE_H

#include "core/image.h"

uint32_t subresource_count(const struct device *device, const struct image *image);
/* A bit for each part of the format that the subresource has. */
uint32_t subresource_parts(const struct device *device, const struct image *image, uint32_t index);
/* As a barrier must name it. */
VkImageSubresourceRange subresource_range(const struct device *device, const struct image *image,
                                          uint32_t index);

static inline VkImageSubresourceRange range_of_layers(VkImageSubresourceLayers layers)
{
    return (VkImageSubresourceRange){layers.aspectMask, layers.mipLevel, 1, layers.baseArrayLayer,
                                     layers.layerCount};
}

/* Goes through the subresources that a range names. */
struct subresource_walk {
    uint32_t index;
    uint32_t parts; /* Those of its parts that the range names. */

    const struct image *image;
    uint32_t groups, named_parts;
    uint32_t first_level, end_level, first_layer, end_layer;
    uint32_t group, level, layer;
};

struct subresource_walk subresource_walk_begin(const struct device *device,
                                               const struct image *image,
                                               VkImageSubresourceRange range);
bool subresource_walk_next(struct subresource_walk *walk);

/* NOLINTBEGIN(bugprone-macro-parentheses): `walk` is declared here. */
#define SUBRESOURCE_FOR_EACH(walk, device, image, range)                                           \
    for (struct subresource_walk walk = subresource_walk_begin(device, image, range);              \
         subresource_walk_next(&walk);)
/* NOLINTEND(bugprone-macro-parentheses) */

#define PLANE_ASPECTS                                                                              \
    ((VkFlags)VK_IMAGE_ASPECT_PLANE_0_BIT | VK_IMAGE_ASPECT_PLANE_1_BIT |                          \
     VK_IMAGE_ASPECT_PLANE_2_BIT)

/* Vulkan lets only a disjoint image's planes differ in layout, but libplacebo does so with any. */
static inline bool transition_splits_planes(const struct image *image,
                                            VkImageSubresourceRange range)
{
    return (range.aspectMask & PLANE_ASPECTS) && image && !image->obstacle &&
           !image->has_plane_layouts && image_binding_count(image) < image->plane_count;
}

/* For such an image. It changes the numbering, so it needs the follow lock. */
void image_split_plane_layouts(struct image *image);

/* Ignores NULL, and an image with an obstacle. */
void image_set_layouts(const struct device *device, struct image *image,
                       VkImageSubresourceRange range, VkImageLayout layout);

#endif
