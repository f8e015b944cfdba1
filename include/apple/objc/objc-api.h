/* Annotations that Objective-C code on a Mac has without asking. */
#ifndef HOSTMETAL_APPLE_OBJC_OBJC_API_H
#define HOSTMETAL_APPLE_OBJC_OBJC_API_H

#include <hostmetal_base.h>

#define OBJC_EXTERN HOSTMETAL_EXTERN
#define OBJC_EXPORT HOSTMETAL_EXTERN
#define OBJC_VISIBLE __attribute__((visibility("default")))
#define OBJC_ROOT_CLASS HOSTMETAL_CLANG(objc_root_class)

/* The third of the set, __nonnull, is a macro of glibc's with another meaning. */
#ifdef __OBJC__
#define __nullable _Nullable
#define __null_unspecified _Null_unspecified
#ifndef __unused
#define __unused __attribute__((__unused__))
#endif
#ifndef __printflike
#define __printflike(text, first) __attribute__((__format__(__printf__, text, first)))
#endif
#endif

#endif
