/*
 * An image that the layer made linear may have lost the right to be blitted or resolved. Such a
 * command then works on an optimal stand-in, with copies around it.
 */
#ifndef LAYER_IMAGES_DETOUR_H
#define LAYER_IMAGES_DETOUR_H

#include "images/image.h"
#include "util/array.h"

struct stand_in {
    VkImage original, image;
    VkDeviceMemory memory;
};

/* A command buffer's. They last until it is recorded again. */
struct stand_ins {
    ARRAY(struct stand_in) all;
};

void stand_ins_clear(struct stand_ins *stand_ins, struct device *device);

/* One side of a command. */
struct detour {
    VkImage original;
    VkImageLayout original_layout;
    /* What the command is to use. */
    VkImage image;
    VkImageLayout layout;
};

/* Prepares a stand-in if the image needs one, with the image's texels if it is to be read. */
VkResult detour_begin(struct detour *detour, struct device *device, struct stand_ins *stand_ins,
                      VkCommandBuffer commands, VkImage handle, VkImageLayout layout, bool is_read);
/* Copies one written box back. */
void detour_return(const struct detour *detour, struct device *device, VkCommandBuffer commands,
                   VkOffset3D offset, VkExtent3D extent);

#endif
