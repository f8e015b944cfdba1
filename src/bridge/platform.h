/* All that differs between macOS and Linux: how a message finds its method. */
#ifndef BRIDGE_PLATFORM_H
#define BRIDGE_PLATFORM_H

#include "apple.h"

#ifdef __APPLE__
void objc_msgSend(void);
#else
IMP objc_msg_lookup(id receiver, SEL selector); /* NOLINT(readability-redundant-declaration) */
#endif

/* No method that the bridge calls returns a structure in memory, so none
 * needs objc_msgSend_stret. */
static inline IMP method_for(const void *receiver, SEL selector)
{
#ifdef __APPLE__
    (void)receiver;
    (void)selector;
    return objc_msgSend;
#else
    return objc_msg_lookup((id)receiver, selector);
#endif
}

#endif
