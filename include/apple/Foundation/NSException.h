/* Exceptions, and assertions that raise them. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSEXCEPTION_H
#define HOSTMETAL_APPLE_FOUNDATION_NSEXCEPTION_H

#include <Foundation/NSDictionary.h>
#include <Foundation/NSString.h>

typedef NSString *NSExceptionName;

HOSTMETAL_EXTERN NSExceptionName const NSGenericException, NSRangeException,
    NSInvalidArgumentException, NSInternalInconsistencyException;

#ifdef __OBJC__
@interface NSException : NSObject <NSCopying>
+ (NSException *)exceptionWithName:(NSExceptionName)name
                            reason:(NSString *)reason
                          userInfo:(NSDictionary *)info;
+ (void)raise:(NSExceptionName)name format:(NSString *)format, ...;
- (instancetype)initWithName:(NSExceptionName)name
                      reason:(NSString *)reason
                    userInfo:(NSDictionary *)info;
- (void)raise;
@property(readonly, copy) NSExceptionName name;
@property(readonly, copy) NSString *reason;
@property(readonly, copy) NSDictionary *userInfo;
@end

typedef void NSUncaughtExceptionHandler(NSException *exception);
HOSTMETAL_EXTERN NSUncaughtExceptionHandler *NSGetUncaughtExceptionHandler(void);
HOSTMETAL_EXTERN void NSSetUncaughtExceptionHandler(NSUncaughtExceptionHandler *handler);

#ifdef NS_BLOCK_ASSERTIONS
#define NSAssert(condition, ...) ((void)0)
#else
#define NSAssert(condition, ...)                                                                   \
    ((condition) ? (void)0                                                                         \
                 : [NSException raise:NSInternalInconsistencyException format:__VA_ARGS__])
#endif
#define NSParameterAssert(condition)                                                               \
    NSAssert(condition, @"Invalid parameter not satisfying: %s", #condition)
#define NSAssert1 NSAssert
#define NSAssert2 NSAssert
#define NSCAssert NSAssert
#define NSCParameterAssert NSParameterAssert
#endif

#endif
