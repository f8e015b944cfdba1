/* MTLTextureDescriptor. */
#ifndef HOSTMETAL_METAL_TEXTURE_DESCRIPTOR_H
#define HOSTMETAL_METAL_TEXTURE_DESCRIPTOR_H

#include "metal/shape.h"

struct texture_descriptor {
    struct object object;
    struct shape shape;
};

extern struct class_spec texture_descriptor_class;

bool require_valid_descriptor(struct call call, const struct texture_descriptor *descriptor);

#endif
