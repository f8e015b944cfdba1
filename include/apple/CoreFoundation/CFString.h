/* Strings, in ASCII or UTF-8. */
#ifndef HOSTMETAL_APPLE_COREFOUNDATION_CFSTRING_H
#define HOSTMETAL_APPLE_COREFOUNDATION_CFSTRING_H

#include <CoreFoundation/CFBase.h>

typedef HOSTMETAL_OPTIONS(uint32_t, CFStringEncoding){
    kCFStringEncodingASCII = 0x0600,
    kCFStringEncodingUTF8 = 0x08000100,
};

/* Equal texts give one string, which lives as long as the process. */
HOSTMETAL_EXTERN CFStringRef __CFStringMakeConstantString(const char *text);
/* Only clang's is a constant, which can initialize a static variable. */
#ifdef __clang__
#define CFSTR(text) ((CFStringRef)__builtin___CFStringMakeConstantString("" text ""))
#else
#define CFSTR(text) __CFStringMakeConstantString("" text "")
#endif

CF_IMPLICIT_BRIDGING_ENABLED
HOSTMETAL_EXTERN CFTypeID CFStringGetTypeID(void);
HOSTMETAL_EXTERN CFStringRef CFStringCreateWithCString(CFAllocatorRef allocator, const char *text,
                                                       CFStringEncoding encoding);
/* In UTF-16 units. */
HOSTMETAL_EXTERN CFIndex CFStringGetLength(CFStringRef string);
HOSTMETAL_EXTERN const char *CFStringGetCStringPtr(CFStringRef string, CFStringEncoding encoding);
HOSTMETAL_EXTERN Boolean CFStringGetCString(CFStringRef string, char *text, CFIndex capacity,
                                            CFStringEncoding encoding);
HOSTMETAL_EXTERN CFStringRef CFStringCreateWithBytes(CFAllocatorRef allocator, const UInt8 *bytes,
                                                     CFIndex length, CFStringEncoding encoding,
                                                     Boolean is_external);
/* Takes printf's conversions, and %@ for an object's description. The options are ignored. */
HOSTMETAL_EXTERN CFStringRef CFStringCreateWithFormat(CFAllocatorRef allocator, CFTypeRef options,
                                                      CFStringRef format, ...);
HOSTMETAL_EXTERN CFIndex CFStringGetMaximumSizeForEncoding(CFIndex length,
                                                           CFStringEncoding encoding);

typedef HOSTMETAL_OPTIONS(CFOptionFlags, CFStringCompareFlags){
    kCFCompareCaseInsensitive = 1,
};

HOSTMETAL_EXTERN CFComparisonResult CFStringCompare(CFStringRef first, CFStringRef second,
                                                    CFStringCompareFlags flags);
CF_IMPLICIT_BRIDGING_DISABLED

#endif
