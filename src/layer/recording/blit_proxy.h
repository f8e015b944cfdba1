/*
 * An image that the layer made linear may have lost the right to be blitted or resolved. Such a
 * command then works on an optimal proxy, with copies around it.
 */
#ifndef LAYER_RECORDING_BLIT_PROXY_H
#define LAYER_RECORDING_BLIT_PROXY_H

#include "core/image.h"
#include "util/array.h"

struct proxy_image {
    VkImage original, image;
    VkDeviceMemory memory;
};

/* A command buffer's. They last until it is recorded again. */
struct proxy_images {
    ARRAY(struct proxy_image) all;
};

void proxy_images_clear(struct proxy_images *proxy_images, struct device *device);

/* One side of a command. */
struct blit_proxy {
    VkImage original;
    VkImageLayout original_layout;
    /* What the command is to use. */
    VkImage image;
    VkImageLayout layout;
};

/* Prepares a proxy if the image needs one, with the image's texels if it is to be read. */
VkResult blit_proxy_begin(struct blit_proxy *blit_proxy, struct device *device,
                          struct proxy_images *proxy_images, VkCommandBuffer commands,
                          VkImage handle, VkImageLayout layout, bool is_read);
/* Copies one written box back. */
void blit_proxy_return(const struct blit_proxy *blit_proxy, struct device *device,
                       VkCommandBuffer commands, VkOffset3D offset, VkExtent3D extent);

#endif
