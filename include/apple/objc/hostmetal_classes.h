/* The part of <objc/runtime.h> that Foundation brings in. The rest takes names, such as Method,
 * that programs use for their own. */
#ifndef HOSTMETAL_APPLE_OBJC_HOSTMETAL_CLASSES_H
#define HOSTMETAL_APPLE_OBJC_HOSTMETAL_CLASSES_H

#include <objc/objc.h>

#ifdef __OBJC__
@class Protocol;
#else
typedef struct objc_object Protocol;
#endif

HOSTMETAL_EXTERN Class objc_getClass(const char *name);
HOSTMETAL_EXTERN Class objc_lookUpClass(const char *name);
/* Finds only the protocols that loaded Objective-C code uses. */
HOSTMETAL_EXTERN Protocol *objc_getProtocol(const char *name);
HOSTMETAL_EXTERN const char *protocol_getName(Protocol *protocol);
HOSTMETAL_EXTERN const char *class_getName(Class type);
HOSTMETAL_EXTERN Class class_getSuperclass(Class type);
HOSTMETAL_EXTERN size_t class_getInstanceSize(Class type);
HOSTMETAL_EXTERN BOOL class_isMetaClass(Class type);
HOSTMETAL_EXTERN BOOL class_respondsToSelector(Class type, SEL selector);
HOSTMETAL_EXTERN BOOL class_conformsToProtocol(Class type, Protocol *protocol);
HOSTMETAL_EXTERN Class objc_allocateClassPair(Class superclass, const char *name, size_t extra);
HOSTMETAL_EXTERN BOOL class_addMethod(Class type, SEL selector, IMP method, const char *encoding);
HOSTMETAL_EXTERN BOOL class_addIvar(Class type, const char *name, size_t size,
                                    uint8_t log2_alignment, const char *encoding);
HOSTMETAL_EXTERN void objc_registerClassPair(Class type);
/* What @autoreleasepool does, for C. */
HOSTMETAL_EXTERN void *objc_autoreleasePoolPush(void);
HOSTMETAL_EXTERN void objc_autoreleasePoolPop(void *pool);

HOSTMETAL_EXTERN Class object_getClass(id object);
extern __inline__ __attribute__((gnu_inline, always_inline)) Class object_getClass(id object)
{
#if HOSTMETAL_ARC
    return object ? *(Class HOSTMETAL_UNRETAINED *)(__bridge void *)object : (Class)0;
#else
    return object ? *(Class *)(void *)object : (Class)0;
#endif
}

#endif
