#include "runtime/arc.h"

#include <Block.h>
#include <pthread.h>

#include "runtime/autorelease.h"
#include "runtime/object.h"
#include "runtime/selectors.h"
#include "runtime/side_table.h"

id objc_retain(id object)
{
    return object ? SEND(id, object, selectors.retain) : nil;
}

void objc_release(id object)
{
    if (object)
        SEND(void, object, selectors.release);
}

id objc_autorelease(id object)
{
    return object ? SEND(id, object, selectors.autorelease) : nil;
}

id objc_retainAutorelease(id object)
{
    return objc_autorelease(object_retain(object));
}

id objc_retainBlock(id block)
{
    return _Block_copy(block);
}

void objc_storeStrong(id *slot, id object)
{
    id previous = *slot;
    *slot = object_retain(object);
    object_release(previous);
}

/* A function jumps here as it returns, so the return address is in that function's caller. */
id objc_autoreleaseReturnValue(id object)
{
    autorelease_offer(objc_autorelease(object), __builtin_return_address(0));
    return object;
}

id objc_retainAutoreleaseReturnValue(id object)
{
    autorelease_offer(objc_retainAutorelease(object), __builtin_return_address(0));
    return object;
}

id objc_retainAutoreleasedReturnValue(id object)
{
    return autorelease_claim(object, __builtin_return_address(0)) ? object : object_retain(object);
}

id objc_unsafeClaimAutoreleasedReturnValue(id object)
{
    if (autorelease_claim(object, __builtin_return_address(0)))
        object_release(object);
    return object;
}

id objc_alloc(Class type)
{
    return type ? SEND(id, type, selectors.alloc) : nil;
}

id objc_allocWithZone(Class type)
{
    return type ? SEND_POINTER(id, type, selectors.alloc_with_zone, NULL) : nil;
}

id objc_alloc_init(Class type)
{
    id object = objc_alloc(type);
    return object ? SEND(id, object, selectors.init) : nil;
}

id objc_storeWeak(id *slot, id object)
{
    if (object && !REQUIRE(THIS_FUNCTION,
                           class_respondsToSelector(object->isa, selectors.allows_weak) &&
                               SEND(BOOL, object, selectors.allows_weak),
                           "this %s is being deallocated, or takes no weak references",
                           public_class_name(object)))
        object = nil;
    weak_store(THIS_FUNCTION, slot, object);
    return object;
}

id objc_initWeak(id *slot, id object)
{
    return objc_storeWeak(slot, object);
}

id objc_loadWeakRetained(id *slot)
{
    return weak_load(slot);
}

id objc_loadWeak(id *slot)
{
    return objc_autorelease(weak_load(slot));
}

void objc_copyWeak(id *slot, id *source)
{
    id object = weak_load(source);
    weak_store(THIS_FUNCTION, slot, object);
    object_release(object);
}

void objc_moveWeak(id *slot, id *source)
{
    objc_copyWeak(slot, source);
    objc_destroyWeak(source);
}

void objc_destroyWeak(id *slot)
{
    weak_store(THIS_FUNCTION, slot, nil);
}

/* An atomic getter takes a lock of GCC's runtime, so the setters must go there too. */
#define SETTER(kind, is_atomic, copies)                                                            \
    void objc_setProperty_##kind(id self, SEL selector, id value, ptrdiff_t offset)                \
    {                                                                                              \
        objc_setProperty(self, selector, offset, value, is_atomic, copies);                        \
    }
SETTER(atomic, YES, NO)
SETTER(nonatomic, NO, NO)
SETTER(atomic_copy, YES, YES)
SETTER(nonatomic_copy, NO, YES)

static void unlock(pthread_mutex_t *const *lock)
{
    pthread_mutex_unlock(*lock);
}

void objc_copyCppObjectAtomic(void *target, const void *source, cxx_assignment *assign)
{
    /* The assignment is the program's: it may use other properties, or throw. */
    static pthread_mutex_t lock = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
    pthread_mutex_t *const held __attribute__((cleanup(unlock))) = &lock;
    pthread_mutex_lock(held);
    assign(target, source);
}
