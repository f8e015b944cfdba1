/* Small arithmetic and time helpers. */
#ifndef LAYER_UTIL_NUMBERS_H
#define LAYER_UTIL_NUMBERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <time.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#define NANOSECONDS_PER_MILLISECOND UINT64_C(1000000)
#define NANOSECONDS_PER_SECOND UINT64_C(1000000000)
#define NO_DEADLINE UINT64_MAX

static inline uint64_t divide_up(uint64_t value, uint64_t divisor)
{
    return value / divisor + (value % divisor != 0);
}

static inline uint64_t round_up(uint64_t value, uint64_t multiple)
{
    return divide_up(value, multiple) * multiple;
}

static inline bool is_one_bit_of(uint32_t value, uint32_t bits)
{
    return (value & bits) && (value & (value - 1)) == 0;
}

static inline uint64_t now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * NANOSECONDS_PER_SECOND + (uint64_t)now.tv_nsec;
}

static inline uint64_t deadline_after(uint64_t timeout_ns)
{
    if (timeout_ns == UINT64_MAX)
        return NO_DEADLINE;
    const uint64_t now = now_ns();
    return timeout_ns > NO_DEADLINE - now ? NO_DEADLINE : now + timeout_ns;
}

static inline uint64_t time_until(uint64_t deadline)
{
    if (deadline == NO_DEADLINE)
        return UINT64_MAX;
    const uint64_t now = now_ns();
    return deadline > now ? deadline - now : 0;
}

#endif
