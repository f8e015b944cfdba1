/* Putting an image on Metal objects that the program brings. */
#ifndef LAYER_RESOURCES_IMAGE_IMPORT_H
#define LAYER_RESOURCES_IMAGE_IMPORT_H

#include "checks/creation.h"
#include "core/image.h"
#include "core/memory.h"

/* Takes the textures or the surface in the creation's chain, if it has any. */
VkResult image_adopt(const struct call *call, struct image *image, const struct creation *creation);

/* Why the image cannot be dedicated to an import of this type, or NULL. */
const char *image_import_obstacle(const struct image *image,
                                  VkExternalMemoryHandleTypeFlagBits type);
/* Reports a texture that cannot be the image's memory. */
bool image_check_texture_memory(const struct call *call, const struct image *image,
                                vkmtl_texture *texture);
/* Puts the image on a checked texture, and binds it. */
VkResult image_take_texture_memory(const struct call *call, struct image *image,
                                   vkmtl_texture *texture);

#endif
