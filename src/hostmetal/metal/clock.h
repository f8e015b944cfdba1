/* The clock of GPU times and of presenting. */
#ifndef HOSTMETAL_METAL_CLOCK_H
#define HOSTMETAL_METAL_CLOCK_H

#include <time.h>

/* In seconds, from the same start as mach_absolute_time(). */
static inline double media_time(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

#endif
