#include "iosurface/surface.h"

#include "iosurface/pixel_layout.h"

pthread_mutex_t surfaces_lock = PTHREAD_MUTEX_INITIALIZER;

IOSurfaceRef surface_new(struct call call, const struct geometry *geometry)
{
    IOSurfaceRef surface = tracked_new(call, &surface_class);
    if (!surface)
        return NULL;
    surface->geometry = *geometry;
    if (shared_memory_init(call, &surface->memory, geometry->alloc_size))
        return surface;
    object_release(surface);
    return NULL;
}

static void dealloc(IOSurfaceRef self, SELECTOR)
{
    pthread_mutex_lock(&surfaces_lock);
    list_remove(&self->by_id);
    list_remove(&self->by_file);
    pthread_mutex_unlock(&surfaces_lock);
    values_clear(&self->values);
    shared_memory_finish(&self->memory);
    tracked_free(&self->tracked);
}

PUBLIC_CLASS(IOSurface);
struct class_spec surface_class = {
    .name = "IOSurface",
    .parent = &tracked_class,
    .size = sizeof(struct __IOSurface),
    .methods = (const struct method[]){METHOD("dealloc", dealloc), {0}},
};

CFTypeID IOSurfaceGetTypeID(void)
{
    return class_type_id(&surface_class);
}

IOSurfaceRef IOSurfaceCreate(CFDictionaryRef properties)
{
    struct geometry geometry;
    return geometry_from_properties(THIS_FUNCTION, properties, &geometry)
               ? surface_new(THIS_FUNCTION, &geometry)
               : NULL;
}

const struct plane *surface_checked_plane(struct call call, IOSurfaceRef surface, size_t index)
{
    return require_surface(call, surface) ? require_plane(call, &surface->geometry, index) : NULL;
}

#define SURFACE_GETTER(type, name, expression)                                                     \
    type IOSurfaceGet##name(IOSurfaceRef surface)                                                  \
    {                                                                                              \
        return require_surface(THIS_FUNCTION, surface) ? (type)(expression) : 0;                   \
    }

#define PLANE_GETTERS(name, member)                                                                \
    SURFACE_GETTER(size_t, name, surface->geometry.whole.member)                                   \
    size_t IOSurfaceGet##name##OfPlane(IOSurfaceRef surface, size_t plane)                         \
    {                                                                                              \
        const struct plane *found = surface_checked_plane(THIS_FUNCTION, surface, plane);          \
        return found ? found->member : 0;                                                          \
    }

SURFACE_GETTER(OSType, PixelFormat, surface->geometry.pixel_format)
SURFACE_GETTER(size_t, AllocSize, surface->geometry.alloc_size)
SURFACE_GETTER(size_t, PlaneCount, surface->geometry.plane_count)
SURFACE_GETTER(uint32_t, Seed, surface->memory.header->value)
PLANE_GETTERS(Width, width)
PLANE_GETTERS(Height, height)
PLANE_GETTERS(BytesPerRow, bytes_per_row)
PLANE_GETTERS(BytesPerElement, bytes_per_element)
PLANE_GETTERS(ElementWidth, element_width)
PLANE_GETTERS(ElementHeight, element_height)

uint8_t *surface_plane_address(struct call call, IOSurfaceRef surface, const struct plane *plane)
{
    const OSType format = (OSType)surface->geometry.pixel_format;
    static atomic_flag warned = ATOMIC_FLAG_INIT;
    if (pixel_format_is_compressed(format))
        warn_once(call, &warned,
                  "a Mac may differ: '%c%c%c%c' is compressed, so there only a texture can reach "
                  "its pixels",
                  (char)(format >> 24), (char)(format >> 16), (char)(format >> 8), (char)format);
    return surface->memory.bytes + plane->offset;
}

void *IOSurfaceGetBaseAddress(IOSurfaceRef surface)
{
    return require_surface(THIS_FUNCTION, surface)
               ? surface_plane_address(THIS_FUNCTION, surface, &surface->geometry.whole)
               : NULL;
}

void *IOSurfaceGetBaseAddressOfPlane(IOSurfaceRef surface, size_t plane)
{
    const struct plane *found = surface_checked_plane(THIS_FUNCTION, surface, plane);
    return found ? surface_plane_address(THIS_FUNCTION, surface, found) : NULL;
}

kern_return_t surface_change_lock(struct call call, IOSurfaceRef surface,
                                  IOSurfaceLockOptions options, bool locking, uint32_t *seed)
{
    if (!require_surface(call, surface) ||
        !REQUIRE(call, !(options & ~(kIOSurfaceLockReadOnly | kIOSurfaceLockAvoidSync)),
                 "0x%x has unknown lock options", options))
        return kIOReturnBadArgument;
    const bool writes = !(options & kIOSurfaceLockReadOnly);
    size_t *locks = writes ? &surface->write_locks : &surface->read_locks;
    pthread_mutex_lock(&surfaces_lock);
    const bool balanced = locking || *locks > 0;
    if (locking) {
        ++*locks;
    } else if (balanced) {
        --*locks;
        if (writes)
            surface_move_seed(surface);
    }
    pthread_mutex_unlock(&surfaces_lock);
    if (!REQUIRE(call, balanced, "the surface is not locked for %s",
                 writes ? "writing" : "reading"))
        return kIOReturnNotLocked;
    if (seed)
        *seed = (uint32_t)surface->memory.header->value;
    return kIOReturnSuccess;
}

kern_return_t IOSurfaceLock(IOSurfaceRef surface, IOSurfaceLockOptions options, uint32_t *seed)
{
    return surface_change_lock(THIS_FUNCTION, surface, options, true, seed);
}

kern_return_t IOSurfaceUnlock(IOSurfaceRef surface, IOSurfaceLockOptions options, uint32_t *seed)
{
    return surface_change_lock(THIS_FUNCTION, surface, options, false, seed);
}

static void set_value(struct call call, void *surface, CFStringRef key, CFTypeRef value)
{
    if (require_surface(call, surface))
        values_set(call, &((IOSurfaceRef)surface)->values, key, value);
}

void IOSurfaceSetValue(IOSurfaceRef surface, CFStringRef key, CFTypeRef value)
{
    set_value(THIS_FUNCTION, surface, key, value);
}

void IOSurfaceSetValues(IOSurfaceRef surface, CFDictionaryRef values)
{
    values_set_each(THIS_FUNCTION, values, set_value, surface);
}

void IOSurfaceRemoveValue(IOSurfaceRef surface, CFStringRef key)
{
    set_value(THIS_FUNCTION, surface, key, NULL);
}

void IOSurfaceRemoveAllValues(IOSurfaceRef surface)
{
    if (require_surface(THIS_FUNCTION, surface))
        values_clear(&surface->values);
}

CFTypeRef IOSurfaceCopyValue(IOSurfaceRef surface, CFStringRef key)
{
    return require_surface(THIS_FUNCTION, surface) ? values_copy(&surface->values, key) : NULL;
}

CFDictionaryRef IOSurfaceCopyAllValues(IOSurfaceRef surface)
{
    return require_surface(THIS_FUNCTION, surface) ? values_copy_all(&surface->values) : NULL;
}
