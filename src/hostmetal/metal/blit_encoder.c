#include "metal/blit_encoder.h"

#include "metal/blit_commands.h"
#include "metal/encoder.h"
#include "system/numbers.h"

enum {
    MAX_ROW_PIXELS = 32767
};

/* One side of a copy. */
struct texture_side {
    struct texture *texture;
    size_t slice, level;
    MTLOrigin origin;
};

struct buffer_side {
    struct buffer *buffer;
    size_t offset, bytes_per_row, bytes_per_image;
};

static struct texture_part part_of(struct texture_side side, MTLSize size)
{
    return (struct texture_part){side.texture, side.slice, side.level, {side.origin, size}};
}

static bool require_texture(struct call call, const struct encoder *encoder,
                            const struct texture *texture, const char *name)
{
    return require_open(call, encoder) &&
           require_resource(call, encoder->commands, (const struct resource *)texture,
                            &texture_class, name);
}

static bool require_buffer(struct call call, const struct encoder *encoder,
                           const struct buffer *buffer, const char *name, size_t offset,
                           size_t length)
{
    return require_open(call, encoder) &&
           require_buffer_range(call, buffer, name, offset, length) &&
           require_same_device(call, encoder->device, buffer->resource.device, name);
}

static void record_copy(struct call call, struct encoder *encoder, struct resource *first,
                        struct resource *second, struct copy_command copy)
{
    copy.command = (struct command){&copy_type, .resources = {first, second}};
    command_buffer_record(call, encoder->commands, &copy.command);
}

static void record_on_texture(struct call call, struct encoder *encoder,
                              const struct command_type *type, struct texture *texture)
{
    command_buffer_record(call, encoder->commands,
                          &(struct command){type, .resources = {&texture->resource}});
}

static void copy_buffer(struct encoder *self, SELECTOR, struct buffer *source,
                        NSUInteger source_offset, struct buffer *destination,
                        NSUInteger destination_offset, NSUInteger size)
{
    const struct call call = THIS_METHOD;
    if (require_buffer(call, self, source, "the source buffer", source_offset, size) &&
        require_buffer(call, self, destination, "the destination buffer", destination_offset, size))
        record_copy(
            call, self, &source->resource, &destination->resource,
            (struct copy_command){
                .to = {.bytes = destination->resource.bytes + destination_offset, .stride = 1},
                .from = {.bytes = source->resource.bytes + source_offset, .stride = 1},
                .extent = {1, size, 1, 1},
            });
}

/* Which bytes of a texel a copy with a buffer moves, and how far apart they are in the buffer. */
struct aspect {
    size_t offset, bytes, buffer_bytes;
};

static bool choose_aspect(struct call call, const struct format *format, MTLBlitOption options,
                          struct aspect *aspect)
{
    const size_t depth_bytes = format_stencil_offset(format);
    *aspect = (struct aspect){0, format->bytes, format->bytes};
    if (format->kind == FORMAT_DEPTH_STENCIL && options == MTLBlitOptionDepthFromDepthStencil)
        *aspect = (struct aspect){0, depth_bytes, 4};
    else if ((format->kind == FORMAT_DEPTH_STENCIL &&
              options == MTLBlitOptionStencilFromDepthStencil) ||
             (format->kind == FORMAT_STENCIL_VIEW &&
              (options == MTLBlitOptionNone || options == MTLBlitOptionStencilFromDepthStencil)))
        *aspect = (struct aspect){depth_bytes, 1, 1};
    else if (format->kind == FORMAT_DEPTH_STENCIL)
        return REQUIRE(call, false,
                       "%s needs the option for depth or the one for stencil, not 0x%lx",
                       format->name, options);
    else
        return REQUIRE(call,
                       options == MTLBlitOptionNone ||
                           (options == MTLBlitOptionRowLinearPVRTC &&
                            format->value >= MTLPixelFormatPVRTC_RGB_2BPP &&
                            format->value <= MTLPixelFormatPVRTC_RGBA_4BPP_sRGB),
                       "options 0x%lx do not apply to %s", options, format->name);
    return true;
}

static void copy_with_buffer(struct call call, struct encoder *encoder, struct texture_side image,
                             struct buffer_side linear, MTLSize size, MTLBlitOption options,
                             bool is_upload)
{
    struct pixels texels,
        bytes = {.row_pitch = linear.bytes_per_row, .image_pitch = linear.bytes_per_image};
    struct pixel_extent extent;
    struct aspect aspect;
    size_t span;
    if (!require_texture(call, encoder, image.texture, "the texture") ||
        !REQUIRE(call, image.texture->shape.samples == 1,
                 "a multisample texture cannot be copied to or from a buffer") ||
        !choose_aspect(call, image.texture->format, options, &aspect) ||
        !texture_locate(call, part_of(image, size), &texels, &extent) ||
        !require_pitches(call, &bytes, extent, aspect.buffer_bytes, &span) ||
        !REQUIRE(call, linear.offset % aspect.buffer_bytes == 0,
                 "the offset %zu is not a multiple of the pixel size, %zu", linear.offset,
                 aspect.buffer_bytes) ||
        !REQUIRE(call,
                 image.texture->shape.type == MTLTextureTypeTextureBuffer ||
                     linear.bytes_per_row <= MAX_ROW_PIXELS * aspect.buffer_bytes,
                 "bytesPerRow %zu is more than %d pixels", linear.bytes_per_row, MAX_ROW_PIXELS) ||
        !require_buffer(call, encoder, linear.buffer, "the buffer", linear.offset, span))
        return;
    bytes.bytes = linear.buffer->resource.bytes + linear.offset;
    texels.bytes += aspect.offset;
    extent.block_bytes = aspect.bytes;
    record_copy(call, encoder, &image.texture->resource, &linear.buffer->resource,
                (struct copy_command){
                    .to = is_upload ? texels : bytes,
                    .from = is_upload ? bytes : texels,
                    .extent = extent,
                    .clears_target = !is_upload && aspect.bytes < aspect.buffer_bytes,
                    .written = is_upload ? part_of(image, size) : (struct texture_part){0},
                });
}

static void upload_with_options(struct encoder *self, SELECTOR, struct buffer *buffer,
                                NSUInteger offset, NSUInteger bytes_per_row,
                                NSUInteger bytes_per_image, MTLSize size, struct texture *texture,
                                NSUInteger slice, NSUInteger level, MTLOrigin origin,
                                MTLBlitOption options)
{
    copy_with_buffer(THIS_METHOD, self, (struct texture_side){texture, slice, level, origin},
                     (struct buffer_side){buffer, offset, bytes_per_row, bytes_per_image}, size,
                     options, true);
}

static void upload(struct encoder *self, SELECTOR, struct buffer *buffer, NSUInteger offset,
                   NSUInteger bytes_per_row, NSUInteger bytes_per_image, MTLSize size,
                   struct texture *texture, NSUInteger slice, NSUInteger level, MTLOrigin origin)
{
    upload_with_options(self, selector, buffer, offset, bytes_per_row, bytes_per_image, size,
                        texture, slice, level, origin, MTLBlitOptionNone);
}

static void download_with_options(struct encoder *self, SELECTOR, struct texture *texture,
                                  NSUInteger slice, NSUInteger level, MTLOrigin origin,
                                  MTLSize size, struct buffer *buffer, NSUInteger offset,
                                  NSUInteger bytes_per_row, NSUInteger bytes_per_image,
                                  MTLBlitOption options)
{
    copy_with_buffer(THIS_METHOD, self, (struct texture_side){texture, slice, level, origin},
                     (struct buffer_side){buffer, offset, bytes_per_row, bytes_per_image}, size,
                     options, false);
}

static void download(struct encoder *self, SELECTOR, struct texture *texture, NSUInteger slice,
                     NSUInteger level, MTLOrigin origin, MTLSize size, struct buffer *buffer,
                     NSUInteger offset, NSUInteger bytes_per_row, NSUInteger bytes_per_image)
{
    download_with_options(self, selector, texture, slice, level, origin, size, buffer, offset,
                          bytes_per_row, bytes_per_image, MTLBlitOptionNone);
}

static bool require_like_textures(struct call call, const struct encoder *encoder,
                                  const struct texture *source, const struct texture *destination)
{
    return require_texture(call, encoder, source, "the source texture") &&
           require_texture(call, encoder, destination, "the destination texture") &&
           REQUIRE(call, formats_differ_only_in_srgb(source->format, destination->format),
                   "the source is %s, but the destination is %s", source->format->name,
                   destination->format->name) &&
           REQUIRE(call, source->shape.samples == destination->shape.samples,
                   "the source has %zu samples, but the destination has %zu", source->shape.samples,
                   destination->shape.samples);
}

static void copy_region(struct call call, struct encoder *encoder, struct texture_side source,
                        struct texture_side destination, MTLSize size)
{
    struct copy_command copy = {.written = part_of(destination, size)};
    if (texture_locate(call, part_of(source, size), &copy.from, &copy.extent) &&
        texture_locate(call, copy.written, &copy.to, &copy.extent))
        record_copy(call, encoder, &source.texture->resource, &destination.texture->resource, copy);
}

static void copy_texture_region(struct encoder *self, SELECTOR, struct texture *source,
                                NSUInteger source_slice, NSUInteger source_level,
                                MTLOrigin source_origin, MTLSize size, struct texture *destination,
                                NSUInteger destination_slice, NSUInteger destination_level,
                                MTLOrigin destination_origin)
{
    if (require_like_textures(THIS_METHOD, self, source, destination))
        copy_region(THIS_METHOD, self,
                    (struct texture_side){source, source_slice, source_level, source_origin},
                    (struct texture_side){destination, destination_slice, destination_level,
                                          destination_origin},
                    size);
}

static bool levels_match(const struct texture *source, size_t source_level,
                         const struct texture *destination, size_t destination_level)
{
    const MTLSize a = shape_level_extent(&source->shape, source_level),
                  b = shape_level_extent(&destination->shape, destination_level);
    return a.width == b.width && a.height == b.height && a.depth == b.depth;
}

static bool require_levels(struct call call, const struct texture *texture, size_t slice,
                           size_t level, size_t slice_count, size_t level_count)
{
    return REQUIRE(call, storage_mode_of(texture->resource.options) != MTLStorageModeMemoryless,
                   "a memoryless texture has no contents") &&
           REQUIRE(call,
                   level < texture->shape.levels &&
                       range_fits(level, level_count, texture->shape.levels) &&
                       range_fits(slice, slice_count, shape_slice_count(&texture->shape)),
                   "%zu slices from %zu and %zu levels from %zu are outside a texture of %zu "
                   "slices and %zu levels",
                   slice_count, slice, level_count, level, shape_slice_count(&texture->shape),
                   texture->shape.levels);
}

static void copy_texture_levels(struct encoder *self, SELECTOR, struct texture *source,
                                NSUInteger source_slice, NSUInteger source_level,
                                struct texture *destination, NSUInteger destination_slice,
                                NSUInteger destination_level, NSUInteger slice_count,
                                NSUInteger level_count)
{
    const struct call call = THIS_METHOD;
    if (!require_like_textures(call, self, source, destination) ||
        !require_levels(call, source, source_slice, source_level, slice_count, level_count) ||
        !require_levels(call, destination, destination_slice, destination_level, slice_count,
                        level_count) ||
        !REQUIRE(call, levels_match(source, source_level, destination, destination_level),
                 "source level %lu and destination level %lu differ in size", source_level,
                 destination_level))
        return;
    for (size_t slice = 0; slice < slice_count; slice++) {
        for (size_t level = 0; level < level_count; level++)
            copy_region(
                call, self,
                (struct texture_side){source, source_slice + slice, source_level + level, {0}},
                (struct texture_side){
                    destination, destination_slice + slice, destination_level + level, {0}},
                shape_level_extent(&source->shape, source_level + level));
    }
}

static void copy_whole_texture(struct encoder *self, SELECTOR, struct texture *source,
                               struct texture *destination)
{
    if (!require_like_textures(THIS_METHOD, self, source, destination))
        return;
    const struct shape *from = &source->shape, *to = &destination->shape;
    for (size_t i = 0; i < from->levels; i++) {
        for (size_t j = 0; j < to->levels; j++) {
            if (levels_match(source, i, destination, j)) {
                copy_texture_levels(self, selector, source, 0, i, destination, 0, j,
                                    smaller(shape_slice_count(from), shape_slice_count(to)),
                                    smaller(from->levels - i, to->levels - j));
                return;
            }
        }
    }
    refuse(THIS_METHOD, "the two textures have no level of the same size");
}

static void fill_buffer(struct encoder *self, SELECTOR, struct buffer *buffer, NSRange range,
                        uint8_t value)
{
    if (!require_buffer(THIS_METHOD, self, buffer, "the buffer", range.location, range.length) ||
        !REQUIRE(THIS_METHOD, range.length, "the range is empty"))
        return;
    const struct fill_command fill = {{&fill_type, .resources = {&buffer->resource}}, range, value};
    command_buffer_record(THIS_METHOD, self->commands, &fill.command);
}

static void generate(struct encoder *self, SELECTOR, struct texture *texture)
{
    const struct call call = THIS_METHOD;
    if (require_texture(call, self, texture, "the texture") &&
        require_levels(call, texture, 0, 0, 1, 1) &&
        REQUIRE(call, texture->shape.levels > 1, "the texture has only one level") &&
        REQUIRE(call, format_is_filterable(texture->format),
                "%s is not a colour format that can be filtered", texture->format->name))
        record_on_texture(call, self, &mipmap_type, texture);
}

/* Host memory has one copy and one layout, so the remaining commands move no bytes. */

static void synchronize_resource(struct encoder *self, SELECTOR, struct resource *resource)
{
    if (require_open(THIS_METHOD, self) &&
        require_resource(THIS_METHOD, self->commands, resource, &resource_class, "the resource") &&
        require_managed(THIS_METHOD, resource) && object_is(resource, &texture_class))
        record_on_texture(THIS_METHOD, self, &synchronize_type, (struct texture *)resource);
}

static void synchronize_level(struct encoder *self, SELECTOR, struct texture *texture,
                              NSUInteger slice, NSUInteger level)
{
    if (require_texture(THIS_METHOD, self, texture, "the texture") &&
        require_levels(THIS_METHOD, texture, slice, level, 1, 1))
        synchronize_resource(self, selector, &texture->resource);
}

static void optimize_level(struct encoder *self, SELECTOR, struct texture *texture,
                           NSUInteger slice, NSUInteger level)
{
    if (require_texture(THIS_METHOD, self, texture, "the texture"))
        require_levels(THIS_METHOD, texture, slice, level, 1, 1);
}

static void optimize(struct encoder *self, SELECTOR, struct texture *texture)
{
    optimize_level(self, selector, texture, 0, 0);
}

static struct encoder *begin(struct command_buffer *self, SELECTOR)
{
    return require_idle(THIS_METHOD, self) ? encoder_begin(THIS_METHOD, self, &blit_encoder_class)
                                           : NULL;
}

#define FROM_BUFFER "copyFromBuffer:sourceOffset:sourceBytesPerRow:sourceBytesPerImage:sourceSize:"
#define FROM_TEXTURE "copyFromTexture:sourceSlice:sourceLevel:"
#define FROM_REGION FROM_TEXTURE "sourceOrigin:sourceSize:"
#define TO_TEXTURE "toTexture:destinationSlice:destinationLevel:"
#define TO_BUFFER "toBuffer:destinationOffset:destinationBytesPerRow:destinationBytesPerImage:"

struct class_spec blit_encoder_class = {
    .name = "HostMTLBlitCommandEncoder",
    .parent = &encoder_class,
    .size = sizeof(struct encoder),
    .protocols = {"MTLBlitCommandEncoder"},
    .methods =
        (const struct method[]){
            METHOD("copyFromBuffer:sourceOffset:toBuffer:destinationOffset:size:", copy_buffer),
            METHOD(FROM_BUFFER TO_TEXTURE "destinationOrigin:", upload),
            METHOD(FROM_BUFFER TO_TEXTURE "destinationOrigin:options:", upload_with_options),
            METHOD(FROM_REGION TO_BUFFER, download),
            METHOD(FROM_REGION TO_BUFFER "options:", download_with_options),
            METHOD(FROM_REGION TO_TEXTURE "destinationOrigin:", copy_texture_region),
            METHOD(FROM_TEXTURE TO_TEXTURE "sliceCount:levelCount:", copy_texture_levels),
            METHOD("copyFromTexture:toTexture:", copy_whole_texture),
            METHOD("fillBuffer:range:value:", fill_buffer),
            METHOD("generateMipmapsForTexture:", generate),
            METHOD("synchronizeResource:", synchronize_resource),
            METHOD("synchronizeTexture:slice:level:", synchronize_level),
            METHOD("optimizeContentsForGPUAccess:", optimize),
            METHOD("optimizeContentsForCPUAccess:", optimize),
            METHOD("optimizeContentsForGPUAccess:slice:level:", optimize_level),
            METHOD("optimizeContentsForCPUAccess:slice:level:", optimize_level),
            METHOD("waitForFence:", encoder_wait_for_fence),
            METHOD("updateFence:", encoder_update_fence),
            {0},
        },
};

const struct category command_buffer_blit_methods = {
    .target = &command_buffer_class,
    .methods =
        (const struct method[]){
            METHOD("blitCommandEncoder", begin),
            {0},
        },
};
