#include "shading/bindings.h"

#include <stdlib.h>
#include <string.h>

#include "system/numbers.h"

enum {
    MAX_COPIED_BYTES = 4096
};

/* The bytes are an allocation of their own, so that a sanitizer knows where they end. */
struct copied_bytes {
    struct object object;
    uint8_t *bytes;
};

static void dealloc(struct copied_bytes *self, SELECTOR)
{
    free(self->bytes);
    free(self);
}

struct class_spec copied_bytes_class = {
    .name = "HostMTLBytes",
    .parent = &object_class,
    .size = sizeof(struct copied_bytes),
    METHODS(METHOD("dealloc", dealloc)),
};

static bool require_slots(struct call call, bool has_values, NSRange range, size_t count,
                          const char *kind)
{
    return REQUIRE(call, range_fits(range.location, range.length, count),
                   "the last %s index is %zu", kind, count - 1) &&
           REQUIRE(call, has_values || !range.length, "the pointer is NULL");
}

/* Takes the caller's reference. */
static void replace_buffer(struct bound_buffer *slot, struct bound_buffer value)
{
    object_release(slot->owner);
    *slot = value;
}

void bind_bytes(struct binder binder, const uint8_t *bytes, size_t length, size_t index)
{
    const struct call call = binder.call;
    if (!require_slots(call, bytes, (NSRange){index, 1}, SHADER_BUFFERS, "buffer") ||
        !REQUIRE(call, length <= MAX_COPIED_BYTES,
                 "the length is %zu, and the limit is %d: use a buffer", length, MAX_COPIED_BYTES))
        return;
    struct copied_bytes *copy = object_new(call, &copied_bytes_class);
    if (!copy || !(copy->bytes = allocate(call, larger(length, 1)))) {
        binder.encoder->commands->error = MTLCommandBufferErrorOutOfMemory;
        object_release(copy);
        return;
    }
    memcpy(copy->bytes, bytes, length);
    replace_buffer(&binder.bindings->buffers[index],
                   (struct bound_buffer){&copy->object, copy->bytes, length, 0});
}

static bool require_offset(struct call call, size_t offset, size_t length)
{
    return REQUIRE(call, offset < length, "the offset %zu is not inside the buffer of %zu bytes",
                   offset, length);
}

void bind_offset(struct binder binder, size_t offset, size_t index)
{
    if (!require_slots(binder.call, true, (NSRange){index, 1}, SHADER_BUFFERS, "buffer"))
        return;
    struct bound_buffer *slot = &binder.bindings->buffers[index];
    if (REQUIRE(binder.call, slot->owner, "no buffer is bound at index %zu", index) &&
        require_offset(binder.call, offset, slot->size))
        slot->offset = offset;
}

/* In these three, what is refused leaves its index empty, so that nothing stale is used. */
void bind_buffers(struct binder binder, struct buffer *const *buffers, const NSUInteger *offsets,
                  NSRange range)
{
    if (!require_slots(binder.call, buffers && offsets, range, SHADER_BUFFERS, "buffer"))
        return;
    for (size_t i = 0; i < range.length; i++) {
        struct buffer *buffer = buffers[i];
        struct bound_buffer value = {0};
        if (buffer &&
            require_resource(binder.call, binder.encoder->commands, &buffer->resource,
                             &buffer_class, "the buffer") &&
            require_offset(binder.call, offsets[i], buffer->length))
            value = (struct bound_buffer){object_retain(buffer), buffer->resource.bytes,
                                          buffer->length, offsets[i]};
        replace_buffer(&binder.bindings->buffers[range.location + i], value);
    }
}

void bind_textures(struct binder binder, struct texture *const *textures, NSRange range)
{
    if (!require_slots(binder.call, textures, range, SHADER_TEXTURES, "texture"))
        return;
    for (size_t i = 0; i < range.length; i++) {
        struct texture **slot = &binder.bindings->textures[range.location + i], *previous = *slot,
                       *texture = textures[i];
        *slot = texture && require_resource(binder.call, binder.encoder->commands,
                                            &texture->resource, &texture_class, "the texture")
                    ? object_retain(texture)
                    : NULL;
        object_release(previous);
    }
}

void bind_samplers(struct binder binder, struct sampler *const *samplers, NSRange range)
{
    if (!require_slots(binder.call, samplers, range, SHADER_SAMPLERS, "sampler"))
        return;
    for (size_t i = 0; i < range.length; i++) {
        struct sampler **slot = &binder.bindings->samplers[range.location + i], *previous = *slot,
                       *sampler = samplers[i];
        *slot = sampler && require_state(binder.call, binder.encoder->device, &sampler->state,
                                         &sampler_class, "the sampler")
                    ? object_retain(sampler)
                    : NULL;
        object_release(previous);
    }
}

void bindings_finish(struct bindings *bindings)
{
    for (size_t i = 0; i < SHADER_BUFFERS; i++)
        object_release(bindings->buffers[i].owner);
    for (size_t i = 0; i < SHADER_TEXTURES; i++)
        object_release(bindings->textures[i]);
    for (size_t i = 0; i < SHADER_SAMPLERS; i++)
        object_release(bindings->samplers[i]);
}
