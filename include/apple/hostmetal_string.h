/* What a Mac's <string.h> has, and glibc's only from 2.38. */
#ifndef HOSTMETAL_APPLE_HOSTMETAL_STRING_H
#define HOSTMETAL_APPLE_HOSTMETAL_STRING_H

#include <hostmetal_base.h>
#include <stdint.h>

#if defined(__GLIBC__) && __GLIBC__ == 2 && __GLIBC_MINOR__ < 38 && !defined(strlcpy)
/* Under other symbols, so that they take the place of no other library's. */
HOSTMETAL_EXTERN size_t strlcpy(char *target, const char *source,
                                size_t capacity) __asm__("hostmetal_strlcpy");
HOSTMETAL_EXTERN size_t strlcat(char *target, const char *source,
                                size_t capacity) __asm__("hostmetal_strlcat");
#endif

#endif
