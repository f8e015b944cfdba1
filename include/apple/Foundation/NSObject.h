/* The protocols of copying, and moving objects in and out of ARC's care. */
#ifndef HOSTMETAL_APPLE_FOUNDATION_NSOBJECT_H
#define HOSTMETAL_APPLE_FOUNDATION_NSOBJECT_H

#include <CoreFoundation/CFBase.h>
#include <Foundation/NSObjCRuntime.h>
#include <objc/NSObject.h>

#ifdef __OBJC__
@protocol NSCopying
- (id)copyWithZone:(NSZone *)zone;
@end

@protocol NSMutableCopying
- (id)mutableCopyWithZone:(NSZone *)zone;
@end

CF_RETURNS_RETAINED static inline CFTypeRef CFBridgingRetain(id object)
{
#if HOSTMETAL_ARC
    return (__bridge_retained CFTypeRef)object;
#else
    return (CFTypeRef)[object retain];
#endif
}

static inline id CFBridgingRelease(CFTypeRef CF_CONSUMED object)
{
#if HOSTMETAL_ARC
    return (__bridge_transfer id)object;
#else
    return [(id)object autorelease];
#endif
}
#endif

#endif
