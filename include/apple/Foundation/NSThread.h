/* Threads. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSTHREAD_H
#define HOSTMETAL_APPLE_FOUNDATION_NSTHREAD_H

#include <Foundation/NSDate.h>

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface NSThread : NSObject
@property(class, readonly) BOOL isMainThread;
@property(class, readonly, strong) NSThread *currentThread, *mainThread;
+ (void)detachNewThreadWithBlock:(HOSTMETAL_BLOCK(void, , void))block;
+ (void)sleepForTimeInterval:(NSTimeInterval)seconds;
+ (void)sleepUntilDate:(NSDate *)date;
@property(readonly) BOOL isMainThread;
@property(copy) NSString *name;
@end

@interface NSObject (MainThread)
/* Through the main queue. */
- (void)performSelectorOnMainThread:(SEL)selector withObject:(id)object waitUntilDone:(BOOL)waits;
@end
#endif

#endif
