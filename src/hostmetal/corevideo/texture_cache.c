#include "corevideo/texture_cache.h"

#include <CoreVideo/CVMetalTextureCache.h>

#include "corevideo/pixel_buffer.h"
#include "foundation/string.h"
#include "metal/texture.h"

STRING_CONSTANT(CFStringRef, kCVMetalTextureUsage, "MetalTextureUsage");
STRING_CONSTANT(CFStringRef, kCVMetalTextureStorageMode, "MetalTextureStorageMode");
STRING_CONSTANT(CFStringRef, kCVMetalTextureCacheMaximumTextureAgeKey, "MaximumMetalTextureAge");

struct __CVMetalTextureCache {
    struct object object;
    struct device *device;
    struct shape defaults;
};

struct video_texture {
    struct __CVBuffer buffer;
    struct pixel_buffer *image;
    struct texture *texture;
};

static void dealloc(struct video_texture *self, SELECTOR)
{
    object_release(self->texture);
    object_release(self->image);
    video_buffer_free(&self->buffer);
}

struct class_spec texture_cache_class = {
    .name = "HostCVMetalTextureCache",
    .parent = &object_class,
    .size = sizeof(struct __CVMetalTextureCache),
};

struct class_spec video_texture_class = {
    .name = "HostCVMetalTexture",
    .parent = &video_buffer_class,
    .size = sizeof(struct video_texture),
    .methods = (const struct method[]){METHOD("dealloc", dealloc), {0}},
};

CFTypeID CVMetalTextureCacheGetTypeID(void)
{
    return class_type_id(&texture_cache_class);
}

CFTypeID CVMetalTextureGetTypeID(void)
{
    return class_type_id(&video_texture_class);
}

static bool apply_attributes(struct call call, CFDictionaryRef attributes, struct shape *shape)
{
    return read_attribute(call, attributes, kCVMetalTextureUsage, &shape->usage) &&
           read_attribute(call, attributes, kCVMetalTextureStorageMode, &shape->modes.storage);
}

CVReturn CVMetalTextureCacheCreate(CFAllocatorRef allocator UNUSED,
                                   CFDictionaryRef cache_attributes UNUSED, id device,
                                   CFDictionaryRef texture_attributes,
                                   CVMetalTextureCacheRef *created)
{
    const struct call call = THIS_FUNCTION;
    struct shape defaults = default_shape();
    defaults.usage = MTLTextureUsageUnknown;
    if (!REQUIRE_RESULT(call, created) ||
        !require_class(call, device, &device_class, "the device") ||
        !apply_attributes(call, texture_attributes, &defaults))
        return kCVReturnInvalidArgument;
    *created = object_new(call, &texture_cache_class);
    if (!*created)
        return kCVReturnAllocationFailed;
    (*created)->device = (struct device *)device;
    (*created)->defaults = defaults;
    return kCVReturnSuccess;
}

CVReturn CVMetalTextureCacheCreateTextureFromImage(
    CFAllocatorRef allocator UNUSED, CVMetalTextureCacheRef cache, CVImageBufferRef image,
    CFDictionaryRef texture_attributes, MTLPixelFormat format, size_t width, size_t height,
    size_t plane, CVMetalTextureRef *created)
{
    const struct call call = THIS_FUNCTION;
    struct pixel_buffer *buffer = (struct pixel_buffer *)image;
    if (!REQUIRE_RESULT(call, created) ||
        !require_class(call, cache, &texture_cache_class, "the cache") ||
        !require_class(call, image, &pixel_buffer_class, "the image"))
        return kCVReturnInvalidArgument;
    if (!REQUIRE(call, buffer->shows_surface,
                 "the image has no IOSurface: create it with kCVPixelBufferMetalCompatibilityKey"))
        return kCVReturnPixelBufferNotMetalCompatible;
    struct shape shape = cache->defaults;
    shape.format = format;
    shape.width = width;
    shape.height = height;
    if (!apply_attributes(call, texture_attributes, &shape) || !require_valid_shape(call, &shape) ||
        !require_fit_on_surface(call, &shape, buffer->surface, plane))
        return kCVReturnInvalidArgument;

    struct texture *texture =
        texture_new_on_surface(call, cache->device, &shape, buffer->surface, plane);
    struct video_texture *result = texture ? tracked_new(call, &video_texture_class) : NULL;
    if (!result) {
        object_release(texture);
        return kCVReturnAllocationFailed;
    }
    result->buffer.width = width;
    result->buffer.height = height;
    CVBufferPropagateAttachments(image, &result->buffer);
    result->image = object_retain(buffer);
    result->texture = texture;
    *created = (CVMetalTextureRef)result;
    return kCVReturnSuccess;
}

void CVMetalTextureCacheFlush(CVMetalTextureCacheRef cache, CVOptionFlags options UNUSED)
{
    require_class(THIS_FUNCTION, cache, &texture_cache_class, "the cache");
}

id CVMetalTextureGetTexture(CVMetalTextureRef image)
{
    return require_class(THIS_FUNCTION, image, &video_texture_class, "the image")
               ? (id)((struct video_texture *)image)->texture
               : nil;
}

Boolean CVMetalTextureIsFlipped(CVMetalTextureRef image)
{
    return require_class(THIS_FUNCTION, image, &video_texture_class, "the image");
}

void CVMetalTextureGetCleanTexCoords(CVMetalTextureRef image, float lower_left[2],
                                     float lower_right[2], float upper_right[2],
                                     float upper_left[2])
{
    if (!require_class(THIS_FUNCTION, image, &video_texture_class, "the image") ||
        !REQUIRE(THIS_FUNCTION, lower_left && lower_right && upper_right && upper_left,
                 "a pointer is NULL"))
        return;
    CVImageBufferRef frame = &((struct video_texture *)image)->image->buffer;
    const CGRect clean = CVImageBufferGetCleanRect(frame);
    const CGSize whole = CVImageBufferGetEncodedSize(frame);
    lower_left[0] = upper_left[0] = (float)(CGRectGetMinX(clean) / whole.width);
    lower_right[0] = upper_right[0] = (float)(CGRectGetMaxX(clean) / whole.width);
    lower_left[1] = lower_right[1] = (float)(1 - CGRectGetMinY(clean) / whole.height);
    upper_left[1] = upper_right[1] = (float)(1 - CGRectGetMaxY(clean) / whole.height);
}
