#include "iosurface/methods.h"

#include <IOSurface/IOSurfaceObjC.h>

#include "iosurface/surface.h"
#include "runtime/autorelease.h"

/* A surface cannot exist without its properties, so alloc gives this instead. */
static struct object *alloc(Class self, SELECTOR)
{
    return object_new(THIS_METHOD, &unmade_surface_class);
}

static IOSurfaceRef init_with_properties(struct object *self, SELECTOR, CFDictionaryRef properties)
{
    object_release(self);
    return IOSurfaceCreate(properties);
}

static IOSurfaceRef init(struct object *self, SELECTOR)
{
    return init_with_properties(self, selector, NULL);
}

struct class_spec unmade_surface_class = {
    .name = "HostUnmadeIOSurface",
    .parent = &object_class,
    .size = sizeof(struct object),
    .methods =
        (const struct method[]){
            METHOD("init", init),
            METHOD("initWithProperties:", init_with_properties),
            {0},
        },
};

/* Each defines the method send_FUNCTION, which calls IOSurfaceFUNCTION. */
#define GET(type, function)                                                                        \
    static type send_##function(IOSurfaceRef self, SELECTOR)                                       \
    {                                                                                              \
        return (type)IOSurface##function(self);                                                    \
    }
#define GET_OF_PLANE(type, function)                                                               \
    static type send_##function(IOSurfaceRef self, SELECTOR, NSUInteger plane)                     \
    {                                                                                              \
        return (type)IOSurface##function(self, plane);                                             \
    }
#define DO(function)                                                                               \
    static void send_##function(IOSurfaceRef self, SELECTOR)                                       \
    {                                                                                              \
        IOSurface##function(self);                                                                 \
    }

GET(NSInteger, GetAllocSize)
GET(NSInteger, GetWidth)
GET(NSInteger, GetHeight)
GET(NSInteger, GetBytesPerRow)
GET(NSInteger, GetBytesPerElement)
GET(NSInteger, GetElementWidth)
GET(NSInteger, GetElementHeight)
GET(NSInteger, GetPlaneCount)
GET(void *, GetBaseAddress)
GET(OSType, GetPixelFormat)
GET(uint32_t, GetSeed)
GET(uint32_t, GetID)
GET(int32_t, GetUseCount)
GET(BOOL, IsInUse)
GET_OF_PLANE(NSInteger, GetWidthOfPlane)
GET_OF_PLANE(NSInteger, GetHeightOfPlane)
GET_OF_PLANE(NSInteger, GetBytesPerRowOfPlane)
GET_OF_PLANE(NSInteger, GetBytesPerElementOfPlane)
GET_OF_PLANE(NSInteger, GetElementWidthOfPlane)
GET_OF_PLANE(NSInteger, GetElementHeightOfPlane)
GET_OF_PLANE(void *, GetBaseAddressOfPlane)
DO(IncrementUseCount)
DO(DecrementUseCount)
DO(RemoveAllValues)

static kern_return_t lock(IOSurfaceRef self, SELECTOR, IOSurfaceLockOptions options, uint32_t *seed)
{
    return surface_change_lock(THIS_METHOD, self, options, true, seed);
}

static kern_return_t unlock(IOSurfaceRef self, SELECTOR, IOSurfaceLockOptions options,
                            uint32_t *seed)
{
    return surface_change_lock(THIS_METHOD, self, options, false, seed);
}

static void set_value(IOSurfaceRef self, SELECTOR, CFTypeRef value, CFStringRef key)
{
    values_set(THIS_METHOD, &self->values, key, value);
}

static void remove_value(IOSurfaceRef self, SELECTOR, CFStringRef key)
{
    values_set(THIS_METHOD, &self->values, key, NULL);
}

static CFTypeRef get_value(IOSurfaceRef self, SELECTOR, CFStringRef key)
{
    return autorelease(values_copy(&self->values, key));
}

GETTER(get_values, __IOSurface, CFDictionaryRef, autorelease(values_copy_all(&self->values)))

const struct category surface_methods = {
    .target = &surface_class,
    .methods =
        (const struct method[]){
            METHOD("initWithProperties:", init_with_properties),
            METHOD("allocationSize", send_GetAllocSize),
            METHOD("width", send_GetWidth),
            METHOD("height", send_GetHeight),
            METHOD("bytesPerRow", send_GetBytesPerRow),
            METHOD("bytesPerElement", send_GetBytesPerElement),
            METHOD("elementWidth", send_GetElementWidth),
            METHOD("elementHeight", send_GetElementHeight),
            METHOD("planeCount", send_GetPlaneCount),
            METHOD("widthOfPlaneAtIndex:", send_GetWidthOfPlane),
            METHOD("heightOfPlaneAtIndex:", send_GetHeightOfPlane),
            METHOD("bytesPerRowOfPlaneAtIndex:", send_GetBytesPerRowOfPlane),
            METHOD("bytesPerElementOfPlaneAtIndex:", send_GetBytesPerElementOfPlane),
            METHOD("elementWidthOfPlaneAtIndex:", send_GetElementWidthOfPlane),
            METHOD("elementHeightOfPlaneAtIndex:", send_GetElementHeightOfPlane),
            METHOD("baseAddress", send_GetBaseAddress),
            METHOD("pixelFormat", send_GetPixelFormat),
            METHOD("seed", send_GetSeed),
            METHOD("surfaceID", send_GetID),
            METHOD("localUseCount", send_GetUseCount),
            METHOD("baseAddressOfPlaneAtIndex:", send_GetBaseAddressOfPlane),
            METHOD("isInUse", send_IsInUse),
            METHOD("incrementUseCount", send_IncrementUseCount),
            METHOD("decrementUseCount", send_DecrementUseCount),
            METHOD("lockWithOptions:seed:", lock),
            METHOD("unlockWithOptions:seed:", unlock),
            METHOD("setAttachment:forKey:", set_value),
            METHOD("attachmentForKey:", get_value),
            METHOD("removeAttachmentForKey:", remove_value),
            METHOD("allAttachments", get_values),
            METHOD("removeAllAttachments", send_RemoveAllValues),
            {0},
        },
    .class_methods =
        (const struct method[]){METHOD("alloc", alloc), METHOD("allocWithZone:", alloc), {0}},
};
