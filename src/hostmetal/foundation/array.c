#include "foundation/array.h"

#include <stdlib.h>

#include "foundation/string_format.h"
#include "runtime/autorelease.h"
#include "runtime/block.h"

/* What clang makes of @[]. */
static struct array empty_array;
HOSTMETAL_EXTERN struct array *const empty_array_literal __asm__("__NSArray0__");
struct array *const empty_array_literal = &empty_array;

void arrays_init(void)
{
    empty_array.object.isa = empty_array_class.runtime;
    empty_array.items.callbacks = kCFTypeArrayCallBacks;
}

/* Consumes `array`, as an init method does. */
static struct array *fill(struct call call, struct array *array, const void *const *values,
                          size_t count, const CFArrayCallBacks *callbacks)
{
    bool valid = array && REQUIRE(call, values || !count, "the values are NULL") &&
                 items_reserve(call, &array->items, count);
    if (valid && callbacks)
        array->items.callbacks = *callbacks;
    for (size_t i = 0; valid && i < count; i++) {
        valid =
            REQUIRE(call, values[i] || callbacks != &kCFTypeArrayCallBacks, "item %zu is nil", i);
        if (valid)
            items_put(&array->items, i, values[i]);
    }
    if (valid)
        return array;
    object_release(array);
    return NULL;
}

struct array *array_with(struct call call, const void *const *objects, size_t count)
{
    return autorelease(
        fill(call, object_new(call, &array_class), objects, count, &kCFTypeArrayCallBacks));
}

struct array *array_with_arguments(struct call call, const void *first, va_list arguments)
{
    struct array *array = array_with(call, NULL, 0);
    for (const void *object = first; array && object; object = va_arg(arguments, const void *)) {
        if (!items_append(call, &array->items, object))
            return NULL;
    }
    return array;
}

struct string *array_joined(struct call call, const struct array *array, const char *separator)
{
    struct string *joined = string_with_bytes(call, "", 0);
    for (size_t i = 0; joined && i < array->items.count; i++) {
        const char *text = description_text(array->items.values[i]);
        if (!string_append(call, joined, separator, i ? strlen(separator) : 0) ||
            !string_append(call, joined, text, strlen(text)))
            return NULL;
    }
    return joined;
}

const struct items *items_of_array(struct call call, const struct array *array)
{
    if (!array)
        return &empty_array.items;
    return require_class(call, array, &array_class, "the array") ? &array->items : NULL;
}

/* With `may_be_end`, the index past the last item is good too. */
static bool require_index(struct call call, const struct array *array, size_t index,
                          bool may_be_end)
{
    return REQUIRE(call, index < array->items.count + may_be_end,
                   "index %td is outside an array of %zu", (ptrdiff_t)index, array->items.count);
}

static const void *item_at(struct call call, const struct array *array, size_t index)
{
    return require_index(call, array, index, false) ? array->items.values[index] : NULL;
}

static struct array *init_with_objects(struct array *self, SELECTOR, const void *const *objects,
                                       NSUInteger count)
{
    return fill(THIS_METHOD, self, objects, count, &kCFTypeArrayCallBacks);
}

static struct array *init(struct array *self, SELECTOR)
{
    return init_with_objects(self, selector, NULL, 0);
}

static struct array *init_with_array(struct array *self, SELECTOR, const struct array *other)
{
    const struct items *items = items_of_array(THIS_METHOD, other);
    if (!items)
        object_release(self);
    return items ? init_with_objects(self, selector, items->values, items->count) : NULL;
}

static struct array *init_with_list(struct array *self, SELECTOR, const void *first, ...)
{
    GATHER_ARGUMENTS(list, first);
    return init_with_array(self, selector, list);
}

static struct array *with_objects(Class self, SELECTOR, const void *const *objects,
                                  NSUInteger count)
{
    const struct class_spec *spec =
        self == mutable_array_class.runtime ? &mutable_array_class : &array_class;
    return autorelease(
        fill(THIS_METHOD, object_new(THIS_METHOD, spec), objects, count, &kCFTypeArrayCallBacks));
}

static struct array *with_array(Class self, SELECTOR, const struct array *other)
{
    const struct items *items = items_of_array(THIS_METHOD, other);
    return items ? with_objects(self, selector, items->values, items->count) : NULL;
}

static struct array *with_list(Class self, SELECTOR, const void *first, ...)
{
    GATHER_ARGUMENTS(list, first);
    return list ? with_array(self, selector, list) : NULL;
}

static struct array *with_object(Class self, SELECTOR, const void *object)
{
    return with_objects(self, selector, &object, 1);
}

static struct array *empty(Class self, SELECTOR)
{
    return with_objects(self, selector, NULL, 0);
}

static struct array *copy_as(struct call call, const struct array *array,
                             const struct class_spec *spec)
{
    return fill(call, object_new(call, spec), array->items.values, array->items.count,
                &array->items.callbacks);
}

static NSUInteger index_of(struct array *self, SELECTOR, id object)
{
    const size_t index = items_find(&self->items, object);
    return index < self->items.count ? index : (NSUInteger)NSNotFound;
}

static BOOL contains(struct array *self, SELECTOR, id object)
{
    return (BOOL)(items_find(&self->items, object) < self->items.count);
}

static BOOL is_equal(struct array *self, SELECTOR, const struct array *other)
{
    bool is_same = object_is(other, &array_class) && other->items.count == self->items.count;
    for (size_t i = 0; is_same && i < self->items.count; i++)
        is_same = items_match(&self->items, i, other->items.values[i]);
    return (BOOL)is_same;
}

static struct string *joined_by(struct array *self, SELECTOR, const struct string *separator)
{
    const char *text = require_text(THIS_METHOD, separator, "the separator");
    return text ? array_joined(THIS_METHOD, self, text) : NULL;
}

static void visit(struct array *self, SELECTOR, const struct block *block)
{
    typedef void visitor(const struct block *, const void *, NSUInteger, BOOL *);
    BOOL stops = (BOOL)!REQUIRE(THIS_METHOD, block, "the block is nil");
    for (size_t i = 0; !stops && i < self->items.count; i++)
        ((visitor *)block->invoke)(block, self->items.values[i], i, &stops);
}

static const void *object_at_index(struct array *self, SELECTOR, NSUInteger index)
{
    return item_at(THIS_METHOD, self, index);
}

static NSUInteger enumerate(struct array *self, SELECTOR, NSFastEnumerationState *state)
{
    return items_enumerate(&self->items, state);
}

static void insert(struct array *self, SELECTOR, id object, NSUInteger index)
{
    struct items *items = &self->items;
    if (!REQUIRE(THIS_METHOD, object, "the object is nil") ||
        !require_index(THIS_METHOD, self, index, true) || !items_append(THIS_METHOD, items, object))
        return;
    const void *kept = items->values[items->count - 1];
    memmove((void *)&items->values[index + 1], (void *)&items->values[index],
            (items->count - 1 - index) * sizeof(kept));
    items->values[index] = kept;
}

static void add_object(struct array *self, SELECTOR, id object)
{
    insert(self, selector, object, self->items.count);
}

static struct array *by_adding(struct array *self, SELECTOR, id object)
{
    struct array *longer = copy_as(THIS_METHOD, self, &array_class);
    if (longer)
        add_object(longer, selector, object);
    return autorelease(longer);
}

static void add_array(struct array *self, SELECTOR, const struct array *other)
{
    const struct items *items = items_of_array(THIS_METHOD, other);
    for (size_t i = 0, count = items ? items->count : 0; i < count; i++)
        items_append(THIS_METHOD, &self->items, items->values[i]);
}

static void replace(struct array *self, SELECTOR, NSUInteger index, id object)
{
    if (REQUIRE(THIS_METHOD, object, "the object is nil") &&
        require_index(THIS_METHOD, self, index, false))
        items_put(&self->items, index, object);
}

static void set_subscript(struct array *self, SELECTOR, id object, NSUInteger index)
{
    if (index == self->items.count)
        add_object(self, selector, object);
    else
        replace(self, selector, index, object);
}

static void remove_at(struct array *self, SELECTOR, NSUInteger index)
{
    if (require_index(THIS_METHOD, self, index, false))
        items_remove(&self->items, index);
}

static void remove_object(struct array *self, SELECTOR, id object)
{
    object_retain(object); /* The array may be its only owner. */
    for (size_t index; (index = items_find(&self->items, object)) < self->items.count;)
        items_remove(&self->items, index);
    object_release(object);
}

static void remove_last(struct array *self, SELECTOR)
{
    if (self->items.count)
        items_remove(&self->items, self->items.count - 1);
}

static void remove_all(struct array *self, SELECTOR)
{
    items_clear(&self->items);
}

static void dealloc(struct array *self, SELECTOR)
{
    items_finish(&self->items);
    object_free(self);
}

GETTER(get_count, array, NSUInteger, self->items.count)
GETTER(get_first, array, const void *, self->items.count ? self->items.values[0] : NULL)
GETTER(get_last, array, const void *,
       self->items.count ? self->items.values[self->items.count - 1] : NULL)
GETTER(get_copy, array, struct array *, copy_as(THIS_METHOD, self, &array_class))
GETTER(get_mutable_copy, array, struct array *, copy_as(THIS_METHOD, self, &mutable_array_class))

PUBLIC_CLASS(NSArray);
struct class_spec array_class = {
    .name = "NSArray",
    .parent = &object_class,
    .size = sizeof(struct array),
    .protocols = {"NSCopying", "NSMutableCopying", "NSFastEnumeration"},
    .methods =
        (const struct method[]){
            METHOD("init", init),
            METHOD("initWithObjects:count:", init_with_objects),
            METHOD("count", get_count),
            METHOD("firstObject", get_first),
            METHOD("objectAtIndex:", object_at_index),
            METHOD("objectAtIndexedSubscript:", object_at_index),
            METHOD("countByEnumeratingWithState:objects:count:", enumerate),
            METHOD("initWithObjects:", init_with_list),
            METHOD("initWithArray:", init_with_array),
            METHOD("lastObject", get_last),
            METHOD("indexOfObject:", index_of),
            METHOD("containsObject:", contains),
            METHOD("arrayByAddingObject:", by_adding),
            METHOD("componentsJoinedByString:", joined_by),
            METHOD("enumerateObjectsUsingBlock:", visit),
            METHOD("isEqual:", is_equal),
            METHOD("isEqualToArray:", is_equal),
            METHOD("hash", get_count),
            METHOD("copyWithZone:", get_copy),
            METHOD("mutableCopyWithZone:", get_mutable_copy),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("array", empty),
            METHOD("arrayWithArray:", with_array),
            METHOD("arrayWithObjects:", with_list),
            METHOD("arrayWithObject:", with_object),
            METHOD("arrayWithObjects:count:", with_objects),
            {0},
        },
};

PUBLIC_CLASS(NSMutableArray);
struct class_spec mutable_array_class = {
    .name = "NSMutableArray",
    .has_parents_type_id = true,
    .parent = &array_class,
    .size = sizeof(struct array),
    .methods =
        (const struct method[]){
            METHOD("initWithCapacity:", init),
            METHOD("addObject:", add_object),
            METHOD("addObjectsFromArray:", add_array),
            METHOD("insertObject:atIndex:", insert),
            METHOD("replaceObjectAtIndex:withObject:", replace),
            METHOD("setObject:atIndexedSubscript:", set_subscript),
            METHOD("removeObject:", remove_object),
            METHOD("removeObjectAtIndex:", remove_at),
            METHOD("removeLastObject", remove_last),
            METHOD("removeAllObjects", remove_all),
            {0},
        },
    .class_methods = (const struct method[]){METHOD("arrayWithCapacity:", empty), {0}},
};

struct class_spec empty_array_class = {
    .name = "HostNSEmptyArray",
    .has_parents_type_id = true,
    .parent = &array_class,
    .methods = uncounted_methods,
};

CFTypeID CFArrayGetTypeID(void)
{
    return class_type_id(&array_class);
}

CFArrayRef CFArrayCreate(CFAllocatorRef allocator UNUSED, const void **values, CFIndex count,
                         const CFArrayCallBacks *callbacks)
{
    return (CFArrayRef)fill(THIS_FUNCTION, object_new(THIS_FUNCTION, &array_class), values,
                            (size_t)count, callbacks);
}

CFMutableArrayRef CFArrayCreateMutable(CFAllocatorRef allocator UNUSED, CFIndex capacity UNUSED,
                                       const CFArrayCallBacks *callbacks)
{
    return (CFMutableArrayRef)fill(THIS_FUNCTION, object_new(THIS_FUNCTION, &mutable_array_class),
                                   NULL, 0, callbacks);
}

void CFArrayAppendValue(CFMutableArrayRef array, const void *value)
{
    if (require_class(THIS_FUNCTION, array, &mutable_array_class, "the array"))
        items_append(THIS_FUNCTION, &((struct array *)array)->items, value);
}

void CFArrayRemoveValueAtIndex(CFMutableArrayRef array, CFIndex index)
{
    if (require_class(THIS_FUNCTION, array, &mutable_array_class, "the array") &&
        require_index(THIS_FUNCTION, (struct array *)array, (size_t)index, false))
        items_remove(&((struct array *)array)->items, (size_t)index);
}

void CFArrayRemoveAllValues(CFMutableArrayRef array)
{
    if (require_class(THIS_FUNCTION, array, &mutable_array_class, "the array"))
        items_clear(&((struct array *)array)->items);
}

CFIndex CFArrayGetCount(CFArrayRef array)
{
    if (!require_class(THIS_FUNCTION, array, &array_class, "the array"))
        return 0;
    return (CFIndex)((const struct array *)array)->items.count;
}

const void *CFArrayGetValueAtIndex(CFArrayRef array, CFIndex index)
{
    if (!require_class(THIS_FUNCTION, array, &array_class, "the array"))
        return NULL;
    return item_at(THIS_FUNCTION, (const struct array *)array, (size_t)index);
}
