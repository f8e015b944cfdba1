/* MTLTexture. */
#ifndef VKMETAL_TEXTURE_H
#define VKMETAL_TEXTURE_H

#include <vkmetal/pixel_format.h>
#include <vkmetal/resource.h>

typedef enum vkmtl_texture_type {
    VKMTL_TEXTURE_TYPE_1D = 0,
    VKMTL_TEXTURE_TYPE_1D_ARRAY = 1,
    VKMTL_TEXTURE_TYPE_2D = 2,
    VKMTL_TEXTURE_TYPE_2D_ARRAY = 3,
    VKMTL_TEXTURE_TYPE_2D_MULTISAMPLE = 4,
    VKMTL_TEXTURE_TYPE_CUBE = 5,
    VKMTL_TEXTURE_TYPE_CUBE_ARRAY = 6,
    VKMTL_TEXTURE_TYPE_3D = 7,
    VKMTL_TEXTURE_TYPE_2D_MULTISAMPLE_ARRAY = 8,
    VKMTL_TEXTURE_TYPE_TEXTURE_BUFFER = 9,
} vkmtl_texture_type;

typedef size_t vkmtl_texture_usage_flags;
enum {
    VKMTL_TEXTURE_USAGE_UNKNOWN = 0x00, /* Allows every use. */
    VKMTL_TEXTURE_USAGE_SHADER_READ = 0x01,
    VKMTL_TEXTURE_USAGE_SHADER_WRITE = 0x02,
    VKMTL_TEXTURE_USAGE_RENDER_TARGET = 0x04,
    VKMTL_TEXTURE_USAGE_PIXEL_FORMAT_VIEW = 0x10,
    VKMTL_TEXTURE_USAGE_SHADER_ATOMIC = 0x20,
};

enum {
    VKMTL_SWIZZLE_ZERO = 0,
    VKMTL_SWIZZLE_ONE = 1,
    VKMTL_SWIZZLE_RED = 2,
    VKMTL_SWIZZLE_GREEN = 3,
    VKMTL_SWIZZLE_BLUE = 4,
    VKMTL_SWIZZLE_ALPHA = 5,
};

/* Each member is a VKMTL_SWIZZLE_ value. */
typedef struct vkmtl_swizzle_channels {
    uint8_t red, green, blue, alpha;
} vkmtl_swizzle_channels;

/* A height, depth or count of 0 means 1. */
typedef struct vkmtl_texture_descriptor {
    vkmtl_texture_type texture_type;
    vkmtl_pixel_format pixel_format;
    size_t width, height, depth;
    size_t mipmap_level_count;
    size_t sample_count;
    size_t array_length; /* A cube counts once, though it has six slices. */
    vkmtl_storage_mode storage_mode;
    vkmtl_hazard_tracking_mode hazard_tracking_mode;
    bool write_combined;
    vkmtl_texture_usage_flags usage;
    const vkmtl_swizzle_channels *swizzle; /* NULL: identity. */
} vkmtl_texture_descriptor;

VKMTL_API vkmtl_texture_type vkmtl_texture_texture_type(vkmtl_texture *texture);
VKMTL_API vkmtl_pixel_format vkmtl_texture_pixel_format(vkmtl_texture *texture);
VKMTL_API size_t vkmtl_texture_width(vkmtl_texture *texture);
VKMTL_API size_t vkmtl_texture_height(vkmtl_texture *texture);
VKMTL_API size_t vkmtl_texture_depth(vkmtl_texture *texture);
VKMTL_API size_t vkmtl_texture_mipmap_level_count(vkmtl_texture *texture);
VKMTL_API size_t vkmtl_texture_sample_count(vkmtl_texture *texture);
VKMTL_API size_t vkmtl_texture_array_length(vkmtl_texture *texture);
VKMTL_API vkmtl_texture_usage_flags vkmtl_texture_usage(vkmtl_texture *texture);
VKMTL_API vkmtl_swizzle_channels vkmtl_texture_swizzle(vkmtl_texture *texture);
VKMTL_API bool vkmtl_texture_is_shareable(vkmtl_texture *texture);

/* What the texture was made from: NULL and 0 for the kinds that do not apply. */
VKMTL_API vkmtl_buffer *vkmtl_texture_buffer(vkmtl_texture *texture);
VKMTL_API size_t vkmtl_texture_buffer_offset(vkmtl_texture *texture);
VKMTL_API size_t vkmtl_texture_buffer_bytes_per_row(vkmtl_texture *texture);
VKMTL_API vkmtl_iosurface *vkmtl_texture_iosurface(vkmtl_texture *texture);
VKMTL_API size_t vkmtl_texture_iosurface_plane(vkmtl_texture *texture);
VKMTL_API vkmtl_texture *vkmtl_texture_parent_texture(vkmtl_texture *texture);
VKMTL_API size_t vkmtl_texture_parent_relative_level(vkmtl_texture *texture);
VKMTL_API size_t vkmtl_texture_parent_relative_slice(vkmtl_texture *texture);

/* `bytes_per_image` matters only when the region is more than one deep. Not for private storage. */
VKMTL_API void vkmtl_texture_get_bytes(vkmtl_texture *texture, void *bytes, size_t bytes_per_row,
                                       size_t bytes_per_image, vkmtl_region region, size_t level,
                                       size_t slice);
VKMTL_API void vkmtl_texture_replace_region(vkmtl_texture *texture, vkmtl_region region,
                                            size_t level, size_t slice, const void *bytes,
                                            size_t bytes_per_row, size_t bytes_per_image);

VKMTL_API vkmtl_texture *vkmtl_texture_new_view_with_pixel_format(vkmtl_texture *texture,
                                                                  vkmtl_pixel_format format);
/* A NULL `swizzle` is the identity. */
VKMTL_API vkmtl_texture *vkmtl_texture_new_view(vkmtl_texture *texture, vkmtl_pixel_format format,
                                                vkmtl_texture_type type, vkmtl_range levels,
                                                vkmtl_range slices,
                                                const vkmtl_swizzle_channels *swizzle);

/* Only for a texture from vkmtl_device_new_shared_texture(). */
VKMTL_API vkmtl_shared_texture_handle *
vkmtl_texture_new_shared_texture_handle(vkmtl_texture *texture);

/*
 * Hints that hostmetal gives and Apple's Metal does not. The count grows with each write to the
 * texture or a view of it. Read the count, then the regions, then the texels.
 */
#define VKMTL_WRITES_UNKNOWN UINT64_MAX
VKMTL_API uint64_t vkmtl_texture_write_count(vkmtl_texture *texture);
/* Bounds the writes since a known count; a size of 0 means none. Without hints, the whole level. */
VKMTL_API vkmtl_region vkmtl_texture_region_written_since(vkmtl_texture *texture, uint64_t count,
                                                          size_t level, size_t slice);

/* Textures with equal fingerprints have one size, pixel format and storage mode, and lie in the
 * same place of the same IOSurface or buffer. */
typedef struct vkmtl_fingerprint {
    uint64_t words[4];
} vkmtl_fingerprint;
/* Another hint. False for a view, a texture on neither, any other object, and on Apple's Metal. */
VKMTL_API bool vkmtl_texture_get_fingerprint(vkmtl_texture *texture,
                                             vkmtl_fingerprint *fingerprint);

#endif
