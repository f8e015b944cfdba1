/*
 * Preloaded in sanitizer runs. GCC's Objective-C runtime never frees its class and selector tables.
 * A suppression would do, but matching one starts the symbolizer at the end of every process, which
 * is slow.
 */
#include <stdlib.h>

/* NOLINTNEXTLINE(bugprone-reserved-identifier): LeakSanitizer's name */
__attribute__((weak)) void __lsan_ignore_object(const void *block);
void *objc_malloc(size_t size);
void *objc_calloc(size_t count, size_t size);
void *objc_realloc(void *block, size_t size);

/* The runtime's own allocators abort too. */
static void *ignored(void *block, size_t size)
{
    if (!block && size)
        abort();
    if (block && __lsan_ignore_object)
        __lsan_ignore_object(block);
    return block;
}

void *objc_malloc(size_t size)
{
    return ignored(malloc(size), size);
}

void *objc_calloc(size_t count, size_t size)
{
    return ignored(calloc(count, size), count * size);
}

void *objc_realloc(void *block, size_t size)
{
    return ignored(realloc(block, size), size);
}
