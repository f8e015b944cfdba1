/* Core Video's clock, which is that of mach_absolute_time(): nanoseconds. */
#ifndef HOSTMETAL_APPLE_COREVIDEO_CVHOSTTIME_H
#define HOSTMETAL_APPLE_COREVIDEO_CVHOSTTIME_H

#include <CoreVideo/CVBase.h>
#include <mach/mach_time.h>

static inline uint64_t CVGetCurrentHostTime(void)
{
    return mach_absolute_time();
}

static inline double CVGetHostClockFrequency(void)
{
    return 1e9;
}

#endif
