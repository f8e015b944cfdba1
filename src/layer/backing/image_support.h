/* What the driver says it can do with a kind of image. */
#ifndef LAYER_BACKING_IMAGE_SUPPORT_H
#define LAYER_BACKING_IMAGE_SUPPORT_H

#include "core/image.h"

struct image_support {
    bool exists;
    VkExternalMemoryHandleTypeFlags handle_types; /* Of host memory and the driver's heap. */
    VkImageFormatProperties limits;
    VkFormatProperties features;
};

/* Players create the same kind of image every frame. An entry is filled once, and read unlocked. */
struct support_cache {
    struct support_entry {
        atomic_uint state;
        struct image_kind kind;
        struct image_support support;
    } entries[128];
};

/* `cache` may be NULL. */
struct image_support image_support_of(const struct driver *driver, struct support_cache *cache,
                                      struct image_kind kind);

bool image_fits(const struct image *image, const VkImageFormatProperties *limits);

struct linear_twin {
    struct image_kind kind;
    VkImageFormatProperties limits;
    VkFormatFeatureFlags lost_features; /* Of blits and resolves, which a proxy makes up for. */
};

/* Finds a linear image in host memory that can stand in for an optimal one of one level
 * and layer. */
bool find_linear_twin(const struct driver *driver, struct support_cache *cache,
                      struct image_kind optimal, bool planes_apart, struct linear_twin *twin);

#endif
