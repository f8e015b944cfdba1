/* What all of hostmetal's Apple-named headers build on. Include one of those instead. */
#ifndef HOSTMETAL_APPLE_HOSTMETAL_BASE_H
#define HOSTMETAL_APPLE_HOSTMETAL_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Apple's compilers have a name of their own for this architecture, and metal-cpp tests for it. */
#if defined(__aarch64__) && !defined(__arm64__)
#define __arm64__ 1
#endif

#ifdef __cplusplus
#define HOSTMETAL_EXTERN extern "C" __attribute__((visibility("default")))
#else
#define HOSTMETAL_EXTERN extern __attribute__((visibility("default")))
#endif

/* `typedef HOSTMETAL_ENUM(type, name) {...}` makes `name` as wide as `type`. C11 cannot give an
 * enumeration a width, and C++ cannot combine its values, so there the name is the integer. */
#if defined(__OBJC__) && !defined(__cplusplus)
#define HOSTMETAL_ENUM(type, name)                                                                 \
    enum name : type name;                                                                         \
    enum name : type
#define HOSTMETAL_OPTIONS(type, name) HOSTMETAL_ENUM(type, name)
#elif defined(__cplusplus)
#define HOSTMETAL_ENUM(type, name)                                                                 \
    int hostmetal_enum_##name;                                                                     \
    enum name : type
#define HOSTMETAL_OPTIONS(type, name)                                                              \
    type name;                                                                                     \
    enum : type
#else
#define HOSTMETAL_ENUM(type, name)                                                                 \
    type name;                                                                                     \
    enum
#define HOSTMETAL_OPTIONS(type, name)                                                              \
    type name;                                                                                     \
    enum
#endif

/* Core Foundation spells these codes as character constants, which compilers warn of. */
#define HOSTMETAL_FOURCC(a, b, c, d) ((a) << 24 | (b) << 16 | (c) << 8 | (d))

#endif
