/* NSArray and NSMutableArray, which are also CFArray. */
#ifndef HOSTMETAL_FOUNDATION_ARRAY_H
#define HOSTMETAL_FOUNDATION_ARRAY_H

#include "foundation/items.h"

struct array {
    struct object object;
    struct items items;
};

extern struct class_spec array_class, mutable_array_class;

#endif
