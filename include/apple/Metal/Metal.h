/* Metal's resources, queues and events, on host memory. No shader runs.
 *
 * C and C++ get the types and functions; Objective-C also gets the classes and protocols. */
#ifndef HOSTMETAL_APPLE_METAL_METAL_H
#define HOSTMETAL_APPLE_METAL_METAL_H

#include <CoreFoundation/CoreFoundation.h>
#include <IOSurface/IOSurfaceRef.h>
#include <Metal/MTLPixelFormat.h>
#include <Metal/MTLTypes.h>

#ifdef __OBJC__
#include <Metal/MTLDevice.h>
#else
/* Both results are owned. The second is an array. */
HOSTMETAL_EXTERN id MTLCreateSystemDefaultDevice(void);
HOSTMETAL_EXTERN id MTLCopyAllDevices(void);
#endif

HOSTMETAL_EXTERN NSString *const MTLCommandBufferErrorDomain;
HOSTMETAL_EXTERN NSString *const MTLLibraryErrorDomain;

#endif
