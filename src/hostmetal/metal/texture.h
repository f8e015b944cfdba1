/* MTLTexture. Its bytes are slice after slice, each level after level, with packed rows. A texture
 * on a buffer or an IOSurface has one level and a pitch of its own. */
#ifndef HOSTMETAL_METAL_TEXTURE_H
#define HOSTMETAL_METAL_TEXTURE_H

#include "metal/buffer.h"
#include "metal/pixels.h"
#include "metal/texture_descriptor.h"

struct texture {
    struct resource resource; /* `bytes` is the first level of the first slice. */
    struct shape shape;
    const struct format *format;
    size_t slice_pitch;
    size_t row_pitch; /* 0 when rows are packed. */
    /* What it was made from, kept alive through the resource's owner. */
    struct buffer *buffer;
    size_t buffer_offset;
    IOSurfaceRef surface;
    size_t plane;
    struct texture *parent;
    size_t parent_level, parent_slice;
    struct texture_handle *handle;
};

extern struct class_spec texture_class;

/* A texture that has no bytes yet. */
struct texture *texture_new(struct call call, const struct texture_descriptor *descriptor);
/* `shape` is valid. */
struct texture *texture_new_with_shape(struct call call, const struct shape *shape);

struct texture *device_new_texture(id self, SEL selector,
                                   const struct texture_descriptor *descriptor);
struct texture *device_new_surface_texture(id self, SEL selector,
                                           const struct texture_descriptor *descriptor,
                                           IOSurfaceRef surface, NSUInteger plane);
struct texture *buffer_new_texture(struct buffer *self, SEL selector,
                                   const struct texture_descriptor *descriptor, NSUInteger offset,
                                   NSUInteger bytes_per_row);
/* `shape` is valid, and for the second it fits. */
bool require_fit_on_surface(struct call call, const struct shape *shape, IOSurfaceRef surface,
                            size_t plane);
struct texture *texture_new_on_surface(struct call call, const struct shape *shape,
                                       IOSurfaceRef surface, size_t plane);

#endif
