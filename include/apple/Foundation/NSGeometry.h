/* Foundation's names for points, sizes and rectangles. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSGEOMETRY_H
#define HOSTMETAL_APPLE_FOUNDATION_NSGEOMETRY_H

#include <CoreGraphics/CGGeometry.h>

typedef CGPoint NSPoint;
typedef CGSize NSSize;
typedef CGRect NSRect;

#define NSZeroPoint CGPointZero
#define NSZeroSize CGSizeZero
#define NSZeroRect CGRectZero
#define NSMakePoint CGPointMake
#define NSMakeSize CGSizeMake
#define NSMakeRect CGRectMake
#define NSEqualPoints CGPointEqualToPoint
#define NSEqualSizes CGSizeEqualToSize
#define NSEqualRects CGRectEqualToRect
#define NSWidth(rectangle) ((rectangle).size.width)
#define NSHeight(rectangle) ((rectangle).size.height)

#endif
