/* Giving a shared image's driver side its memory, which decides between alias and mirror. */
#ifndef LAYER_IMAGES_SETTLE_H
#define LAYER_IMAGES_SETTLE_H

#include "images/requirements.h"
#include "memory/memory.h"

/* Why the driver's image cannot be put on the storage's own bytes, or NULL. */
const char *image_alias_obstacle(const struct device *device, const struct image *image,
                                 const struct driver_layout *layout);
/* Binds the image to its storage, or given a reason not to, to memory of its own. */
VkResult image_settle(const struct call *call, struct image *image,
                      const struct driver_layout *layout, const char *why_not_alias);
/* Takes the program's memory: as the image's own if it has none yet, else for its mapping. */
VkResult image_bind(const struct call *call, struct image *image, uint32_t binding,
                    struct memory *memory, VkDeviceSize offset);

/* Makes dedicated memory the very bytes of a linear image's storage, when they fit. */
bool image_lend_bytes(struct device *device, struct image *image, struct memory *memory);
/* Binds the image to memory that exports a texture, and gives the memory that texture. */
VkResult image_give_texture_memory(const struct call *call, struct image *image,
                                   struct memory *memory);

/* What the driver is to bind for the program's `memory` and `offset`. */
VkResult image_translate_binding(struct device *device, struct image *image, uint32_t binding,
                                 VkDeviceMemory *memory, VkDeviceSize *offset);

/* Each undoes one thing, once the driver's image is destroyed or was never bound. */
void image_release_bindings(struct device *device, struct image *image);
void image_free_own_memory(struct device *device, struct image *image);
void image_unsettle(struct device *device, struct image *image);

#endif
