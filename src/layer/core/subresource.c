#include "core/subresource.h"

static uint32_t group_count(const struct device *device, const struct image *image)
{
    if (image->format->kind == FORMAT_DEPTH_STENCIL)
        return device->enabled.separate_depth_stencil_layouts ? 2 : 1;
    return image->has_plane_layouts ? image->plane_count : image_binding_count(image);
}

static uint32_t parts_of_group(const struct image *image, uint32_t groups, uint32_t group)
{
    return groups > 1 ? 1U << group : (1U << format_part_count(image->format)) - 1;
}

uint32_t subresource_count(const struct device *device, const struct image *image)
{
    return group_count(device, image) * image->levels * image->layers;
}

uint32_t subresource_parts(const struct device *device, const struct image *image, uint32_t index)
{
    return parts_of_group(image, group_count(device, image), index / image->layers / image->levels);
}

VkImageSubresourceRange subresource_range(const struct device *device, const struct image *image,
                                          uint32_t index)
{
    const struct format *format = image->format;
    VkImageAspectFlags aspects = format_part(format, index / image->layers / image->levels).aspect;
    if (group_count(device, image) == 1 && format_part_count(format) > 1)
        aspects = format->kind == FORMAT_PLANAR
                      ? VK_IMAGE_ASPECT_COLOR_BIT
                      : VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    /* To some drivers a layer of a 3D image means one slice. */
    const uint32_t layers = image->kind.type == VK_IMAGE_TYPE_3D ? VK_REMAINING_ARRAY_LAYERS : 1;
    return (VkImageSubresourceRange){aspects, index / image->layers % image->levels, 1,
                                     index % image->layers, layers};
}

/* Colour names every plane. */
static uint32_t parts_of_aspects(const struct format *format, VkImageAspectFlags aspects)
{
    uint32_t parts = 0;
    for (uint32_t i = 0; i < format_part_count(format); i++) {
        if (aspects & (format_part(format, i).aspect |
                       (format->kind == FORMAT_PLANAR ? VK_IMAGE_ASPECT_COLOR_BIT : 0)))
            parts |= 1U << i;
    }
    return parts;
}

static uint32_t end_of(uint32_t first, uint32_t count, uint32_t limit)
{
    return first < limit && count < limit - first ? first + count : limit;
}

struct subresource_walk subresource_walk_begin(const struct device *device,
                                               const struct image *image,
                                               VkImageSubresourceRange range)
{
    if (image->kind.type == VK_IMAGE_TYPE_3D)
        range.baseArrayLayer = 0;
    struct subresource_walk walk = {
        .image = image,
        .groups = group_count(device, image),
        .named_parts = parts_of_aspects(image->format, range.aspectMask),
        .first_level = range.baseMipLevel,
        .end_level = end_of(range.baseMipLevel, range.levelCount, image->levels),
        .first_layer = range.baseArrayLayer,
        .end_layer = end_of(range.baseArrayLayer, range.layerCount, image->layers),
        .level = range.baseMipLevel,
        .layer = range.baseArrayLayer,
    };
    if (walk.first_level >= walk.end_level || walk.first_layer >= walk.end_layer)
        walk.group = walk.groups;
    return walk;
}

bool subresource_walk_next(struct subresource_walk *walk)
{
    const struct image *image = walk->image;
    for (; walk->group < walk->groups; walk->group++, walk->level = walk->first_level) {
        walk->parts = parts_of_group(image, walk->groups, walk->group) & walk->named_parts;
        if (!walk->parts || walk->level == walk->end_level)
            continue;
        walk->index = (walk->group * image->levels + walk->level) * image->layers + walk->layer;
        if (++walk->layer == walk->end_layer) {
            walk->layer = walk->first_layer;
            walk->level++;
        }
        return true;
    }
    return false;
}

void image_set_layouts(const struct device *device, struct image *image,
                       VkImageSubresourceRange range, VkImageLayout layout)
{
    if (!image || image->obstacle)
        return;
    SUBRESOURCE_FOR_EACH (walk, device, image, range)
        image_layouts(image)[walk.index] = layout;
}

void image_split_plane_layouts(struct image *image)
{
    if (image->has_plane_layouts)
        return;
    const uint32_t each = image->levels * image->layers;
    for (uint32_t i = each; i < each * image->plane_count; i++)
        image_layouts(image)[i] = image_layouts(image)[i - each];
    image->has_plane_layouts = true;
}
