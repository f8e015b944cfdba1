#include "metal/texture_view.h"

#include <string.h>

#include "system/numbers.h"

/* A view may have any type of its texture's group. */
static const MTLTextureType type_groups[] = {
    [MTLTextureType1D] = MTLTextureType1D,
    [MTLTextureType1DArray] = MTLTextureType1D,
    [MTLTextureType2D] = MTLTextureType2D,
    [MTLTextureType2DArray] = MTLTextureType2D,
    [MTLTextureTypeCube] = MTLTextureType2D,
    [MTLTextureTypeCubeArray] = MTLTextureType2D,
    [MTLTextureType2DMultisample] = MTLTextureType2DMultisample,
    [MTLTextureType2DMultisampleArray] = MTLTextureType2DMultisample,
    [MTLTextureType3D] = MTLTextureType3D,
    [MTLTextureTypeTextureBuffer] = MTLTextureTypeTextureBuffer,
};

static bool require_view_format(struct call call, const struct texture *texture,
                                MTLPixelFormat value)
{
    const struct format *own = texture->format, *format = require_format(call, value);
    const MTLTextureUsage usage = texture->shape.usage;
    return format &&
           REQUIRE(call, formats_are_compatible(own, format),
                   "a texture of %s cannot be viewed as %s", own->name, format->name) &&
           REQUIRE(
               call,
               usage == MTLTextureUsageUnknown || (usage & MTLTextureUsagePixelFormatView) ||
                   (own->kind == format->kind &&
                    memcmp(own->bits, format->bits, sizeof(own->bits)) == 0),
               "viewing %s as %s, whose components differ, needs MTLTextureUsagePixelFormatView",
               own->name, format->name);
}

static bool require_subrange(struct call call, const char *name, NSRange range, size_t total)
{
    return REQUIRE(call, range.length && range_fits(range.location, range.length, total),
                   "%lu %s from number %lu are not within the texture's %zu", range.length, name,
                   range.location, total);
}

static struct texture *texture_new_swizzled_view(struct texture *self, SEL selector,
                                                 MTLPixelFormat format, MTLTextureType type,
                                                 NSRange levels, NSRange slices,
                                                 MTLTextureSwizzleChannels swizzle)
{
    const struct call call = THIS_METHOD;
    const size_t faces = type == MTLTextureTypeCube || type == MTLTextureTypeCubeArray ? 6 : 1;
    if (!require_view_format(call, self, format) ||
        !REQUIRE(call, type < sizeof(type_groups) / sizeof(*type_groups),
                 "%lu is not a texture type", type) ||
        !REQUIRE(call, type_groups[type] == type_groups[self->shape.type],
                 "a %s texture cannot be viewed as %s", texture_type_name(self->shape.type),
                 texture_type_name(type)) ||
        !require_subrange(call, "levels", levels, self->shape.levels) ||
        !require_subrange(call, "slices", slices, shape_slice_count(&self->shape)) ||
        !REQUIRE(call, slices.length % faces == 0, "a cube has 6 slices, and %lu are given",
                 slices.length))
        return NULL;

    const MTLSize extent = shape_level_extent(&self->shape, levels.location);
    struct shape shape = self->shape;
    shape.type = type;
    shape.format = format;
    shape.width = extent.width;
    shape.height = extent.height;
    shape.depth = extent.depth;
    shape.levels = levels.length;
    shape.array_length = slices.length / faces;
    shape.swizzle = swizzle;
    struct texture *view = require_valid_shape(call, &shape)
                               ? texture_new_with_shape(call, self->resource.device, &shape)
                               : NULL;
    if (!view)
        return NULL;
    resource_borrow(&view->resource, &self->resource, 0);
    view->root = self->root;
    view->root_level = self->root_level + levels.location;
    view->root_slice = self->root_slice + slices.location;
    view->is_framebuffer_only = self->is_framebuffer_only;
    view->row_pitch = self->row_pitch;
    view->buffer = self->buffer;
    view->buffer_offset = self->buffer_offset;
    view->surface = self->surface;
    view->plane = self->plane;
    view->parent = self;
    view->parent_level = levels.location;
    view->parent_slice = slices.location;
    return view;
}

static struct texture *texture_new_view(struct texture *self, SEL selector, MTLPixelFormat format,
                                        MTLTextureType type, NSRange levels, NSRange slices)
{
    return texture_new_swizzled_view(self, selector, format, type, levels, slices,
                                     MTLTextureSwizzleChannelsDefault);
}

static struct texture *texture_new_format_view(struct texture *self, SEL selector,
                                               MTLPixelFormat format)
{
    return texture_new_view(self, selector, format, self->shape.type,
                            NSMakeRange(0, self->shape.levels),
                            NSMakeRange(0, shape_slice_count(&self->shape)));
}

const struct category texture_view_methods = {
    .target = &texture_class,
    .methods =
        (const struct method[]){
            METHOD("newTextureViewWithPixelFormat:", texture_new_format_view),
            METHOD("newTextureViewWithPixelFormat:textureType:levels:slices:", texture_new_view),
            METHOD("newTextureViewWithPixelFormat:textureType:levels:slices:swizzle:",
                   texture_new_swizzled_view),
            {0},
        },
};
