/* Making the Metal objects that hold a shared image's texels. On failure the image has none. */
#ifndef LAYER_BACKING_STORAGE_H
#define LAYER_BACKING_STORAGE_H

#include "backing/driver_layout.h"
#include "backing/shared_image.h"

/* Whether Metal can make the image's kind of storage at the driver's offsets and pitches. */
bool layout_suits_storage(const struct device *device, const struct image *image,
                          const struct driver_layout *layout);
/* Of the image's storage_kind, and laid out as the driver's image is where Metal allows. */
VkResult storage_create(const struct call *call, struct image *image,
                        const struct driver_layout *layout);
/* On the bytes that a linear image has in the program's memory. */
VkResult storage_create_in_bindings(const struct call *call, struct image *image,
                                    const char **obstacle);
bool storage_is_in_bindings(struct device *device, const struct image *image);
void storage_borrow(struct image *image, const struct shared_image *lender);
void storage_release(struct image *image);
/* Ends a creation: marks the storage as the layer's own, or else releases it and reports. */
VkResult storage_conclude(const struct call *call, struct image *image, bool was_made);

vkmtl_texture_descriptor storage_describe_plane(const struct image *image, uint32_t plane);
bool storage_is_one_dimensional(const struct image *image);
bool image_suits_surface(const struct image *image);

/* Fill a plane's `bytes`, `pitch` and `room`, unless the host must not touch the texels. */
void plane_locate_in_surface(struct plane *plane, vkmtl_iosurface *surface, size_t index);
void plane_locate_in_texture(const struct device *device, struct plane *plane,
                             vkmtl_texture *texture);
bool surface_is_compressed(vkmtl_iosurface *surface);

/* These need storage, and are borrowed. The texture has no swizzle, and is NULL with a report. */
vkmtl_texture *storage_texture(const struct call *call, struct image *image, uint32_t plane);
/* The image's own, or the one that all its imported textures are on, or NULL. */
vkmtl_iosurface *storage_surface(const struct image *image);

#endif
