/* Foundation's scalar types. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSOBJCRUNTIME_H
#define HOSTMETAL_APPLE_FOUNDATION_NSOBJCRUNTIME_H

#include <objc/objc.h>

typedef long NSInteger;
typedef unsigned long NSUInteger;

#define NSIntegerMax __LONG_MAX__
#define NSUIntegerMax (~0UL)
#define NS_ENUM(type, name) HOSTMETAL_ENUM(type, name)
#define NS_OPTIONS(type, name) HOSTMETAL_OPTIONS(type, name)

typedef struct _NSRange {
    NSUInteger location, length;
} NSRange;

static inline NSRange NSMakeRange(NSUInteger location, NSUInteger length)
{
    NSRange range = {location, length};
    return range;
}

typedef HOSTMETAL_OPTIONS(NSUInteger, NSStringEncoding){
    NSASCIIStringEncoding = 1,
    NSUTF8StringEncoding = 4,
};

typedef struct {
    unsigned long state;
    id *itemsPtr;
    unsigned long *mutationsPtr;
    unsigned long extra[5];
} NSFastEnumerationState;

#ifdef __OBJC__
@class NSString;
#else
typedef struct objc_object NSString;
#endif

#endif
