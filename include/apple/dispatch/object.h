/* dispatch's types. In Objective-C they are objects, which ARC manages. */
#ifndef HOSTMETAL_APPLE_DISPATCH_OBJECT_H
#define HOSTMETAL_APPLE_DISPATCH_OBJECT_H

#include <objc/NSObject.h>

/* clang-format off */
#ifdef __OBJC__
#define OS_OBJECT_USE_OBJC 1
@protocol OS_dispatch_object <NSObject>
@end
typedef NSObject<OS_dispatch_object> *dispatch_object_t;
#define HOSTMETAL_DISPATCH_TYPE(name)                                                              \
    @protocol OS_##name <OS_dispatch_object>                                                       \
    @end                                                                                           \
    typedef NSObject<OS_##name> *name##_t
#define DISPATCH_RETURNS_RETAINED __attribute__((ns_returns_retained))
#else
#define OS_OBJECT_USE_OBJC 0
typedef void *dispatch_object_t;
#define HOSTMETAL_DISPATCH_TYPE(name) typedef struct name##_s *name##_t
#define DISPATCH_RETURNS_RETAINED
#endif
/* clang-format on */

HOSTMETAL_DISPATCH_TYPE(dispatch_queue);
HOSTMETAL_DISPATCH_TYPE(dispatch_queue_attr);
HOSTMETAL_DISPATCH_TYPE(dispatch_semaphore);
HOSTMETAL_DISPATCH_TYPE(dispatch_group);
HOSTMETAL_DISPATCH_TYPE(dispatch_data);

typedef void (*dispatch_function_t)(void *context);
typedef HOSTMETAL_BLOCK(void, dispatch_block_t, void);

#define DISPATCH_NOESCAPE HOSTMETAL_CLANG(noescape)

HOSTMETAL_EXTERN void dispatch_retain(dispatch_object_t object) HOSTMETAL_NOT_IN_ARC;
HOSTMETAL_EXTERN void dispatch_release(dispatch_object_t object) HOSTMETAL_NOT_IN_ARC;
/* These take a queue that the program created. */
HOSTMETAL_EXTERN void dispatch_suspend(dispatch_object_t object);
HOSTMETAL_EXTERN void dispatch_resume(dispatch_object_t object);

#endif
