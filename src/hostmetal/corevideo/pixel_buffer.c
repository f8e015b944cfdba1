#include "corevideo/pixel_buffer.h"

#include "foundation/dictionary.h"
#include "foundation/string.h"
#include "system/numbers.h"

enum {
    MAX_ALIGNMENT = 1 << 16
};

STRING_CONSTANT(CFStringRef, kCVPixelBufferIOSurfacePropertiesKey, "IOSurfaceProperties");
STRING_CONSTANT(CFStringRef, kCVPixelBufferMetalCompatibilityKey, "MetalCompatibility");
STRING_CONSTANT(CFStringRef, kCVPixelBufferBytesPerRowAlignmentKey, "BytesPerRowAlignment");
STRING_CONSTANT(CFStringRef, kCVPixelBufferOpenGLCompatibilityKey, "OpenGLCompatibility");
STRING_CONSTANT(CFStringRef, kCVPixelBufferIOSurfaceCoreAnimationCompatibilityKey,
                "IOSurfaceCoreAnimationCompatibility");
STRING_CONSTANT(CFStringRef, kCVPixelBufferOpenGLESCompatibilityKey, "OpenGLESCompatibility");
STRING_CONSTANT(CFStringRef, kCVPixelBufferIOSurfaceOpenGLTextureCompatibilityKey,
                "IOSurfaceOpenGLTextureCompatibility");
STRING_CONSTANT(CFStringRef, kCVPixelBufferIOSurfaceOpenGLFBOCompatibilityKey,
                "IOSurfaceOpenGLFBOCompatibility");
STRING_CONSTANT(CFStringRef, kCVPixelBufferCGImageCompatibilityKey, "CGImageCompatibility");
STRING_CONSTANT(CFStringRef, kCVPixelBufferCGBitmapContextCompatibilityKey,
                "CGBitmapContextCompatibility");
STRING_CONSTANT(CFStringRef, kCVPixelBufferPlaneAlignmentKey, "PlaneAlignment");
STRING_CONSTANT(CFStringRef, kCVPixelBufferExtendedPixelsLeftKey, "ExtendedPixelsLeft");
STRING_CONSTANT(CFStringRef, kCVPixelBufferExtendedPixelsRightKey, "ExtendedPixelsRight");
STRING_CONSTANT(CFStringRef, kCVPixelBufferExtendedPixelsTopKey, "ExtendedPixelsTop");
STRING_CONSTANT(CFStringRef, kCVPixelBufferExtendedPixelsBottomKey, "ExtendedPixelsBottom");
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
    if (self->surface && IOSurfaceGetUseCount(self->surface))
        IOSurfaceDecrementUseCount(self->surface);
    if (self->give_back)
        self->give_back(self);
    object_release(self->surface);
    video_buffer_free(&self->buffer);
}

struct class_spec pixel_buffer_class = {
    .name = "HostCVPixelBuffer",
    .parent = &video_buffer_class,
    .size = sizeof(struct pixel_buffer),
    .methods = (const struct method[]){METHOD("dealloc", dealloc), {0}},
};

CFTypeID CVPixelBufferGetTypeID(void)
{
    return class_type_id(&pixel_buffer_class);
}

struct pixel_buffer *pixel_buffer_new(struct call call, const struct buffer_plan *plan,
                                      IOSurfaceRef surface, CFDictionaryRef attributes)
{
    struct pixel_buffer *buffer = tracked_new(call, &pixel_buffer_class);
    if (!buffer)
        return NULL;
    buffer->buffer.width = plan->geometry.whole.width;
    buffer->buffer.height = plan->geometry.whole.height;
    buffer->geometry = plan->geometry;
    buffer->margin = plan->margin;
    buffer->shows_surface = plan->shows_surface;
    buffer->surface = object_retain(surface);
    if (surface)
        IOSurfaceIncrementUseCount(surface);
    video_buffer_attach_defaults(call, &buffer->buffer, attributes);
    return buffer;
}

const struct pixel_layout *require_layout(struct call call, OSType format)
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

/* The least multiple of `base` that also meets the attribute. */
static bool read_alignment(struct call call, CFDictionaryRef attributes, CFStringRef key,
                           size_t base, size_t *alignment)
{
    size_t asked = 0;
    if (!read_attribute(call, attributes, key, &asked) ||
        !REQUIRE(call, asked <= MAX_ALIGNMENT, "the alignment %zu passes the limit of %d", asked,
                 MAX_ALIGNMENT))
        return false;
    for (*alignment = base; asked && *alignment % asked;)
        *alignment += base;
    return true;
}

static bool read_need_for_surface(struct call call, CFDictionaryRef attributes, bool *needs)
{
    static const CFStringRef *const keys[] = {
        &kCVPixelBufferMetalCompatibilityKey,
        &kCVPixelBufferOpenGLCompatibilityKey,
        &kCVPixelBufferOpenGLESCompatibilityKey,
        &kCVPixelBufferIOSurfaceOpenGLTextureCompatibilityKey,
        &kCVPixelBufferIOSurfaceOpenGLFBOCompatibilityKey,
        &kCVPixelBufferIOSurfaceCoreAnimationCompatibilityKey};
    for (size_t i = 0; i < sizeof(keys) / sizeof(*keys); i++) {
        size_t is_set = 0;
        if (!read_attribute(call, attributes, *keys[i], &is_set))
            return false;
        *needs = *needs || is_set;
    }
    *needs = *needs ||
             (attributes && CFDictionaryGetValue(attributes, kCVPixelBufferIOSurfacePropertiesKey));
    return true;
}

static bool read_margin(struct call call, CFDictionaryRef attributes, struct margin *margin)
{
    return read_attribute(call, attributes, kCVPixelBufferExtendedPixelsLeftKey, &margin->left) &&
           read_attribute(call, attributes, kCVPixelBufferExtendedPixelsRightKey, &margin->right) &&
           read_attribute(call, attributes, kCVPixelBufferExtendedPixelsTopKey, &margin->top) &&
           read_attribute(call, attributes, kCVPixelBufferExtendedPixelsBottomKey,
                          &margin->bottom) &&
           REQUIRE(call,
                   (margin->left | margin->right | margin->top | margin->bottom) < MAX_SURFACE_SIDE,
                   "a side must have fewer than %d extended pixels", MAX_SURFACE_SIDE);
}

static bool lay_out(struct call call, struct geometry *geometry, const struct pixel_layout *layout,
                    size_t width, size_t height, size_t row_alignment)
{
    geometry->whole = plane_for(layout->planes[0], width, height, row_alignment);
    for (size_t i = 0; i < layout->plane_count; i++)
        geometry->planes[i] = plane_for(layout->planes[i], width, height, row_alignment);
    return geometry_complete(call, geometry);
}

CVReturn buffer_plan_init(struct call call, struct buffer_plan *plan, size_t width, size_t height,
                          OSType format, CFDictionaryRef attributes)
{
    const struct pixel_layout *layout = require_layout(call, format);
    if (!layout)
        return kCVReturnInvalidPixelFormat;
    *plan = (struct buffer_plan){{.pixel_format = format, .plane_count = layout->plane_count},
                                 .shows_surface = pixel_format_is_compressed(format)};
    size_t row_alignment, plane_alignment;
    if (!read_alignment(call, attributes, kCVPixelBufferBytesPerRowAlignmentKey,
                        SURFACE_ROW_ALIGNMENT, &row_alignment) ||
        !read_alignment(call, attributes, kCVPixelBufferPlaneAlignmentKey, SURFACE_PLANE_ALIGNMENT,
                        &plane_alignment) ||
        !REQUIRE(call, plane_alignment == SURFACE_PLANE_ALIGNMENT,
                 "a plane's alignment must divide %d", SURFACE_PLANE_ALIGNMENT) ||
        !read_margin(call, attributes, &plan->margin) ||
        !read_need_for_surface(call, attributes, &plan->shows_surface))
        return kCVReturnInvalidPixelBufferAttributes;
    struct geometry picture = plan->geometry;
    const struct margin room = margin_room(plan->margin);
    if (!lay_out(call, &picture, layout, width, height, row_alignment) ||
        !lay_out(call, &plan->geometry, layout, room.left + width + room.right,
                 room.top + height + room.bottom, row_alignment))
        return kCVReturnInvalidSize;
    margin_inset(room, layout, &picture, &plan->geometry);
    return kCVReturnSuccess;
}

CVReturn CVPixelBufferCreate(CFAllocatorRef allocator UNUSED, size_t width, size_t height,
                             OSType format, CFDictionaryRef attributes, CVPixelBufferRef *created)
{
    const struct call call = THIS_FUNCTION;
    if (!REQUIRE_RESULT(call, created))
        return kCVReturnInvalidArgument;
    struct buffer_plan plan;
    const CVReturn result = buffer_plan_init(call, &plan, width, height, format, attributes);
    if (result != kCVReturnSuccess)
        return result;
    IOSurfaceRef surface = surface_new(call, &plan.geometry);
    if (surface)
        *created = (CVPixelBufferRef)pixel_buffer_new(call, &plan, surface, attributes);
    object_release(surface);
    return *created ? kCVReturnSuccess : kCVReturnAllocationFailed;
}

CVReturn CVPixelBufferCreateWithIOSurface(CFAllocatorRef allocator UNUSED, IOSurfaceRef surface,
                                          CFDictionaryRef attributes, CVPixelBufferRef *created)
{
    const struct call call = THIS_FUNCTION;
    if (!REQUIRE_RESULT(call, created) || !require_surface(call, surface))
        return kCVReturnInvalidArgument;
    const struct pixel_layout *layout =
        require_layout(call, (OSType)surface->geometry.pixel_format);
    if (!layout || !REQUIRE(call, layout->plane_count == surface->geometry.plane_count,
                            "the surface has %zu planes, but %s has %u",
                            surface->geometry.plane_count, layout->code, layout->plane_count))
        return kCVReturnInvalidPixelFormat;
    *created = (CVPixelBufferRef)pixel_buffer_new(
        call, &(struct buffer_plan){surface->geometry, .shows_surface = true}, surface, attributes);
    return *created ? kCVReturnSuccess : kCVReturnAllocationFailed;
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
    if (!REQUIRE(call, locking || self->locks[flags], "the buffer is not locked for %s",
                 flags ? "reading" : "writing") ||
        (self->surface &&
         surface_change_lock(call, self->surface, flags ? kIOSurfaceLockReadOnly : 0, locking,
                             NULL) != kIOReturnSuccess))
        return kCVReturnError;
    self->locks[flags] += locking ? 1 : SIZE_MAX;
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
    return self ? require_plane(call, &self->geometry, index) : NULL;
}

static void *plane_address(struct call call, CVPixelBufferRef buffer, size_t index)
{
    const struct pixel_buffer *self = (const struct pixel_buffer *)buffer;
    const struct plane *plane = checked_plane(call, buffer, index);
    if (!plane || !REQUIRE(call, self->locks[0] || self->locks[1], "lock the buffer first") ||
        !REQUIRE(call, !pixel_format_is_compressed((OSType)self->geometry.pixel_format),
                 "the format is compressed, so only a texture can reach the pixels"))
        return NULL;
    return self->surface ? surface_plane_address(call, self->surface, plane)
                         : (void *)self->lent.planes[index];
}

void *CVPixelBufferGetBaseAddress(CVPixelBufferRef buffer)
{
    static atomic_flag warned = ATOMIC_FLAG_INIT;
    void *address = plane_address(THIS_FUNCTION, buffer, 0);
    if (address && CVPixelBufferIsPlanar(buffer))
        warn_once(THIS_FUNCTION, &warned,
                  "a Mac may differ: there a planar buffer starts with a table of its planes, so "
                  "ask for the address of plane 0");
    return address;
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
    BUFFER_GETTER(size_t, name, self->geometry.whole.member)                                       \
    size_t CVPixelBuffer##name##OfPlane(CVPixelBufferRef buffer, size_t plane)                     \
    {                                                                                              \
        const struct plane *found = checked_plane(THIS_FUNCTION, buffer, plane);                   \
        return found ? found->member : 0;                                                          \
    }

BUFFER_GETTER(IOSurfaceRef, GetIOSurface, self->shows_surface ? self->surface : NULL)
BUFFER_GETTER(OSType, GetPixelFormatType, self->geometry.pixel_format)
BUFFER_GETTER(size_t, GetDataSize, self->geometry.alloc_size)
BUFFER_GETTER(size_t, GetPlaneCount, self->geometry.plane_count)
BUFFER_GETTER(Boolean, IsPlanar, self->geometry.plane_count > 0)
PLANE_GETTERS(GetWidth, width)
PLANE_GETTERS(GetHeight, height)
PLANE_GETTERS(GetBytesPerRow, bytes_per_row)

void CVPixelBufferGetExtendedPixels(CVPixelBufferRef buffer, size_t *left, size_t *right,
                                    size_t *top, size_t *bottom)
{
    const struct pixel_buffer *self = checked(THIS_FUNCTION, buffer);
    const struct margin margin = self ? self->margin : (struct margin){0};
    size_t *const sides[] = {left, right, top, bottom};
    const size_t counts[] = {margin.left, margin.right, margin.top, margin.bottom};
    for (size_t i = 0; i < sizeof(sides) / sizeof(*sides); i++) {
        if (sides[i])
            *sides[i] = counts[i];
    }
}

CVReturn CVPixelBufferFillExtendedPixels(CVPixelBufferRef buffer)
{
    const struct pixel_buffer *self = checked(THIS_FUNCTION, buffer);
    if (!self)
        return kCVReturnInvalidArgument;
    if (self->surface) {
        margin_fill(self->margin, &self->geometry, self->surface->memory.bytes);
        surface_move_seed(self->surface);
    }
    return kCVReturnSuccess;
}
