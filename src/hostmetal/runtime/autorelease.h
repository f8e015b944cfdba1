/* Autorelease pools. What a thread autoreleases outside any pool is released when it ends. */
#ifndef HOSTMETAL_RUNTIME_AUTORELEASE_H
#define HOSTMETAL_RUNTIME_AUTORELEASE_H

#include "runtime/class.h"

extern struct class_spec autorelease_pool_class;
extern const struct category autorelease_category;

void autorelease_init(void);
/* Returns its argument, which may be NULL. */
void *autorelease(const void *object);
/* Retains and autoreleases, so that a member outlives its owner until the pool drains. */
void *lend(const void *object);
/* Notes that a function has just autoreleased its result, and where it returns to. */
void autorelease_offer(const void *object, const void *return_address);
/* Takes the offered result back out of the pool, if the code that it was returned to asks. */
bool autorelease_claim(const void *object, const void *return_address);

#endif
