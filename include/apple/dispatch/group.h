/* Groups, which count unfinished work. */
#ifndef HOSTMETAL_APPLE_DISPATCH_GROUP_H
#define HOSTMETAL_APPLE_DISPATCH_GROUP_H

#include <dispatch/object.h>
#include <dispatch/time.h>

HOSTMETAL_EXTERN DISPATCH_RETURNS_RETAINED dispatch_group_t dispatch_group_create(void);
HOSTMETAL_EXTERN void dispatch_group_enter(dispatch_group_t group);
HOSTMETAL_EXTERN void dispatch_group_leave(dispatch_group_t group);
/* 0, unless the time ran out. */
HOSTMETAL_EXTERN intptr_t dispatch_group_wait(dispatch_group_t group, dispatch_time_t deadline);
HOSTMETAL_EXTERN void dispatch_group_async(dispatch_group_t group, dispatch_queue_t queue,
                                           dispatch_block_t block);
HOSTMETAL_EXTERN void dispatch_group_async_f(dispatch_group_t group, dispatch_queue_t queue,
                                             void *context, dispatch_function_t function);
HOSTMETAL_EXTERN void dispatch_group_notify(dispatch_group_t group, dispatch_queue_t queue,
                                            dispatch_block_t block);
HOSTMETAL_EXTERN void dispatch_group_notify_f(dispatch_group_t group, dispatch_queue_t queue,
                                              void *context, dispatch_function_t function);

#endif
