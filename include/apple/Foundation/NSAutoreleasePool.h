/* A pool as an object, for code without ARC. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSAUTORELEASEPOOL_H
#define HOSTMETAL_APPLE_FOUNDATION_NSAUTORELEASEPOOL_H

#include <Foundation/NSObject.h>

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface NSAutoreleasePool : NSObject
- (void)addObject:(id)object;
- (void)drain;
@end
#endif

#endif
