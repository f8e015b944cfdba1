#include "foundation/data.h"

#include <stdlib.h>
#include <string.h>

#include "foundation/string.h"
#include "runtime/autorelease.h"
#include "system/numbers.h"

bool data_append(struct call call, struct data *data, const void *bytes, size_t size)
{
    if (!REQUIRE(call, size <= (size_t)PTRDIFF_MAX / 2 - data->size, "%td is not a length",
                 (ptrdiff_t)size))
        return false;
    if (!size)
        return true;
    /* The old bytes go last, as the new ones may be among them. */
    uint8_t *old = NULL;
    if (data->size + size > data->capacity) {
        const size_t capacity = larger(data->size + size, 2 * data->capacity);
        uint8_t *room = malloc(capacity);
        if (!room) {
            report_failure(call, "cannot allocate %zu bytes", capacity);
            return false;
        }
        old = data->bytes;
        data->bytes = data->size ? memcpy(room, old, data->size) : room;
        data->capacity = capacity;
    }
    if (bytes)
        memcpy(data->bytes + data->size, bytes, size);
    else
        memset(data->bytes + data->size, 0, size);
    data->size += size;
    free(old);
    return true;
}

static bool append_given(struct call call, struct data *data, const void *bytes, size_t size)
{
    return REQUIRE(call, bytes || !size, "the bytes are NULL") &&
           data_append(call, data, bytes, size);
}

/* Consumes `data`, as an init method does. */
static struct data *fill(struct call call, struct data *data, const void *bytes, size_t size)
{
    if (data && append_given(call, data, bytes, size))
        return data;
    object_release(data);
    return NULL;
}

struct data *data_new(struct call call, const struct class_spec *spec, const void *bytes,
                      size_t size)
{
    return fill(call, object_new(call, spec), bytes, size);
}

static struct data *init_with_bytes(struct data *self, SELECTOR, const void *bytes, size_t size)
{
    return fill(THIS_METHOD, self, bytes, size);
}

static struct data *init_without_copy(struct data *self, SELECTOR, void *bytes, size_t size,
                                      BOOL frees)
{
    if (self && bytes && !object_is(self, &mutable_data_class)) {
        self->bytes = bytes;
        self->size = size;
        self->borrows = !frees;
        return self;
    }
    self = init_with_bytes(self, selector, bytes, size);
    if (frees)
        free(bytes);
    return self;
}

static struct data *init_with_length(struct data *self, SELECTOR, size_t size)
{
    if (self && data_append(THIS_METHOD, self, NULL, size))
        return self;
    object_release(self);
    return NULL;
}

static struct data *init_with_capacity(struct data *self, SELECTOR, size_t capacity)
{
    if ((self = init_with_length(self, selector, capacity)))
        self->size = 0;
    return self;
}

static struct data *with_bytes(Class self, SELECTOR, const void *bytes, size_t size)
{
    return autorelease(data_new(THIS_METHOD, class_spec_of(self), bytes, size));
}

static struct data *with_data(Class self, SELECTOR, const struct data *other)
{
    return require_class(THIS_METHOD, other, &data_class, "the data")
               ? with_bytes(self, selector, other->bytes, other->size)
               : NULL;
}

static struct data *without_copy(Class self, SELECTOR, void *bytes, size_t size, BOOL frees)
{
    return autorelease(
        init_without_copy(object_new_of_class(THIS_METHOD, self), selector, bytes, size, frees));
}

static struct data *taking_bytes(Class self, SELECTOR, void *bytes, size_t size)
{
    return without_copy(self, selector, bytes, size, YES);
}

static struct data *with_length(Class self, SELECTOR, size_t size)
{
    return autorelease(init_with_length(object_new_of_class(THIS_METHOD, self), selector, size));
}

static struct data *with_capacity(Class self, SELECTOR, size_t size)
{
    return autorelease(init_with_capacity(object_new_of_class(THIS_METHOD, self), selector, size));
}

static bool require_range(struct call call, const struct data *data, NSRange range)
{
    return REQUIRE(call, range_fits(range.location, range.length, data->size),
                   "%lu bytes at %lu are outside data of %zu", range.length, range.location,
                   data->size);
}

static void copy_out(struct call call, const struct data *data, void *bytes, NSRange range)
{
    if (require_range(call, data, range) && range.length &&
        REQUIRE(call, bytes, "the bytes are NULL"))
        memcpy(bytes, data->bytes + range.location, range.length);
}

static void get_range(struct data *self, SELECTOR, void *bytes, NSRange range)
{
    copy_out(THIS_METHOD, self, bytes, range);
}

static void get_start(struct data *self, SELECTOR, void *bytes, size_t size)
{
    copy_out(THIS_METHOD, self, bytes, NSMakeRange(0, smaller(size, self->size)));
}

static struct data *subdata(struct data *self, SELECTOR, NSRange range)
{
    if (!require_range(THIS_METHOD, self, range))
        return NULL;
    return autorelease(data_new(THIS_METHOD, &data_class,
                                range.length ? self->bytes + range.location : NULL, range.length));
}

static BOOL is_equal(struct data *self, SELECTOR, const struct data *other)
{
    return (BOOL)(object_is(other, &data_class) && self->size == other->size &&
                  (!self->size || memcmp(self->bytes, other->bytes, self->size) == 0));
}

static void append_bytes(struct data *self, SELECTOR, const void *bytes, size_t size)
{
    append_given(THIS_METHOD, self, bytes, size);
}

static void append_data(struct data *self, SELECTOR, const struct data *other)
{
    if (other && require_class(THIS_METHOD, other, &data_class, "the data"))
        data_append(THIS_METHOD, self, other->bytes, other->size);
}

static void set_length(struct data *self, SELECTOR, size_t size)
{
    if (size > self->size)
        data_append(THIS_METHOD, self, NULL, size - self->size);
    else
        self->size = size;
}

static void dealloc(struct data *self, SELECTOR)
{
    if (!self->borrows)
        free(self->bytes);
    object_free(self);
}

GETTER(get_bytes, data, void *, self->bytes)
GETTER(get_length, data, NSUInteger, self->size)
GETTER(get_empty, objc_class, struct data *, with_bytes((Class)self, selector, NULL, 0))
GETTER(get_copy, data, struct data *, data_new(THIS_METHOD, &data_class, self->bytes, self->size))
GETTER(get_mutable_copy, data, struct data *,
       data_new(THIS_METHOD, &mutable_data_class, self->bytes, self->size))
GETTER(get_description, data, struct string *,
       autorelease(string_new_printf(THIS_METHOD, "{length = %zu}", self->size)))

PUBLIC_CLASS(NSData);
struct class_spec data_class = {
    .name = "NSData",
    .parent = &object_class,
    .size = sizeof(struct data),
    .protocols = {"NSCopying", "NSMutableCopying"},
    .methods =
        (const struct method[]){
            METHOD("initWithBytes:length:", init_with_bytes),
            METHOD("initWithBytesNoCopy:length:freeWhenDone:", init_without_copy),
            METHOD("bytes", get_bytes),
            METHOD("length", get_length),
            METHOD("getBytes:length:", get_start),
            METHOD("getBytes:range:", get_range),
            METHOD("subdataWithRange:", subdata),
            METHOD("isEqual:", is_equal),
            METHOD("isEqualToData:", is_equal),
            METHOD("hash", get_length),
            METHOD("description", get_description),
            METHOD("copyWithZone:", get_copy),
            METHOD("mutableCopyWithZone:", get_mutable_copy),
            METHOD("dealloc", dealloc),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("data", get_empty),
            METHOD("dataWithData:", with_data),
            METHOD("dataWithBytes:length:", with_bytes),
            METHOD("dataWithBytesNoCopy:length:", taking_bytes),
            METHOD("dataWithBytesNoCopy:length:freeWhenDone:", without_copy),
            {0},
        },
};

PUBLIC_CLASS(NSMutableData);
struct class_spec mutable_data_class = {
    .name = "NSMutableData",
    .has_parents_type_id = true,
    .parent = &data_class,
    .size = sizeof(struct data),
    .methods =
        (const struct method[]){
            METHOD("initWithLength:", init_with_length),
            METHOD("initWithCapacity:", init_with_capacity),
            METHOD("mutableBytes", get_bytes),
            METHOD("setLength:", set_length),
            METHOD("appendBytes:length:", append_bytes),
            METHOD("appendData:", append_data),
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("dataWithLength:", with_length),
            METHOD("dataWithCapacity:", with_capacity),
            {0},
        },
};

CFTypeID CFDataGetTypeID(void)
{
    return class_type_id(&data_class);
}

CFDataRef CFDataCreate(CFAllocatorRef allocator UNUSED, const UInt8 *bytes, CFIndex length)
{
    return (CFDataRef)data_new(THIS_FUNCTION, &data_class, bytes, (size_t)length);
}

CFMutableDataRef CFDataCreateMutable(CFAllocatorRef allocator UNUSED, CFIndex capacity UNUSED)
{
    return object_new(THIS_FUNCTION, &mutable_data_class);
}

void CFDataAppendBytes(CFMutableDataRef data, const UInt8 *bytes, CFIndex length)
{
    if (require_class(THIS_FUNCTION, data, &mutable_data_class, "the data"))
        append_given(THIS_FUNCTION, (struct data *)data, bytes, (size_t)length);
}

static const struct data *checked(struct call call, CFDataRef data)
{
    return require_class(call, data, &data_class, "the data") ? (const struct data *)data : NULL;
}

CFIndex CFDataGetLength(CFDataRef data)
{
    const struct data *self = checked(THIS_FUNCTION, data);
    return self ? (CFIndex)self->size : 0;
}

const UInt8 *CFDataGetBytePtr(CFDataRef data)
{
    const struct data *self = checked(THIS_FUNCTION, data);
    return self ? self->bytes : NULL;
}

void CFDataGetBytes(CFDataRef data, CFRange range, UInt8 *bytes)
{
    const struct data *self = checked(THIS_FUNCTION, data);
    if (self)
        copy_out(THIS_FUNCTION, self, bytes,
                 NSMakeRange((NSUInteger)range.location, (NSUInteger)range.length));
}
