/* Grand Central Dispatch. Each function that takes a block has a twin, ending in _f, that takes a
 * function. */
#ifndef HOSTMETAL_APPLE_DISPATCH_DISPATCH_H
#define HOSTMETAL_APPLE_DISPATCH_DISPATCH_H

#include <dispatch/data.h>
#include <dispatch/group.h>
#include <dispatch/object.h>
#include <dispatch/once.h>
#include <dispatch/queue.h>
#include <dispatch/semaphore.h>
#include <dispatch/time.h>

#endif
