#include "core/image.h"

#include "util/numbers.h"

const char *image_obstacle_text(enum image_obstacle obstacle)
{
    static const char *const texts[] = {
        [OBSTACLE_FORMAT] = "its format has no twin on this Metal device",
        [OBSTACLE_SPARSE] = "it is sparse or protected",
        [OBSTACLE_TILING] = "its tiling is neither optimal nor linear",
        [OBSTACLE_DEPTH_VOLUME] = "Metal has no 3D texture of depth or stencil",
        [OBSTACLE_NO_TRANSFERS] = "the driver cannot copy to and from such an image",
        [OBSTACLE_UNDECLARED_TRANSFERS] =
            "it is transient or external, and lacks transfer usage; declare the image for "
            "MTLTexture export too, or turn on the share_all setting",
        [OBSTACLE_SWAPCHAIN_ALIAS] = "it aliases a swapchain's image; use that image",
        [OBSTACLE_MULTISAMPLED] = "it is multisampled and not on the driver's own heap, and Vulkan "
                                  "cannot copy samples to a buffer",
        [OBSTACLE_EMPTY] = "it has a size or count of 0",
        [OBSTACLE_TOO_LARGE] = "it is above Metal's limits of 16384 texels a side (2048 in 3D), 15 "
                               "levels and 2048 layers",
    };
    return texts[obstacle];
}

VkExtent3D image_part_extent(const struct image *image, const struct part *part, uint32_t level)
{
    return (VkExtent3D){
        MAX((uint32_t)divide_up(image->extent.width, part->width_divisor) >> level, 1),
        MAX((uint32_t)divide_up(image->extent.height, part->height_divisor) >> level, 1),
        MAX(image->extent.depth >> level, 1),
    };
}

VkExtent3D image_plane_extent(const struct image *image, uint32_t plane)
{
    if (plane == 0)
        return image->extent;
    const struct part part = format_part(image->format, plane);
    return image_part_extent(image, &part, 0);
}

static VkExtent2D block_of(const struct image *image)
{
    const struct format *format = image ? image->format : NULL;
    return format && format->kind != FORMAT_PLANAR
               ? (VkExtent2D){format->block_width, format->block_height}
               : (VkExtent2D){1, 1};
}

VkExtent3D image_copy_extent(const struct image *from, const struct image *to, VkExtent3D extent)
{
    const VkExtent2D source = block_of(from), target = block_of(to);
    extent.width = (uint32_t)divide_up(extent.width, source.width) * target.width;
    extent.height = (uint32_t)divide_up(extent.height, source.height) * target.height;
    return extent;
}
