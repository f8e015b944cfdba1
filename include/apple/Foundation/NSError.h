/* Errors. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSERROR_H
#define HOSTMETAL_APPLE_FOUNDATION_NSERROR_H

#include <Foundation/NSDictionary.h>
#include <Foundation/NSString.h>

typedef NSString *NSErrorDomain, *NSErrorUserInfoKey;

HOSTMETAL_EXTERN NSErrorDomain const NSCocoaErrorDomain, NSPOSIXErrorDomain, NSOSStatusErrorDomain;
HOSTMETAL_EXTERN NSErrorUserInfoKey const NSLocalizedDescriptionKey,
    NSLocalizedFailureReasonErrorKey, NSUnderlyingErrorKey;

enum {
    NSFileReadUnknownError = 256,
    NSFileReadNoPermissionError = 257,
    NSFileReadNoSuchFileError = 260,
    NSFileReadInapplicableStringEncodingError = 261,
    NSFileReadUnsupportedSchemeError = 262,
    NSFileWriteUnknownError = 512,
    NSFileWriteInapplicableStringEncodingError = 517,
};

#ifdef __OBJC__
@interface NSError : NSObject <NSCopying>
+ (instancetype)errorWithDomain:(NSErrorDomain)domain
                           code:(NSInteger)code
                       userInfo:(NSDictionary<NSErrorUserInfoKey, id> *)info;
- (instancetype)initWithDomain:(NSErrorDomain)domain
                          code:(NSInteger)code
                      userInfo:(NSDictionary<NSErrorUserInfoKey, id> *)info;
@property(readonly, copy) NSErrorDomain domain;
@property(readonly) NSInteger code;
@property(readonly, copy) NSDictionary<NSErrorUserInfoKey, id> *userInfo;
@property(readonly, copy) NSString *localizedDescription, *localizedFailureReason;
@end
#endif

#endif
