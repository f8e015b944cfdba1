/* Reads the dictionary that describes a new surface. Unknown keys are ignored, as on macOS. */
#include <IOSurface/IOSurfaceObjC.h>

#include "foundation/array.h"
#include "foundation/dictionary.h"
#include "foundation/number.h"
#include "foundation/pages.h"
#include "foundation/string.h"
#include "iosurface/geometry.h"
#include "system/numbers.h"

#define C_KEY(name) STRING_CONSTANT(CFStringRef, kIOSurface##name, "IOSurface" #name)
/* The Objective-C class has names of its own for most keys. */
#define KEY(name)                                                                                  \
    C_KEY(name);                                                                                   \
    STRING_CONSTANT(NSString *, IOSurfacePropertyKey##name, "IOSurface" #name)
KEY(Width);
KEY(Height);
KEY(PixelFormat);
KEY(BytesPerElement);
KEY(ElementWidth);
KEY(ElementHeight);
KEY(BytesPerRow);
KEY(Offset);
KEY(AllocSize);
C_KEY(IsGlobal);
KEY(PlaneInfo);
KEY(PlaneWidth);
KEY(PlaneHeight);
KEY(PlaneBytesPerElement);
KEY(PlaneElementWidth);
KEY(PlaneElementHeight);
KEY(PlaneBytesPerRow);
KEY(PlaneOffset);
KEY(PlaneSize);
KEY(CacheMode);
KEY(Name);
C_KEY(ColorSpace);

static const struct {
    const CFStringRef *surface_key, *plane_key;
    size_t member;
} plane_properties[] = {
    {&kIOSurfaceWidth, &kIOSurfacePlaneWidth, offsetof(struct plane, width)},
    {&kIOSurfaceHeight, &kIOSurfacePlaneHeight, offsetof(struct plane, height)},
    {&kIOSurfaceBytesPerElement, &kIOSurfacePlaneBytesPerElement,
     offsetof(struct plane, bytes_per_element)},
    {&kIOSurfaceElementWidth, &kIOSurfacePlaneElementWidth, offsetof(struct plane, element_width)},
    {&kIOSurfaceElementHeight, &kIOSurfacePlaneElementHeight,
     offsetof(struct plane, element_height)},
    {&kIOSurfaceBytesPerRow, &kIOSurfacePlaneBytesPerRow, offsetof(struct plane, bytes_per_row)},
    {&kIOSurfaceOffset, &kIOSurfacePlaneOffset, offsetof(struct plane, offset)},
    {NULL, &kIOSurfacePlaneSize, offsetof(struct plane, size)},
};

/* Programs often store a format code in a signed 32-bit number. */
static bool read_format(struct call call, const struct dictionary *properties, size_t *format)
{
    int64_t code;
    if (!number_get_integer(dictionary_get(properties, kIOSurfacePixelFormat), &code) ||
        code < INT32_MIN || code >= 0)
        return dictionary_read_size(call, properties, kIOSurfacePixelFormat, format);
    *format = (uint32_t)code;
    return true;
}

static bool read_plane(struct call call, const struct dictionary *properties, bool is_whole,
                       struct plane *plane)
{
    bool valid = require_class(call, properties, &dictionary_class,
                               is_whole ? "the properties" : "each item of IOSurfacePlaneInfo");
    plane->offset = OFFSET_UNSET;
    for (size_t i = 0; valid && i < sizeof(plane_properties) / sizeof(*plane_properties); i++) {
        const CFStringRef *key =
            is_whole ? plane_properties[i].surface_key : plane_properties[i].plane_key;
        valid = !key || dictionary_read_size(
                            call, properties, *key,
                            (size_t *)(void *)((char *)plane + plane_properties[i].member));
    }
    return valid;
}

bool geometry_from_properties(struct call call, CFDictionaryRef properties,
                              struct geometry *geometry)
{
    const struct dictionary *dictionary = (const struct dictionary *)properties;
    *geometry = (struct geometry){0};
    if (!read_plane(call, dictionary, true, &geometry->whole) ||
        !read_format(call, dictionary, &geometry->pixel_format) ||
        !dictionary_read_size(call, dictionary, kIOSurfaceAllocSize, &geometry->alloc_size))
        return false;
    const void *is_global = dictionary_get(dictionary, kIOSurfaceIsGlobal);
    const struct array *planes = dictionary_get(dictionary, kIOSurfacePlaneInfo);
    if ((is_global && !require_class(call, is_global, &number_class, "IOSurfaceIsGlobal")) ||
        (planes && !require_class(call, planes, &array_class, "IOSurfacePlaneInfo")))
        return false;
    geometry->plane_count = planes ? planes->items.count : 0;
    for (size_t i = 0; i < smaller(geometry->plane_count, MAX_PLANES); i++) {
        if (!read_plane(call, planes->items.values[i], false, &geometry->planes[i]))
            return false;
    }
    return geometry_complete(call, geometry);
}

size_t IOSurfaceGetPropertyAlignment(CFStringRef property)
{
    static const struct {
        const CFStringRef *key;
        size_t alignment;
    } alignments[] = {
        {&kIOSurfaceBytesPerRow, SURFACE_ROW_ALIGNMENT},
        {&kIOSurfacePlaneBytesPerRow, SURFACE_ROW_ALIGNMENT},
        {&kIOSurfaceOffset, SURFACE_PLANE_ALIGNMENT},
        {&kIOSurfacePlaneOffset, SURFACE_PLANE_ALIGNMENT},
        {&kIOSurfaceAllocSize, SURFACE_PLANE_ALIGNMENT},
    };
    for (size_t i = 0; i < sizeof(alignments) / sizeof(*alignments); i++) {
        if (object_equals(*alignments[i].key, property))
            return alignments[i].alignment;
    }
    return 1;
}

size_t IOSurfaceAlignProperty(CFStringRef property, size_t value)
{
    return round_up(value, IOSurfaceGetPropertyAlignment(property));
}

size_t IOSurfaceGetPropertyMaximum(CFStringRef property)
{
    const bool is_side = object_equals(property, kIOSurfaceWidth) ||
                         object_equals(property, kIOSurfaceHeight) ||
                         object_equals(property, kIOSurfacePlaneWidth) ||
                         object_equals(property, kIOSurfacePlaneHeight);
    return is_side ? MAX_SURFACE_SIDE : MAX_ALLOCATION;
}
