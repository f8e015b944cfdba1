/* The suite's own facts about formats, so that it does not take an implementation's word. */
#ifndef HARNESS_FORMAT_H
#define HARNESS_FORMAT_H

#include <vkmetal/metal.h>
#include <vkmetal/vulkan.h>

#include "harness/case.h"

struct format {
    const char *name;
    VkFormat vulkan;
    vkmtl_pixel_format metal; /* 0 if there is no twin, or one for each plane. */
    uint8_t block_bytes, block_width, block_height;
    /* Of multi-planar formats: the planes' formats, and the divisors of all but the first. */
    VkFormat planes[3];
    uint8_t chroma_width, chroma_height;
};

enum {
#ifdef VK_VERSION_1_4
    FORMAT_COUNT = 175
#else
    FORMAT_COUNT = 173
#endif
};
extern const struct format formats[FORMAT_COUNT];

/* Fails the case for a format that the table lacks. */
const struct format *format_find(VkFormat vulkan);

uint32_t format_plane_count(VkFormat vulkan);
/* Colour, depth and stencil, or every plane. */
VkImageAspectFlags format_aspects(VkFormat vulkan);
/* The format in which copies see one aspect. */
const struct format *format_of_aspect(VkFormat vulkan, VkImageAspectFlags aspect);

size_t format_row_bytes(const struct format *format, size_t width);
size_t format_row_count(const struct format *format, size_t height);

#endif
