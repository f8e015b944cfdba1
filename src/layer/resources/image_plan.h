/* The first two steps of an image's creation: describing it, and choosing how to make it. */
#ifndef LAYER_RESOURCES_IMAGE_PLAN_H
#define LAYER_RESOURCES_IMAGE_PLAN_H

#include "backing/backings.h"
#include "backing/shared_image.h"
#include "checks/creation.h"

/* Fills in what the program asked for, and any obstacle. */
void image_describe(struct image *image, struct device *device, const VkImageCreateInfo *info);

/* It must not move once made. */
struct image_plan {
    struct creation creation;
    VkImageCreateInfo asked; /* With neither Metal structures nor handle types in its chain. */
    bool is_shared;
    enum placement placement;
    enum storage_kind storage_kind;
};

/* Describes the image, and decides whether it is shared from the start. If not, it also has its
 * form. Finish the plan's `creation` even when this fails. */
VkResult image_plan_init(struct image_plan *plan, struct image *image, const struct call *call,
                         const VkImageCreateInfo *info);
/* What the layer makes for an image that has no IOSurface. */
enum storage_kind image_texture_kind(const struct device *device, const struct image *image);

/* What keeps every image of this kind from having a texture. `cache` may be NULL. */
enum image_obstacle kind_obstacle(const struct driver *driver, struct support_cache *cache,
                                  struct image_kind kind);
/* Metal's limits on a texture of this type. */
VkImageFormatProperties texture_limits(VkImageType type);

#endif
