/* The Core Foundation that Metal, IOSurface and Core Video code needs. */
#ifndef HOSTMETAL_APPLE_COREFOUNDATION_COREFOUNDATION_H
#define HOSTMETAL_APPLE_COREFOUNDATION_COREFOUNDATION_H

#include <CoreFoundation/CFArray.h>
#include <CoreFoundation/CFBase.h>
#include <CoreFoundation/CFByteOrder.h>
#include <CoreFoundation/CFData.h>
#include <CoreFoundation/CFDate.h>
#include <CoreFoundation/CFDictionary.h>
#include <CoreFoundation/CFNumber.h>
#include <CoreFoundation/CFRunLoop.h>
#include <CoreFoundation/CFString.h>
#include <assert.h>
#include <dispatch/dispatch.h>
#include <errno.h>
#include <float.h>
#include <hostmetal_string.h>
#include <hostmetal_time.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#endif
