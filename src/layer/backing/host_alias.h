/* Images and the memory that the program gives them. */
#ifndef LAYER_BACKING_HOST_ALIAS_H
#define LAYER_BACKING_HOST_ALIAS_H

#include "core/image.h"
#include "core/memory.h"

/* For a shared image. It lives in the memory if it has none yet; else only shows in its mapping. */
VkResult image_bind(const struct call *call, struct image *image, uint32_t index,
                    struct memory *memory, VkDeviceSize offset);
void image_release_bindings(struct device *device, struct image *image);
/* What the driver is to bind for the program's `memory` and `offset`. `image` may be NULL. */
VkResult image_translate_binding(struct device *device, struct image *image, uint32_t binding,
                                 VkDeviceMemory *memory, VkDeviceSize *offset);

/* Gives an ordinary, bound image a texture, because a view of it is declared for export. */
VkResult image_share_late(const struct call *call, struct image *image);

/* Makes dedicated memory the very bytes of a linear image's storage, when they fit. */
bool image_lend_bytes(struct device *device, struct image *image, struct memory *memory);
/* Binds the image to memory that exports a texture, and gives the memory that texture. */
VkResult image_give_texture_memory(const struct call *call, struct image *image,
                                   struct memory *memory);

#endif
