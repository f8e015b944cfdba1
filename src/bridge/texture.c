#include "message.h"

VALUE_GETTER(vkmtl_texture_type, vkmtl_texture_texture_type, vkmtl_texture, texture, "textureType")
VALUE_GETTER(vkmtl_pixel_format, vkmtl_texture_pixel_format, vkmtl_texture, texture, "pixelFormat")
VALUE_GETTER(size_t, vkmtl_texture_width, vkmtl_texture, texture, "width")
VALUE_GETTER(size_t, vkmtl_texture_height, vkmtl_texture, texture, "height")
VALUE_GETTER(size_t, vkmtl_texture_depth, vkmtl_texture, texture, "depth")
VALUE_GETTER(size_t, vkmtl_texture_mipmap_level_count, vkmtl_texture, texture, "mipmapLevelCount")
VALUE_GETTER(size_t, vkmtl_texture_sample_count, vkmtl_texture, texture, "sampleCount")
VALUE_GETTER(size_t, vkmtl_texture_array_length, vkmtl_texture, texture, "arrayLength")
VALUE_GETTER(vkmtl_texture_usage_flags, vkmtl_texture_usage, vkmtl_texture, texture, "usage")
BOOL_GETTER(vkmtl_texture_is_shareable, vkmtl_texture, texture, "isShareable")
OBJECT_GETTER(vkmtl_buffer, vkmtl_texture_buffer, vkmtl_texture, texture, "buffer")
VALUE_GETTER(size_t, vkmtl_texture_buffer_offset, vkmtl_texture, texture, "bufferOffset")
VALUE_GETTER(size_t, vkmtl_texture_buffer_bytes_per_row, vkmtl_texture, texture,
             "bufferBytesPerRow")
OBJECT_GETTER(vkmtl_iosurface, vkmtl_texture_iosurface, vkmtl_texture, texture, "iosurface")
VALUE_GETTER(size_t, vkmtl_texture_iosurface_plane, vkmtl_texture, texture, "iosurfacePlane")
OBJECT_GETTER(vkmtl_texture, vkmtl_texture_parent_texture, vkmtl_texture, texture, "parentTexture")
VALUE_GETTER(size_t, vkmtl_texture_parent_relative_level, vkmtl_texture, texture,
             "parentRelativeLevel")
VALUE_GETTER(size_t, vkmtl_texture_parent_relative_slice, vkmtl_texture, texture,
             "parentRelativeSlice")
OBJECT_GETTER(vkmtl_shared_texture_handle, vkmtl_texture_new_shared_texture_handle, vkmtl_texture,
              texture, "newSharedTextureHandle")

vkmtl_swizzle_channels vkmtl_texture_swizzle(vkmtl_texture *texture)
{
    return SEND(vkmtl_swizzle_channels, texture, "swizzle");
}

void vkmtl_texture_get_bytes(vkmtl_texture *texture, void *bytes, size_t bytes_per_row,
                             size_t bytes_per_image, vkmtl_region region, size_t level,
                             size_t slice)
{
    AUTORELEASE_POOL;
    SEND(void, texture, "getBytes:bytesPerRow:bytesPerImage:fromRegion:mipmapLevel:slice:", bytes,
         bytes_per_row, image_pitch(bytes_per_image, region.size), region, level, slice);
}

void vkmtl_texture_replace_region(vkmtl_texture *texture, vkmtl_region region, size_t level,
                                  size_t slice, const void *bytes, size_t bytes_per_row,
                                  size_t bytes_per_image)
{
    AUTORELEASE_POOL;
    SEND(void, texture,
         "replaceRegion:mipmapLevel:slice:withBytes:bytesPerRow:bytesPerImage:", region, level,
         slice, bytes, bytes_per_row, image_pitch(bytes_per_image, region.size));
}

vkmtl_texture *vkmtl_texture_new_view_with_pixel_format(vkmtl_texture *texture,
                                                        vkmtl_pixel_format format)
{
    AUTORELEASE_POOL;
    return SEND(vkmtl_texture *, texture, "newTextureViewWithPixelFormat:", (size_t)format);
}

vkmtl_texture *vkmtl_texture_new_view(vkmtl_texture *texture, vkmtl_pixel_format format,
                                      vkmtl_texture_type type, vkmtl_range levels,
                                      vkmtl_range slices, const vkmtl_swizzle_channels *swizzle)
{
    AUTORELEASE_POOL;
    if (!swizzle)
        return SEND(vkmtl_texture *, texture,
                    "newTextureViewWithPixelFormat:textureType:levels:slices:", (size_t)format,
                    (size_t)type, levels, slices);
    return SEND(vkmtl_texture *, texture,
                "newTextureViewWithPixelFormat:textureType:levels:slices:swizzle:", (size_t)format,
                (size_t)type, levels, slices, *swizzle);
}

static bool gives_hints(vkmtl_texture *texture)
{
    return HAS_HINT(texture, "hostmetalWriteCount");
}

uint64_t vkmtl_texture_write_count(vkmtl_texture *texture)
{
    return gives_hints(texture) ? SEND(uint64_t, texture, "hostmetalWriteCount")
                                : VKMTL_WRITES_UNKNOWN;
}

static size_t side_at_level(size_t side, size_t level)
{
    return level < 32 && side >> level ? side >> level : side != 0;
}

vkmtl_region vkmtl_texture_region_written_since(vkmtl_texture *texture, uint64_t count,
                                                size_t level, size_t slice)
{
    vkmtl_region region = {.size = {side_at_level(vkmtl_texture_width(texture), level),
                                    side_at_level(vkmtl_texture_height(texture), level),
                                    side_at_level(vkmtl_texture_depth(texture), level)}};
    if (gives_hints(texture))
        (void)SEND(objc_bool, texture,
                   "hostmetalGetRegion:writtenSince:mipmapLevel:slice:", &region, count, level,
                   slice);
    return region;
}

bool vkmtl_texture_get_fingerprint(vkmtl_texture *texture, vkmtl_fingerprint *fingerprint)
{
    return HAS_HINT(texture, "hostmetalGetFingerprint:") &&
           SEND(objc_bool, texture, "hostmetalGetFingerprint:", &fingerprint->words[0]);
}
