/* Queues. A class of service is checked, but all threads have one priority. */
#ifndef HOSTMETAL_APPLE_DISPATCH_QUEUE_H
#define HOSTMETAL_APPLE_DISPATCH_QUEUE_H

#include <dispatch/object.h>
#include <dispatch/time.h>

typedef dispatch_queue_t dispatch_queue_global_t, dispatch_queue_serial_t, dispatch_queue_main_t,
    dispatch_queue_concurrent_t;

typedef HOSTMETAL_ENUM(unsigned, qos_class_t){
    QOS_CLASS_USER_INTERACTIVE = 0x21, QOS_CLASS_USER_INITIATED = 0x19, QOS_CLASS_DEFAULT = 0x15,
    QOS_CLASS_UTILITY = 0x11,          QOS_CLASS_BACKGROUND = 0x09,     QOS_CLASS_UNSPECIFIED = 0,
};
typedef qos_class_t dispatch_qos_class_t;

#define QOS_MIN_RELATIVE_PRIORITY (-15)
#define DISPATCH_QUEUE_PRIORITY_HIGH 2
#define DISPATCH_QUEUE_PRIORITY_DEFAULT 0
#define DISPATCH_QUEUE_PRIORITY_LOW (-2)
#define DISPATCH_QUEUE_PRIORITY_BACKGROUND INT16_MIN

HOSTMETAL_EXTERN dispatch_queue_attr_t const hostmetal_concurrent_attribute;
#define DISPATCH_QUEUE_SERIAL NULL
#define DISPATCH_QUEUE_CONCURRENT hostmetal_concurrent_attribute
/* Every asynchronous item has a pool of its own. */
#define DISPATCH_QUEUE_SERIAL_WITH_AUTORELEASE_POOL DISPATCH_QUEUE_SERIAL
#define DISPATCH_QUEUE_CONCURRENT_WITH_AUTORELEASE_POOL DISPATCH_QUEUE_CONCURRENT
#define DISPATCH_TARGET_QUEUE_DEFAULT NULL
#define DISPATCH_CURRENT_QUEUE_LABEL NULL
#define DISPATCH_APPLY_AUTO NULL

/* A queue that inherits, or never drains, promises no pool; so here all three have one an item. */
typedef HOSTMETAL_ENUM(unsigned long, dispatch_autorelease_frequency_t){
    DISPATCH_AUTORELEASE_FREQUENCY_INHERIT = 0,
    DISPATCH_AUTORELEASE_FREQUENCY_WORK_ITEM = 1,
    DISPATCH_AUTORELEASE_FREQUENCY_NEVER = 2,
};

HOSTMETAL_EXTERN dispatch_queue_attr_t dispatch_queue_attr_make_with_autorelease_frequency(
    dispatch_queue_attr_t attribute, dispatch_autorelease_frequency_t frequency);
HOSTMETAL_EXTERN dispatch_queue_attr_t dispatch_queue_attr_make_with_qos_class(
    dispatch_queue_attr_t attribute, dispatch_qos_class_t service, int relative_priority);
HOSTMETAL_EXTERN DISPATCH_RETURNS_RETAINED dispatch_queue_t
dispatch_queue_create(const char *label, dispatch_queue_attr_t attribute);
HOSTMETAL_EXTERN DISPATCH_RETURNS_RETAINED dispatch_queue_t dispatch_queue_create_with_target(
    const char *label, dispatch_queue_attr_t attribute, dispatch_queue_t target);
HOSTMETAL_EXTERN void dispatch_set_target_queue(dispatch_object_t object, dispatch_queue_t target);
HOSTMETAL_EXTERN dispatch_queue_t dispatch_get_global_queue(intptr_t priority, uintptr_t flags);
/* Its items run only while the main thread is in dispatch_main() or in its run loop. */
HOSTMETAL_EXTERN dispatch_queue_t dispatch_get_main_queue(void);
HOSTMETAL_EXTERN __attribute__((noreturn)) void dispatch_main(void);

HOSTMETAL_EXTERN const char *dispatch_queue_get_label(dispatch_queue_t queue);
HOSTMETAL_EXTERN void dispatch_queue_set_specific(dispatch_queue_t queue, const void *key,
                                                  void *context, dispatch_function_t destructor);
HOSTMETAL_EXTERN void *dispatch_queue_get_specific(dispatch_queue_t queue, const void *key);
HOSTMETAL_EXTERN void *dispatch_get_specific(const void *key);
HOSTMETAL_EXTERN void dispatch_assert_queue(dispatch_queue_t queue);
HOSTMETAL_EXTERN void dispatch_assert_queue_not(dispatch_queue_t queue);

HOSTMETAL_EXTERN void dispatch_async(dispatch_queue_t queue, dispatch_block_t block);
HOSTMETAL_EXTERN void dispatch_async_f(dispatch_queue_t queue, void *context,
                                       dispatch_function_t function);
HOSTMETAL_EXTERN void dispatch_sync(dispatch_queue_t queue,
                                    DISPATCH_NOESCAPE dispatch_block_t block);
HOSTMETAL_EXTERN void dispatch_sync_f(dispatch_queue_t queue, void *context,
                                      dispatch_function_t function);
HOSTMETAL_EXTERN void dispatch_barrier_async(dispatch_queue_t queue, dispatch_block_t block);
HOSTMETAL_EXTERN void dispatch_barrier_async_f(dispatch_queue_t queue, void *context,
                                               dispatch_function_t function);
HOSTMETAL_EXTERN void dispatch_barrier_sync(dispatch_queue_t queue,
                                            DISPATCH_NOESCAPE dispatch_block_t block);
HOSTMETAL_EXTERN void dispatch_barrier_sync_f(dispatch_queue_t queue, void *context,
                                              dispatch_function_t function);
HOSTMETAL_EXTERN void dispatch_after(dispatch_time_t when, dispatch_queue_t queue,
                                     dispatch_block_t block);
HOSTMETAL_EXTERN void dispatch_after_f(dispatch_time_t when, dispatch_queue_t queue, void *context,
                                       dispatch_function_t function);
HOSTMETAL_EXTERN void dispatch_apply(size_t count, dispatch_queue_t queue,
                                     HOSTMETAL_BLOCK(void, block, size_t index));
HOSTMETAL_EXTERN void dispatch_apply_f(size_t count, dispatch_queue_t queue, void *context,
                                       void (*function)(void *context, size_t index));

#endif
