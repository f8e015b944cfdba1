/* What an encoder has bound for one function, and the methods that bind it. */
#ifndef HOSTMETAL_SHADING_BINDINGS_H
#define HOSTMETAL_SHADING_BINDINGS_H

#include "metal/encoder.h"
#include "metal/texture.h"
#include "shading/sampler.h"

/* Every object is retained, or NULL. */
struct bindings {
    struct bound_buffer {
        struct object *owner; /* A buffer, or a copy of the program's bytes. */
        uint8_t *bytes;
        size_t size, offset;
    } buffers[SHADER_BUFFERS];
    struct texture *textures[SHADER_TEXTURES];
    struct sampler *samplers[SHADER_SAMPLERS];
};

/* A method's call, and what it binds to. The bindings are NULL after a refusal. */
struct binder {
    struct call call;
    const struct encoder *encoder;
    struct bindings *bindings;
};

extern struct class_spec copied_bytes_class;

void bind_bytes(struct binder binder, const uint8_t *bytes, size_t length, size_t index);
void bind_offset(struct binder binder, size_t offset, size_t index);
void bind_buffers(struct binder binder, struct buffer *const *buffers, const NSUInteger *offsets,
                  NSRange range);
void bind_textures(struct binder binder, struct texture *const *textures, NSRange range);
void bind_samplers(struct binder binder, struct sampler *const *samplers, NSRange range);
void bindings_finish(struct bindings *bindings);

/* Defines the methods of one function. `find` gives its bindings from a call and an encoder. */
#define BINDING_METHOD(stage, name, find, bind, arguments, ...)                                    \
    static void stage##_##name(struct encoder *self, SELECTOR, __VA_ARGS__)                        \
    {                                                                                              \
        const struct binder binder = {THIS_METHOD, self, find(THIS_METHOD, self)};                 \
        if (binder.bindings)                                                                       \
            bind arguments;                                                                        \
    }
#define BINDING_METHODS(stage, find)                                                               \
    BINDING_METHOD(stage, bytes, find, bind_bytes, (binder, bytes, length, index),                 \
                   const uint8_t *bytes, NSUInteger length, NSUInteger index)                      \
    BINDING_METHOD(stage, offset, find, bind_offset, (binder, offset, index), NSUInteger offset,   \
                   NSUInteger index)                                                               \
    BINDING_METHOD(stage, buffer, find, bind_buffers,                                              \
                   (binder, &buffer, &offset, (NSRange){index, 1}), struct buffer *buffer,         \
                   NSUInteger offset, NSUInteger index)                                            \
    BINDING_METHOD(stage, buffers, find, bind_buffers, (binder, buffers, offsets, range),          \
                   struct buffer *const *buffers, const NSUInteger *offsets, NSRange range)        \
    BINDING_METHOD(stage, texture, find, bind_textures, (binder, &texture, (NSRange){index, 1}),   \
                   struct texture *texture, NSUInteger index)                                      \
    BINDING_METHOD(stage, textures, find, bind_textures, (binder, textures, range),                \
                   struct texture *const *textures, NSRange range)                                 \
    BINDING_METHOD(stage, sampler, find, bind_samplers, (binder, &sampler, (NSRange){index, 1}),   \
                   struct sampler *sampler, NSUInteger index)                                      \
    BINDING_METHOD(stage, samplers, find, bind_samplers, (binder, samplers, range),                \
                   struct sampler *const *samplers, NSRange range)
#define BINDING_ROWS(stage, Stage)                                                                 \
    METHOD("set" Stage "Bytes:length:atIndex:", stage##_bytes),                                    \
        METHOD("set" Stage "BufferOffset:atIndex:", stage##_offset),                               \
        METHOD("set" Stage "Buffer:offset:atIndex:", stage##_buffer),                              \
        METHOD("set" Stage "Buffers:offsets:withRange:", stage##_buffers),                         \
        METHOD("set" Stage "Texture:atIndex:", stage##_texture),                                   \
        METHOD("set" Stage "Textures:withRange:", stage##_textures),                               \
        METHOD("set" Stage "SamplerState:atIndex:", stage##_sampler),                              \
        METHOD("set" Stage "SamplerStates:withRange:", stage##_samplers)

#endif
