/* Numbers and truth values. */
#ifndef HOSTMETAL_APPLE_COREFOUNDATION_CFNUMBER_H
#define HOSTMETAL_APPLE_COREFOUNDATION_CFNUMBER_H

#include <CoreFoundation/CFBase.h>

typedef const struct CF_BRIDGED_TYPE(NSNumber) __CFNumber *CFNumberRef;
typedef const struct CF_BRIDGED_TYPE(NSNumber) __CFBoolean *CFBooleanRef;

typedef HOSTMETAL_ENUM(CFIndex, CFNumberType){
    kCFNumberSInt8Type = 1,    kCFNumberSInt16Type = 2,    kCFNumberSInt32Type = 3,
    kCFNumberSInt64Type = 4,   kCFNumberFloat32Type = 5,   kCFNumberFloat64Type = 6,
    kCFNumberCharType = 7,     kCFNumberShortType = 8,     kCFNumberIntType = 9,
    kCFNumberLongType = 10,    kCFNumberLongLongType = 11, kCFNumberFloatType = 12,
    kCFNumberDoubleType = 13,  kCFNumberCFIndexType = 14,  kCFNumberNSIntegerType = 15,
    kCFNumberCGFloatType = 16,
};

CF_IMPLICIT_BRIDGING_ENABLED
HOSTMETAL_EXTERN CFTypeID CFNumberGetTypeID(void);
HOSTMETAL_EXTERN CFNumberRef CFNumberCreate(CFAllocatorRef allocator, CFNumberType type,
                                            const void *value);
/* False when the conversion loses something. */
HOSTMETAL_EXTERN Boolean CFNumberGetValue(CFNumberRef number, CFNumberType type, void *value);

HOSTMETAL_EXTERN const CFBooleanRef kCFBooleanTrue;
HOSTMETAL_EXTERN const CFBooleanRef kCFBooleanFalse;
HOSTMETAL_EXTERN CFTypeID CFBooleanGetTypeID(void);
HOSTMETAL_EXTERN Boolean CFBooleanGetValue(CFBooleanRef boolean);
CF_IMPLICIT_BRIDGING_DISABLED

#endif
