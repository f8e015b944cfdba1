/* The Core Foundation that Metal, IOSurface and Core Video code needs. Each type is the same object
 * as its Foundation twin. Allocator arguments are ignored. */
#ifndef HOSTMETAL_APPLE_COREFOUNDATION_COREFOUNDATION_H
#define HOSTMETAL_APPLE_COREFOUNDATION_COREFOUNDATION_H

#include <CoreFoundation/CFBase.h>
#include <dispatch/dispatch.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef const struct CF_BRIDGED_TYPE(NSNumber) __CFNumber *CFNumberRef;
typedef const struct CF_BRIDGED_TYPE(NSNumber) __CFBoolean *CFBooleanRef;
typedef const struct CF_BRIDGED_TYPE(NSArray) __CFArray *CFArrayRef;
typedef struct CF_BRIDGED_MUTABLE_TYPE(NSMutableArray) __CFArray *CFMutableArrayRef;
typedef const struct CF_BRIDGED_TYPE(NSDictionary) __CFDictionary *CFDictionaryRef;
typedef struct CF_BRIDGED_MUTABLE_TYPE(NSMutableDictionary) __CFDictionary *CFMutableDictionaryRef;

/* Strings */

typedef HOSTMETAL_OPTIONS(uint32_t, CFStringEncoding){
    kCFStringEncodingASCII = 0x0600,
    kCFStringEncodingUTF8 = 0x08000100,
};

/* Equal texts give one string, which lives as long as the process. */
HOSTMETAL_EXTERN CFStringRef __CFStringMakeConstantString(const char *text);
#define CFSTR(text) __CFStringMakeConstantString("" text "")

HOSTMETAL_EXTERN CFTypeID CFStringGetTypeID(void);
HOSTMETAL_EXTERN CFStringRef CFStringCreateWithCString(CFAllocatorRef allocator, const char *text,
                                                       CFStringEncoding encoding);
/* In UTF-16 units. */
HOSTMETAL_EXTERN CFIndex CFStringGetLength(CFStringRef string);
HOSTMETAL_EXTERN const char *CFStringGetCStringPtr(CFStringRef string, CFStringEncoding encoding);
HOSTMETAL_EXTERN Boolean CFStringGetCString(CFStringRef string, char *text, CFIndex capacity,
                                            CFStringEncoding encoding);

/* Numbers */

typedef HOSTMETAL_ENUM(CFIndex, CFNumberType){
    kCFNumberSInt8Type = 1,    kCFNumberSInt16Type = 2,    kCFNumberSInt32Type = 3,
    kCFNumberSInt64Type = 4,   kCFNumberFloat32Type = 5,   kCFNumberFloat64Type = 6,
    kCFNumberCharType = 7,     kCFNumberShortType = 8,     kCFNumberIntType = 9,
    kCFNumberLongType = 10,    kCFNumberLongLongType = 11, kCFNumberFloatType = 12,
    kCFNumberDoubleType = 13,  kCFNumberCFIndexType = 14,  kCFNumberNSIntegerType = 15,
    kCFNumberCGFloatType = 16,
};

HOSTMETAL_EXTERN CFTypeID CFNumberGetTypeID(void);
HOSTMETAL_EXTERN CFNumberRef CFNumberCreate(CFAllocatorRef allocator, CFNumberType type,
                                            const void *value);
/* False when the conversion loses something. */
HOSTMETAL_EXTERN Boolean CFNumberGetValue(CFNumberRef number, CFNumberType type, void *value);

HOSTMETAL_EXTERN const CFBooleanRef kCFBooleanTrue;
HOSTMETAL_EXTERN const CFBooleanRef kCFBooleanFalse;
HOSTMETAL_EXTERN CFTypeID CFBooleanGetTypeID(void);
HOSTMETAL_EXTERN Boolean CFBooleanGetValue(CFBooleanRef boolean);

/* Collections. NULL callbacks store plain pointers. */

typedef struct {
    CFIndex version;
    const void *(*retain)(CFAllocatorRef allocator, const void *value);
    void (*release)(CFAllocatorRef allocator, const void *value);
    CFStringRef (*copyDescription)(const void *value);
    Boolean (*equal)(const void *first, const void *second);
} CFArrayCallBacks, CFDictionaryValueCallBacks;

typedef struct {
    CFIndex version;
    const void *(*retain)(CFAllocatorRef allocator, const void *value);
    void (*release)(CFAllocatorRef allocator, const void *value);
    CFStringRef (*copyDescription)(const void *value);
    Boolean (*equal)(const void *first, const void *second);
    CFHashCode (*hash)(const void *value);
} CFDictionaryKeyCallBacks;

HOSTMETAL_EXTERN const CFArrayCallBacks kCFTypeArrayCallBacks;
HOSTMETAL_EXTERN const CFDictionaryKeyCallBacks kCFTypeDictionaryKeyCallBacks;
HOSTMETAL_EXTERN const CFDictionaryValueCallBacks kCFTypeDictionaryValueCallBacks;

HOSTMETAL_EXTERN CFTypeID CFArrayGetTypeID(void);
HOSTMETAL_EXTERN CFArrayRef CFArrayCreate(CFAllocatorRef allocator, const void **values,
                                          CFIndex count, const CFArrayCallBacks *callbacks);
HOSTMETAL_EXTERN CFMutableArrayRef CFArrayCreateMutable(CFAllocatorRef allocator, CFIndex capacity,
                                                        const CFArrayCallBacks *callbacks);
HOSTMETAL_EXTERN void CFArrayAppendValue(CFMutableArrayRef array, const void *value);
HOSTMETAL_EXTERN CFIndex CFArrayGetCount(CFArrayRef array);
HOSTMETAL_EXTERN const void *CFArrayGetValueAtIndex(CFArrayRef array, CFIndex index);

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

#endif
