/* dispatch_data_t. */
#ifndef HOSTMETAL_DISPATCH_DATA_OBJECT_H
#define HOSTMETAL_DISPATCH_DATA_OBJECT_H

#include "dispatch/scheduler.h"

struct dispatch_data_s {
    struct object object;
    const uint8_t *bytes;
    size_t size;
    dispatch_data_t whole;        /* Owned: the data whose bytes these are. Or NULL, and then: */
    const struct block *disposal; /* One of the two named destructors, or NULL, and then: */
    struct item *destructor;
};

extern struct class_spec dispatch_data_class, empty_data_class;

void dispatch_data_init(void);

#endif
