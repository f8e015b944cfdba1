/* Objective-C classes, built from tables when the library loads. */
#ifndef HOSTMETAL_RUNTIME_CLASS_H
#define HOSTMETAL_RUNTIME_CLASS_H

#include <CoreFoundation/CoreFoundation.h>
#include <Foundation/NSObjCRuntime.h>
#include <objc/message.h>

/* The size of a class in GCC's runtime. */
enum {
    CLASS_WORDS = 13
};

enum {
    PROTOCOL_CAPACITY = 4
};

struct method {
    const char *selector;
    IMP function;
};

struct class_spec {
    const char *name;
    struct class_spec *parent;
    size_t size;
    const char *protocols[PROTOCOL_CAPACITY];     /* Each may be NULL. */
    const struct method *methods, *class_methods; /* Each ends with an empty row, or is NULL. */
    Class runtime;                                /* Set by class_register(). */
};

#define METHOD(selector, function)                                                                 \
    {                                                                                              \
        selector, (IMP)(function)                                                                  \
    }

/* The second parameter of every method. */
#define SELECTOR SEL selector __attribute__((unused))
#define UNUSED __attribute__((unused))

/* Defines a method that returns an expression over `self`. */
#define GETTER(name, self_type, result_type, expression)                                           \
    static result_type name(const struct self_type *self UNUSED, SELECTOR)                         \
    {                                                                                              \
        return expression;                                                                         \
    }

/* Defines the methods get_NAME and set_NAME for a member. */
#define PROPERTY(name, self_type, type, member)                                                    \
    GETTER(get_##name, self_type, type, self->member)                                              \
    static void set_##name(struct self_type *self, SELECTOR, type value)                           \
    {                                                                                              \
        self->member = value;                                                                      \
    }

#define PROPERTY_ROWS(getter, setter, name) METHOD(getter, get_##name), METHOD(setter, set_##name)

/* Compiled Objective-C that names a class needs this symbol in order to link. */
#define PUBLIC_CLASS(name)                                                                         \
    __attribute__((visibility("default"))) const char __objc_class_name_##name = 0

void class_register(struct class_spec *spec);
/* Makes a class at an address that compiled code already uses as an isa, unless one is there. Call
 * it before the class is first used, so that the copy builds its own dispatch table. */
void class_copy_to(const struct class_spec *spec, void *storage[CLASS_WORDS]);
/* The table of the nearest class that is ours, or NULL. */
const struct class_spec *class_spec_of(Class type);
CFTypeID class_type_id(const struct class_spec *spec);

#endif
