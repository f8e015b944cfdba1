/* MTLTexture. One on a buffer or an IOSurface has one level and a pitch of its own; any other has
 * the layout of its shape. */
#ifndef HOSTMETAL_METAL_TEXTURE_H
#define HOSTMETAL_METAL_TEXTURE_H

#include <IOSurface/IOSurfaceRef.h>

#include "metal/buffer.h"
#include "metal/texture_descriptor.h"
#include "metal/write_log.h"

struct texture {
    struct resource resource; /* `bytes` is where the root starts. */
    struct shape shape;
    const struct format *format;
    size_t row_pitch; /* 0 unless it is on a buffer or an IOSurface. */
    bool is_framebuffer_only;
    /* The texture that is no view, which may be this one, and where in it this one starts. */
    struct texture *root;
    size_t root_level, root_slice;
    /* What it was made from, kept alive through the resource's owner. */
    struct buffer *buffer;
    size_t buffer_offset;
    IOSurfaceRef surface;
    size_t plane;
    struct texture *parent;
    size_t parent_level, parent_slice;
    struct texture_handle *handle;
    /* Only a root uses these. */
    struct write_log writes;
    atomic_bool is_dense, needs_synchronizing;
};

extern struct class_spec texture_class;
extern const struct category device_texture_methods, buffer_texture_methods;

/* A texture that has no bytes yet. */
struct texture *texture_new(struct call call, struct device *device,
                            const struct texture_descriptor *descriptor);
/* `shape` is valid. */
struct texture *texture_new_with_shape(struct call call, struct device *device,
                                       const struct shape *shape);
/* `shape` is valid, and for the second it fits. */
bool require_fit_on_surface(struct call call, const struct shape *shape, IOSurfaceRef surface,
                            size_t plane);
struct texture *texture_new_on_surface(struct call call, struct device *device,
                                       const struct shape *shape, IOSurfaceRef surface,
                                       size_t plane);
/* For anything but use as an attachment. */
bool require_not_framebuffer_only(struct call call, const struct texture *texture);

static inline bool texture_allows(const struct texture *texture, MTLTextureUsage usage)
{
    return texture->shape.usage == MTLTextureUsageUnknown ||
           (texture->shape.usage & usage) == usage;
}

#endif
