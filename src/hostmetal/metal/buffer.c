#include "metal/buffer.h"

#include <string.h>

#include "foundation/pages.h"
#include "system/numbers.h"

enum {
    APPLE_SILICON_PAGE_SIZE = 16384
};

bool require_valid_buffer(struct call call, size_t length, MTLResourceOptions options)
{
    return require_valid_modes(call, modes_from_options(options)) &&
           REQUIRE(call, storage_mode_of(options) != MTLStorageModeMemoryless,
                   "only a texture can be memoryless") &&
           REQUIRE(call, length && length <= MAX_ALLOCATION,
                   "the length must be 1 to %zu, but is %zu", MAX_ALLOCATION, length);
}

struct buffer *buffer_new(struct call call, struct device *device, size_t length,
                          MTLResourceOptions options)
{
    struct buffer *buffer =
        require_valid_buffer(call, length, options)
            ? resource_new(call, device, &buffer_class, options, round_up(length, HEAP_ALIGNMENT))
            : NULL;
    if (buffer)
        buffer->length = length;
    return buffer;
}

bool require_buffer_range(struct call call, const struct buffer *buffer, const char *name,
                          size_t offset, size_t length)
{
    return require_class(call, buffer, &buffer_class, name) &&
           REQUIRE(call, range_fits(offset, length, buffer->length),
                   "%zu bytes at offset %zu do not fit in %s, of %zu", length, offset, name,
                   buffer->length);
}

static struct buffer *device_new_buffer(struct device *self, SEL selector, NSUInteger length,
                                        MTLResourceOptions options)
{
    struct buffer *buffer = buffer_new(THIS_METHOD, self, length, options);
    if (!buffer)
        return NULL;
    buffer->resource.allocated_size = round_up(length, page_size());
    if (resource_allocate(THIS_METHOD, &buffer->resource, true))
        return buffer;
    object_release(buffer);
    return NULL;
}

static bool require_host_bytes(struct call call, const void *bytes, MTLResourceOptions options)
{
    return REQUIRE(call, bytes, "the pointer is NULL") &&
           REQUIRE(call, storage_mode_of(options) != MTLStorageModePrivate,
                   "a buffer with private storage cannot take the CPU's bytes");
}

static struct buffer *device_new_buffer_with_bytes(struct device *self, SEL selector,
                                                   const void *bytes, NSUInteger length,
                                                   MTLResourceOptions options)
{
    struct buffer *buffer = require_host_bytes(THIS_METHOD, bytes, options)
                                ? device_new_buffer(self, selector, length, options)
                                : NULL;
    if (buffer)
        memcpy(buffer->resource.bytes, bytes, length);
    return buffer;
}

static struct buffer *device_new_buffer_no_copy(struct device *self, SEL selector, void *bytes,
                                                NSUInteger length, MTLResourceOptions options,
                                                const struct block *deallocator)
{
    if (!require_host_bytes(THIS_METHOD, bytes, options) ||
        !REQUIRE(THIS_METHOD, (uintptr_t)bytes % page_size() == 0 && length % page_size() == 0,
                 "the pointer %p and the length %lu must be multiples of the page size, %zu", bytes,
                 length, page_size()))
        return NULL;
    struct buffer *buffer = buffer_new(THIS_METHOD, self, length, options);
    if (!buffer)
        return NULL;
    static atomic_flag warned = ATOMIC_FLAG_INIT;
    if (((uintptr_t)bytes | length) % APPLE_SILICON_PAGE_SIZE)
        warn_once(THIS_METHOD, &warned,
                  "a Mac may differ: Apple silicon's pages are %d bytes, and the pointer %p or the "
                  "length %lu is no multiple of that",
                  APPLE_SILICON_PAGE_SIZE, bytes, length);
    buffer->resource.bytes = bytes;
    buffer->deallocator = deallocator ? block_copy(THIS_METHOD, deallocator) : NULL;
    if (buffer->deallocator || !deallocator)
        return buffer;
    object_release(buffer);
    return NULL;
}

/* Metal's own answer for private storage is NULL, and programs test for it. */
static void *get_contents(struct buffer *self, SELECTOR)
{
    return storage_mode_of(self->resource.options) == MTLStorageModePrivate ? NULL
                                                                            : self->resource.bytes;
}

/* Managed storage has one copy here, so there is nothing to do but check. */
static void did_modify_range(struct buffer *self, SELECTOR, NSRange range)
{
    if (require_managed(THIS_METHOD, &self->resource))
        require_buffer_range(THIS_METHOD, self, "the buffer", range.location, range.length);
}

static void dealloc(struct buffer *self, SELECTOR)
{
    if (self->deallocator)
        ((void (*)(struct block *, void *, NSUInteger))self->deallocator->invoke)(
            self->deallocator, self->resource.bytes, self->length);
    block_release(self->deallocator);
    resource_free(&self->resource);
}

GETTER(get_length, buffer, NSUInteger, self->length)

struct class_spec buffer_class = {
    .name = "HostMTLBuffer",
    .parent = &resource_class,
    .size = sizeof(struct buffer),
    .protocols = {"MTLBuffer"},
    .methods =
        (const struct method[]){
            METHOD("length", get_length),
            METHOD("contents", get_contents),
            METHOD("didModifyRange:", did_modify_range),
            METHOD("dealloc", dealloc),
            {0},
        },
};

const struct category device_buffer_methods = {
    .target = &device_class,
    .methods =
        (const struct method[]){
            METHOD("newBufferWithLength:options:", device_new_buffer),
            METHOD("newBufferWithBytes:length:options:", device_new_buffer_with_bytes),
            METHOD("newBufferWithBytesNoCopy:length:options:deallocator:",
                   device_new_buffer_no_copy),
            {0},
        },
};
