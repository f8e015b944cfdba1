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

#endif
