/* What a Mac's <time.h> has, and Linux's lacks. */
#ifndef HOSTMETAL_APPLE_HOSTMETAL_TIME_H
#define HOSTMETAL_APPLE_HOSTMETAL_TIME_H

#include <stdint.h>
#include <time.h>

#if defined(CLOCK_MONOTONIC) && !defined(CLOCK_UPTIME_RAW)
/* Neither clock runs while the system sleeps. */
#define CLOCK_UPTIME_RAW CLOCK_MONOTONIC

/* 0 for a clock that does not exist. */
static inline uint64_t clock_gettime_nsec_np(clockid_t which)
{
    struct timespec now;
    return clock_gettime(which, &now) ? 0
                                      : (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}
#endif

#endif
