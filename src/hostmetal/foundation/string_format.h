/* Formatted text: printf's conversions, and %@ for an object's description. */
#ifndef HOSTMETAL_FOUNDATION_STRING_FORMAT_H
#define HOSTMETAL_FOUNDATION_STRING_FORMAT_H

#include "foundation/string.h"

struct string *string_with_format(Class self, SEL selector, const struct string *format, ...);
HOSTMETAL_EXTERN void NSLog(const struct string *format, ...);

#endif
