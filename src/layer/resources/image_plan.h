/* Turning a program's image creation into the driver's. */
#ifndef LAYER_RESOURCES_IMAGE_PLAN_H
#define LAYER_RESOURCES_IMAGE_PLAN_H

#include "checks/creation.h"
#include "core/image.h"

/* It must not move once made. */
struct image_plan {
    struct creation creation;
    VkExternalMemoryImageCreateInfo external;
    VkImageCreateInfo info;
    struct image_kind asked;
    VkExternalMemoryHandleTypeFlags asked_types;

    const struct format *format; /* NULL unless the image gets a texture. */
    bool is_placed;              /* Its bytes have to be in the memory that the program binds. */
    bool wants_surface;
    bool adds_transfers;
    const char *why_not_linear;
};

/* Also fills `image`, but for its sharing. Finish the plan's `creation` even when this fails. */
VkResult image_plan_init(struct image_plan *plan, struct image *image, const struct call *call,
                         const VkImageCreateInfo *info);
/* Goes back to the tiling that the program asked for. */
void image_plan_keep_tiling(struct image_plan *plan, struct image *image, struct device *device);

/* Why no image of this kind can have a texture, or NULL. */
const char *texture_obstacle(const struct driver *driver, struct support_cache *cache,
                             struct image_kind kind);
/* Metal's limits on a texture of this type. */
VkImageFormatProperties texture_limits(VkImageType type);

#endif
