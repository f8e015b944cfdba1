/* NSValue and NSNull. */
#ifndef HOSTMETAL_FOUNDATION_VALUE_H
#define HOSTMETAL_FOUNDATION_VALUE_H

#include "runtime/object.h"

extern struct class_spec value_class, null_class;

void null_init(void);

#endif
