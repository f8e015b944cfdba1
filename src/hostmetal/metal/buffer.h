/* MTLBuffer. */
#ifndef HOSTMETAL_METAL_BUFFER_H
#define HOSTMETAL_METAL_BUFFER_H

#include "metal/resource.h"
#include "runtime/block.h"

struct buffer {
    struct resource resource;
    size_t length;
    struct block *deallocator;
};

extern struct class_spec buffer_class;

bool require_valid_buffer(struct call call, size_t length, MTLResourceOptions options);
/* A buffer that has no bytes yet. */
struct buffer *buffer_new(struct call call, size_t length, MTLResourceOptions options);
bool require_buffer_range(struct call call, const struct buffer *buffer, const char *name,
                          size_t offset, size_t length);

struct buffer *device_new_buffer(id self, SEL selector, NSUInteger length,
                                 MTLResourceOptions options);
struct buffer *device_new_buffer_with_bytes(id self, SEL selector, const void *bytes,
                                            NSUInteger length, MTLResourceOptions options);
struct buffer *device_new_buffer_no_copy(id self, SEL selector, void *bytes, NSUInteger length,
                                         MTLResourceOptions options,
                                         const struct block *deallocator);

#endif
