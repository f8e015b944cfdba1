/* Moments on the wall clock. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSDATE_H
#define HOSTMETAL_APPLE_FOUNDATION_NSDATE_H

#include <Foundation/NSObject.h>

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface NSDate : NSObject <NSCopying>
+ (instancetype)date;
+ (instancetype)dateWithTimeIntervalSinceNow:(NSTimeInterval)seconds;
+ (instancetype)dateWithTimeIntervalSince1970:(NSTimeInterval)seconds;
@property(class, readonly, copy) NSDate *now, *distantFuture, *distantPast;
@property(class, readonly) NSTimeInterval timeIntervalSinceReferenceDate;
@property(readonly) NSTimeInterval timeIntervalSinceReferenceDate, timeIntervalSince1970,
    timeIntervalSinceNow;
- (NSTimeInterval)timeIntervalSinceDate:(NSDate *)other;
- (instancetype)dateByAddingTimeInterval:(NSTimeInterval)seconds;
@end
#endif

#endif
