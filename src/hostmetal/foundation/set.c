/* NSSet and NSMutableSet. As in a dictionary, a look-up is a scan. */
#include "foundation/array.h"
#include "runtime/autorelease.h"
#include "runtime/framework.h"

struct set {
    struct object object;
    struct items items;
};

static struct class_spec set_class, mutable_set_class;

static bool add_all(struct call call, struct set *set, const void *const *objects, size_t count)
{
    bool valid = REQUIRE(call, objects || !count, "the objects are NULL");
    for (size_t i = 0; valid && i < count; i++) {
        valid = REQUIRE(call, objects[i], "an object is nil") &&
                (items_find(&set->items, objects[i]) < set->items.count ||
                 items_append(call, &set->items, objects[i]));
    }
    return valid;
}

/* Consumes `set`, as an init method does. */
static struct set *fill(struct call call, struct set *set, const void *const *objects, size_t count)
{
    if (set)
        set->items.callbacks = kCFTypeArrayCallBacks;
    if (set && add_all(call, set, objects, count))
        return set;
    object_release(set);
    return NULL;
}

static struct set *init_with_objects(struct set *self, SELECTOR, const void *const *objects,
                                     NSUInteger count)
{
    return fill(THIS_METHOD, self, objects, count);
}

static struct set *init(struct set *self, SELECTOR)
{
    return fill(THIS_METHOD, self, NULL, 0);
}

static struct set *made(struct call call, Class type, const void *const *objects, size_t count)
{
    return autorelease(fill(call, object_new_of_class(call, type), objects, count));
}

static struct set *with_object(Class self, SELECTOR, const void *object)
{
    return made(THIS_METHOD, self, &object, 1);
}

static struct set *with_array(Class self, SELECTOR, const struct array *array)
{
    const struct items *items = items_of_array(THIS_METHOD, array);
    return items ? made(THIS_METHOD, self, items->values, items->count) : NULL;
}

static struct set *with_list(Class self, SELECTOR, const void *first, ...)
{
    GATHER_ARGUMENTS(list, first);
    return list ? with_array(self, selector, list) : NULL;
}

static const void *member(struct set *self, SELECTOR, id object)
{
    const size_t index = items_find(&self->items, object);
    return index < self->items.count ? self->items.values[index] : NULL;
}

static BOOL contains(struct set *self, SELECTOR, id object)
{
    return (BOOL)(member(self, selector, object) != NULL);
}

static BOOL is_equal(struct set *self, SELECTOR, struct set *other)
{
    bool is_same = object_is(other, &set_class) && other->items.count == self->items.count;
    for (size_t i = 0; is_same && i < self->items.count; i++)
        is_same = contains(other, selector, (id)self->items.values[i]);
    return (BOOL)is_same;
}

static NSUInteger enumerate(struct set *self, SELECTOR, NSFastEnumerationState *state)
{
    return items_enumerate(&self->items, state);
}

static void add_object(struct set *self, SELECTOR, const void *object)
{
    add_all(THIS_METHOD, self, &object, 1);
}

static void add_array(struct set *self, SELECTOR, const struct array *array)
{
    const struct items *items = items_of_array(THIS_METHOD, array);
    if (items)
        add_all(THIS_METHOD, self, items->values, items->count);
}

static void remove_object(struct set *self, SELECTOR, id object)
{
    const size_t index = items_find(&self->items, object);
    if (index < self->items.count)
        items_remove(&self->items, index);
}

static void remove_all(struct set *self, SELECTOR)
{
    items_clear(&self->items);
}

static void dealloc(struct set *self, SELECTOR)
{
    items_finish(&self->items);
    object_free(self);
}

#define COPY_AS(spec)                                                                              \
    fill(THIS_METHOD, object_new(THIS_METHOD, spec), self->items.values, self->items.count)
GETTER(get_copy, set, struct set *, COPY_AS(&set_class))
GETTER(get_mutable_copy, set, struct set *, COPY_AS(&mutable_set_class))
GETTER(get_empty, objc_class, struct set *, made(THIS_METHOD, (Class)self, NULL, 0))
GETTER(get_count, set, NSUInteger, self->items.count)
GETTER(get_any, set, const void *, self->items.count ? self->items.values[0] : NULL)
GETTER(get_all, set, struct array *, array_with(THIS_METHOD, self->items.values, self->items.count))

PUBLIC_CLASS(NSSet);
static struct class_spec set_class = {
    .name = "NSSet",
    .parent = &object_class,
    .size = sizeof(struct set),
    .protocols = {"NSCopying", "NSMutableCopying", "NSFastEnumeration"},
    .methods =
        (const struct method[]){
            METHOD("init", init),
            METHOD("initWithObjects:count:", init_with_objects),
            METHOD("count", get_count),
            METHOD("member:", member),
            METHOD("containsObject:", contains),
            METHOD("anyObject", get_any),
            METHOD("allObjects", get_all),
            METHOD("isEqual:", is_equal),
            METHOD("isEqualToSet:", is_equal),
            METHOD("hash", get_count),
            METHOD("countByEnumeratingWithState:objects:count:", enumerate),
            METHOD("copyWithZone:", get_copy),
            METHOD("mutableCopyWithZone:", get_mutable_copy),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("set", get_empty),
            METHOD("setWithObject:", with_object),
            METHOD("setWithObjects:", with_list),
            METHOD("setWithArray:", with_array),
            {0},
        },
};

PUBLIC_CLASS(NSMutableSet);
static struct class_spec mutable_set_class = {
    .name = "NSMutableSet",
    .has_parents_type_id = true,
    .parent = &set_class,
    .size = sizeof(struct set),
    .methods =
        (const struct method[]){
            METHOD("initWithCapacity:", init),
            METHOD("addObject:", add_object),
            METHOD("addObjectsFromArray:", add_array),
            METHOD("removeObject:", remove_object),
            METHOD("removeAllObjects", remove_all),
            {0},
        },
    .class_methods = (const struct method[]){METHOD("setWithCapacity:", get_empty), {0}},
};

FRAMEWORK(set, .level = LEVEL_FOUNDATION, .classes = CLASSES(&set_class, &mutable_set_class));
