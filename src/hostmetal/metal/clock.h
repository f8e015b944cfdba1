/* The clock of GPU times and of presenting. */
#ifndef HOSTMETAL_METAL_CLOCK_H
#define HOSTMETAL_METAL_CLOCK_H

#include "system/clock.h"

/* In seconds, from the same start as mach_absolute_time(). */
static inline double media_time(void)
{
    return (double)clock_now() / 1e9;
}

#endif
