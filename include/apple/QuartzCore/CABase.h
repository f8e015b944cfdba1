/* Core Animation's clock. */
#ifndef HOSTMETAL_APPLE_QUARTZCORE_CABASE_H
#define HOSTMETAL_APPLE_QUARTZCORE_CABASE_H

#include <CoreFoundation/CoreFoundation.h>
#include <CoreGraphics/CoreGraphics.h>

/* mach_absolute_time(), in seconds. */
HOSTMETAL_EXTERN CFTimeInterval CACurrentMediaTime(void);

#endif
