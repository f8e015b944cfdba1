/* The selectors that the runtime itself sends, and how it sends them. */
#ifndef HOSTMETAL_RUNTIME_SELECTORS_H
#define HOSTMETAL_RUNTIME_SELECTORS_H

#include "runtime/class.h"

/* clang-format off */
#define EACH_SELECTOR(X) \
    X(retain, "retain") \
    X(release, "release") \
    X(autorelease, "autorelease") \
    X(retain_count, "retainCount") \
    X(allows_weak, "allowsWeakReference") \
    X(retain_weak, "retainWeakReference") \
    X(alloc, "alloc") \
    X(alloc_with_zone, "allocWithZone:") \
    X(init, "init") \
    X(dealloc, "dealloc") \
    X(construct, ".cxx_construct") \
    X(destruct, ".cxx_destruct") \
    X(copy_with_zone, "copyWithZone:") \
    X(mutable_copy_with_zone, "mutableCopyWithZone:") \
    X(is_equal, "isEqual:") \
    X(hash, "hash") \
    X(description, "description") \
    X(utf8_string, "UTF8String")
/* clang-format on */

#define SELECTOR_MEMBER(member, name) SEL member;
extern struct selectors {
    EACH_SELECTOR(SELECTOR_MEMBER)
} selectors;

void selectors_init(void);

/* A nil receiver gives zero, for a result that is an integer or a pointer. */
#define SEND(result, receiver, selector)                                                           \
    ((result(*)(const void *, SEL))objc_msg_lookup((id)(receiver), selector))(receiver, selector)
#define SEND_POINTER(result, receiver, selector, pointer)                                          \
    ((result(*)(const void *, SEL, const void *))objc_msg_lookup((id)(receiver), selector))(       \
        receiver, selector, pointer)

#endif
