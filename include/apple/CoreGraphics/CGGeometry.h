/* Points, sizes and rectangles. */
#ifndef HOSTMETAL_APPLE_COREGRAPHICS_CGGEOMETRY_H
#define HOSTMETAL_APPLE_COREGRAPHICS_CGGEOMETRY_H

#include <hostmetal_base.h>

typedef double CGFloat;
#define CGFLOAT_IS_DOUBLE 1

typedef struct CGPoint {
    CGFloat x, y;
} CGPoint;

typedef struct CGSize {
    CGFloat width, height;
} CGSize;

typedef struct CGRect {
    CGPoint origin;
    CGSize size;
} CGRect;

static const CGPoint CGPointZero __attribute__((unused)) = {0, 0};
static const CGSize CGSizeZero __attribute__((unused)) = {0, 0};
static const CGRect CGRectZero __attribute__((unused)) = {{0, 0}, {0, 0}};

static inline CGPoint CGPointMake(CGFloat x, CGFloat y)
{
    CGPoint point = {x, y};
    return point;
}

static inline CGSize CGSizeMake(CGFloat width, CGFloat height)
{
    CGSize size = {width, height};
    return size;
}

static inline CGRect CGRectMake(CGFloat x, CGFloat y, CGFloat width, CGFloat height)
{
    CGRect rect = {{x, y}, {width, height}};
    return rect;
}

static inline CGFloat CGRectGetWidth(CGRect rect)
{
    return __builtin_fabs(rect.size.width);
}

static inline CGFloat CGRectGetHeight(CGRect rect)
{
    return __builtin_fabs(rect.size.height);
}

static inline CGFloat CGRectGetMinX(CGRect rect)
{
    return rect.origin.x + (rect.size.width < 0 ? rect.size.width : 0);
}

static inline CGFloat CGRectGetMinY(CGRect rect)
{
    return rect.origin.y + (rect.size.height < 0 ? rect.size.height : 0);
}

static inline CGFloat CGRectGetMaxX(CGRect rect)
{
    return CGRectGetMinX(rect) + CGRectGetWidth(rect);
}

static inline CGFloat CGRectGetMaxY(CGRect rect)
{
    return CGRectGetMinY(rect) + CGRectGetHeight(rect);
}

static inline CGFloat CGRectGetMidX(CGRect rect)
{
    return rect.origin.x + rect.size.width / 2;
}

static inline CGFloat CGRectGetMidY(CGRect rect)
{
    return rect.origin.y + rect.size.height / 2;
}

static inline bool CGPointEqualToPoint(CGPoint first, CGPoint second)
{
    return first.x == second.x && first.y == second.y;
}

static inline bool CGSizeEqualToSize(CGSize first, CGSize second)
{
    return first.width == second.width && first.height == second.height;
}

static inline bool CGRectEqualToRect(CGRect first, CGRect second)
{
    return CGRectGetMinX(first) == CGRectGetMinX(second) &&
           CGRectGetMinY(first) == CGRectGetMinY(second) &&
           CGRectGetMaxX(first) == CGRectGetMaxX(second) &&
           CGRectGetMaxY(first) == CGRectGetMaxY(second);
}

static inline bool CGRectIsEmpty(CGRect rect)
{
    return rect.size.width == 0 || rect.size.height == 0;
}

#endif
