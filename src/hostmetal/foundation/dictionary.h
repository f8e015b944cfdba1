/* NSDictionary and NSMutableDictionary, which are also CFDictionary. They hold lists of properties,
 * which are short, so a look-up is a scan. */
#ifndef HOSTMETAL_FOUNDATION_DICTIONARY_H
#define HOSTMETAL_FOUNDATION_DICTIONARY_H

#include "foundation/items.h"

struct dictionary {
    struct object object;
    struct items keys, values;
};

extern struct class_spec dictionary_class, mutable_dictionary_class;

/* Borrowed; NULL when the key is absent. */
const void *dictionary_get(const struct dictionary *dictionary, const void *key);
/* Refuses a value that is not a whole number from 0 up. Leaves `size` alone when the key
 * is absent. */
bool dictionary_read_size(struct call call, const struct dictionary *dictionary, CFStringRef key,
                          size_t *size);

#endif
