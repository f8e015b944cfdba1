#include "foundation/value.h"

#include <stdlib.h>
#include <string.h>

#include "foundation/string.h"
#include "runtime/autorelease.h"
#include "runtime/selectors.h"

struct value {
    struct object object;
    char *type; /* The bytes follow its end. */
    size_t size;
};

static const void *bytes_of(const struct value *value)
{
    return strchr(value->type, '\0') + 1;
}

static struct value *with_bytes(Class self, SELECTOR, const void *bytes, const char *type)
{
    if (!REQUIRE(THIS_METHOD, bytes && type && *type, "the bytes or the type are missing"))
        return NULL;
    const size_t size = (size_t)objc_sizeof_type(type);
    struct value *value = autorelease(object_new(THIS_METHOD, &value_class));
    if (!value || !(value->type = allocate(THIS_METHOD, strlen(type) + 1 + size)))
        return NULL;
    memcpy(stpcpy(value->type, type) + 1, bytes, size);
    value->size = size;
    return value;
}

static struct value *with_pointer(Class self, SELECTOR, const void *pointer)
{
    return with_bytes(self, selector, (const void *)&pointer, "^v");
}

static void get_sized(struct value *self, SELECTOR, void *bytes, NSUInteger size)
{
    if (REQUIRE(THIS_METHOD, bytes && size == self->size, "the value needs room for just %zu bytes",
                self->size))
        memcpy(bytes, bytes_of(self), size);
}

static void get_value(struct value *self, SELECTOR, void *bytes)
{
    get_sized(self, selector, bytes, self->size);
}

static void *get_pointer(struct value *self, SELECTOR)
{
    void *pointer = NULL;
    get_sized(self, selector, (void *)&pointer, sizeof(pointer));
    return pointer;
}

static BOOL is_equal(struct value *self, SELECTOR, const struct value *other)
{
    return (BOOL)(object_getClass((id)other) == self->object.isa &&
                  strcmp(self->type, other->type) == 0 &&
                  memcmp(bytes_of(self), bytes_of(other), self->size) == 0);
}

static void dealloc(struct value *self, SELECTOR)
{
    free(self->type);
    object_free(self);
}

GETTER(get_type, value, const char *, self->type)
GETTER(get_hash, value, NSUInteger, self->size)

/* NSNumber descends from it, but has members and instance methods of its own. */
PUBLIC_CLASS(NSValue);
struct class_spec value_class = {
    .name = "NSValue",
    .parent = &object_class,
    .size = sizeof(struct value),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("init", refuse_plain_init),
            METHOD("getValue:", get_value),
            METHOD("getValue:size:", get_sized),
            METHOD("objCType", get_type),
            METHOD("pointerValue", get_pointer),
            METHOD("nonretainedObjectValue", get_pointer),
            METHOD("isEqual:", is_equal),
            METHOD("isEqualToValue:", is_equal),
            METHOD("hash", get_hash),
            METHOD("copyWithZone:", copy_by_retaining),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("valueWithBytes:objCType:", with_bytes),
            METHOD("valueWithPointer:", with_pointer),
            METHOD("valueWithNonretainedObject:", with_pointer),
            {0},
        },
};

static struct object null;
const CFNullRef kCFNull = (CFNullRef)&null;

void null_init(void)
{
    null.isa = null_class.runtime;
}

GETTER(get_null, object, struct object *, &null)
GETTER(get_null_description, object, CFStringRef, CFSTR("<null>"))

PUBLIC_CLASS(NSNull);
struct class_spec null_class = {
    .name = "NSNull",
    .parent = &immortal_class,
    .protocols = {"NSCopying"},
    .methods = (const struct method[]){METHOD("copyWithZone:", get_null),
                                       METHOD("description", get_null_description),
                                       {0}},
    .class_methods =
        (const struct method[]){METHOD("null", get_null), METHOD("allocWithZone:", get_null), {0}},
};
