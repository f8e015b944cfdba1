#include "message.h"

/* Collects a property list. Everything in it is autoreleased. */
struct properties {
    CFTypeRef keys[10], values[10];
    size_t count;
    bool is_incomplete;
};

static void add_object(struct properties *properties, CFStringRef key, id value)
{
    properties->keys[properties->count] = key;
    properties->values[properties->count++] = value;
    properties->is_incomplete |= !value;
}

static void add_size(struct properties *properties, CFStringRef key, size_t value)
{
    if (value)
        add_object(properties, key, SEND(id, CLASS("NSNumber"), "numberWithUnsignedLong:", value));
}

static id dictionary_of(const struct properties *properties)
{
    if (properties->is_incomplete)
        return NULL;
    return SEND(id, CLASS("NSDictionary"),
                "dictionaryWithObjects:forKeys:count:", &properties->values[0],
                &properties->keys[0], properties->count);
}

static id plane_dictionary(const vkmtl_iosurface_plane_descriptor *plane)
{
    struct properties properties = {0};
    add_size(&properties, kIOSurfacePlaneWidth, plane->width);
    add_size(&properties, kIOSurfacePlaneHeight, plane->height);
    add_size(&properties, kIOSurfacePlaneBytesPerElement, plane->bytes_per_element);
    add_size(&properties, kIOSurfacePlaneElementWidth, plane->element_width);
    add_size(&properties, kIOSurfacePlaneElementHeight, plane->element_height);
    add_size(&properties, kIOSurfacePlaneBytesPerRow, plane->bytes_per_row);
    add_size(&properties, kIOSurfacePlaneOffset, plane->offset);
    add_size(&properties, kIOSurfacePlaneSize, plane->size);
    return dictionary_of(&properties);
}

static id plane_array(const vkmtl_iosurface_descriptor *descriptor)
{
    id planes[VKMTL_IOSURFACE_MAX_PLANES];
    for (size_t i = 0; i < descriptor->plane_count; i++) {
        planes[i] = plane_dictionary(&descriptor->planes[i]);
        if (!planes[i])
            return NULL;
    }
    return SEND(id, CLASS("NSArray"), "arrayWithObjects:count:", &planes[0],
                descriptor->plane_count);
}

size_t vkmtl_iosurface_row_alignment(void)
{
    return IOSurfaceGetPropertyAlignment(kIOSurfaceBytesPerRow);
}

vkmtl_iosurface *vkmtl_iosurface_create(const vkmtl_iosurface_descriptor *descriptor)
{
    if (!descriptor || descriptor->plane_count > VKMTL_IOSURFACE_MAX_PLANES)
        return NULL;
    AUTORELEASE_POOL;
    struct properties properties = {0};
    add_size(&properties, kIOSurfaceWidth, descriptor->width);
    add_size(&properties, kIOSurfaceHeight, descriptor->height);
    add_size(&properties, kIOSurfacePixelFormat, descriptor->pixel_format);
    add_size(&properties, kIOSurfaceBytesPerElement, descriptor->bytes_per_element);
    add_size(&properties, kIOSurfaceElementWidth, descriptor->element_width);
    add_size(&properties, kIOSurfaceElementHeight, descriptor->element_height);
    add_size(&properties, kIOSurfaceBytesPerRow, descriptor->bytes_per_row);
    add_size(&properties, kIOSurfaceAllocSize, descriptor->alloc_size);
    if (descriptor->is_global)
        add_object(&properties, kIOSurfaceIsGlobal,
                   SEND(id, CLASS("NSNumber"), "numberWithBool:", (objc_bool)1));
    if (descriptor->plane_count)
        add_object(&properties, kIOSurfacePlaneInfo, plane_array(descriptor));
    id dictionary = dictionary_of(&properties);
    return dictionary ? IOSurfaceCreate((CFDictionaryRef)dictionary) : NULL;
}

#define SURFACE_GETTER(result, name, function)                                                     \
    result vkmtl_iosurface_##name(vkmtl_iosurface *surface)                                        \
    {                                                                                              \
        return surface ? function(surface) : 0;                                                    \
    }
#define PLANE_GETTERS(result, name, function)                                                      \
    SURFACE_GETTER(result, name, function)                                                         \
    result vkmtl_iosurface_##name##_of_plane(vkmtl_iosurface *surface, size_t plane)               \
    {                                                                                              \
        return surface ? function##OfPlane(surface, plane) : 0;                                    \
    }

PLANE_GETTERS(void *, base_address, IOSurfaceGetBaseAddress)
PLANE_GETTERS(size_t, width, IOSurfaceGetWidth)
PLANE_GETTERS(size_t, height, IOSurfaceGetHeight)
PLANE_GETTERS(size_t, bytes_per_row, IOSurfaceGetBytesPerRow)
PLANE_GETTERS(size_t, bytes_per_element, IOSurfaceGetBytesPerElement)
PLANE_GETTERS(size_t, element_width, IOSurfaceGetElementWidth)
PLANE_GETTERS(size_t, element_height, IOSurfaceGetElementHeight)
SURFACE_GETTER(uint32_t, pixel_format, IOSurfaceGetPixelFormat)
SURFACE_GETTER(size_t, alloc_size, IOSurfaceGetAllocSize)
SURFACE_GETTER(size_t, plane_count, IOSurfaceGetPlaneCount)
SURFACE_GETTER(uint32_t, seed, IOSurfaceGetSeed)
SURFACE_GETTER(int32_t, use_count, IOSurfaceGetUseCount)
SURFACE_GETTER(bool, is_in_use, IOSurfaceIsInUse)
SURFACE_GETTER(uint32_t, id, IOSurfaceGetID)
SURFACE_GETTER(vkmtl_port, create_mach_port, IOSurfaceCreateMachPort)

bool vkmtl_iosurface_lock(vkmtl_iosurface *surface, vkmtl_iosurface_lock_options options,
                          uint32_t *seed)
{
    return surface && IOSurfaceLock(surface, options, seed) == 0;
}

bool vkmtl_iosurface_unlock(vkmtl_iosurface *surface, vkmtl_iosurface_lock_options options,
                            uint32_t *seed)
{
    return surface && IOSurfaceUnlock(surface, options, seed) == 0;
}

void vkmtl_iosurface_increment_use_count(vkmtl_iosurface *surface)
{
    if (surface)
        IOSurfaceIncrementUseCount(surface);
}

void vkmtl_iosurface_decrement_use_count(vkmtl_iosurface *surface)
{
    if (surface)
        IOSurfaceDecrementUseCount(surface);
}

vkmtl_iosurface *vkmtl_iosurface_lookup(uint32_t surface_id)
{
    AUTORELEASE_POOL;
    return IOSurfaceLookup(surface_id);
}

vkmtl_iosurface *vkmtl_iosurface_lookup_from_mach_port(vkmtl_port port)
{
    AUTORELEASE_POOL;
    return IOSurfaceLookupFromMachPort(port);
}

void vkmtl_port_deallocate(vkmtl_port port)
{
    if (port != VKMTL_PORT_NULL)
        mach_port_deallocate(mach_task_self_, port);
}
