/* Text as editors save it. */
#ifndef VKMETAL_SETTINGS_TEXT_H
#define VKMETAL_SETTINGS_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * Turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, into a UTF-8 string whose lines
 * end in \n alone. The caller frees it. NULL with errno EILSEQ if the bytes are no text, or ENOMEM.
 */
char *text_decode(const uint8_t *bytes, size_t size);

/* Cuts white space, no-break and zero-width spaces included, from both ends, in place. */
char *text_trim(char *text);

/* The bytes of the UTF-8 character that `text` starts with; 0 if it starts with none. */
size_t text_character_length(const char *text);

/* Decoding leaves the bytes of a legacy code page as they are, which is harmless in a comment. */
bool text_is_utf8(const char *text);

#endif
