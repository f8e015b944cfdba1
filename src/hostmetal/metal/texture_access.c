#include "metal/texture_access.h"

#include "metal/texture_writes.h"

/* The arguments of getBytes and replaceRegion. */
struct transfer {
    MTLRegion region;
    size_t level, slice;
    struct pixels host;
};

static void transfer_pixels(struct call call, struct texture *texture, struct transfer transfer,
                            bool is_upload)
{
    const MTLStorageMode mode = storage_mode_of(texture->resource.options);
    const struct texture_part part = {texture, transfer.slice, transfer.level, transfer.region};
    struct pixels texels;
    struct pixel_extent extent;
    size_t span;
    if (!REQUIRE(call, mode <= MTLStorageModeManaged,
                 "the CPU cannot reach a texture with %s storage", storage_mode_name(mode)) ||
        !REQUIRE(call, texture->shape.samples == 1, "the CPU cannot reach a multisample texture") ||
        !REQUIRE(call, texture->format->kind < FORMAT_DEPTH_STENCIL,
                 "%s has two aspects: blit one at a time", texture->format->name) ||
        !REQUIRE(call, transfer.host.bytes, "the pointer is NULL") ||
        !texture_locate(call, part, &texels, &extent) ||
        !require_pitches(call, &transfer.host, extent, texture->format->bytes, &span))
        return;
    if (is_upload) {
        texture_begin_write(part);
        pixels_copy(texels, transfer.host, extent);
        texture_end_write(part, WRITER_CPU);
    } else {
        texture_check_synchronized(call, texture);
        pixels_copy(transfer.host, texels, extent);
    }
}

static void get_bytes(struct texture *self, SELECTOR, void *bytes, NSUInteger bytes_per_row,
                      NSUInteger bytes_per_image, MTLRegion region, NSUInteger level,
                      NSUInteger slice)
{
    transfer_pixels(
        THIS_METHOD, self,
        (struct transfer){region, level, slice, {bytes, bytes_per_row, bytes_per_image, 0}}, false);
}

static void get_bytes_2d(struct texture *self, SELECTOR, void *bytes, NSUInteger bytes_per_row,
                         MTLRegion region, NSUInteger level)
{
    get_bytes(self, selector, bytes, bytes_per_row, 0, region, level, 0);
}

static void replace_region(struct texture *self, SELECTOR, MTLRegion region, NSUInteger level,
                           NSUInteger slice, void *bytes, NSUInteger bytes_per_row,
                           NSUInteger bytes_per_image)
{
    transfer_pixels(
        THIS_METHOD, self,
        (struct transfer){region, level, slice, {bytes, bytes_per_row, bytes_per_image, 0}}, true);
}

static void replace_region_2d(struct texture *self, SELECTOR, MTLRegion region, NSUInteger level,
                              void *bytes, NSUInteger bytes_per_row)
{
    replace_region(self, selector, region, level, 0, bytes, bytes_per_row, 0);
}

const struct category texture_access_methods = {
    .target = &texture_class,
    .methods =
        (const struct method[]){
            METHOD("getBytes:bytesPerRow:bytesPerImage:fromRegion:mipmapLevel:slice:", get_bytes),
            METHOD("getBytes:bytesPerRow:fromRegion:mipmapLevel:", get_bytes_2d),
            METHOD("replaceRegion:mipmapLevel:slice:withBytes:bytesPerRow:bytesPerImage:",
                   replace_region),
            METHOD("replaceRegion:mipmapLevel:withBytes:bytesPerRow:", replace_region_2d),
            {0},
        },
};
