/*
 * Twins are images that alias one another in memory. A copied texture learns only of commands on
 * shared images, so every twin of an exported copy is shared too, declared or not.
 */
#ifndef LAYER_RESOURCES_IMAGE_TWINS_H
#define LAYER_RESOURCES_IMAGE_TWINS_H

#include "backing/shared_image.h"

/* At the image's first export. */
VkResult image_share_twins(const struct call *call, const struct image *image);
/* Once the driver has bound an ordinary image, which may be NULL. */
VkResult image_join_twins(const struct call *call, struct image *image);

#endif
