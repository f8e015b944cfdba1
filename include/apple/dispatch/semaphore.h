/* Counting semaphores. */
#ifndef HOSTMETAL_APPLE_DISPATCH_SEMAPHORE_H
#define HOSTMETAL_APPLE_DISPATCH_SEMAPHORE_H

#include <dispatch/object.h>
#include <dispatch/time.h>

/* NULL for a negative value. Its last release must find it at that value or above. */
HOSTMETAL_EXTERN DISPATCH_RETURNS_RETAINED dispatch_semaphore_t
dispatch_semaphore_create(intptr_t value);
/* 0, unless the time ran out. */
HOSTMETAL_EXTERN intptr_t dispatch_semaphore_wait(dispatch_semaphore_t semaphore,
                                                  dispatch_time_t deadline);
/* Not 0 if it woke a thread. */
HOSTMETAL_EXTERN intptr_t dispatch_semaphore_signal(dispatch_semaphore_t semaphore);

#endif
