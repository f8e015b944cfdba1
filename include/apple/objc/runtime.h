/* Looking at classes, and changing them. Most of these functions are those of GCC's runtime. */
#ifndef HOSTMETAL_APPLE_OBJC_RUNTIME_H
#define HOSTMETAL_APPLE_OBJC_RUNTIME_H

#include <objc/hostmetal_classes.h>

typedef struct objc_method *Method;
typedef struct objc_ivar *Ivar;

HOSTMETAL_EXTERN Class objc_getMetaClass(const char *name);
HOSTMETAL_EXTERN int objc_getClassList(Class HOSTMETAL_UNRETAINED *classes, int capacity);
HOSTMETAL_EXTERN BOOL protocol_conformsToProtocol(Protocol *protocol, Protocol *other);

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

HOSTMETAL_EXTERN BOOL class_addProtocol(Class type, Protocol *protocol);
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

typedef HOSTMETAL_OPTIONS(uintptr_t, objc_AssociationPolicy){
    OBJC_ASSOCIATION_ASSIGN = 0,         OBJC_ASSOCIATION_RETAIN_NONATOMIC = 1,
    OBJC_ASSOCIATION_COPY_NONATOMIC = 3, OBJC_ASSOCIATION_RETAIN = 0x301,
    OBJC_ASSOCIATION_COPY = 0x303,
};

HOSTMETAL_EXTERN void objc_setAssociatedObject(id object, const void *key, id value,
                                               objc_AssociationPolicy policy);
HOSTMETAL_EXTERN id objc_getAssociatedObject(id object, const void *key);
HOSTMETAL_EXTERN void objc_removeAssociatedObjects(id object);

#endif
