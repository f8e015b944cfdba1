/* The Metal objects that an image exports. They are borrowed, and made on first use. */
#ifndef LAYER_RESOURCES_IMAGE_OBJECTS_H
#define LAYER_RESOURCES_IMAGE_OBJECTS_H

#include "checks/report.h"
#include "core/image.h"

/* NULL comes with a report, unless the image was never meant to be shared. */
vkmtl_texture *image_texture(const struct call *call, struct image *image, uint32_t plane);
vkmtl_iosurface *image_surface(const struct call *call, struct image *image);

/* Whether the image has storage that may be given out, after making it if `is_expected`. */
bool image_prepare_export(const struct call *call, struct image *image, bool is_expected,
                          bool wants_surface);

#endif
