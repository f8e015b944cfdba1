/* NSNumber, which is also CFNumber and CFBoolean. */
#ifndef HOSTMETAL_FOUNDATION_NUMBER_H
#define HOSTMETAL_FOUNDATION_NUMBER_H

#include "runtime/object.h"

struct number;

extern struct class_spec number_class, boolean_class;

void numbers_init(void);
/* False unless `object` is a number whose value is a whole one that int64_t holds. */
bool number_get_integer(const void *object, int64_t *value);

#endif
