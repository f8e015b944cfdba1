/* What the driver says it can do with a kind of image. */
#ifndef LAYER_BACKING_IMAGE_SUPPORT_H
#define LAYER_BACKING_IMAGE_SUPPORT_H

#include <stdatomic.h>
#include <stdbool.h>

#include "util/vulkan.h"

struct driver;

struct image_kind {
    VkFormat format;
    VkImageType type;
    VkImageTiling tiling;
    VkImageUsageFlags usage;
    VkImageCreateFlags flags;
};

struct image_support {
    bool exists;
    bool takes_host_memory;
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

/* The kind with the transfers that the mirror path and detours need. */
struct image_kind image_kind_with_transfers(struct image_kind kind);

struct linear_twin {
    struct image_kind kind;
    VkExtent3D max_extent;
    bool needs_blit_proxy; /* It cannot be blitted or resolved as the optimal image could. */
};

/* Finds a linear image in host memory that can stand in for an optimal one of one level
 * and layer. */
bool find_linear_twin(const struct driver *driver, struct support_cache *cache,
                      struct image_kind optimal, bool planes_apart, struct linear_twin *twin);

#endif
