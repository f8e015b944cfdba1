/* Objective-C classes, built from tables when the library loads. */
#ifndef HOSTMETAL_RUNTIME_CLASS_H
#define HOSTMETAL_RUNTIME_CLASS_H

#include <CoreFoundation/CoreFoundation.h>
#include <Foundation/NSObjCRuntime.h>

#include "runtime/gnu.h"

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
    bool has_parents_type_id;                     /* A mutable or constant variant. */
    Class runtime;                                /* Set by class_register(). */
};

/* Methods that one file adds to the class of a file beneath it. */
struct category {
    struct class_spec *target;
    const struct method *methods, *class_methods;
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

/* A class as Apple's ABI has it. One of ours has a name in place of a description. */
struct apple_class {
    struct apple_class *meta, *parent; /* For one of ours, `meta` is NULL in the metaclass. */
    const char *our_name;
    Class runtime;
    const struct apple_description *description;
};

/* Compiled Objective-C that names a class needs these symbols in order to link. */
#define PUBLIC_CLASS(name)                                                                         \
    __attribute__((visibility("default"))) struct apple_class name##_meta_symbol __asm__(          \
        "OBJC_METACLASS_$_" #name) = {.our_name = #name};                                          \
    __attribute__((visibility("default"))) struct apple_class name##_symbol __asm__(               \
        "OBJC_CLASS_$_" #name) = {.meta = &name##_meta_symbol, .our_name = #name};                 \
    __attribute__((visibility("default"))) const char __objc_class_name_##name = 0

/* Registers its ancestors first. Does nothing the second time. */
void class_register(struct class_spec *spec);
void category_attach(const struct category *category);
/* Builds the dispatch tables of every class of ours. The runtime would build each at its first
 * message, and abort if memory were out by then. */
void classes_prepare(void);
/* Makes a subclass at an address that compiled code uses as an isa, unless a class is there. */
void class_derive_at(const struct class_spec *spec, Class storage);
/* Adds a protocol to those of our classes that adopt it by name. */
void classes_adopt(Protocol *protocol);

/* A registered class with no methods; Nil when the name is taken. */
Class class_create(Class parent, const char *name, size_t instance_size);
/* An empty list with room for `capacity` methods. */
struct gnu_methods *methods_new(size_t capacity);
/* They take precedence over the methods that the class has. */
void class_add_methods(Class type, struct gnu_methods *methods);
void class_add_rows(Class type, const struct method *rows);
/* NULL when the class only inherits the method, or lacks it. */
struct objc_method *class_own_method(Class type, SEL selector);
/* Whichever class, of `root` and its descendants, has the method; or Nil. */
Class method_owner(Class root, const struct objc_method *method);
/* The encoding of a method from one of our tables, until someone asks for it. */
extern const char unknown_types[];

bool class_inherits(Class type, Class ancestor);
/* The table of the nearest class that is ours, or NULL. */
const struct class_spec *class_spec_of(Class type);
CFTypeID class_type_id(const struct class_spec *spec);

#endif
