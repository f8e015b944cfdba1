/* Arrays. With NULL callbacks they store plain pointers. */
#ifndef HOSTMETAL_APPLE_COREFOUNDATION_CFARRAY_H
#define HOSTMETAL_APPLE_COREFOUNDATION_CFARRAY_H

#include <CoreFoundation/CFBase.h>

typedef const struct CF_BRIDGED_TYPE(NSArray) __CFArray *CFArrayRef;
typedef struct CF_BRIDGED_MUTABLE_TYPE(NSMutableArray) __CFArray *CFMutableArrayRef;

typedef struct {
    CFIndex version;
    const void *(*retain)(CFAllocatorRef allocator, const void *value);
    void (*release)(CFAllocatorRef allocator, const void *value);
    CFStringRef (*copyDescription)(const void *value);
    Boolean (*equal)(const void *first, const void *second);
} CFArrayCallBacks;

HOSTMETAL_EXTERN const CFArrayCallBacks kCFTypeArrayCallBacks;

CF_IMPLICIT_BRIDGING_ENABLED
HOSTMETAL_EXTERN CFTypeID CFArrayGetTypeID(void);
HOSTMETAL_EXTERN CFArrayRef CFArrayCreate(CFAllocatorRef allocator, const void **values,
                                          CFIndex count, const CFArrayCallBacks *callbacks);
HOSTMETAL_EXTERN CFMutableArrayRef CFArrayCreateMutable(CFAllocatorRef allocator, CFIndex capacity,
                                                        const CFArrayCallBacks *callbacks);
HOSTMETAL_EXTERN void CFArrayAppendValue(CFMutableArrayRef array, const void *value);
HOSTMETAL_EXTERN CFIndex CFArrayGetCount(CFArrayRef array);
HOSTMETAL_EXTERN const void *CFArrayGetValueAtIndex(CFArrayRef array, CFIndex index);
HOSTMETAL_EXTERN void CFArrayRemoveValueAtIndex(CFMutableArrayRef array, CFIndex index);
HOSTMETAL_EXTERN void CFArrayRemoveAllValues(CFMutableArrayRef array);
CF_IMPLICIT_BRIDGING_DISABLED

#endif
