#include "harness/format.h"

#include "harness/check.h"

const struct format *format_find(VkFormat vulkan)
{
    for (size_t i = 0; i < FORMAT_COUNT; i++)
        if (formats[i].vulkan == vulkan)
            return &formats[i];
    FAIL("the suite does not know VkFormat %d", vulkan);
}

uint32_t format_plane_count(VkFormat vulkan)
{
    const struct format *format = format_find(vulkan);
    return format->planes[2] ? 3 : format->planes[1] ? 2 : 1;
}

VkImageAspectFlags format_aspects(VkFormat vulkan)
{
    switch (vulkan) {
    case VK_FORMAT_D16_UNORM:
    case VK_FORMAT_X8_D24_UNORM_PACK32:
    case VK_FORMAT_D32_SFLOAT:
        return VK_IMAGE_ASPECT_DEPTH_BIT;
    case VK_FORMAT_S8_UINT:
        return VK_IMAGE_ASPECT_STENCIL_BIT;
    case VK_FORMAT_D24_UNORM_S8_UINT:
    case VK_FORMAT_D32_SFLOAT_S8_UINT:
        return VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT;
    default:
        break;
    }
    const uint32_t planes = format_plane_count(vulkan);
    return planes == 1 ? VK_IMAGE_ASPECT_COLOR_BIT
                       : VK_IMAGE_ASPECT_PLANE_0_BIT * ((1U << planes) - 1);
}

const struct format *format_of_aspect(VkFormat vulkan, VkImageAspectFlags aspect)
{
    const struct format *format = format_find(vulkan);
    for (uint32_t plane = 0; plane < 3 && format->planes[plane]; plane++)
        if (aspect == (VkImageAspectFlags)VK_IMAGE_ASPECT_PLANE_0_BIT << plane)
            return format_find(format->planes[plane]);
    if (aspect == VK_IMAGE_ASPECT_STENCIL_BIT)
        return format_find(VK_FORMAT_S8_UINT);
    if (vulkan == VK_FORMAT_D32_SFLOAT_S8_UINT)
        return format_find(VK_FORMAT_D32_SFLOAT);
    if (vulkan == VK_FORMAT_D24_UNORM_S8_UINT)
        return format_find(VK_FORMAT_X8_D24_UNORM_PACK32);
    return format;
}

size_t format_row_bytes(const struct format *format, size_t width)
{
    return (width + format->block_width - 1) / format->block_width * format->block_bytes;
}

size_t format_row_count(const struct format *format, size_t height)
{
    return (height + format->block_height - 1) / format->block_height;
}
