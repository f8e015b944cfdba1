/* Binding the program's memory to a shared image. */
#ifndef LAYER_RESOURCES_IMAGE_BIND_H
#define LAYER_RESOURCES_IMAGE_BIND_H

#include "checks/report.h"
#include "core/image.h"

VkResult image_bind(const struct call *call, struct image *image, uint32_t index,
                    struct memory_place place);
/* For a linear image that has its backing elsewhere than in the program's memory. Others are
 * ignored. */
VkResult image_show_in_mapping(struct device *device, struct image *image);

#endif
