/* The memory that the program is told an image needs. */
#ifndef LAYER_RESOURCES_IMAGE_REQUIREMENTS_H
#define LAYER_RESOURCES_IMAGE_REQUIREMENTS_H

#include "core/image.h"

/* Those of a shared image, from the driver's image as it is now. */
void image_fill_requirements(struct device *device, struct image *image);

#endif
