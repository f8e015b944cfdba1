/* UTF-8, and Foundation's view of it as UTF-16 units. */
#ifndef HOSTMETAL_FOUNDATION_UTF8_H
#define HOSTMETAL_FOUNDATION_UTF8_H

#include <stddef.h>
#include <stdint.h>

/* Of the first `size` bytes; -1 when they are not UTF-8. */
ptrdiff_t utf16_length(const char *text, size_t size);
/* Where a unit starts; NULL when it is past the end, or the second of a pair. */
const char *utf8_at_unit(const char *text, size_t index);
/* Steps over one code point of valid text. */
uint32_t utf8_next(const char **text);
/* Writes up to four bytes, and returns their end. */
char *utf8_put(char *out, uint32_t code);
uint32_t code_to_lower(uint32_t code);
uint32_t code_to_upper(uint32_t code);

#endif
