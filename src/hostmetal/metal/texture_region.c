#include "metal/texture_region.h"

#include "system/numbers.h"

struct texture_part texture_whole_level(struct texture *texture, size_t slice, size_t level)
{
    return (struct texture_part){
        texture, slice, level, {.size = shape_level_extent(&texture->shape, level)}};
}

struct pixels texture_level(const struct texture *texture, size_t slice, size_t level)
{
    uint8_t *bytes = texture->resource.bytes;
    const size_t stride = texture->format->bytes;
    if (texture->row_pitch)
        return (struct pixels){bytes, texture->row_pitch,
                               texture->row_pitch * texture->shape.height, stride};
    const struct shape *shape = &texture->root->shape;
    const struct level_layout layout = shape_level_layout(shape, texture->root_level + level);
    return (struct pixels){
        .bytes = bytes + layout.offset + (texture->root_slice + slice) * layout.image_pitch,
        .row_pitch = layout.row_pitch,
        .image_pitch = shape->samples > 1 ? shape_sample_pitch(shape) : layout.image_pitch,
        .stride = stride,
    };
}

struct pixels texture_part_pixels(struct texture_part part)
{
    const struct format *format = part.texture->format;
    const MTLOrigin origin = part.region.origin;
    struct pixels pixels = texture_level(part.texture, part.slice, part.level);
    if (part.region.size.width && part.region.size.height && part.region.size.depth)
        pixels.bytes = pixels_at(pixels, origin.x / format->block_width,
                                 origin.y / format->block_height, origin.z);
    return pixels;
}

bool require_level_and_slice(struct call call, const struct texture *texture, size_t slice,
                             size_t level)
{
    return REQUIRE(call, level < texture->shape.levels, "there is no level %zu in a texture of %zu",
                   level, texture->shape.levels) &&
           REQUIRE(call, slice < shape_slice_count(&texture->shape),
                   "there is no slice %zu in a texture of %zu", slice,
                   shape_slice_count(&texture->shape));
}

/* A run of whole blocks, of which the last may hang over the edge. */
static bool covers_blocks(size_t start, size_t length, size_t side, size_t block)
{
    return start % block == 0 && (length % block == 0 || start + length == side);
}

bool texture_locate(struct call call, struct texture_part part, struct pixels *pixels,
                    struct pixel_extent *extent)
{
    const struct texture *texture = part.texture;
    const struct format *format = texture->format;
    const size_t level = part.level;
    if (!REQUIRE(call, storage_mode_of(texture->resource.options) != MTLStorageModeMemoryless,
                 "a memoryless texture has no contents") ||
        !require_not_framebuffer_only(call, texture) ||
        !require_level_and_slice(call, texture, part.slice, level))
        return false;
    const MTLSize whole = shape_level_extent(&texture->shape, level), size = part.region.size;
    const MTLOrigin origin = part.region.origin;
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
    *pixels = texture_part_pixels(part);
    *extent = (struct pixel_extent){pixels->stride, divide_up(size.width, format->block_width),
                                    divide_up(size.height, format->block_height),
                                    size.depth * texture->shape.samples};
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
