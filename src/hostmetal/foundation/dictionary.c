#include "foundation/dictionary.h"

#include <inttypes.h>
#include <stdlib.h>

#include "foundation/number.h"
#include "foundation/string.h"
#include "runtime/autorelease.h"

const void *dictionary_get(const struct dictionary *dictionary, const void *key)
{
    const size_t index = items_find(&dictionary->keys, key);
    return index < dictionary->values.count ? dictionary->values.values[index] : NULL;
}

bool dictionary_read_size(struct call call, const struct dictionary *dictionary, CFStringRef key,
                          size_t *size)
{
    const void *value = dictionary_get(dictionary, key);
    const char *name = string_text((const struct string *)key);
    int64_t integer;
    if (!value)
        return true;
    if (!require_class(call, value, &number_class, name) ||
        !REQUIRE(call, number_get_integer(value, &integer), "%s is not a whole number below 2^63",
                 name))
        return false;
    *size = (size_t)integer;
    return REQUIRE(call, integer >= 0, "%s is negative: %" PRId64, name, integer);
}

static bool reserve(struct call call, struct dictionary *dictionary, size_t count)
{
    return items_reserve(call, &dictionary->keys, count) &&
           items_reserve(call, &dictionary->values, count);
}

static bool put(struct call call, struct dictionary *dictionary, const void *key, const void *value)
{
    const size_t index = items_find(&dictionary->keys, key);
    if (!REQUIRE(call, key || !dictionary->keys.callbacks.retain, "a key is nil") ||
        !REQUIRE(call, value || !dictionary->values.callbacks.retain, "a value is nil") ||
        !reserve(call, dictionary, index + 1))
        return false;
    items_put(&dictionary->keys, index, key);
    items_put(&dictionary->values, index, value);
    return true;
}

static void remove_key(struct dictionary *self, SELECTOR, const void *key)
{
    const size_t index = items_find(&self->keys, key);
    if (index < self->keys.count) {
        items_remove(&self->keys, index);
        items_remove(&self->values, index);
    }
}

/* Passes NULL on. */
static struct dictionary *set_callbacks(struct dictionary *dictionary,
                                        const CFDictionaryKeyCallBacks *keys,
                                        const CFDictionaryValueCallBacks *values)
{
    if (dictionary && keys)
        dictionary->keys.callbacks = (CFArrayCallBacks){
            .retain = keys->retain, .release = keys->release, .equal = keys->equal};
    if (dictionary && values)
        dictionary->values.callbacks = *values;
    return dictionary;
}

/* Consumes `dictionary`, as an init method does. */
static struct dictionary *fill(struct call call, struct dictionary *dictionary,
                               const void *const *keys, const void *const *values, size_t count)
{
    bool valid = dictionary &&
                 REQUIRE(call, (keys && values) || !count, "the keys or values are NULL") &&
                 reserve(call, dictionary, count);
    for (size_t i = 0; valid && i < count; i++)
        valid = put(call, dictionary, keys[i], values[i]);
    if (valid)
        return dictionary;
    object_release(dictionary);
    return NULL;
}

static struct dictionary *init(struct dictionary *self, SELECTOR)
{
    return set_callbacks(self, &kCFTypeDictionaryKeyCallBacks, &kCFTypeDictionaryValueCallBacks);
}

static struct dictionary *init_with_objects(struct dictionary *self, SELECTOR,
                                            const void *const *objects, const void *const *keys,
                                            NSUInteger count)
{
    return fill(THIS_METHOD, init(self, selector), keys, objects, count);
}

static struct dictionary *with_objects(Class self, SELECTOR, const void *const *objects,
                                       const void *const *keys, NSUInteger count)
{
    return autorelease(fill(THIS_METHOD,
                            init(object_new(THIS_METHOD, class_spec_of(self)), selector), keys,
                            objects, count));
}

static struct dictionary *with_object(Class self, SELECTOR, const void *object, const void *key)
{
    return with_objects(self, selector, &object, &key, 1);
}

static struct dictionary *empty(Class self, SELECTOR)
{
    return with_objects(self, selector, NULL, NULL, 0);
}

static struct dictionary *copy_as(struct call call, const struct dictionary *source,
                                  const struct class_spec *spec)
{
    struct dictionary *copy = object_new(call, spec);
    if (copy) {
        copy->keys.callbacks = source->keys.callbacks;
        copy->values.callbacks = source->values.callbacks;
    }
    return fill(call, copy, source->keys.values, source->values.values, source->keys.count);
}

static const void *object_for_key(struct dictionary *self, SELECTOR, id key)
{
    return dictionary_get(self, key);
}

static void set_object(struct dictionary *self, SELECTOR, id object, id key)
{
    put(THIS_METHOD, self, key, object);
}

static void set_subscript(struct dictionary *self, SELECTOR, id object, id key)
{
    if (object)
        put(THIS_METHOD, self, key, object);
    else
        remove_key(self, selector, key);
}

static NSUInteger enumerate(struct dictionary *self, SELECTOR, NSFastEnumerationState *state)
{
    return items_enumerate(&self->keys, state);
}

static void dealloc(struct dictionary *self, SELECTOR)
{
    items_finish(&self->keys);
    items_finish(&self->values);
    free(self);
}

GETTER(get_count, dictionary, NSUInteger, self->keys.count)
GETTER(get_copy, dictionary, struct dictionary *, copy_as(THIS_METHOD, self, &dictionary_class))
GETTER(get_mutable_copy, dictionary, struct dictionary *,
       copy_as(THIS_METHOD, self, &mutable_dictionary_class))

PUBLIC_CLASS(NSDictionary);
struct class_spec dictionary_class = {
    .name = "NSDictionary",
    .parent = &object_class,
    .size = sizeof(struct dictionary),
    .protocols = {"NSCopying", "NSFastEnumeration"},
    .methods =
        (const struct method[]){
            METHOD("init", init),
            METHOD("initWithObjects:forKeys:count:", init_with_objects),
            METHOD("count", get_count),
            METHOD("objectForKey:", object_for_key),
            METHOD("objectForKeyedSubscript:", object_for_key),
            METHOD("countByEnumeratingWithState:objects:count:", enumerate),
            METHOD("copyWithZone:", get_copy),
            METHOD("mutableCopy", get_mutable_copy),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("dictionary", empty),
            METHOD("dictionaryWithObject:forKey:", with_object),
            METHOD("dictionaryWithObjects:forKeys:count:", with_objects),
            {0},
        },
};

PUBLIC_CLASS(NSMutableDictionary);
struct class_spec mutable_dictionary_class = {
    .name = "NSMutableDictionary",
    .has_parents_type_id = true,
    .parent = &dictionary_class,
    .size = sizeof(struct dictionary),
    .methods =
        (const struct method[]){
            METHOD("setObject:forKey:", set_object),
            METHOD("setObject:forKeyedSubscript:", set_subscript),
            METHOD("removeObjectForKey:", remove_key),
            {0},
        },
};

CFTypeID CFDictionaryGetTypeID(void)
{
    return class_type_id(&dictionary_class);
}

CFDictionaryRef CFDictionaryCreate(CFAllocatorRef allocator UNUSED, const void **keys,
                                   const void **values, CFIndex count,
                                   const CFDictionaryKeyCallBacks *key_callbacks,
                                   const CFDictionaryValueCallBacks *value_callbacks)
{
    struct dictionary *dictionary =
        set_callbacks(object_new(THIS_FUNCTION, &dictionary_class), key_callbacks, value_callbacks);
    return (CFDictionaryRef)fill(THIS_FUNCTION, dictionary, keys, values, (size_t)count);
}

CFMutableDictionaryRef CFDictionaryCreateMutable(CFAllocatorRef allocator UNUSED,
                                                 CFIndex capacity UNUSED,
                                                 const CFDictionaryKeyCallBacks *key_callbacks,
                                                 const CFDictionaryValueCallBacks *value_callbacks)
{
    return (CFMutableDictionaryRef)set_callbacks(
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
        put(THIS_FUNCTION, self, key, value);
}

void CFDictionaryAddValue(CFMutableDictionaryRef dictionary, const void *key, const void *value)
{
    struct dictionary *self = checked(THIS_FUNCTION, dictionary, &mutable_dictionary_class);
    if (self && items_find(&self->keys, key) == self->keys.count)
        put(THIS_FUNCTION, self, key, value);
}

void CFDictionaryRemoveValue(CFMutableDictionaryRef dictionary, const void *key)
{
    struct dictionary *self = checked(THIS_FUNCTION, dictionary, &mutable_dictionary_class);
    if (self)
        remove_key(self, NULL, key);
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
