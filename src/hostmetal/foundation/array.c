#include "foundation/array.h"

#include <stdlib.h>

#include "runtime/autorelease.h"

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

static const void *item_at(struct call call, const struct array *array, size_t index)
{
    if (!REQUIRE(call, index < array->items.count, "index %td is outside an array of %zu",
                 (ptrdiff_t)index, array->items.count))
        return NULL;
    return array->items.values[index];
}

static void append(struct call call, struct array *array, const void *value)
{
    if (items_reserve(call, &array->items, array->items.count + 1))
        items_put(&array->items, array->items.count, value);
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

static struct array *with_objects(Class self, SELECTOR, const void *const *objects,
                                  NSUInteger count)
{
    return autorelease(fill(THIS_METHOD, object_new(THIS_METHOD, class_spec_of(self)), objects,
                            count, &kCFTypeArrayCallBacks));
}

static struct array *with_object(Class self, SELECTOR, const void *object)
{
    return with_objects(self, selector, &object, 1);
}

static struct array *empty(Class self, SELECTOR)
{
    return with_objects(self, selector, NULL, 0);
}

static struct array *copy(struct array *self, SELECTOR)
{
    return fill(THIS_METHOD, object_new(THIS_METHOD, &array_class), self->items.values,
                self->items.count, &self->items.callbacks);
}

static const void *object_at_index(struct array *self, SELECTOR, NSUInteger index)
{
    return item_at(THIS_METHOD, self, index);
}

static NSUInteger enumerate(struct array *self, SELECTOR, NSFastEnumerationState *state)
{
    return items_enumerate(&self->items, state);
}

static void add_object(struct array *self, SELECTOR, id object)
{
    if (REQUIRE(THIS_METHOD, object, "the object is nil"))
        append(THIS_METHOD, self, object);
}

static void dealloc(struct array *self, SELECTOR)
{
    items_finish(&self->items);
    free(self);
}

GETTER(get_count, array, NSUInteger, self->items.count)
GETTER(get_first, array, const void *, self->items.count ? self->items.values[0] : NULL)

PUBLIC_CLASS(NSArray);
struct class_spec array_class = {
    .name = "NSArray",
    .parent = &object_class,
    .size = sizeof(struct array),
    .protocols = {"NSCopying", "NSFastEnumeration"},
    .methods =
        (const struct method[]){
            METHOD("init", init),
            METHOD("initWithObjects:count:", init_with_objects),
            METHOD("count", get_count),
            METHOD("firstObject", get_first),
            METHOD("objectAtIndex:", object_at_index),
            METHOD("objectAtIndexedSubscript:", object_at_index),
            METHOD("countByEnumeratingWithState:objects:count:", enumerate),
            METHOD("copyWithZone:", copy),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("array", empty),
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
    .methods = (const struct method[]){METHOD("addObject:", add_object), {0}},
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
        append(THIS_FUNCTION, (struct array *)array, value);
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
