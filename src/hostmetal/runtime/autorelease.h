/* Autorelease pools. What a thread autoreleases outside any pool is released when it ends. */
#ifndef HOSTMETAL_RUNTIME_AUTORELEASE_H
#define HOSTMETAL_RUNTIME_AUTORELEASE_H

#include "runtime/class.h"

extern struct class_spec autorelease_pool_class;

void autorelease_init(void);
/* Returns its argument, which may be NULL. */
void *autorelease(const void *object);

#endif
