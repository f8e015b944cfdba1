/* Arithmetic on sizes. */
#ifndef HOSTMETAL_SYSTEM_NUMBERS_H
#define HOSTMETAL_SYSTEM_NUMBERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

static inline size_t divide_up(size_t value, size_t divisor)
{
    return divisor == 1 ? value : value / divisor + (value % divisor != 0);
}

static inline size_t round_up(size_t value, size_t multiple)
{
    return divide_up(value, multiple) * multiple;
}

/* a * b + c, or SIZE_MAX, which passes no limit, when that overflows. */
static inline size_t multiply_add(size_t a, size_t b, size_t c)
{
    size_t result;
    return __builtin_mul_overflow(a, b, &result) || __builtin_add_overflow(result, c, &result)
               ? SIZE_MAX
               : result;
}

static inline bool range_fits(size_t offset, size_t length, size_t total)
{
    return offset <= total && length <= total - offset;
}

#endif
