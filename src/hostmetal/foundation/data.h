/* NSData and NSMutableData, which are also CFData. */
#ifndef HOSTMETAL_FOUNDATION_DATA_H
#define HOSTMETAL_FOUNDATION_DATA_H

#include "runtime/object.h"

struct data {
    struct object object;
    uint8_t *bytes; /* May be NULL when there are none. */
    size_t size, capacity;
    bool borrows;
};

extern struct class_spec data_class, mutable_data_class;

/* Owned; NULL with a message. `spec` is one of the two classes. */
struct data *data_new(struct call call, const struct class_spec *spec, const void *bytes,
                      size_t size);
/* NULL `bytes` appends zeros. */
bool data_append(struct call call, struct data *data, const void *bytes, size_t size);

#endif
