/* The basic types of Objective-C, as GCC's runtime lays them out. */
#ifndef HOSTMETAL_APPLE_OBJC_OBJC_H
#define HOSTMETAL_APPLE_OBJC_OBJC_H

#include <objc/objc-api.h>

#ifndef __OBJC__
typedef struct objc_class *Class;
typedef const struct objc_selector *SEL;
#endif

struct objc_object {
    Class HOSTMETAL_UNRETAINED isa;
};

#ifndef __OBJC__
typedef struct objc_object *id;
#endif

/* Cast it to the method's real type before calling it. */
typedef void (*IMP)(void);

typedef signed char BOOL;

#ifdef __OBJC__
#define YES __objc_yes
#define NO __objc_no
#else
#define YES ((BOOL)1)
#define NO ((BOOL)0)
#endif

#ifdef __cplusplus
#define nil nullptr
#else
#define nil NULL
#endif
#define Nil nil

HOSTMETAL_EXTERN SEL sel_registerName(const char *name);
HOSTMETAL_EXTERN SEL sel_getUid(const char *name);
HOSTMETAL_EXTERN const char *sel_getName(SEL selector);
/* `==` does the same, but not in code that was compiled with -fobjc-runtime=gcc. */
HOSTMETAL_EXTERN BOOL sel_isEqual(SEL first, SEL second);
HOSTMETAL_EXTERN const char *object_getClassName(id object);

#if defined(__OBJC__) && defined(__NEXT_RUNTIME__)
#include <objc/hostmetal_image.h>
#endif

#if HOSTMETAL_ARC && defined(VK_EXT_METAL_OBJECTS_SPEC_VERSION) &&                                 \
    !defined(HOSTMETAL_APPLE_VULKAN_VULKAN_METAL_H)
#if VK_EXT_METAL_OBJECTS_SPEC_VERSION < 2
#error                                                                                             \
    "With these Vulkan headers ARC releases borrowed handles: put vkmetal's -I flags before theirs"
#endif
#endif

#endif
