/* Core Graphics' geometry and colour spaces. Nothing draws, and there is no display. */
#ifndef HOSTMETAL_APPLE_COREGRAPHICS_COREGRAPHICS_H
#define HOSTMETAL_APPLE_COREGRAPHICS_COREGRAPHICS_H

#include <CoreGraphics/CGColorSpace.h>
#include <CoreGraphics/CGGeometry.h>

typedef uint32_t CGDirectDisplayID;
typedef struct CF_BRIDGED_TYPE(id) CGColor *CGColorRef;
typedef struct CF_BRIDGED_TYPE(id) CGContext *CGContextRef;
typedef struct CF_BRIDGED_TYPE(id) CGImage *CGImageRef;

#endif
