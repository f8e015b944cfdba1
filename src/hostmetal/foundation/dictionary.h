/* NSDictionary and NSMutableDictionary, which are also CFDictionary. They hold lists of properties,
 * which are short, so a look-up is a scan. */
#ifndef HOSTMETAL_FOUNDATION_DICTIONARY_H
#define HOSTMETAL_FOUNDATION_DICTIONARY_H

#include "foundation/items.h"

struct dictionary {
    struct object object;
    struct items keys, values;
};

extern struct class_spec dictionary_class, mutable_dictionary_class, empty_dictionary_class;

void dictionaries_init(void);
/* Autoreleased; NULL with a message. */
struct dictionary *dictionary_with(struct call call, const void *const *keys,
                                   const void *const *values, size_t count);
/* For a mutable dictionary, or one that nobody has seen yet. */
bool dictionary_put(struct call call, struct dictionary *dictionary, const void *key,
                    const void *value);
/* Methods of the same. */
void dictionary_remove(struct dictionary *self, SEL selector, const void *key);
void dictionary_clear(struct dictionary *self, SEL selector);

/* Steps in making one. They pass NULL on, and consume the dictionary as an init method does. */
struct dictionary *dictionary_set_callbacks(struct dictionary *dictionary,
                                            const CFDictionaryKeyCallBacks *keys,
                                            const CFDictionaryValueCallBacks *values);
struct dictionary *dictionary_fill(struct call call, struct dictionary *dictionary,
                                   const void *const *keys, const void *const *values,
                                   size_t count);
/* Owned; NULL with a message. */
struct dictionary *dictionary_copy_as(struct call call, const struct dictionary *source,
                                      const struct class_spec *spec);

/* Borrowed; NULL when the key is absent. */
const void *dictionary_get(const struct dictionary *dictionary, const void *key);
/* Refuses a value that is not a whole number from 0 up. Leaves `size` alone when the key
 * is absent. */
bool dictionary_read_size(struct call call, const struct dictionary *dictionary, CFStringRef key,
                          size_t *size);

#endif
