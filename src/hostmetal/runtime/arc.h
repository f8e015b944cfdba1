/* The functions that clang calls for ARC, for weak references and for synthesized properties. */
#ifndef HOSTMETAL_RUNTIME_ARC_H
#define HOSTMETAL_RUNTIME_ARC_H

#include "runtime/class.h"

HOSTMETAL_EXTERN id objc_retain(id object);
HOSTMETAL_EXTERN void objc_release(id object);
HOSTMETAL_EXTERN id objc_autorelease(id object);
HOSTMETAL_EXTERN id objc_retainAutorelease(id object);
HOSTMETAL_EXTERN id objc_retainBlock(id block);
HOSTMETAL_EXTERN void objc_storeStrong(id *slot, id object);

HOSTMETAL_EXTERN id objc_autoreleaseReturnValue(id object);
HOSTMETAL_EXTERN id objc_retainAutoreleaseReturnValue(id object);
HOSTMETAL_EXTERN id objc_retainAutoreleasedReturnValue(id object);
HOSTMETAL_EXTERN id objc_unsafeClaimAutoreleasedReturnValue(id object);

HOSTMETAL_EXTERN id objc_alloc(Class type);
HOSTMETAL_EXTERN id objc_allocWithZone(Class type);
HOSTMETAL_EXTERN id objc_alloc_init(Class type);

HOSTMETAL_EXTERN id objc_initWeak(id *slot, id object);
HOSTMETAL_EXTERN id objc_storeWeak(id *slot, id object);
HOSTMETAL_EXTERN id objc_loadWeak(id *slot);
HOSTMETAL_EXTERN id objc_loadWeakRetained(id *slot);
HOSTMETAL_EXTERN void objc_copyWeak(id *slot, id *source);
HOSTMETAL_EXTERN void objc_moveWeak(id *slot, id *source);
HOSTMETAL_EXTERN void objc_destroyWeak(id *slot);

typedef void property_setter(id self, SEL selector, id value, ptrdiff_t offset);
HOSTMETAL_EXTERN property_setter objc_setProperty_atomic, objc_setProperty_nonatomic,
    objc_setProperty_atomic_copy, objc_setProperty_nonatomic_copy;

typedef void cxx_assignment(void *target, const void *source);
HOSTMETAL_EXTERN void objc_copyCppObjectAtomic(void *target, const void *source,
                                               cxx_assignment *assign);

#endif
