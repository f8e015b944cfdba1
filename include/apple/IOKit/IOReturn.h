/* The status codes of IOSurface's calls. */
#ifndef HOSTMETAL_APPLE_IOKIT_IORETURN_H
#define HOSTMETAL_APPLE_IOKIT_IORETURN_H

#include <mach/mach.h>

typedef kern_return_t IOReturn;

#define kIOReturnSuccess 0
#define kIOReturnBadArgument ((IOReturn)0xE00002C2)
#define kIOReturnNotLocked ((IOReturn)0xE00002D0)

#endif
