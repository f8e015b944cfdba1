/* The memory that an image needs: what the driver says, and what the program is told. */
#ifndef LAYER_RESOURCES_IMAGE_REQUIREMENTS_H
#define LAYER_RESOURCES_IMAGE_REQUIREMENTS_H

#include "core/image.h"

VkMemoryRequirements image_driver_requirements(struct device *device, const struct image *image,
                                               uint32_t binding);
/* For a shared image. */
void image_read_layout(struct device *device, const struct image *image,
                       struct driver_layout *layout);

/* The same, from the device's cache if the image was created with no other structures. */
void image_recall_layout(struct device *device, const struct image *image,
                         const VkImageCreateInfo *info, struct driver_layout *layout);

/* From the driver's bindings to the program's. */
void image_fix_requirements(const struct device *device, const struct image *image, bool is_placed,
                            const VkMemoryRequirements *driver, VkMemoryRequirements *program);

#endif
