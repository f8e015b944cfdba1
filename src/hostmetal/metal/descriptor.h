/* What descriptors, and other objects that are mostly properties, share. */
#ifndef HOSTMETAL_METAL_DESCRIPTOR_H
#define HOSTMETAL_METAL_DESCRIPTOR_H

#include "runtime/object.h"

/* The method copyWithZone: of a class whose members own nothing. */
struct object *descriptor_copy(const struct object *self, SEL selector);

/* As PROPERTY, for nil or an object of the class `spec`, which `keep` retains or copies. */
#define KEPT_PROPERTY(name, self_type, type, member, spec, keep)                                   \
    GETTER(get_##name, self_type, struct type *, self->member)                                     \
    static void set_##name(struct self_type *self, SELECTOR, struct type *value)                   \
    {                                                                                              \
        if (value && !require_class(THIS_METHOD, value, &(spec), "the value"))                     \
            return;                                                                                \
        struct type *previous = self->member;                                                      \
        self->member = keep(value);                                                                \
        object_release(previous);                                                                  \
    }
#define OBJECT_PROPERTY(name, self_type, type, member, spec)                                       \
    KEPT_PROPERTY(name, self_type, type, member, spec, object_retain)
#define STRING_PROPERTY(name, self_type, member)                                                   \
    KEPT_PROPERTY(name, self_type, string, member, string_class, object_immutable_copy)

#endif
