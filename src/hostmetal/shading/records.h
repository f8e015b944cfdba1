/* Descriptors whose members are plain values and objects, and arrays of such descriptors. */
#ifndef HOSTMETAL_SHADING_RECORDS_H
#define HOSTMETAL_SHADING_RECORDS_H

#include "foundation/string.h"
#include "metal/descriptor.h"

enum {
    RECORD_ARRAY_CAPACITY = 31
};

/* A record's class has one of these as its spec. The record's own objects come straight after its
 * `struct object`. */
struct record_class {
    struct class_spec spec;
    const struct object *defaults; /* A whole record, in which the objects are NULL. */
    /* One letter for each object: a copy of the record shares an 's' and copies a 'c'. */
    const char *objects;
    /* For an array. */
    struct record_class *item;
    size_t capacity;
};

/* Items are made when they are first asked for. */
struct record_array {
    struct object object;
    struct object *items[RECORD_ARRAY_CAPACITY];
};

/* The parent of every record's class, and that of every array's. */
extern struct class_spec record_class, record_array_class;

#define RECORD_CLASS(variable, Name, type, letters, ...)                                           \
    PUBLIC_CLASS(Name);                                                                            \
    struct record_class variable = {{.name = #Name,                                                \
                                     .parent = &record_class,                                      \
                                     .size = sizeof(struct type),                                  \
                                     .protocols = {"NSCopying"},                                   \
                                     __VA_ARGS__},                                                 \
                                    .defaults = &type##_defaults.object,                           \
                                    .objects = letters}
#define RECORD_ARRAY_CLASS(variable, Name, item_class, count)                                      \
    PUBLIC_CLASS(Name);                                                                            \
    struct record_class variable = {                                                               \
        {.name = #Name, .parent = &record_array_class, .size = sizeof(struct record_array)},       \
        .item = &(item_class),                                                                     \
        .capacity = (count)}
#define METHODS(...)                                                                               \
    .methods = (const struct method[])                                                             \
    {                                                                                              \
        __VA_ARGS__,                                                                               \
        {                                                                                          \
            0                                                                                      \
        }                                                                                          \
    }

/* Makes `*part` with its defaults, unless it exists. Gives it, or NULL with a message. */
struct object *record_part(struct call call, struct object **part, const struct record_class *type);
/* Gives `*part` the value's members, or the defaults for nil. It stays the same object. */
void record_set_part(struct call call, struct object **part, const struct record_class *type,
                     const struct object *value);
/* The item, or the defaults where there is none. The array may be NULL. */
const struct object *record_item(const struct object *array, size_t index,
                                 const struct record_class *item);
/* The method. */
void record_reset(struct object *self, SEL selector);

/* Defines the methods of a member that is a record, made at first use. */
#define PART_GETTER(name, self_type, type)                                                         \
    static struct object *get_##name(struct self_type *self, SELECTOR)                             \
    {                                                                                              \
        return record_part(THIS_METHOD, &self->name, &(type));                                     \
    }
#define PART_PROPERTY(name, self_type, type)                                                       \
    PART_GETTER(name, self_type, type)                                                             \
    static void set_##name(struct self_type *self, SELECTOR, const struct object *value)           \
    {                                                                                              \
        record_set_part(THIS_METHOD, &self->name, &(type), value);                                 \
    }

#endif
