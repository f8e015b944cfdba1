/* The parent of Metal's objects and of IOSurfaces. Under VKMETAL_TRACE those that are still alive
 * at exit are listed, with their labels. */
#ifndef HOSTMETAL_FOUNDATION_TRACKED_H
#define HOSTMETAL_FOUNDATION_TRACKED_H

#include "runtime/object.h"
#include "system/list.h"

struct tracked {
    struct object object;
    struct list link;
    struct string *label;
    uint64_t serial; /* No other object of the process ever has it. */
};

extern struct class_spec tracked_class;

void tracking_init(void);
/* As object_new(). The class's dealloc ends with tracked_free(). */
void *tracked_new(struct call call, const struct class_spec *spec);
void tracked_free(struct tracked *tracked);

#endif
