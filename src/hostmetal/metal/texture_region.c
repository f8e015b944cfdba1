#include "metal/texture_region.h"

#include "system/numbers.h"

struct pixels texture_level(const struct texture *texture, size_t slice, size_t level)
{
    const struct format *format = texture->format;
    const MTLSize extent = shape_level_extent(&texture->shape, level);
    const size_t stride = format->bytes * texture->shape.samples;
    const size_t row_pitch = texture->row_pitch
                                 ? texture->row_pitch
                                 : divide_up(extent.width, format->block_width) * stride;
    return (struct pixels){
        .bytes = texture->resource.bytes + slice * texture->slice_pitch +
                 shape_levels_size(&texture->shape, format, level),
        .row_pitch = row_pitch,
        .image_pitch = row_pitch * divide_up(extent.height, format->block_height),
        .stride = stride,
    };
}

/* A run of whole blocks, of which the last may hang over the edge. */
static bool covers_blocks(size_t start, size_t length, size_t side, size_t block)
{
    return start % block == 0 && (length % block == 0 || start + length == side);
}

bool texture_locate(struct call call, const struct texture *texture, size_t slice, size_t level,
                    MTLRegion region, struct pixels *pixels, struct pixel_extent *extent)
{
    const struct format *format = texture->format;
    if (!REQUIRE(call, storage_mode_of(texture->resource.options) != MTLStorageModeMemoryless,
                 "a memoryless texture has no contents") ||
        !REQUIRE(call, level < texture->shape.levels, "there is no level %zu in a texture of %zu",
                 level, texture->shape.levels) ||
        !REQUIRE(call, slice < shape_slice_count(&texture->shape),
                 "there is no slice %zu in a texture of %zu", slice,
                 shape_slice_count(&texture->shape)))
        return false;
    const MTLSize whole = shape_level_extent(&texture->shape, level), size = region.size;
    const MTLOrigin origin = region.origin;
    if (!REQUIRE(
            call,
            range_fits(origin.x, size.width, round_up(whole.width, format->block_width)) &&
                range_fits(origin.y, size.height, round_up(whole.height, format->block_height)) &&
                range_fits(origin.z, size.depth, whole.depth),
            "the region of %lux%lux%lu at (%lu, %lu, %lu) is outside level %zu, which is "
            "%lux%lux%lu",
            size.width, size.height, size.depth, origin.x, origin.y, origin.z, level, whole.width,
            whole.height, whole.depth) ||
        !REQUIRE(call,
                 covers_blocks(origin.x, size.width, whole.width, format->block_width) &&
                     covers_blocks(origin.y, size.height, whole.height, format->block_height),
                 "the region of %lux%lu at (%lu, %lu) cuts the %ux%u blocks of %s", size.width,
                 size.height, origin.x, origin.y, format->block_width, format->block_height,
                 format->name))
        return false;
    *pixels = texture_level(texture, slice, level);
    *extent = (struct pixel_extent){pixels->stride, divide_up(size.width, format->block_width),
                                    divide_up(size.height, format->block_height), size.depth};
    if (extent->columns && extent->rows && extent->images)
        pixels->bytes += origin.z * pixels->image_pitch +
                         origin.y / format->block_height * pixels->row_pitch +
                         origin.x / format->block_width * pixels->stride;
    return true;
}

bool require_pitches(struct call call, struct pixels *pixels, struct pixel_extent extent,
                     size_t block_bytes, size_t *span)
{
    pixels->stride = block_bytes;
    *span = 0;
    if (!extent.columns || !extent.rows || !extent.images)
        return true;
    const size_t row = extent.columns * block_bytes;
    const size_t image = multiply_add(pixels->row_pitch, extent.rows - 1, row);
    *span = multiply_add(pixels->image_pitch, extent.images - 1, image);
    return REQUIRE(call, pixels->row_pitch >= row || (!pixels->row_pitch && extent.rows == 1),
                   "bytesPerRow is %zu, but a row takes %zu", pixels->row_pitch, row) &&
           REQUIRE(call, pixels->row_pitch % block_bytes == 0,
                   "bytesPerRow %zu is not a multiple of the pixel size, %zu", pixels->row_pitch,
                   block_bytes) &&
           REQUIRE(call, extent.images == 1 || pixels->image_pitch >= image,
                   "bytesPerImage is %zu, but an image takes %zu", pixels->image_pitch, image) &&
           REQUIRE(call, pixels->image_pitch % block_bytes == 0,
                   "bytesPerImage %zu is not a multiple of the pixel size, %zu",
                   pixels->image_pitch, block_bytes) &&
           REQUIRE(call, *span <= MAX_SPAN,
                   "bytesPerRow %zu and bytesPerImage %zu span more than any memory",
                   pixels->row_pitch, pixels->image_pitch);
}
