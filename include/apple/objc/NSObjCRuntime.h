/* The integers of Objective-C. */
#ifndef HOSTMETAL_APPLE_OBJC_NSOBJCRUNTIME_H
#define HOSTMETAL_APPLE_OBJC_NSOBJCRUNTIME_H

#include <objc/objc.h>

typedef long NSInteger;
typedef unsigned long NSUInteger;

#define NSIntegerMax __LONG_MAX__
#define NSIntegerMin (-__LONG_MAX__ - 1)
#define NSUIntegerMax (~0UL)

#endif
