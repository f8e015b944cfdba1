/* Objects that a program attaches, by key, to a surface or to a Core Video buffer. One lock guards
 * them all. */
#ifndef HOSTMETAL_IOSURFACE_VALUES_H
#define HOSTMETAL_IOSURFACE_VALUES_H

#include "foundation/dictionary.h"

/* Empty when zeroed. */
struct values {
    CFMutableDictionaryRef dictionary;
};

void values_init(void);
/* The key is a string. NULL removes the value. */
void values_set(struct call call, struct values *values, CFStringRef key, CFTypeRef value);
/* Calls `set` for each entry of what must be a dictionary. */
void values_set_each(struct call call, CFDictionaryRef entries,
                     void (*set)(struct call call, void *target, CFStringRef key, CFTypeRef value),
                     void *target);
/* These two give NULL for nothing. */
CFTypeRef values_copy(const struct values *values, CFStringRef key);
CFDictionaryRef values_copy_all(const struct values *values);
void values_clear(struct values *values);
/* Owned; NULL with a message. */
CFMutableDictionaryRef dictionary_clone(CFDictionaryRef dictionary);

#endif
