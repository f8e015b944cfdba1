/* Grand Central Dispatch. */
#ifndef HOSTMETAL_APPLE_DISPATCH_DISPATCH_H
#define HOSTMETAL_APPLE_DISPATCH_DISPATCH_H

#include <dispatch/object.h>

#endif
