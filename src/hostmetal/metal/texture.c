#include "metal/texture.h"

#include "iosurface/surface.h"
#include "system/numbers.h"

struct texture *texture_new_with_shape(struct call call, struct device *device,
                                       const struct shape *shape)
{
    struct texture *texture = resource_new(call, device, &texture_class,
                                           options_from_modes(shape->modes), shape_size(shape));
    if (texture) {
        texture->shape = *shape;
        texture->format = format_find(shape->format);
        texture->root = texture;
        write_log_init(&texture->writes, shape->levels * shape_slice_count(shape));
    }
    return texture;
}

struct texture *texture_new(struct call call, struct device *device,
                            const struct texture_descriptor *descriptor)
{
    return require_valid_descriptor(call, descriptor)
               ? texture_new_with_shape(call, device, &descriptor->shape)
               : NULL;
}

static struct texture *device_new_texture(struct device *self, SELECTOR,
                                          const struct texture_descriptor *descriptor)
{
    struct texture *texture = texture_new(THIS_METHOD, self, descriptor);
    if (!texture || resource_allocate(THIS_METHOD, &texture->resource, false))
        return texture;
    object_release(texture);
    return NULL;
}

bool require_not_framebuffer_only(struct call call, const struct texture *texture)
{
    return REQUIRE(call, !texture->is_framebuffer_only,
                   "the texture can only be an attachment: set its layer's framebufferOnly to NO");
}

/* Whether a texture can lie in `room` bytes at `offset`, with rows `pitch` apart. */
static bool require_linear(struct call call, const struct shape *shape, size_t offset, size_t pitch,
                           size_t room)
{
    const struct format *format = format_find(shape->format);
    const size_t row = divide_up(shape->width, format->block_width) * format->bytes;
    return require_linear_format(call, format) &&
           REQUIRE(call, shape->levels == 1, "a linear texture has one level, not %zu",
                   shape->levels) &&
           REQUIRE(call, offset % LINEAR_TEXTURE_ALIGNMENT == 0,
                   "the offset %zu is not a multiple of %d", offset, LINEAR_TEXTURE_ALIGNMENT) &&
           REQUIRE(call, pitch % LINEAR_TEXTURE_ALIGNMENT == 0,
                   "bytesPerRow %zu is not a multiple of %d", pitch, LINEAR_TEXTURE_ALIGNMENT) &&
           REQUIRE(call, pitch >= row, "bytesPerRow is %zu, but a row takes %zu", pitch, row) &&
           REQUIRE(call,
                   (shape->type == MTLTextureTypeTextureBuffer
                        ? multiply_add(row, 1, offset)
                        : multiply_add(pitch, shape->height, offset)) <= room,
                   "%zu rows of %zu bytes at offset %zu do not fit in %zu bytes", shape->height,
                   pitch, offset, room);
}

static struct texture *buffer_new_texture(struct buffer *self, SEL selector,
                                          const struct texture_descriptor *descriptor,
                                          NSUInteger offset, NSUInteger bytes_per_row)
{
    const struct call call = THIS_METHOD;
    if (!require_valid_descriptor(call, descriptor))
        return NULL;
    const struct shape *shape = &descriptor->shape;
    if (!REQUIRE(call,
                 shape->type == MTLTextureType2D || shape->type == MTLTextureTypeTextureBuffer,
                 "a texture on a buffer is 2D or a texture buffer, not %s",
                 texture_type_name(shape->type)) ||
        !require_same_modes(call, options_from_modes(shape->modes), self->resource.options,
                            "buffer") ||
        !require_linear(call, shape, offset, bytes_per_row, self->length))
        return NULL;
    struct texture *texture = texture_new_with_shape(call, self->resource.device, shape);
    if (!texture)
        return NULL;
    resource_borrow(&texture->resource, &self->resource, offset);
    texture->buffer = self;
    texture->buffer_offset = offset;
    texture->row_pitch = bytes_per_row;
    return texture;
}

bool require_fit_on_surface(struct call call, const struct shape *shape, IOSurfaceRef surface,
                            size_t plane)
{
    const struct plane *pixels = surface_checked_plane(call, surface, plane);
    return pixels &&
           REQUIRE(call, shape->type == MTLTextureType2D, "a texture on an IOSurface is 2D, not %s",
                   texture_type_name(shape->type)) &&
           REQUIRE(call, shape->modes.storage <= MTLStorageModeManaged,
                   "a texture on an IOSurface has shared or managed storage, not %s",
                   storage_mode_name(shape->modes.storage)) &&
           REQUIRE(call, shape->width <= pixels->width && shape->height <= pixels->height,
                   "the texture is %zux%zu, but the plane is only %zux%zu", shape->width,
                   shape->height, pixels->width, pixels->height) &&
           require_linear(call, shape, pixels->offset, pixels->bytes_per_row,
                          pixels->offset + pixels->size);
}

struct texture *texture_new_on_surface(struct call call, struct device *device,
                                       const struct shape *shape, IOSurfaceRef surface,
                                       size_t plane)
{
    const struct plane *pixels = geometry_plane(&surface->geometry, plane);
    struct texture *texture = texture_new_with_shape(call, device, shape);
    if (!texture)
        return NULL;
    texture->resource.owner = texture->surface = object_retain(surface);
    texture->resource.bytes = surface->memory.bytes + pixels->offset;
    texture->plane = plane;
    texture->row_pitch = pixels->bytes_per_row;
    return texture;
}

static struct texture *device_new_surface_texture(struct device *self, SEL selector,
                                                  const struct texture_descriptor *descriptor,
                                                  IOSurfaceRef surface, NSUInteger plane)
{
    if (!require_valid_descriptor(THIS_METHOD, descriptor) ||
        !require_fit_on_surface(THIS_METHOD, &descriptor->shape, surface, plane))
        return NULL;
    return texture_new_on_surface(THIS_METHOD, self, &descriptor->shape, surface, plane);
}

static BOOL supports_sample_count(id self UNUSED, SELECTOR, NSUInteger count)
{
    return (BOOL)is_valid_sample_count(count);
}

static NSUInteger linear_alignment(id self, SELECTOR, MTLPixelFormat value)
{
    const struct format *format = require_format(THIS_METHOD, value);
    return format && require_linear_format(THIS_METHOD, format) ? LINEAR_TEXTURE_ALIGNMENT : 0;
}

static void dealloc(struct texture *self, SELECTOR)
{
    write_log_finish(&self->writes);
    resource_free(&self->resource);
}

/* The caller may then write through the buffer, unseen by the texture. */
static struct buffer *get_buffer(struct texture *self, SELECTOR)
{
    if (self->buffer)
        buffer_change_seal(self->buffer, SEALED, SEAL_BROKEN);
    return self->buffer;
}

GETTER(get_type, texture, MTLTextureType, self->shape.type)
GETTER(get_format, texture, MTLPixelFormat, self->shape.format)
GETTER(get_width, texture, NSUInteger, self->shape.width)
GETTER(get_height, texture, NSUInteger, self->shape.height)
GETTER(get_depth, texture, NSUInteger, self->shape.depth)
GETTER(get_levels, texture, NSUInteger, self->shape.levels)
GETTER(get_samples, texture, NSUInteger, self->shape.samples)
GETTER(get_array_length, texture, NSUInteger, self->shape.array_length)
GETTER(get_usage, texture, MTLTextureUsage, self->shape.usage)
GETTER(get_swizzle, texture, MTLTextureSwizzleChannels, self->shape.swizzle)
GETTER(get_optimized, texture, BOOL, self->shape.allows_optimized_contents)
GETTER(get_shareable, texture, BOOL, (BOOL)(self->handle != NULL))
GETTER(get_framebuffer_only, texture, BOOL, (BOOL)self->is_framebuffer_only)
GETTER(get_no, texture, BOOL, NO)
GETTER(get_buffer_offset, texture, NSUInteger, self->buffer_offset)
GETTER(get_buffer_pitch, texture, NSUInteger, self->buffer ? self->row_pitch : 0)
GETTER(get_surface, texture, IOSurfaceRef, self->surface)
GETTER(get_plane, texture, NSUInteger, self->plane)
GETTER(get_parent, texture, struct texture *, self->parent)
GETTER(get_parent_level, texture, NSUInteger, self->parent_level)
GETTER(get_parent_slice, texture, NSUInteger, self->parent_slice)

struct class_spec texture_class = {
    .name = "HostMTLTexture",
    .parent = &resource_class,
    .size = sizeof(struct texture),
    .protocols = {"MTLTexture"},
    .methods =
        (const struct method[]){
            METHOD("textureType", get_type),
            METHOD("pixelFormat", get_format),
            METHOD("width", get_width),
            METHOD("height", get_height),
            METHOD("depth", get_depth),
            METHOD("mipmapLevelCount", get_levels),
            METHOD("sampleCount", get_samples),
            METHOD("arrayLength", get_array_length),
            METHOD("usage", get_usage),
            METHOD("swizzle", get_swizzle),
            METHOD("allowGPUOptimizedContents", get_optimized),
            METHOD("isShareable", get_shareable),
            METHOD("isFramebufferOnly", get_framebuffer_only),
            METHOD("isSparse", get_no),
            METHOD("buffer", get_buffer),
            METHOD("bufferOffset", get_buffer_offset),
            METHOD("bufferBytesPerRow", get_buffer_pitch),
            METHOD("iosurface", get_surface),
            METHOD("iosurfacePlane", get_plane),
            METHOD("parentTexture", get_parent),
            METHOD("parentRelativeLevel", get_parent_level),
            METHOD("parentRelativeSlice", get_parent_slice),
            METHOD("dealloc", dealloc),
            {0},
        },
};

const struct category device_texture_methods = {
    .target = &device_class,
    .methods =
        (const struct method[]){
            METHOD("supportsTextureSampleCount:", supports_sample_count),
            METHOD("minimumLinearTextureAlignmentForPixelFormat:", linear_alignment),
            METHOD("minimumTextureBufferAlignmentForPixelFormat:", linear_alignment),
            METHOD("newTextureWithDescriptor:", device_new_texture),
            METHOD("newTextureWithDescriptor:iosurface:plane:", device_new_surface_texture),
            {0},
        },
};

const struct category buffer_texture_methods = {
    .target = &buffer_class,
    .methods =
        (const struct method[]){
            METHOD("newTextureWithDescriptor:offset:bytesPerRow:", buffer_new_texture),
            {0},
        },
};
