/* 2D Vulkan images that share their pixels with Metal. */
#ifndef EXAMPLE_IMAGE_H
#define EXAMPLE_IMAGE_H

#include "gpu.h"

struct image {
    VkImage handle;
    VkImageView view;
    VkDeviceMemory memory; /* null when imported */
    VkExtent2D extent;
};

/* An image in Vulkan's memory, declared for export as a texture or as an IOSurface. */
struct image image_create(const struct gpu *gpu, VkFormat format, VkExtent2D extent,
                          VkImageUsageFlags usage, VkExportMetalObjectTypeFlagBitsEXT export_as);
/* An image to sample from, on a texture's pixels. It retains the texture. */
struct image image_import(const struct gpu *gpu, VkFormat format, vkmtl_texture *texture);
void image_destroy(const struct gpu *gpu, struct image image);

/* These are borrowed: retain one to keep it beyond the image. */
vkmtl_texture *image_export_texture(const struct gpu *gpu, struct image image);
vkmtl_iosurface *image_export_iosurface(const struct gpu *gpu, struct image image);

/* Records a new image's change to the general layout, for a fragment shader to read. */
void image_prepare_for_sampling(VkCommandBuffer commands, struct image image);

#endif
