/* Dictionaries. With NULL callbacks they store plain pointers. */
#ifndef HOSTMETAL_APPLE_COREFOUNDATION_CFDICTIONARY_H
#define HOSTMETAL_APPLE_COREFOUNDATION_CFDICTIONARY_H

#include <CoreFoundation/CFArray.h>

typedef const struct CF_BRIDGED_TYPE(NSDictionary) __CFDictionary *CFDictionaryRef;
typedef struct CF_BRIDGED_MUTABLE_TYPE(NSMutableDictionary) __CFDictionary *CFMutableDictionaryRef;

typedef CFArrayCallBacks CFDictionaryValueCallBacks;

typedef struct {
    CFIndex version;
    const void *(*retain)(CFAllocatorRef allocator, const void *value);
    void (*release)(CFAllocatorRef allocator, const void *value);
    CFStringRef (*copyDescription)(const void *value);
    Boolean (*equal)(const void *first, const void *second);
    CFHashCode (*hash)(const void *value);
} CFDictionaryKeyCallBacks;

typedef void (*CFDictionaryApplierFunction)(const void *key, const void *value, void *context);

HOSTMETAL_EXTERN const CFDictionaryKeyCallBacks kCFTypeDictionaryKeyCallBacks;
HOSTMETAL_EXTERN const CFDictionaryValueCallBacks kCFTypeDictionaryValueCallBacks;

CF_IMPLICIT_BRIDGING_ENABLED
HOSTMETAL_EXTERN CFTypeID CFDictionaryGetTypeID(void);
HOSTMETAL_EXTERN CFDictionaryRef
CFDictionaryCreate(CFAllocatorRef allocator, const void **keys, const void **values, CFIndex count,
                   const CFDictionaryKeyCallBacks *key_callbacks,
                   const CFDictionaryValueCallBacks *value_callbacks);
HOSTMETAL_EXTERN CFMutableDictionaryRef CFDictionaryCreateMutable(
    CFAllocatorRef allocator, CFIndex capacity, const CFDictionaryKeyCallBacks *key_callbacks,
    const CFDictionaryValueCallBacks *value_callbacks);
HOSTMETAL_EXTERN void CFDictionarySetValue(CFMutableDictionaryRef dictionary, const void *key,
                                           const void *value);
/* Does nothing when the key is present. */
HOSTMETAL_EXTERN void CFDictionaryAddValue(CFMutableDictionaryRef dictionary, const void *key,
                                           const void *value);
HOSTMETAL_EXTERN void CFDictionaryRemoveValue(CFMutableDictionaryRef dictionary, const void *key);
HOSTMETAL_EXTERN CFIndex CFDictionaryGetCount(CFDictionaryRef dictionary);
HOSTMETAL_EXTERN const void *CFDictionaryGetValue(CFDictionaryRef dictionary, const void *key);
HOSTMETAL_EXTERN Boolean CFDictionaryContainsKey(CFDictionaryRef dictionary, const void *key);
HOSTMETAL_EXTERN Boolean CFDictionaryGetValueIfPresent(CFDictionaryRef dictionary, const void *key,
                                                       const void **value);
HOSTMETAL_EXTERN void CFDictionaryGetKeysAndValues(CFDictionaryRef dictionary, const void **keys,
                                                   const void **values);
HOSTMETAL_EXTERN void CFDictionaryApplyFunction(CFDictionaryRef dictionary,
                                                CFDictionaryApplierFunction function,
                                                void *context);
HOSTMETAL_EXTERN CFDictionaryRef CFDictionaryCreateCopy(CFAllocatorRef allocator,
                                                        CFDictionaryRef dictionary);
HOSTMETAL_EXTERN CFMutableDictionaryRef CFDictionaryCreateMutableCopy(CFAllocatorRef allocator,
                                                                      CFIndex capacity,
                                                                      CFDictionaryRef dictionary);
HOSTMETAL_EXTERN void CFDictionaryRemoveAllValues(CFMutableDictionaryRef dictionary);
CF_IMPLICIT_BRIDGING_DISABLED

#endif
