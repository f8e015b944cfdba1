/* The memory that an image needs: what the driver says, and what the program is told. */
#ifndef LAYER_IMAGES_REQUIREMENTS_H
#define LAYER_IMAGES_REQUIREMENTS_H

#include "images/image.h"

struct driver_layout {
    VkMemoryRequirements requirements[MAX_PLANES]; /* One for each of the driver's bindings. */
    /* Of each plane in its binding. Only for a linear image that is flat. */
    VkDeviceSize offsets[MAX_PLANES], pitches[MAX_PLANES];
};

VkMemoryRequirements image_driver_requirements(struct device *device, const struct image *image,
                                               uint32_t binding);
/* For a shared image. */
void image_read_layout(struct device *device, const struct image *image,
                       struct driver_layout *layout);

/* From the driver's bindings to the program's. */
void image_fix_requirements(const struct device *device, const struct image *image, bool is_placed,
                            const VkMemoryRequirements *driver, VkMemoryRequirements *program);

#endif
