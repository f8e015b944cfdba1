/* Foundation's annotations and scalar types. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSOBJCRUNTIME_H
#define HOSTMETAL_APPLE_FOUNDATION_NSOBJCRUNTIME_H

#include <CoreFoundation/CFBase.h>
#include <objc/NSObjCRuntime.h>
#include <stdarg.h>

#define NS_ENUM(...) HOSTMETAL_ANY_ENUM(__VA_ARGS__)
#define NS_CLOSED_ENUM(type, name) HOSTMETAL_ENUM(type, name)
#define NS_ERROR_ENUM(domain, name) HOSTMETAL_ENUM(NSInteger, name)
#define NS_OPTIONS(type, name) HOSTMETAL_OPTIONS(type, name)

#ifdef __OBJC__
#define NS_RETURNS_RETAINED __attribute__((ns_returns_retained))
#define NS_RETURNS_NOT_RETAINED __attribute__((ns_returns_not_retained))
#define NS_RELEASES_ARGUMENT __attribute__((ns_consumed))
#else
#define NS_RETURNS_RETAINED
#define NS_RETURNS_NOT_RETAINED
#define NS_RELEASES_ARGUMENT
#endif
#define NS_RETURNS_INNER_POINTER HOSTMETAL_CLANG(objc_returns_inner_pointer)
#define NS_VALID_UNTIL_END_OF_SCOPE HOSTMETAL_CLANG(objc_precise_lifetime)
#define NS_DESIGNATED_INITIALIZER HOSTMETAL_CLANG(objc_designated_initializer)
#define NS_REQUIRES_SUPER HOSTMETAL_CLANG(objc_requires_super)
#define NS_ROOT_CLASS HOSTMETAL_CLANG(objc_root_class)
#define NS_NOESCAPE CF_NOESCAPE
#define NS_UNAVAILABLE HOSTMETAL_CLANG(unavailable)
#define NS_AUTOMATED_REFCOUNT_UNAVAILABLE HOSTMETAL_NOT_IN_ARC
#define NS_REQUIRES_NIL_TERMINATION __attribute__((sentinel(0, 1)))
#define NS_FORMAT_FUNCTION(text, first) HOSTMETAL_CLANG(format(__NSString__, text, first))
#define NS_ASSUME_NONNULL_BEGIN CF_ASSUME_NONNULL_BEGIN
#define NS_ASSUME_NONNULL_END CF_ASSUME_NONNULL_END
#define NS_HEADER_AUDIT_BEGIN(...) NS_ASSUME_NONNULL_BEGIN
#define NS_HEADER_AUDIT_END(...) NS_ASSUME_NONNULL_END
#define NS_INLINE static inline
#define FOUNDATION_EXPORT HOSTMETAL_EXTERN
#define FOUNDATION_EXTERN HOSTMETAL_EXTERN

/* These speak of system versions or to Swift. */
#define NS_AVAILABLE(...)
#define NS_AVAILABLE_MAC(...)
#define NS_AVAILABLE_IOS(...)
#define NS_CLASS_AVAILABLE(...)
#define NS_CLASS_AVAILABLE_MAC(...)
#define NS_CLASS_AVAILABLE_IOS(...)
#define NS_ENUM_AVAILABLE(...)
#define NS_DEPRECATED(...)
#define NS_DEPRECATED_MAC(...)
#define NS_DEPRECATED_IOS(...)
#define NS_EXTENSION_UNAVAILABLE(...)
#define NS_SWIFT_NAME(...)
#define NS_SWIFT_UNAVAILABLE(...)
#define NS_SWIFT_SENDABLE
#define NS_SWIFT_NONSENDABLE
#define NS_SWIFT_UI_ACTOR
#define NS_SWIFT_NOTHROW
#define NS_REFINED_FOR_SWIFT
#define NS_NONATOMIC_IOSONLY atomic
#define NS_STRING_ENUM
#define NS_EXTENSIBLE_STRING_ENUM
#define NS_TYPED_ENUM
#define NS_TYPED_EXTENSIBLE_ENUM

/* As <sys/param.h> spells them, so that it may come before or after. */
#ifndef MIN
/* clang-format off */
#define MIN(a,b) (((a)<(b))?(a):(b))
/* clang-format on */
#endif
#ifndef MAX
/* clang-format off */
#define MAX(a,b) (((a)>(b))?(a):(b))
/* clang-format on */
#endif
#ifndef ABS
#define ABS(value) ((value) < 0 ? -(value) : (value))
#endif

typedef double NSTimeInterval;

typedef struct _NSRange {
    NSUInteger location, length;
} NSRange;

static inline NSRange NSMakeRange(NSUInteger location, NSUInteger length)
{
    NSRange range = {location, length};
    return range;
}

static inline NSUInteger NSMaxRange(NSRange range)
{
    return range.location + range.length;
}

static inline BOOL NSLocationInRange(NSUInteger location, NSRange range)
{
    return (BOOL)(location >= range.location && location - range.location < range.length);
}

static inline BOOL NSEqualRanges(NSRange first, NSRange second)
{
    return (BOOL)(first.location == second.location && first.length == second.length);
}

static const NSInteger NSNotFound __attribute__((unused)) = NSIntegerMax;

typedef HOSTMETAL_ENUM(NSInteger, NSComparisonResult){
    NSOrderedAscending = -1,
    NSOrderedSame = 0,
    NSOrderedDescending = 1,
};

typedef HOSTMETAL_OPTIONS(NSUInteger, NSStringEncoding){
    NSASCIIStringEncoding = 1,
    NSUTF8StringEncoding = 4,
};

typedef struct {
    unsigned long state;
    id HOSTMETAL_UNRETAINED *itemsPtr;
    unsigned long *mutationsPtr;
    unsigned long extra[5];
} NSFastEnumerationState;

#ifdef __OBJC__
@class NSString;
#else
typedef struct objc_object NSString;
#endif

#ifdef __OBJC__
/* Writes a line to stderr. The format is that of stringWithFormat:. */
HOSTMETAL_EXTERN void NSLog(NSString *format, ...);
HOSTMETAL_EXTERN void NSLogv(NSString *format, va_list arguments);
HOSTMETAL_EXTERN NSString *NSStringFromClass(Class type);
HOSTMETAL_EXTERN NSString *NSStringFromSelector(SEL selector);
HOSTMETAL_EXTERN Class NSClassFromString(NSString *name);
HOSTMETAL_EXTERN SEL NSSelectorFromString(NSString *name);
#endif

#endif
