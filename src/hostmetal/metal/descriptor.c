#include "metal/descriptor.h"

#include <string.h>

struct object *descriptor_copy(const struct object *self, SEL selector)
{
    const struct class_spec *spec = class_spec_of(object_getClass((id)self));
    struct object *copy = object_new(THIS_METHOD, spec);
    if (copy)
        memcpy(copy + 1, self + 1, spec->size - sizeof(*self));
    return copy;
}
