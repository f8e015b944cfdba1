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

/* Of the latest flat linear images. A player creates the same two or three every frame. */
struct layout_cache {
    pthread_mutex_t lock;
    struct layout_entry {
        struct layout_key {
            VkFormat format;
            VkImageUsageFlags usage;
            VkImageCreateFlags flags;
            VkExternalMemoryHandleTypeFlags handle_types;
            uint32_t width, height;
        } key;
        struct driver_layout layout;
    } entries[8];
    uint32_t fills;
};

/* For an image whose format has a twin. */
void driver_layout_read(struct driver_layout *layout, struct device *device,
                        const struct image *image);

#endif
