/* IOSurface. */
#ifndef HOSTMETAL_APPLE_IOSURFACE_IOSURFACE_H
#define HOSTMETAL_APPLE_IOSURFACE_IOSURFACE_H

#include <IOSurface/IOSurfaceRef.h>

#ifdef __OBJC__
#include <IOSurface/IOSurfaceObjC.h>
#endif

#endif
