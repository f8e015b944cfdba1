/* Core Foundation's annotations and types, and the functions that suit any object. Each type is the
 * same object as its Foundation twin. Allocator arguments are ignored. */
#ifndef HOSTMETAL_APPLE_COREFOUNDATION_CFBASE_H
#define HOSTMETAL_APPLE_COREFOUNDATION_CFBASE_H

#include <AvailabilityMacros.h>
#include <MacTypes.h>

#define CF_RETURNS_RETAINED HOSTMETAL_CLANG(cf_returns_retained)
#define CF_RETURNS_NOT_RETAINED HOSTMETAL_CLANG(cf_returns_not_retained)
#define CF_CONSUMED HOSTMETAL_CLANG(cf_consumed)
#define CF_RELEASES_ARGUMENT CF_CONSUMED
#define CF_NOESCAPE HOSTMETAL_CLANG(noescape)
#define CF_BRIDGED_TYPE(name) HOSTMETAL_CLANG(objc_bridge(name))
#define CF_BRIDGED_MUTABLE_TYPE(name) HOSTMETAL_CLANG(objc_bridge_mutable(name))
/* Between these, ARC knows from a function's name whether its result is owned. */
#define CF_IMPLICIT_BRIDGING_ENABLED HOSTMETAL_CLANG_PRAGMA("clang arc_cf_code_audited begin")
#define CF_IMPLICIT_BRIDGING_DISABLED HOSTMETAL_CLANG_PRAGMA("clang arc_cf_code_audited end")
#define CF_ASSUME_NONNULL_BEGIN HOSTMETAL_CLANG_PRAGMA("clang assume_nonnull begin")
#define CF_ASSUME_NONNULL_END HOSTMETAL_CLANG_PRAGMA("clang assume_nonnull end")
#define CF_EXPORT HOSTMETAL_EXTERN
#define CF_INLINE static inline
#define CF_ENUM(...) HOSTMETAL_ANY_ENUM(__VA_ARGS__)
#define CF_OPTIONS(type, name) HOSTMETAL_OPTIONS(type, name)
#define CF_AVAILABLE(...)
#define CF_SWIFT_NAME(name)

#ifdef __cplusplus
#define CF_EXTERN_C_BEGIN extern "C" {
#define CF_EXTERN_C_END }
#else
#define CF_EXTERN_C_BEGIN
#define CF_EXTERN_C_END
#endif

typedef long CFIndex;
typedef unsigned long CFTypeID;
typedef unsigned long CFHashCode;
typedef unsigned long CFOptionFlags;
typedef double CFTimeInterval;

typedef const CF_BRIDGED_TYPE(id) void *CFTypeRef;
typedef const struct CF_BRIDGED_TYPE(id) __CFAllocator *CFAllocatorRef;
typedef const struct CF_BRIDGED_TYPE(NSString) __CFString *CFStringRef;

typedef struct {
    CFIndex location, length;
} CFRange;

static inline CFRange CFRangeMake(CFIndex location, CFIndex length)
{
    CFRange range = {location, length};
    return range;
}

typedef HOSTMETAL_ENUM(CFIndex, CFComparisonResult){
    kCFCompareLessThan = -1,
    kCFCompareEqualTo = 0,
    kCFCompareGreaterThan = 1,
};

static const CFIndex kCFNotFound __attribute__((unused)) = -1;

typedef CFTypeRef CFPropertyListRef;
typedef struct CF_BRIDGED_TYPE(NSError) __CFError *CFErrorRef;
typedef const struct CF_BRIDGED_TYPE(NSURL) __CFURL *CFURLRef;
typedef const struct CF_BRIDGED_TYPE(NSNull) __CFNull *CFNullRef;

HOSTMETAL_EXTERN const CFAllocatorRef kCFAllocatorDefault, kCFAllocatorSystemDefault;
HOSTMETAL_EXTERN const CFNullRef kCFNull;

/* Any object, Metal's too. NULL is refused. */

HOSTMETAL_EXTERN CFTypeRef CFRetain(CFTypeRef object);
HOSTMETAL_EXTERN void CFRelease(CFTypeRef object);
HOSTMETAL_EXTERN CFTypeRef CFAutorelease(CFTypeRef object);
HOSTMETAL_EXTERN CFIndex CFGetRetainCount(CFTypeRef object);
HOSTMETAL_EXTERN CFTypeID CFGetTypeID(CFTypeRef object);
HOSTMETAL_EXTERN Boolean CFEqual(CFTypeRef first, CFTypeRef second);
HOSTMETAL_EXTERN CFHashCode CFHash(CFTypeRef object);
HOSTMETAL_EXTERN CFStringRef CFCopyDescription(CFTypeRef object) CF_RETURNS_RETAINED;
/* Writes the description to stderr. */
HOSTMETAL_EXTERN void CFShow(CFTypeRef object);

#endif
