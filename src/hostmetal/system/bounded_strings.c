/* strlcpy() and strlcat(). Programs that were built on an older glibc need them on a newer one. */
#include <hostmetal_base.h>
#include <string.h>

#include "system/numbers.h"

HOSTMETAL_EXTERN size_t hostmetal_strlcpy(char *target, const char *source, size_t capacity);
HOSTMETAL_EXTERN size_t hostmetal_strlcat(char *target, const char *source, size_t capacity);

size_t hostmetal_strlcpy(char *target, const char *source, size_t capacity)
{
    const size_t length = strlen(source);
    if (capacity)
        *(char *)mempcpy(target, source, smaller(length, capacity - 1)) = '\0';
    return length;
}

size_t hostmetal_strlcat(char *target, const char *source, size_t capacity)
{
    const size_t length = strnlen(target, capacity);
    return length + hostmetal_strlcpy(target + length, source, capacity - length);
}
