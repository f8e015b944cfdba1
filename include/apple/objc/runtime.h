/* Looking at classes, and changing them. Most of these functions are those of GCC's runtime. */
#ifndef HOSTMETAL_APPLE_OBJC_RUNTIME_H
#define HOSTMETAL_APPLE_OBJC_RUNTIME_H

#include <objc/objc.h>

#ifdef __OBJC__
@class Protocol;
#else
typedef struct objc_object Protocol;
#endif
typedef struct objc_method *Method;
typedef struct objc_ivar *Ivar;

HOSTMETAL_EXTERN Class objc_getClass(const char *name);
HOSTMETAL_EXTERN Class objc_lookUpClass(const char *name);
HOSTMETAL_EXTERN Class objc_getMetaClass(const char *name);
HOSTMETAL_EXTERN int objc_getClassList(Class HOSTMETAL_UNRETAINED *classes, int capacity);
/* Finds only the protocols that loaded Objective-C code uses. */
HOSTMETAL_EXTERN Protocol *objc_getProtocol(const char *name);
HOSTMETAL_EXTERN const char *protocol_getName(Protocol *protocol);
HOSTMETAL_EXTERN BOOL protocol_conformsToProtocol(Protocol *protocol, Protocol *other);

HOSTMETAL_EXTERN const char *class_getName(Class type);
HOSTMETAL_EXTERN Class class_getSuperclass(Class type);
HOSTMETAL_EXTERN size_t class_getInstanceSize(Class type);
HOSTMETAL_EXTERN BOOL class_isMetaClass(Class type);
HOSTMETAL_EXTERN BOOL class_respondsToSelector(Class type, SEL selector);
HOSTMETAL_EXTERN BOOL class_conformsToProtocol(Class type, Protocol *protocol);
HOSTMETAL_EXTERN Method class_getInstanceMethod(Class type, SEL selector);
HOSTMETAL_EXTERN Method class_getClassMethod(Class type, SEL selector);
HOSTMETAL_EXTERN IMP class_getMethodImplementation(Class type, SEL selector);
/* To be freed. */
HOSTMETAL_EXTERN Method *class_copyMethodList(Class type, unsigned *count);
HOSTMETAL_EXTERN Ivar class_getInstanceVariable(Class type, const char *name);
HOSTMETAL_EXTERN const char *ivar_getName(Ivar variable);
HOSTMETAL_EXTERN const char *ivar_getTypeEncoding(Ivar variable);
HOSTMETAL_EXTERN ptrdiff_t ivar_getOffset(Ivar variable);

HOSTMETAL_EXTERN SEL method_getName(Method method);
HOSTMETAL_EXTERN IMP method_getImplementation(Method method);
HOSTMETAL_EXTERN const char *method_getTypeEncoding(Method method);

HOSTMETAL_EXTERN Class objc_allocateClassPair(Class superclass, const char *name, size_t extra);
HOSTMETAL_EXTERN BOOL class_addMethod(Class type, SEL selector, IMP method, const char *encoding);
HOSTMETAL_EXTERN BOOL class_addIvar(Class type, const char *name, size_t size,
                                    uint8_t log2_alignment, const char *encoding);
HOSTMETAL_EXTERN BOOL class_addProtocol(Class type, Protocol *protocol);
HOSTMETAL_EXTERN void objc_registerClassPair(Class type);
HOSTMETAL_EXTERN Class object_setClass(id object, Class type);

/* GCC's functions of these names change the wrong classes, so hostmetal has its own. */
HOSTMETAL_EXTERN IMP
class_replaceMethod(Class type, SEL selector, IMP method,
                    const char *encoding) __asm__("hostmetal_class_replace_method");
HOSTMETAL_EXTERN IMP method_setImplementation(Method method, IMP function) __asm__(
    "hostmetal_method_set_implementation");
HOSTMETAL_EXTERN void
method_exchangeImplementations(Method first,
                               Method second) __asm__("hostmetal_method_exchange_implementations");

HOSTMETAL_EXTERN Class object_getClass(id object);
extern __inline__ __attribute__((gnu_inline, always_inline)) Class object_getClass(id object)
{
#if HOSTMETAL_ARC
    return object ? *(Class HOSTMETAL_UNRETAINED *)(__bridge void *)object : (Class)0;
#else
    return object ? *(Class *)(void *)object : (Class)0;
#endif
}

typedef HOSTMETAL_OPTIONS(uintptr_t, objc_AssociationPolicy){
    OBJC_ASSOCIATION_ASSIGN = 0,         OBJC_ASSOCIATION_RETAIN_NONATOMIC = 1,
    OBJC_ASSOCIATION_COPY_NONATOMIC = 3, OBJC_ASSOCIATION_RETAIN = 0x301,
    OBJC_ASSOCIATION_COPY = 0x303,
};

HOSTMETAL_EXTERN void objc_setAssociatedObject(id object, const void *key, id value,
                                               objc_AssociationPolicy policy);
HOSTMETAL_EXTERN id objc_getAssociatedObject(id object, const void *key);
HOSTMETAL_EXTERN void objc_removeAssociatedObjects(id object);

/* What @autoreleasepool does, for C. */
HOSTMETAL_EXTERN void *objc_autoreleasePoolPush(void);
HOSTMETAL_EXTERN void objc_autoreleasePoolPop(void *pool);

#endif
