/* NSString, which is also CFString: immutable UTF-8. */
#ifndef HOSTMETAL_FOUNDATION_STRING_H
#define HOSTMETAL_FOUNDATION_STRING_H

#include "runtime/object.h"

struct string;

/* The layout that the compiler gives to @"...". */
struct constant_string {
    Class isa;
    const char *text;
    unsigned length;
};

extern struct class_spec string_class, constant_string_class;

/* Defines the exported variable `name`, of `type`, for a string that is never freed. */
#define STRING_CONSTANT(type, name, text)                                                          \
    static struct constant_string name##_storage                                                   \
        __attribute__((section("hostmetal_strings"), used, aligned(8))) = {Nil, text,              \
                                                                           sizeof(text) - 1};      \
    type const name = (type)(void *)&name##_storage

void strings_init(void);
/* Owned; NULL with a message. */
struct string *string_new(struct call call, const char *text);
__attribute__((format(printf, 2, 3))) struct string *string_new_printf(struct call call,
                                                                       const char *format, ...);
const char *string_text(const struct string *string);

#endif
