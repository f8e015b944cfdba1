/* CFDictionary. */
#include "foundation/dictionary.h"

CFTypeID CFDictionaryGetTypeID(void)
{
    return class_type_id(&dictionary_class);
}

CFDictionaryRef CFDictionaryCreate(CFAllocatorRef allocator UNUSED, const void **keys,
                                   const void **values, CFIndex count,
                                   const CFDictionaryKeyCallBacks *key_callbacks,
                                   const CFDictionaryValueCallBacks *value_callbacks)
{
    struct dictionary *dictionary = dictionary_set_callbacks(
        object_new(THIS_FUNCTION, &dictionary_class), key_callbacks, value_callbacks);
    return (CFDictionaryRef)dictionary_fill(THIS_FUNCTION, dictionary, keys, values, (size_t)count);
}

CFMutableDictionaryRef CFDictionaryCreateMutable(CFAllocatorRef allocator UNUSED,
                                                 CFIndex capacity UNUSED,
                                                 const CFDictionaryKeyCallBacks *key_callbacks,
                                                 const CFDictionaryValueCallBacks *value_callbacks)
{
    return (CFMutableDictionaryRef)dictionary_set_callbacks(
        object_new(THIS_FUNCTION, &mutable_dictionary_class), key_callbacks, value_callbacks);
}

static struct dictionary *checked(struct call call, CFDictionaryRef dictionary,
                                  const struct class_spec *spec)
{
    return require_class(call, dictionary, spec, "the dictionary") ? (struct dictionary *)dictionary
                                                                   : NULL;
}

void CFDictionarySetValue(CFMutableDictionaryRef dictionary, const void *key, const void *value)
{
    struct dictionary *self = checked(THIS_FUNCTION, dictionary, &mutable_dictionary_class);
    if (self)
        dictionary_put(THIS_FUNCTION, self, key, value);
}

void CFDictionaryAddValue(CFMutableDictionaryRef dictionary, const void *key, const void *value)
{
    struct dictionary *self = checked(THIS_FUNCTION, dictionary, &mutable_dictionary_class);
    if (self && items_find(&self->keys, key) == self->keys.count)
        dictionary_put(THIS_FUNCTION, self, key, value);
}

void CFDictionaryRemoveValue(CFMutableDictionaryRef dictionary, const void *key)
{
    struct dictionary *self = checked(THIS_FUNCTION, dictionary, &mutable_dictionary_class);
    if (self)
        dictionary_remove(self, NULL, key);
}

CFIndex CFDictionaryGetCount(CFDictionaryRef dictionary)
{
    const struct dictionary *self = checked(THIS_FUNCTION, dictionary, &dictionary_class);
    return self ? (CFIndex)self->keys.count : 0;
}

const void *CFDictionaryGetValue(CFDictionaryRef dictionary, const void *key)
{
    const struct dictionary *self = checked(THIS_FUNCTION, dictionary, &dictionary_class);
    return self ? dictionary_get(self, key) : NULL;
}

Boolean CFDictionaryGetValueIfPresent(CFDictionaryRef dictionary, const void *key,
                                      const void **value)
{
    const struct dictionary *self = checked(THIS_FUNCTION, dictionary, &dictionary_class);
    const size_t index = self ? items_find(&self->keys, key) : 0;
    if (!self || index == self->keys.count)
        return false;
    if (value)
        *value = self->values.values[index];
    return true;
}

Boolean CFDictionaryContainsKey(CFDictionaryRef dictionary, const void *key)
{
    return checked(THIS_FUNCTION, dictionary, &dictionary_class) &&
           CFDictionaryGetValueIfPresent(dictionary, key, NULL);
}

void CFDictionaryGetKeysAndValues(CFDictionaryRef dictionary, const void **keys,
                                  const void **values)
{
    const struct dictionary *self = checked(THIS_FUNCTION, dictionary, &dictionary_class);
    for (size_t i = 0; self && i < self->keys.count; i++) {
        if (keys)
            keys[i] = self->keys.values[i];
        if (values)
            values[i] = self->values.values[i];
    }
}

void CFDictionaryApplyFunction(CFDictionaryRef dictionary, CFDictionaryApplierFunction function,
                               void *context)
{
    const struct dictionary *self = checked(THIS_FUNCTION, dictionary, &dictionary_class);
    if (!self || !REQUIRE(THIS_FUNCTION, function, "the function is NULL"))
        return;
    for (size_t i = 0; i < self->keys.count; i++)
        function(self->keys.values[i], self->values.values[i], context);
}

CFDictionaryRef CFDictionaryCreateCopy(CFAllocatorRef allocator UNUSED, CFDictionaryRef dictionary)
{
    const struct dictionary *self = checked(THIS_FUNCTION, dictionary, &dictionary_class);
    return self ? (CFDictionaryRef)dictionary_copy_as(THIS_FUNCTION, self, &dictionary_class)
                : NULL;
}

CFMutableDictionaryRef CFDictionaryCreateMutableCopy(CFAllocatorRef allocator UNUSED,
                                                     CFIndex capacity UNUSED,
                                                     CFDictionaryRef dictionary)
{
    const struct dictionary *self = checked(THIS_FUNCTION, dictionary, &dictionary_class);
    return self ? (CFMutableDictionaryRef)dictionary_copy_as(THIS_FUNCTION, self,
                                                             &mutable_dictionary_class)
                : NULL;
}

void CFDictionaryRemoveAllValues(CFMutableDictionaryRef dictionary)
{
    struct dictionary *self = checked(THIS_FUNCTION, dictionary, &mutable_dictionary_class);
    if (self)
        dictionary_clear(self, NULL);
}
