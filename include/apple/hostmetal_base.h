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

/* An attribute that only clang knows. */
#ifdef __clang__
#define HOSTMETAL_CLANG(...) __attribute__((__VA_ARGS__))
#define HOSTMETAL_CLANG_PRAGMA(text) _Pragma(text)
#else
#define HOSTMETAL_CLANG(...)
#define HOSTMETAL_CLANG_PRAGMA(text)
#endif

#define HOSTMETAL_ARC 0
#if defined(__OBJC__) && defined(__clang__)
#if __has_feature(objc_arc)
#undef HOSTMETAL_ARC
#define HOSTMETAL_ARC 1
#endif
#endif

#if HOSTMETAL_ARC
#define HOSTMETAL_UNRETAINED __unsafe_unretained
#define HOSTMETAL_NOT_IN_ARC __attribute__((unavailable("ARC does this")))
#else
#define HOSTMETAL_UNRETAINED
#define HOSTMETAL_NOT_IN_ARC
#endif

/* Declares a block. To a compiler without blocks it is an opaque pointer. */
#ifdef __BLOCKS__
/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define HOSTMETAL_BLOCK(result, name, ...) result (^name)(__VA_ARGS__)
#else
#define HOSTMETAL_BLOCK(result, name, ...) const void *name
#endif

/* For a class that hides its members, and so cannot be subclassed. */
#define HOSTMETAL_FINAL __attribute__((objc_subclassing_restricted))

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

/* Takes a type and a name, or a type alone for an enumeration that has no name. */
#define HOSTMETAL_ANY_ENUM(...)                                                                    \
    HOSTMETAL_THIRD(__VA_ARGS__, HOSTMETAL_ENUM, HOSTMETAL_NAMELESS_ENUM, )(__VA_ARGS__)
#define HOSTMETAL_THIRD(first, second, third, ...) third
#if defined(__OBJC__) || defined(__cplusplus)
#define HOSTMETAL_NAMELESS_ENUM(type) enum : type
#else
#define HOSTMETAL_NAMELESS_ENUM(type) enum
#endif

/* Core Foundation spells these codes as character constants, which compilers warn of. */
#define HOSTMETAL_FOURCC(a, b, c, d) ((a) << 24 | (b) << 16 | (c) << 8 | (d))

#endif
