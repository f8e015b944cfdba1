/* NSArray and NSMutableArray, which are also CFArray. */
#ifndef HOSTMETAL_FOUNDATION_ARRAY_H
#define HOSTMETAL_FOUNDATION_ARRAY_H

#include <stdarg.h>

#include "foundation/items.h"
#include "foundation/string.h"

struct array {
    struct object object;
    struct items items;
};

extern struct class_spec array_class, mutable_array_class, empty_array_class;

void arrays_init(void);
/* These three are autoreleased, or NULL with a message. */
struct array *array_with(struct call call, const void *const *objects, size_t count);
/* Of `first`, and the arguments up to nil. */
struct array *array_with_arguments(struct call call, const void *first, va_list arguments);
struct string *array_joined(struct call call, const struct array *array, const char *separator);
/* A parameter's items: none for nil, and NULL with a refusal for what is not an array. */
const struct items *items_of_array(struct call call, const struct array *array);

/* In a method whose last named parameter is `first`, declares `name` as an array of them all. */
#define GATHER_ARGUMENTS(name, first)                                                              \
    va_list arguments;                                                                             \
    va_start(arguments, first);                                                                    \
    const struct array *const name = array_with_arguments(THIS_METHOD, first, arguments);          \
    va_end(arguments)

#endif
