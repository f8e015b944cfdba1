/* How the driver lays out one image. */
#ifndef LAYER_BACKING_DRIVER_LAYOUT_H
#define LAYER_BACKING_DRIVER_LAYOUT_H

#include "core/image.h"

struct driver_layout {
    VkMemoryRequirements requirements[MAX_PLANES]; /* One for each of the driver's bindings. */
    /* Of each plane in its binding, for a flat linear image. All 0 for any other image, and where
     * the driver's answer cannot be true. */
    VkDeviceSize offsets[MAX_PLANES], pitches[MAX_PLANES];
};

/* For an image whose format has a twin. */
void driver_layout_read(struct driver_layout *layout, struct device *device,
                        const struct image *image);

#endif
