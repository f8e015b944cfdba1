/* Sending messages from C and C++. */
#ifndef HOSTMETAL_APPLE_OBJC_MESSAGE_H
#define HOSTMETAL_APPLE_OBJC_MESSAGE_H

#include <objc/runtime.h>

struct objc_super {
    id HOSTMETAL_UNRETAINED receiver;
    Class HOSTMETAL_UNRETAINED super_class; /* Where the search for the method starts. */
};

/* GCC's way: returns the method, to be called with the same receiver and selector. */
HOSTMETAL_EXTERN IMP objc_msg_lookup(id receiver, SEL selector);

/* Apple's way, on x86-64 and arm64: cast to the method's type and call. A nil receiver gives zero,
 * but leaves a structure that is returned in memory as it was. */
#ifdef __OBJC__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wincompatible-library-redeclaration"
#endif
HOSTMETAL_EXTERN void objc_msgSend(void);
/* Takes a `struct objc_super *` in place of the receiver. */
HOSTMETAL_EXTERN void objc_msgSendSuper(void);
#ifdef __x86_64__
/* For a method that returns a structure of more than 16 bytes. */
HOSTMETAL_EXTERN void objc_msgSend_stret(void);
HOSTMETAL_EXTERN void objc_msgSendSuper_stret(void);
/* For a method that returns a floating-point number. */
HOSTMETAL_EXTERN void objc_msgSend_fpret(void);
#endif
#ifdef __OBJC__
#pragma clang diagnostic pop
#endif

#endif
