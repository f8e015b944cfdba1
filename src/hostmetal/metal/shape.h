/* A texture's description, and where it puts the bytes. */
#ifndef HOSTMETAL_METAL_SHAPE_H
#define HOSTMETAL_METAL_SHAPE_H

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

/* That of a new descriptor. */
struct shape default_shape(void);
bool require_valid_shape(struct call call, const struct shape *shape);
/* For a texture on a buffer or an IOSurface. */
bool require_linear_format(struct call call, const struct format *format);
bool is_valid_sample_count(size_t count);
size_t full_level_count(size_t side);

/* The rest take a valid shape. */
const char *texture_type_name(MTLTextureType type);
size_t shape_slice_count(const struct shape *shape);
MTLSize shape_level_extent(const struct shape *shape, size_t level);

/* The layout is that of Mesa's llvmpipe, so that its images can lie on a texture's bytes: sample
 * after sample, in each level after level, in each the slices or the images of a 3D texture. */
struct level_layout {
    size_t offset, row_pitch, image_pitch;
};

struct level_layout shape_level_layout(const struct shape *shape, size_t level);
size_t shape_sample_pitch(const struct shape *shape);
/* Rounded up to the alignment of a heap. */
size_t shape_size(const struct shape *shape);

#endif
