/* The Core Foundation functions that suit any object. */
#include "runtime/autorelease.h"
#include "runtime/object.h"
#include "runtime/selectors.h"

static bool require_object(struct call call, CFTypeRef object)
{
    return REQUIRE(call, object, "the object is NULL");
}

CFTypeRef CFRetain(CFTypeRef object)
{
    return require_object(THIS_FUNCTION, object) ? object_retain(object) : NULL;
}

void CFRelease(CFTypeRef object)
{
    if (require_object(THIS_FUNCTION, object))
        object_release(object);
}

CFTypeRef CFAutorelease(CFTypeRef object)
{
    return require_object(THIS_FUNCTION, object) ? autorelease(object) : NULL;
}

CFIndex CFGetRetainCount(CFTypeRef object)
{
    return require_object(THIS_FUNCTION, object) ? SEND(CFIndex, object, selectors.retain_count)
                                                 : 0;
}

CFTypeID CFGetTypeID(CFTypeRef object)
{
    return require_object(THIS_FUNCTION, object)
               ? class_type_id(class_spec_of(object_getClass((id)object)))
               : 0;
}

CFHashCode CFHash(CFTypeRef object)
{
    return require_object(THIS_FUNCTION, object) ? SEND(CFHashCode, object, selectors.hash) : 0;
}

Boolean CFEqual(CFTypeRef first, CFTypeRef second)
{
    return require_object(THIS_FUNCTION, first) && require_object(THIS_FUNCTION, second) &&
           object_equals(first, second);
}

const CFAllocatorRef kCFAllocatorDefault = NULL, kCFAllocatorSystemDefault = NULL;
