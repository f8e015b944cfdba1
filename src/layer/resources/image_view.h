/* A VkImageView. */
#ifndef LAYER_RESOURCES_IMAGE_VIEW_H
#define LAYER_RESOURCES_IMAGE_VIEW_H

#include "core/image.h"

struct image_view {
    struct object object;
    struct image *image; /* Referenced. NULL for a swapchain's. */
    VkImageViewType type;
    VkFormat format;
    VkComponentMapping components;
    VkImageSubresourceRange range; /* With real counts. Of a 3D image's 2D view, depth slices. */
    bool is_declared;
    atomic_bool is_watched;
    vkmtl_texture *_Atomic textures[MAX_PLANES];
};

/* Borrowed, and made on first use. NULL comes with a report if the view was declared. */
vkmtl_texture *image_view_texture(const struct call *call, struct image_view *view, uint32_t plane);

static inline bool image_view_slices_volume(const struct image_view *view)
{
    return view->image->type == VK_IMAGE_TYPE_3D && view->type != VK_IMAGE_VIEW_TYPE_3D;
}

#endif
