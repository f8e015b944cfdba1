/* The texture of a VkImageView. */
#ifndef LAYER_RESOURCES_IMAGE_VIEW_H
#define LAYER_RESOURCES_IMAGE_VIEW_H

#include "checks/report.h"
#include "core/image.h"

/* Borrowed, and made on first use. NULL comes with a report if the view was declared. */
vkmtl_texture *image_view_texture(const struct call *call, struct image_view *view, uint32_t plane);

#endif
