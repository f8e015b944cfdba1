/* Moments, on the clock of mach_absolute_time(). */
#ifndef HOSTMETAL_APPLE_DISPATCH_TIME_H
#define HOSTMETAL_APPLE_DISPATCH_TIME_H

#include <hostmetal_base.h>

struct timespec;

#ifndef NSEC_PER_SEC
#define NSEC_PER_SEC 1000000000ull
#endif
#ifndef NSEC_PER_MSEC
#define NSEC_PER_MSEC 1000000ull
#endif
#ifndef NSEC_PER_USEC
#define NSEC_PER_USEC 1000ull
#endif
#ifndef USEC_PER_SEC
#define USEC_PER_SEC 1000000ull
#endif

typedef uint64_t dispatch_time_t;

#define DISPATCH_TIME_NOW 0ull
#define DISPATCH_TIME_FOREVER (~0ull)

HOSTMETAL_EXTERN dispatch_time_t dispatch_time(dispatch_time_t base, int64_t nanoseconds);
/* NULL means now. A later change to the system's clock does not move the result. */
HOSTMETAL_EXTERN dispatch_time_t dispatch_walltime(const struct timespec *base,
                                                   int64_t nanoseconds);

#endif
