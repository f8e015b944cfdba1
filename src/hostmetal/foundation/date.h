/* NSDate. */
#ifndef HOSTMETAL_FOUNDATION_DATE_H
#define HOSTMETAL_FOUNDATION_DATE_H

#include "runtime/object.h"

struct date;

extern struct class_spec date_class;

/* The date on the monotonic clock. Now, for nil and with a refusal for what is not a date. */
uint64_t date_deadline(struct call call, const struct date *date);

#endif
