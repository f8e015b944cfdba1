/* Locks. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSLOCK_H
#define HOSTMETAL_APPLE_FOUNDATION_NSLOCK_H

#include <Foundation/NSDate.h>

#ifdef __OBJC__
@protocol NSLocking
- (void)lock;
- (void)unlock;
@end

HOSTMETAL_FINAL
@interface NSLock : NSObject <NSLocking>
- (BOOL)tryLock;
@end

HOSTMETAL_FINAL
@interface NSRecursiveLock : NSObject <NSLocking>
- (BOOL)tryLock;
@end

HOSTMETAL_FINAL
@interface NSCondition : NSObject <NSLocking>
- (void)wait;
- (BOOL)waitUntilDate:(NSDate *)date;
- (void)signal;
- (void)broadcast;
@end
#endif

#endif
