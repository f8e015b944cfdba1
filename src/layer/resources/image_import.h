/* Putting an image on Metal objects that the program brings. */
#ifndef LAYER_RESOURCES_IMAGE_IMPORT_H
#define LAYER_RESOURCES_IMAGE_IMPORT_H

#include "checks/creation.h"
#include "core/image.h"

/* Takes the textures or the surface in the creation's chain, if it has any. */
VkResult image_adopt(const struct call *call, struct image *image, const struct creation *creation);

/* Why the image cannot be dedicated to an import of this type, or for 0, be on any import. Or NULL.
 */
const char *image_import_obstacle(const struct device *device, const struct image *image,
                                  VkExternalMemoryHandleTypeFlagBits type);

/* These report what does not fit. */
bool image_check_texture(const struct call *call, const struct image *image, uint32_t plane,
                         vkmtl_texture *texture);
bool image_check_texture_memory(const struct call *call, const struct image *image,
                                vkmtl_texture *texture);
bool image_check_surface_shape(const struct call *call, const struct image *image);
bool image_check_surface(const struct call *call, const struct image *image,
                         vkmtl_iosurface *surface);

/* For a checked object, and a shared image without storage. */
void image_take_texture(const struct device *device, struct image *image, vkmtl_texture *texture);
VkResult image_take_surface(const struct call *call, struct image *image, vkmtl_iosurface *surface);
/* Also binds the image, unless it is on that texture already. */
VkResult image_take_texture_memory(const struct call *call, struct image *image,
                                   vkmtl_texture *texture);

#endif
