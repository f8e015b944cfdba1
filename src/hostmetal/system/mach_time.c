#include <mach/mach_time.h>

#include "system/clock.h"

uint64_t mach_absolute_time(void)
{
    return clock_now();
}

uint64_t mach_continuous_time(void)
{
    return clock_read(CLOCK_BOOTTIME);
}

kern_return_t mach_timebase_info(mach_timebase_info_t info)
{
    if (!info)
        return KERN_INVALID_ARGUMENT;
    *info = (mach_timebase_info_data_t){1, 1};
    return KERN_SUCCESS;
}

kern_return_t mach_wait_until(uint64_t deadline)
{
    clock_sleep_until(deadline);
    return KERN_SUCCESS;
}
