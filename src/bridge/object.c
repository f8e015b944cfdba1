#include <stdio.h>
#include <string.h>

#include "message.h"

vkmtl_object *vkmtl_retain(vkmtl_object *object)
{
    return object ? (vkmtl_object *)CFRetain(object) : NULL;
}

void vkmtl_release(vkmtl_object *object)
{
    if (!object)
        return;
    AUTORELEASE_POOL;
    CFRelease(object);
}

size_t vkmtl_retain_count(vkmtl_object *object)
{
    return object ? (size_t)CFGetRetainCount(object) : 0;
}

size_t copy_string(id string, char *text, size_t capacity)
{
    const char *source = SEND(const char *, string, "UTF8String");
    return (size_t)snprintf(text, text ? capacity : 0, "%s", source ? source : "");
}

static bool responds(vkmtl_object *object, SEL selector)
{
    return SEND(objc_bool, object, "respondsToSelector:", selector);
}

size_t vkmtl_get_label(vkmtl_object *object, char *text, size_t capacity)
{
    AUTORELEASE_POOL;
    return copy_string(responds(object, SELECTOR("label")) ? SEND(id, object, "label") : NULL, text,
                       capacity);
}

void vkmtl_set_label(vkmtl_object *object, const char *text)
{
    if (!responds(object, SELECTOR("setLabel:")))
        return;
    AUTORELEASE_POOL;
    Class strings = CLASS("NSString");
    id label = text ? SEND(id, strings, "stringWithUTF8String:", text) : NULL;
    if (label || !text)
        SEND(void, object, "setLabel:", label);
}

vkmtl_autorelease_pool *vkmtl_autorelease_pool_push(void)
{
    return objc_autoreleasePoolPush();
}

void vkmtl_autorelease_pool_pop(vkmtl_autorelease_pool *pool)
{
    if (pool)
        objc_autoreleasePoolPop(pool);
}

/* Metal's classes are private, and a protocol exists at run time only if some code names it. So a
 * kind is known by a method that no other kind has. */
#define KIND_TEST(function, name)                                                                  \
    bool function(vkmtl_object *object)                                                            \
    {                                                                                              \
        return responds(object, SELECTOR(name));                                                   \
    }

KIND_TEST(vkmtl_is_device, "newCommandQueue")
KIND_TEST(vkmtl_is_command_queue, "commandBufferWithUnretainedReferences")
KIND_TEST(vkmtl_is_buffer, "newTextureWithDescriptor:offset:bytesPerRow:")
KIND_TEST(vkmtl_is_texture, "newTextureViewWithPixelFormat:")
KIND_TEST(vkmtl_is_heap, "maxAvailableSizeWithAlignment:")
KIND_TEST(vkmtl_is_shared_event, "notifyListener:atValue:block:")

bool vkmtl_is_iosurface(vkmtl_object *object)
{
    return object && CFGetTypeID(object) == IOSurfaceGetTypeID();
}
