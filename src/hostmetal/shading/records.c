#include "shading/records.h"

#include <stdlib.h>
#include <string.h>

static const struct record_class *type_of(const struct object *record)
{
    return (const struct record_class *)class_spec_of(object_getClass((id)record));
}

static size_t object_count(const struct record_class *type)
{
    return type->item ? type->capacity : strlen(type->objects);
}

static struct object **objects_of(const struct object *record)
{
    return (struct object **)(record + 1);
}

void record_reset(struct object *self, SELECTOR)
{
    const struct record_class *type = type_of(self);
    for (size_t i = 0; i < object_count(type); i++) {
        object_release(objects_of(self)[i]);
        objects_of(self)[i] = NULL;
    }
    if (type->defaults)
        memcpy(self + 1, type->defaults + 1, type->spec.size - sizeof(*self));
}

static struct object *init(struct object *self, SELECTOR)
{
    record_reset(self, selector);
    return self;
}

struct object *record_part(struct call call, struct object **part, const struct record_class *type)
{
    if (!*part && (*part = object_new(call, &type->spec)))
        record_reset(*part, NULL);
    return *part;
}

/* `to` owns no objects yet. */
static bool assign(struct call call, struct object *to, const struct object *from)
{
    const struct record_class *type = type_of(from);
    bool is_whole = true;
    memcpy(to + 1, from + 1, type->spec.size - sizeof(*to));
    for (size_t i = 0; i < object_count(type); i++) {
        struct object **part = &objects_of(to)[i], *original = *part;
        if (!original || (!type->item && type->objects[i] == 's')) {
            object_retain(original);
            continue;
        }
        *part = NULL;
        is_whole &= record_part(call, part, type_of(original)) && assign(call, *part, original);
    }
    return is_whole;
}

void record_set_part(struct call call, struct object **part, const struct record_class *type,
                     const struct object *value)
{
    if (value == *part || (value && !require_class(call, value, &type->spec, "the value")) ||
        !record_part(call, part, type))
        return;
    record_reset(*part, NULL);
    if (value)
        assign(call, *part, value);
}

static struct object *copy(const struct object *self, SELECTOR)
{
    struct object *result = object_new(THIS_METHOD, &type_of(self)->spec);
    if (!result || assign(THIS_METHOD, result, self))
        return result;
    object_release(result);
    return NULL;
}

static void dealloc(struct object *self, SELECTOR)
{
    record_reset(self, selector);
    free(self);
}

struct class_spec record_class = {
    .name = "HostMTLDescriptor",
    .parent = &object_class,
    .size = sizeof(struct object),
    METHODS(METHOD("init", init), METHOD("copyWithZone:", copy), METHOD("dealloc", dealloc)),
};

const struct object *record_item(const struct object *array, size_t index,
                                 const struct record_class *item)
{
    return array && objects_of(array)[index] ? objects_of(array)[index] : item->defaults;
}

static bool require_index(struct call call, const struct object *array, NSUInteger index)
{
    return REQUIRE(call, index < type_of(array)->capacity, "there is no index %lu; the last is %zu",
                   index, type_of(array)->capacity - 1);
}

static struct object *get_item(struct object *self, SELECTOR, NSUInteger index)
{
    return require_index(THIS_METHOD, self, index)
               ? record_part(THIS_METHOD, &objects_of(self)[index], type_of(self)->item)
               : NULL;
}

static void set_item(struct object *self, SELECTOR, const struct object *value, NSUInteger index)
{
    if (require_index(THIS_METHOD, self, index))
        record_set_part(THIS_METHOD, &objects_of(self)[index], type_of(self)->item, value);
}

struct class_spec record_array_class = {
    .name = "HostMTLDescriptorArray",
    .parent = &record_class,
    .size = sizeof(struct record_array),
    METHODS(METHOD("objectAtIndexedSubscript:", get_item),
            METHOD("setObject:atIndexedSubscript:", set_item)),
};
