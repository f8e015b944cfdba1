/* Makes each program or library hand its Objective-C metadata to hostmetal as it loads, which
 * Apple's dynamic linker would do. <objc/objc.h> includes this. */
#ifndef HOSTMETAL_APPLE_OBJC_HOSTMETAL_IMAGE_H
#define HOSTMETAL_APPLE_OBJC_HOSTMETAL_IMAGE_H

#include <hostmetal_base.h>

/* The order is part of hostmetal's ABI. */
#define HOSTMETAL_EACH_SECTION(X)                                                                  \
    X(selrefs)                                                                                     \
    X(protolist)                                                                                   \
    X(protorefs) X(classlist) X(classrefs) X(superrefs) X(catlist) X(nlclslist) X(nlcatlist)

struct hostmetal_section {
    void **start, **end;
};

HOSTMETAL_EXTERN void hostmetal_load_image(const struct hostmetal_section *sections);

#if defined(__OBJC__) && defined(__NEXT_RUNTIME__)
#pragma clang system_header

/* clang-format off */
#define HOSTMETAL_PER_IMAGE __attribute__((weak, visibility("hidden")))
#define HOSTMETAL_DECLARE(name)                                                                    \
    extern HOSTMETAL_PER_IMAGE void *hostmetal_##name##_start[] __asm__("__start_objc_" #name);    \
    extern HOSTMETAL_PER_IMAGE void *hostmetal_##name##_end[] __asm__("__stop_objc_" #name);
#define HOSTMETAL_BOUNDS(name) {hostmetal_##name##_start, hostmetal_##name##_end},
HOSTMETAL_EACH_SECTION(HOSTMETAL_DECLARE)

/* Nothing but its bounds refers to a list, and lld's --gc-sections does not count those. */
#define HOSTMETAL_ANCHOR(name)                                                                     \
    ".pushsection objc_" #name ",\"aw\",%progbits\n.balign 8\n1:\n.popsection\n"                   \
    ".pushsection .hostmetal.anchors,\"awR\",%progbits\n.balign 8\n.quad 1b\n.popsection\n"
__asm__(HOSTMETAL_ANCHOR(classlist) HOSTMETAL_ANCHOR(catlist) HOSTMETAL_ANCHOR(nlclslist)
        HOSTMETAL_ANCHOR(nlcatlist));

/* GCC's runtime has a function of this name too, and may come first in the link order. */
__asm__(".set objc_exception_throw, hostmetal_exception_throw");
/* clang-format on */

HOSTMETAL_PER_IMAGE bool hostmetal_image_is_loaded;

/* Before the program's own constructors and static initializers, which may send messages. */
__attribute__((constructor(101))) static void hostmetal_load_this_image(void)
{
    static const struct hostmetal_section sections[] = {HOSTMETAL_EACH_SECTION(HOSTMETAL_BOUNDS)};
    if (hostmetal_image_is_loaded)
        return;
    hostmetal_image_is_loaded = true;
    hostmetal_load_image(sections);
}

#undef HOSTMETAL_PER_IMAGE
#undef HOSTMETAL_DECLARE
#undef HOSTMETAL_BOUNDS
#undef HOSTMETAL_ANCHOR
#endif

#endif
