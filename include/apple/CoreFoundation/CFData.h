/* Bytes. */
#ifndef HOSTMETAL_APPLE_COREFOUNDATION_CFDATA_H
#define HOSTMETAL_APPLE_COREFOUNDATION_CFDATA_H

#include <CoreFoundation/CFBase.h>

typedef const struct CF_BRIDGED_TYPE(NSData) __CFData *CFDataRef;
typedef struct CF_BRIDGED_MUTABLE_TYPE(NSMutableData) __CFData *CFMutableDataRef;

CF_IMPLICIT_BRIDGING_ENABLED
HOSTMETAL_EXTERN CFTypeID CFDataGetTypeID(void);
HOSTMETAL_EXTERN CFDataRef CFDataCreate(CFAllocatorRef allocator, const UInt8 *bytes,
                                        CFIndex length);
HOSTMETAL_EXTERN CFMutableDataRef CFDataCreateMutable(CFAllocatorRef allocator, CFIndex capacity);
HOSTMETAL_EXTERN void CFDataAppendBytes(CFMutableDataRef data, const UInt8 *bytes, CFIndex length);
HOSTMETAL_EXTERN CFIndex CFDataGetLength(CFDataRef data);
HOSTMETAL_EXTERN const UInt8 *CFDataGetBytePtr(CFDataRef data);
HOSTMETAL_EXTERN void CFDataGetBytes(CFDataRef data, CFRange range, UInt8 *bytes);
CF_IMPLICIT_BRIDGING_DISABLED

#endif
