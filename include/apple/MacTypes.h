/* The scalar types and status codes that Apple's C interfaces share. */
#ifndef HOSTMETAL_APPLE_MACTYPES_H
#define HOSTMETAL_APPLE_MACTYPES_H

#include <hostmetal_base.h>

typedef unsigned char Boolean;
typedef uint8_t UInt8;
typedef int8_t SInt8;
typedef uint16_t UInt16;
typedef int16_t SInt16;
typedef uint32_t UInt32;
typedef int32_t SInt32;
typedef uint64_t UInt64;
typedef int64_t SInt64;
typedef float Float32;
typedef double Float64;
typedef uint16_t UniChar;
typedef uint32_t FourCharCode;
typedef FourCharCode OSType;
typedef int16_t OSErr;
typedef int32_t OSStatus;

enum {
    noErr = 0
};

#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif

#endif
