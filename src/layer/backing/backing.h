/* Giving a shared image's driver side its memory, which decides between alias and mirror. */
#ifndef LAYER_BACKING_BACKING_H
#define LAYER_BACKING_BACKING_H

#include "resources/image_requirements.h"

/* Why the driver's image cannot be put on the storage's own bytes, or NULL. */
const char *image_alias_obstacle(const struct device *device, const struct image *image,
                                 const struct driver_layout *layout);
/* The bytes of the storage that one of the driver's bindings may cover. */
size_t image_binding_room(const struct image *image, const struct driver_layout *layout,
                          uint32_t binding);

/* Binds the image to its storage, or given a reason not to, to memory of its own. */
VkResult image_settle(const struct call *call, struct image *image,
                      const struct driver_layout *layout, const char *why_not_alias);

VkResult image_start_mirror(struct device *device, struct image *image);

struct target {
    VkDeviceMemory memory;
    VkDeviceSize offset;
};

/* The last step, as a binding cannot be undone. NULL `targets` means that the image is bound.
 * Given a failed `result`, or on failing, it undoes the steps before. */
VkResult image_conclude(const struct call *call, struct image *image, const struct target *targets,
                        const char *why_not_alias, VkResult result);

/* Once the driver's image is destroyed, or was never bound. */
void image_free_own_memory(struct device *device, struct image *image);
void image_unsettle(struct device *device, struct image *image);

#endif
