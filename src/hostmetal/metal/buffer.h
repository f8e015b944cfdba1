/* MTLBuffer. */
#ifndef HOSTMETAL_METAL_BUFFER_H
#define HOSTMETAL_METAL_BUFFER_H

#include "metal/resource.h"
#include "runtime/block.h"

enum seal {
    NEVER_SEALED,
    SEALED,
    SEAL_BROKEN
};

struct buffer {
    struct resource resource;
    size_t length;
    struct block *deallocator;
    /* While it is sealed, the writes to its textures are counted: see hints.c. */
    _Atomic enum seal seal;
};

extern struct class_spec buffer_class;
extern const struct category device_buffer_methods;

bool require_valid_buffer(struct call call, size_t length, MTLResourceOptions options);
/* A buffer that has no bytes yet. */
struct buffer *buffer_new(struct call call, struct device *device, size_t length,
                          MTLResourceOptions options);
bool require_buffer_range(struct call call, const struct buffer *buffer, const char *name,
                          size_t offset, size_t length);

static inline void buffer_change_seal(struct buffer *buffer, enum seal from, enum seal to)
{
    atomic_compare_exchange_strong(&buffer->seal, &from, to);
}

#endif
