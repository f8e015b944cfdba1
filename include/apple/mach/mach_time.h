/* Time in ticks, which here are the nanoseconds of CLOCK_MONOTONIC. */
#ifndef HOSTMETAL_APPLE_MACH_MACH_TIME_H
#define HOSTMETAL_APPLE_MACH_MACH_TIME_H

#include <hostmetal_base.h>
#include <mach/kern_return.h>

typedef struct mach_timebase_info {
    uint32_t numer, denom;
} mach_timebase_info_data_t, *mach_timebase_info_t;

HOSTMETAL_EXTERN uint64_t mach_absolute_time(void);
/* Also counts the time that the machine sleeps. */
HOSTMETAL_EXTERN uint64_t mach_continuous_time(void);
HOSTMETAL_EXTERN kern_return_t mach_timebase_info(mach_timebase_info_t info);
HOSTMETAL_EXTERN kern_return_t mach_wait_until(uint64_t deadline);

#endif
