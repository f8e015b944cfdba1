/* Formatted text: printf's conversions, and %@ for an object's description. */
#ifndef HOSTMETAL_FOUNDATION_STRING_FORMAT_H
#define HOSTMETAL_FOUNDATION_STRING_FORMAT_H

#include <stdarg.h>

#include "foundation/string.h"

extern const struct category string_format_category, mutable_string_format_category;

/* To be freed; NULL with a message. */
char *format_text(struct call call, const char *format, va_list arguments);
/* Owned; NULL with a message. */
struct string *string_new_formatted(struct call call, const struct string *format,
                                    va_list arguments);
/* The text of an object's description, which lasts as long as the current pool. */
const char *description_text(const void *object);

#endif
