/* MTLTextureDescriptor, and the rules on which textures can exist. */
#ifndef HOSTMETAL_METAL_TEXTURE_DESCRIPTOR_H
#define HOSTMETAL_METAL_TEXTURE_DESCRIPTOR_H

#include "metal/format.h"
#include "metal/resource.h"

/* Plain integers, since it also travels to other processes. */
struct shape {
    MTLTextureType type;
    MTLPixelFormat format;
    size_t width, height, depth;
    size_t levels, samples, array_length;
    MTLTextureUsage usage;
    struct modes modes;
    MTLTextureSwizzleChannels swizzle;
    BOOL allows_optimized_contents;
};

struct texture_descriptor {
    struct object object;
    struct shape shape;
};

extern struct class_spec texture_descriptor_class;

/* That of a new descriptor. */
struct shape default_shape(void);
bool require_valid_shape(struct call call, const struct shape *shape);
bool require_valid_descriptor(struct call call, const struct texture_descriptor *descriptor);
/* For a texture on a buffer or an IOSurface. */
bool require_linear_format(struct call call, const struct format *format);
bool is_valid_sample_count(size_t count);

/* These take a valid shape. */
const char *texture_type_name(MTLTextureType type);
size_t shape_slice_count(const struct shape *shape);
/* The bytes of the first `levels` levels of one slice, packed. */
size_t shape_levels_size(const struct shape *shape, const struct format *format, size_t levels);
/* All slices, rounded up to the alignment of a heap. */
size_t shape_size(const struct shape *shape);
MTLSize shape_level_extent(const struct shape *shape, size_t level);

#endif
