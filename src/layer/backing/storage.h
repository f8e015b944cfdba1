/* Making the Metal objects that hold a shared image's texels. */
#ifndef LAYER_BACKING_STORAGE_H
#define LAYER_BACKING_STORAGE_H

#include "resources/image_requirements.h"

enum storage_kind {
    STORAGE_PLAIN,
    STORAGE_SURFACE,
    STORAGE_MOVABLE, /* Can later move into memory that is the layer's pages. */
};

/* Whether Metal accepts the offsets and pitches of the driver's linear image. */
bool layout_suits_metal(const struct device *device, const struct image *image,
                        const struct driver_layout *layout);

/* Laid out as the driver's image is, where Metal allows. On failure the image has no storage. */
VkResult storage_create(const struct call *call, struct image *image,
                        const struct driver_layout *layout, enum storage_kind kind);
/* On the buffers of the image's bindings, which must exist. */
VkResult storage_create_in_bindings(const struct call *call, struct image *image,
                                    const struct driver_layout *layout);
/* The image's own, or the one that all its imported textures are on. Borrowed, or NULL. */
vkmtl_iosurface *storage_surface(const struct image *image);
void storage_release(struct image *image);
void storage_close_descriptor(struct sharing *sharing);

/* Fill a plane's `bytes`, `pitch` and `room`; a texture that Metal gives no address leaves none. */
void plane_locate_in_surface(struct plane *plane, vkmtl_iosurface *surface, size_t index);
void plane_locate_in_texture(const struct device *device, struct plane *plane,
                             vkmtl_texture *texture);

/* These are borrowed. NULL comes with a report, unless the image was never meant to be shared. */
vkmtl_texture *image_unswizzled_texture(const struct call *call, struct image *image,
                                        uint32_t index);
vkmtl_texture *image_texture(const struct call *call, struct image *image, uint32_t index);
vkmtl_iosurface *image_surface(const struct call *call, struct image *image);

/* A cube counts six. */
size_t texture_slice_count(vkmtl_texture *texture);

#endif
