/* Giving Metal objects to an image that exists already, and may be in use. */
#ifndef LAYER_RESOURCES_IMAGE_SHARE_H
#define LAYER_RESOURCES_IMAGE_SHARE_H

#include "backing/shared_image.h"

/* Gives the image storage unless it has some, or an obstacle. A surface is made only where one can
 * be. */
VkResult image_ensure_storage(const struct call *call, struct image *image, bool wants_surface);
/* Moves it onto a texture for its one plane, a surface, or given neither, a new surface. No job may
 * hold it. */
VkResult image_move(const struct call *call, struct image *image, vkmtl_texture *texture,
                    vkmtl_iosurface *surface);

#endif
