/* Vulkan's formats and their Metal twins. */
#ifndef LAYER_CORE_FORMAT_H
#define LAYER_CORE_FORMAT_H

#include <vkmetal/metal.h>

#include "util/vulkan.h"

enum {
    MAX_PLANES = 3
};

enum format_kind {
    FORMAT_COLOR,
    FORMAT_PACKED_422,
    FORMAT_COMPRESSED,
    FORMAT_DEPTH,
    FORMAT_STENCIL,
    FORMAT_DEPTH_STENCIL,
    FORMAT_PLANAR,
};

struct format {
    VkFormat vulkan;
    vkmtl_pixel_format metal; /* Invalid for a planar format. */
    enum format_kind kind;
    uint8_t block_bytes; /* Of the depth alone, for depth with stencil. */
    /* For a planar format, the luma texels that share one chroma texel. */
    uint8_t block_width, block_height;
    uint8_t plane_count;
    uint32_t fourcc; /* IOSurface's name for it, or 0. */
    /* Where Metal has the same bits in another order of channels. */
    const vkmtl_swizzle_channels *swizzle;
    VkFormat luma, chroma;
};

/* NULL for a format without a twin. */
const struct format *format_lookup(VkFormat vulkan);
/* NULL also when this Metal device lacks the twin. */
const struct format *format_find(vkmtl_device *metal, VkFormat vulkan);
const struct format *format_of_metal(vkmtl_pixel_format metal);

uint32_t format_plane_count(VkFormat vulkan);
/* The format of one plane's texture. */
const struct format *format_of_plane(const struct format *format, uint32_t plane);

/* What a copy moves at a time: a plane, or the depth or stencil of a texture that has both. */
struct part {
    VkImageAspectFlagBits aspect;
    uint32_t plane;
    uint32_t block_bytes, block_width, block_height;
    uint32_t width_divisor, height_divisor;
    vkmtl_blit_option blit_option;
};

uint32_t format_part_count(const struct format *format);
struct part format_part(const struct format *format, uint32_t index);

static inline bool format_has_depth_or_stencil(const struct format *format)
{
    return format->kind >= FORMAT_DEPTH && format->kind <= FORMAT_DEPTH_STENCIL;
}

vkmtl_texture_usage_flags format_texture_usage(const struct format *format, VkImageUsageFlags usage,
                                               VkImageCreateFlags flags);

#endif
