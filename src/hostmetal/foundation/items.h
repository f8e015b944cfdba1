/* The growing sequence inside an array, and inside a dictionary for its keys and its values. */
#ifndef HOSTMETAL_FOUNDATION_ITEMS_H
#define HOSTMETAL_FOUNDATION_ITEMS_H

#include "runtime/object.h"

struct items {
    const void **values;
    size_t count, capacity;
    unsigned long changes; /* Lets a for-in loop notice a change. */
    CFArrayCallBacks callbacks;
};

/* Makes room for `count` items in all. */
bool items_reserve(struct call call, struct items *items, size_t count);
/* `index` is at most the count, and there is room. */
void items_put(struct items *items, size_t index, const void *value);
bool items_append(struct call call, struct items *items, const void *value);
void items_remove(struct items *items, size_t index);
void items_clear(struct items *items);
bool items_match(const struct items *items, size_t index, const void *value);
/* The count when the value is absent. */
size_t items_find(const struct items *items, const void *value);
NSUInteger items_enumerate(struct items *items, NSFastEnumerationState *state);
void items_finish(struct items *items);

#endif
