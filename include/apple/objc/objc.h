/* The basic types of Objective-C, as GCC's runtime lays them out. */
#ifndef HOSTMETAL_APPLE_OBJC_OBJC_H
#define HOSTMETAL_APPLE_OBJC_OBJC_H

#include <hostmetal_base.h>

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
/* Equal selectors may have different addresses in this runtime, so `==` does not compare them. */
HOSTMETAL_EXTERN BOOL sel_isEqual(SEL first, SEL second);
HOSTMETAL_EXTERN const char *object_getClassName(id object);

#endif
