#include "runtime/class.h"

#include <stdio.h>
#include <string.h>

enum {
    CLASS_CAPACITY = 256
};

static const struct class_spec *registered[CLASS_CAPACITY];
static size_t registered_count;

static void add_methods(Class type, const struct method *methods)
{
    /* GCC's runtime demands an encoding, but dispatches by name alone. */
    for (; methods && methods->selector; methods++)
        class_addMethod(type, sel_registerName(methods->selector), methods->function, "?@:");
}

void class_register(struct class_spec *spec)
{
    if (spec->runtime)
        return;
    if (spec->parent)
        class_register(spec->parent);
    Class type = objc_allocateClassPair(spec->parent ? spec->parent->runtime : Nil, spec->name, 0);
    if (!type || registered_count == CLASS_CAPACITY) {
        fprintf(stderr, "hostmetal: cannot define %s: is another Foundation loaded?\n", spec->name);
        return;
    }
    const size_t inherited = class_getInstanceSize(type);
    if (spec->size > inherited)
        class_addIvar(type, spec->name, spec->size - inherited, 3, "?");
    add_methods(type, spec->methods);
    add_methods(object_getClass((id)type), spec->class_methods);
    objc_registerClassPair(type);
    spec->runtime = type;
    registered[registered_count++] = spec;
}

void class_copy_to(const struct class_spec *spec, void *storage[CLASS_WORDS])
{
    if (spec->runtime && !storage[0])
        memcpy((void *)storage, spec->runtime, CLASS_WORDS * sizeof(*storage));
}

const struct class_spec *class_spec_of(Class type)
{
    for (; type; type = class_getSuperclass(type)) {
        for (size_t i = 0; i < registered_count; i++) {
            if (registered[i]->runtime == type ||
                object_getClass((id)registered[i]->runtime) == type)
                return registered[i];
        }
    }
    return NULL;
}

CFTypeID class_type_id(const struct class_spec *spec)
{
    return (CFTypeID)spec;
}
