/* What descriptors, and other objects that are mostly properties, share. */
#ifndef HOSTMETAL_METAL_DESCRIPTOR_H
#define HOSTMETAL_METAL_DESCRIPTOR_H

#include "runtime/object.h"

/* The method copyWithZone: of a class whose members own nothing. */
struct object *descriptor_copy(const struct object *self, SEL selector);

/* As PROPERTY, for a retained object of the class `spec`, or nil. */
#define OBJECT_PROPERTY(name, self_type, type, member, spec)                                       \
    GETTER(get_##name, self_type, struct type *, self->member)                                     \
    static void set_##name(struct self_type *self, SELECTOR, struct type *value)                   \
    {                                                                                              \
        if (value && !require_class(THIS_METHOD, value, &(spec), "the value"))                     \
            return;                                                                                \
        struct type *previous = self->member;                                                      \
        self->member = object_retain(value);                                                       \
        object_release(previous);                                                                  \
    }

#endif
