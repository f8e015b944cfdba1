/* The wall clock, in seconds since 2001 began. */
#ifndef HOSTMETAL_APPLE_COREFOUNDATION_CFDATE_H
#define HOSTMETAL_APPLE_COREFOUNDATION_CFDATE_H

#include <CoreFoundation/CFBase.h>

typedef CFTimeInterval CFAbsoluteTime;

HOSTMETAL_EXTERN const CFTimeInterval kCFAbsoluteTimeIntervalSince1970;
HOSTMETAL_EXTERN CFAbsoluteTime CFAbsoluteTimeGetCurrent(void);

#endif
