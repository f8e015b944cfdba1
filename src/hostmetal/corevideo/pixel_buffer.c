#include "corevideo/pixel_buffer.h"

#include "foundation/dictionary.h"
#include "foundation/string.h"
#include "iosurface/pixel_layout.h"
#include "system/numbers.h"

enum {
    MAX_ROW_ALIGNMENT = 1 << 16
};

STRING_CONSTANT(CFStringRef, kCVPixelBufferIOSurfacePropertiesKey, "IOSurfaceProperties");
STRING_CONSTANT(CFStringRef, kCVPixelBufferMetalCompatibilityKey, "MetalCompatibility");
STRING_CONSTANT(CFStringRef, kCVPixelBufferBytesPerRowAlignmentKey, "BytesPerRowAlignment");
STRING_CONSTANT(CFStringRef, kCVPixelBufferWidthKey, "Width");
STRING_CONSTANT(CFStringRef, kCVPixelBufferHeightKey, "Height");
STRING_CONSTANT(CFStringRef, kCVPixelBufferPixelFormatTypeKey, "PixelFormatType");

bool read_attribute(struct call call, CFDictionaryRef attributes, CFStringRef key, size_t *value)
{
    return !attributes ||
           (require_class(call, attributes, &dictionary_class, "the attributes") &&
            dictionary_read_size(call, (const struct dictionary *)attributes, key, value));
}

static void dealloc(struct pixel_buffer *self, SELECTOR)
{
    /* The program, or a fork, may have taken our count away. */
    if (IOSurfaceGetUseCount(self->surface))
        IOSurfaceDecrementUseCount(self->surface);
    object_release(self->surface);
    tracked_free(&self->tracked);
}

struct class_spec pixel_buffer_class = {
    .name = "HostCVPixelBuffer",
    .parent = &tracked_class,
    .size = sizeof(struct pixel_buffer),
    .methods = (const struct method[]){METHOD("dealloc", dealloc), {0}},
};

CFTypeID CVPixelBufferGetTypeID(void)
{
    return class_type_id(&pixel_buffer_class);
}

static CVReturn wrap(struct call call, IOSurfaceRef surface, bool shows_surface,
                     CVPixelBufferRef *created)
{
    struct pixel_buffer *buffer = surface ? tracked_new(call, &pixel_buffer_class) : NULL;
    if (!buffer)
        return kCVReturnAllocationFailed;
    buffer->surface = object_retain(surface);
    buffer->shows_surface = shows_surface;
    IOSurfaceIncrementUseCount(surface);
    *created = (CVPixelBufferRef)buffer;
    return kCVReturnSuccess;
}

static const struct pixel_layout *require_layout(struct call call, OSType format)
{
    const struct pixel_layout *layout = pixel_layout_find(format);
    return REQUIRE(call, layout, "0x%08x is not a pixel format that hostmetal knows", format)
               ? layout
               : NULL;
}

static struct plane plane_for(struct plane_layout layout, size_t width, size_t height,
                              size_t row_alignment)
{
    struct plane plane = {
        .width = divide_up(width, layout.x_divisor),
        .height = divide_up(height, layout.y_divisor),
        .bytes_per_element = layout.bytes_per_element,
        .element_width = layout.element_width,
        .offset = OFFSET_UNSET,
    };
    plane.bytes_per_row = round_up(
        divide_up(plane.width, plane.element_width) * plane.bytes_per_element, row_alignment);
    return plane;
}

CVReturn CVPixelBufferCreate(CFAllocatorRef allocator UNUSED, size_t width, size_t height,
                             OSType format, CFDictionaryRef attributes, CVPixelBufferRef *created)
{
    const struct call call = THIS_FUNCTION;
    if (!REQUIRE(call, created, "the pointer for the result is NULL"))
        return kCVReturnInvalidArgument;
    *created = NULL;
    const struct pixel_layout *layout = require_layout(call, format);
    if (!layout)
        return kCVReturnInvalidPixelFormat;
    size_t asked = 0, for_metal = 0;
    if (!read_attribute(call, attributes, kCVPixelBufferBytesPerRowAlignmentKey, &asked) ||
        !read_attribute(call, attributes, kCVPixelBufferMetalCompatibilityKey, &for_metal) ||
        !REQUIRE(call, asked <= MAX_ROW_ALIGNMENT, "the row alignment %zu passes the limit of %d",
                 asked, MAX_ROW_ALIGNMENT))
        return kCVReturnInvalidPixelBufferAttributes;
    size_t alignment = SURFACE_ROW_ALIGNMENT;
    while (asked && alignment % asked)
        alignment += SURFACE_ROW_ALIGNMENT;

    struct geometry geometry = {.pixel_format = format, .plane_count = layout->plane_count};
    geometry.whole = plane_for(layout->planes[0], width, height, alignment);
    for (size_t i = 0; i < layout->plane_count; i++)
        geometry.planes[i] = plane_for(layout->planes[i], width, height, alignment);
    if (!geometry_complete(call, &geometry))
        return kCVReturnInvalidSize;
    IOSurfaceRef surface = surface_new(call, &geometry);
    const CVReturn result =
        wrap(call, surface,
             for_metal || (attributes &&
                           CFDictionaryGetValue(attributes, kCVPixelBufferIOSurfacePropertiesKey)),
             created);
    object_release(surface);
    return result;
}

CVReturn CVPixelBufferCreateWithIOSurface(CFAllocatorRef allocator UNUSED, IOSurfaceRef surface,
                                          CFDictionaryRef attributes UNUSED,
                                          CVPixelBufferRef *created)
{
    const struct call call = THIS_FUNCTION;
    if (!REQUIRE(call, created, "the pointer for the result is NULL"))
        return kCVReturnInvalidArgument;
    *created = NULL;
    if (!require_surface(call, surface))
        return kCVReturnInvalidArgument;
    const struct pixel_layout *layout =
        require_layout(call, (OSType)surface->geometry.pixel_format);
    if (!layout || !REQUIRE(call, layout->plane_count == surface->geometry.plane_count,
                            "the surface has %zu planes, but %s has %u",
                            surface->geometry.plane_count, layout->code, layout->plane_count))
        return kCVReturnInvalidPixelFormat;
    return wrap(call, surface, true, created);
}

CVBufferRef CVBufferRetain(CVBufferRef buffer)
{
    return object_retain(buffer);
}

void CVBufferRelease(CVBufferRef buffer)
{
    object_release(buffer);
}

CVPixelBufferRef CVPixelBufferRetain(CVPixelBufferRef buffer)
{
    return object_retain(buffer);
}

void CVPixelBufferRelease(CVPixelBufferRef buffer)
{
    object_release(buffer);
}

static struct pixel_buffer *checked(struct call call, CVPixelBufferRef buffer)
{
    return require_class(call, buffer, &pixel_buffer_class, "the buffer")
               ? (struct pixel_buffer *)buffer
               : NULL;
}

static CVReturn change_lock(struct call call, CVPixelBufferRef buffer, CVPixelBufferLockFlags flags,
                            bool locking)
{
    struct pixel_buffer *self = checked(call, buffer);
    if (!self ||
        !REQUIRE(call, flags <= kCVPixelBufferLock_ReadOnly, "the lock flags have unknown bits"))
        return kCVReturnInvalidArgument;
    if (!REQUIRE(call, locking || self->locks, "the buffer is not locked") ||
        surface_change_lock(call, self->surface, flags ? kIOSurfaceLockReadOnly : 0, locking,
                            NULL) != kIOReturnSuccess)
        return kCVReturnError;
    self->locks += locking ? 1 : SIZE_MAX;
    return kCVReturnSuccess;
}

CVReturn CVPixelBufferLockBaseAddress(CVPixelBufferRef buffer, CVPixelBufferLockFlags flags)
{
    return change_lock(THIS_FUNCTION, buffer, flags, true);
}

CVReturn CVPixelBufferUnlockBaseAddress(CVPixelBufferRef buffer, CVPixelBufferLockFlags flags)
{
    return change_lock(THIS_FUNCTION, buffer, flags, false);
}

static const struct plane *checked_plane(struct call call, CVPixelBufferRef buffer, size_t index)
{
    const struct pixel_buffer *self = checked(call, buffer);
    return self ? surface_checked_plane(call, self->surface, index) : NULL;
}

static void *plane_address(struct call call, CVPixelBufferRef buffer, size_t index)
{
    const struct pixel_buffer *self = (const struct pixel_buffer *)buffer;
    const struct plane *plane = checked_plane(call, buffer, index);
    return plane && REQUIRE(call, self->locks, "lock the buffer first")
               ? surface_plane_address(call, self->surface, plane)
               : NULL;
}

void *CVPixelBufferGetBaseAddress(CVPixelBufferRef buffer)
{
    return plane_address(THIS_FUNCTION, buffer, 0);
}

void *CVPixelBufferGetBaseAddressOfPlane(CVPixelBufferRef buffer, size_t plane)
{
    return plane_address(THIS_FUNCTION, buffer, plane);
}

#define BUFFER_GETTER(type, name, expression)                                                      \
    type CVPixelBuffer##name(CVPixelBufferRef buffer)                                              \
    {                                                                                              \
        const struct pixel_buffer *self = checked(THIS_FUNCTION, buffer);                          \
        return self ? (type)(expression) : 0;                                                      \
    }

#define PLANE_GETTERS(name, member)                                                                \
    BUFFER_GETTER(size_t, name, self->surface->geometry.whole.member)                              \
    size_t CVPixelBuffer##name##OfPlane(CVPixelBufferRef buffer, size_t plane)                     \
    {                                                                                              \
        const struct plane *found = checked_plane(THIS_FUNCTION, buffer, plane);                   \
        return found ? found->member : 0;                                                          \
    }

BUFFER_GETTER(IOSurfaceRef, GetIOSurface, self->shows_surface ? self->surface : NULL)
BUFFER_GETTER(OSType, GetPixelFormatType, self->surface->geometry.pixel_format)
BUFFER_GETTER(size_t, GetDataSize, self->surface->geometry.alloc_size)
BUFFER_GETTER(size_t, GetPlaneCount, self->surface->geometry.plane_count)
BUFFER_GETTER(Boolean, IsPlanar, self->surface->geometry.plane_count > 0)
PLANE_GETTERS(GetWidth, width)
PLANE_GETTERS(GetHeight, height)
PLANE_GETTERS(GetBytesPerRow, bytes_per_row)
