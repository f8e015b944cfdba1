#include "foundation/dictionary.h"

#include <inttypes.h>
#include <stdlib.h>

#include "foundation/array.h"
#include "foundation/number.h"
#include "foundation/string.h"
#include "runtime/autorelease.h"
#include "runtime/block.h"

/* What clang makes of @{}. */
static struct dictionary empty_dictionary;
HOSTMETAL_EXTERN struct dictionary *const empty_dictionary_literal __asm__("__NSDictionary0__");
struct dictionary *const empty_dictionary_literal = &empty_dictionary;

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

bool dictionary_put(struct call call, struct dictionary *dictionary, const void *key,
                    const void *value)
{
    const size_t index = items_find(&dictionary->keys, key);
    if (!REQUIRE(call, key || !dictionary->keys.callbacks.retain, "a key is nil") ||
        !REQUIRE(call, value || !dictionary->values.callbacks.retain, "a value is nil") ||
        !reserve(call, dictionary, index + 1))
        return false;
    if (index == dictionary->keys.count)
        items_put(&dictionary->keys, index, key);
    items_put(&dictionary->values, index, value);
    return true;
}

void dictionary_remove(struct dictionary *self, SELECTOR, const void *key)
{
    const size_t index = items_find(&self->keys, key);
    if (index < self->keys.count) {
        items_remove(&self->keys, index);
        items_remove(&self->values, index);
    }
}

/* Passes NULL on. */
struct dictionary *dictionary_set_callbacks(struct dictionary *dictionary,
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
struct dictionary *dictionary_fill(struct call call, struct dictionary *dictionary,
                                   const void *const *keys, const void *const *values, size_t count)
{
    bool valid = dictionary &&
                 REQUIRE(call, (keys && values) || !count, "the keys or values are NULL") &&
                 reserve(call, dictionary, count);
    for (size_t i = 0; valid && i < count; i++)
        valid = dictionary_put(call, dictionary, keys[i], values[i]);
    if (valid)
        return dictionary;
    object_release(dictionary);
    return NULL;
}

static const void *copy_key(CFAllocatorRef allocator UNUSED, const void *key)
{
    return object_immutable_copy(key);
}

/* Unlike Core Foundation's, Foundation's dictionaries copy their keys. Passes NULL on. */
static struct dictionary *init(struct dictionary *self, SELECTOR)
{
    CFDictionaryKeyCallBacks keys = kCFTypeDictionaryKeyCallBacks;
    keys.retain = copy_key;
    return dictionary_set_callbacks(self, &keys, &kCFTypeDictionaryValueCallBacks);
}

void dictionaries_init(void)
{
    init(&empty_dictionary, NULL)->object.isa = empty_dictionary_class.runtime;
}

struct dictionary *dictionary_with(struct call call, const void *const *keys,
                                   const void *const *values, size_t count)
{
    return autorelease(dictionary_fill(call, init(object_new(call, &dictionary_class), NULL), keys,
                                       values, count));
}

static struct dictionary *blank(struct call call, Class type)
{
    return init(object_new(call, type == mutable_dictionary_class.runtime
                                     ? &mutable_dictionary_class
                                     : &dictionary_class),
                NULL);
}

static struct dictionary *init_with_objects(struct dictionary *self, SELECTOR,
                                            const void *const *objects, const void *const *keys,
                                            NSUInteger count)
{
    return dictionary_fill(THIS_METHOD, init(self, selector), keys, objects, count);
}

static struct dictionary *with_objects(Class self, SELECTOR, const void *const *objects,
                                       const void *const *keys, NSUInteger count)
{
    return autorelease(
        dictionary_fill(THIS_METHOD, blank(THIS_METHOD, self), keys, objects, count));
}

static bool add_entries(struct dictionary *self, SELECTOR, const struct dictionary *other)
{
    bool valid = !other || require_class(THIS_METHOD, other, &dictionary_class, "the dictionary");
    for (size_t i = 0; valid && other && i < other->keys.count; i++)
        valid = dictionary_put(THIS_METHOD, self, other->keys.values[i], other->values.values[i]);
    return valid;
}

static struct dictionary *init_with_other(struct dictionary *self, SELECTOR,
                                          const struct dictionary *other)
{
    if (init(self, selector) && add_entries(self, selector, other))
        return self;
    object_release(self);
    return NULL;
}

static struct dictionary *with_other(Class self, SELECTOR, const struct dictionary *other)
{
    return autorelease(init_with_other(blank(THIS_METHOD, self), selector, other));
}

/* Consumes `dictionary`. The list has each value before its key. */
static struct dictionary *fill_with_pairs(struct call call, struct dictionary *dictionary,
                                          const struct array *list)
{
    bool valid = dictionary && list && REQUIRE(call, list->items.count % 2 == 0, "a key is nil");
    for (size_t i = 0; valid && i < list->items.count; i += 2)
        valid = dictionary_put(call, dictionary, list->items.values[i + 1], list->items.values[i]);
    if (!valid)
        object_release(dictionary);
    return valid ? dictionary : NULL;
}

static struct dictionary *init_with_list(struct dictionary *self, SELECTOR, const void *first, ...)
{
    GATHER_ARGUMENTS(list, first);
    return fill_with_pairs(THIS_METHOD, init(self, selector), list);
}

static struct dictionary *with_list(Class self, SELECTOR, const void *first, ...)
{
    GATHER_ARGUMENTS(list, first);
    return autorelease(fill_with_pairs(THIS_METHOD, blank(THIS_METHOD, self), list));
}

static struct dictionary *with_object(Class self, SELECTOR, const void *object, const void *key)
{
    return with_objects(self, selector, &object, &key, 1);
}

static struct dictionary *empty(Class self, SELECTOR)
{
    return with_objects(self, selector, NULL, NULL, 0);
}

struct dictionary *dictionary_copy_as(struct call call, const struct dictionary *source,
                                      const struct class_spec *spec)
{
    struct dictionary *copy = object_new(call, spec);
    if (copy) {
        copy->keys.callbacks = source->keys.callbacks;
        copy->values.callbacks = source->values.callbacks;
    }
    return dictionary_fill(call, copy, source->keys.values, source->values.values,
                           source->keys.count);
}

static const void *object_for_key(struct dictionary *self, SELECTOR, id key)
{
    return dictionary_get(self, key);
}

static void set_object(struct dictionary *self, SELECTOR, id object, id key)
{
    dictionary_put(THIS_METHOD, self, key, object);
}

static void set_subscript(struct dictionary *self, SELECTOR, id object, id key)
{
    if (object)
        dictionary_put(THIS_METHOD, self, key, object);
    else
        dictionary_remove(self, selector, key);
}

static NSUInteger enumerate(struct dictionary *self, SELECTOR, NSFastEnumerationState *state)
{
    return items_enumerate(&self->keys, state);
}

static void visit(struct dictionary *self, SELECTOR, const struct block *block)
{
    typedef void visitor(const struct block *, const void *, const void *, BOOL *);
    BOOL stops = (BOOL)!REQUIRE(THIS_METHOD, block, "the block is nil");
    for (size_t i = 0; !stops && i < self->keys.count; i++)
        ((visitor *)block->invoke)(block, self->keys.values[i], self->values.values[i], &stops);
}

static BOOL is_equal(struct dictionary *self, SELECTOR, const struct dictionary *other)
{
    bool is_same = object_is(other, &dictionary_class) && other->keys.count == self->keys.count;
    for (size_t i = 0; is_same && i < other->keys.count; i++) {
        const size_t index = items_find(&self->keys, other->keys.values[i]);
        is_same =
            index < self->keys.count && items_match(&self->values, index, other->values.values[i]);
    }
    return (BOOL)is_same;
}

void dictionary_clear(struct dictionary *self, SELECTOR)
{
    while (self->keys.count) {
        items_remove(&self->keys, self->keys.count - 1);
        items_remove(&self->values, self->values.count - 1);
    }
}

static void dealloc(struct dictionary *self, SELECTOR)
{
    items_finish(&self->keys);
    items_finish(&self->values);
    object_free(self);
}

GETTER(get_count, dictionary, NSUInteger, self->keys.count)
GETTER(get_keys, dictionary, struct array *,
       array_with(THIS_METHOD, self->keys.values, self->keys.count))
GETTER(get_values, dictionary, struct array *,
       array_with(THIS_METHOD, self->values.values, self->values.count))
GETTER(get_copy, dictionary, struct dictionary *,
       dictionary_copy_as(THIS_METHOD, self, &dictionary_class))
GETTER(get_mutable_copy, dictionary, struct dictionary *,
       dictionary_copy_as(THIS_METHOD, self, &mutable_dictionary_class))

PUBLIC_CLASS(NSDictionary);
struct class_spec dictionary_class = {
    .name = "NSDictionary",
    .parent = &object_class,
    .size = sizeof(struct dictionary),
    .protocols = {"NSCopying", "NSMutableCopying", "NSFastEnumeration"},
    .methods =
        (const struct method[]){
            METHOD("init", init),
            METHOD("initWithObjects:forKeys:count:", init_with_objects),
            METHOD("count", get_count),
            METHOD("objectForKey:", object_for_key),
            METHOD("objectForKeyedSubscript:", object_for_key),
            METHOD("countByEnumeratingWithState:objects:count:", enumerate),
            METHOD("copyWithZone:", get_copy),
            METHOD("mutableCopyWithZone:", get_mutable_copy),
            METHOD("initWithObjectsAndKeys:", init_with_list),
            METHOD("initWithDictionary:", init_with_other),
            METHOD("valueForKey:", object_for_key),
            METHOD("allKeys", get_keys),
            METHOD("allValues", get_values),
            METHOD("enumerateKeysAndObjectsUsingBlock:", visit),
            METHOD("isEqual:", is_equal),
            METHOD("isEqualToDictionary:", is_equal),
            METHOD("hash", get_count),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("dictionary", empty),
            METHOD("dictionaryWithDictionary:", with_other),
            METHOD("dictionaryWithObjectsAndKeys:", with_list),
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
            METHOD("initWithCapacity:", init),
            METHOD("setValue:forKey:", set_subscript),
            METHOD("addEntriesFromDictionary:", add_entries),
            METHOD("removeObjectForKey:", dictionary_remove),
            METHOD("removeAllObjects", dictionary_clear),
            {0},
        },
    .class_methods = (const struct method[]){METHOD("dictionaryWithCapacity:", empty), {0}},
};

struct class_spec empty_dictionary_class = {
    .name = "HostNSEmptyDictionary",
    .has_parents_type_id = true,
    .parent = &dictionary_class,
    .methods = uncounted_methods,
};
