/*
 * A subresource is the smallest piece of a shared image with a layout of its own: one level of one
 * layer, and of one part where the parts can differ in layout.
 */
#ifndef LAYER_CORE_SUBRESOURCE_H
#define LAYER_CORE_SUBRESOURCE_H

#include "core/image.h"

static inline uint32_t subresource_groups(const struct device *device, const struct image *image)
{
    if (image->sharing->format->kind == FORMAT_DEPTH_STENCIL)
        return device->has_separate_depth_stencil_layouts ? 2 : 1;
    return image_binding_count(image);
}

static inline uint32_t subresource_count(const struct device *device, const struct image *image)
{
    return subresource_groups(device, image) * image->levels * image->layers;
}

static inline uint32_t subresource_index(const struct image *image, uint32_t group, uint32_t level,
                                         uint32_t layer)
{
    return (group * image->levels + level) * image->layers + layer;
}

/* A bit for each part in a group. */
static inline uint32_t subresource_parts(const struct device *device, const struct image *image,
                                         uint32_t group)
{
    return subresource_groups(device, image) > 1
               ? 1U << group
               : (1U << format_part_count(image->sharing->format)) - 1;
}

/* A bit for each part that `aspects` names. Colour names every plane. */
static inline uint32_t parts_of_aspects(const struct format *format, VkImageAspectFlags aspects)
{
    uint32_t parts = 0;
    for (uint32_t i = 0; i < format_part_count(format); i++) {
        if (aspects & (format_part(format, i).aspect |
                       (format->kind == FORMAT_PLANAR ? VK_IMAGE_ASPECT_COLOR_BIT : 0)))
            parts |= 1U << i;
    }
    return parts;
}

/* As a barrier must name a subresource. */
static inline VkImageSubresourceRange subresource_range(const struct device *device,
                                                        const struct image *image, uint32_t index)
{
    const struct format *format = image->sharing->format;
    const uint32_t group = index / image->layers / image->levels;
    VkImageAspectFlags aspects = format_part(format, group).aspect;
    if (subresource_groups(device, image) == 1 && format_part_count(format) > 1)
        aspects = format->kind == FORMAT_PLANAR
                      ? VK_IMAGE_ASPECT_COLOR_BIT
                      : VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    return (VkImageSubresourceRange){aspects, index / image->layers % image->levels, 1,
                                     index % image->layers, 1};
}

#endif
