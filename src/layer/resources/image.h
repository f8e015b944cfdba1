/* Making the record of an image. */
#ifndef LAYER_RESOURCES_IMAGE_H
#define LAYER_RESOURCES_IMAGE_H

#include "core/image.h"

/* With room for the layouts of such an image, or NULL. */
struct image *image_new(struct device *device, const VkImageCreateInfo *info,
                        const VkAllocationCallbacks *callbacks);
/* Once it is described. */
void image_start_layouts(struct device *device, struct image *image);

#endif
