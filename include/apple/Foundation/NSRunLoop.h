/* The run loop of <CoreFoundation/CFRunLoop.h>. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSRUNLOOP_H
#define HOSTMETAL_APPLE_FOUNDATION_NSRUNLOOP_H

#include <CoreFoundation/CFRunLoop.h>
#include <Foundation/NSDate.h>

typedef NSString *NSRunLoopMode;

HOSTMETAL_EXTERN NSRunLoopMode const NSDefaultRunLoopMode;

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface NSRunLoop : NSObject
@property(class, readonly, strong) NSRunLoop *currentRunLoop, *mainRunLoop;
- (void)run;
- (void)runUntilDate:(NSDate *)date;
- (BOOL)runMode:(NSRunLoopMode)mode beforeDate:(NSDate *)date;
@end
#endif

#endif
