/* NSString, which is also CFString, and NSMutableString. They hold UTF-8. */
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

extern struct class_spec string_class, mutable_string_class, constant_string_class;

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
/* Autoreleased. NULL for what is not UTF-8. */
struct string *string_with_bytes(struct call call, const char *bytes, size_t size);
struct string *string_joining(struct call call, const char *first, const char *second,
                              const char *third);

/* Owned and empty, for a class method of `type` to fill. */
struct string *string_blank(struct call call, Class type);
/* Consumes `string`, as an init method does. Text that is not in the encoding gives nil. */
struct string *string_fill(struct call call, struct string *string, const char *bytes, size_t size,
                           NSUInteger encoding);
/* For a mutable string, or one that nobody has seen yet. */
bool string_append(struct call call, struct string *string, const char *bytes, size_t size);

const char *string_text(const struct string *string);
/* As string_text(), and it outlasts a change to the string. */
const char *string_lend_text(struct call call, const struct string *string);
/* NULL, with a refusal that names the parameter, for what is not a string. */
const char *require_text(struct call call, const void *object, const char *parameter);
/* `encoding` is Foundation's or Core Foundation's; their numbers do not collide. */
bool text_suits(struct call call, const char *text, size_t size, NSUInteger encoding);

#endif
