#include "metal/shape.h"

#include "foundation/pages.h"
#include "system/numbers.h"

enum {
    MAX_SIDE = 16384,
    MAX_3D_SIDE = 2048,
    MAX_SLICES = 2048,
    MAX_BUFFER_TEXELS = 1 << 28,
    MAX_SAMPLES = 8
};

/* llvmpipe draws squares of 4x4 texels, and keeps rows and levels on separate cache lines. */
enum {
    PADDED_SIDE = 4,
    CACHE_LINE = 64
};

#define KNOWN_USAGE                                                                                \
    (MTLTextureUsageShaderRead | MTLTextureUsageShaderWrite | MTLTextureUsageRenderTarget |        \
     MTLTextureUsagePixelFormatView | MTLTextureUsageShaderAtomic)

static const struct type_rules {
    const char *name;
    size_t max_width, max_height, max_depth, max_array_length;
    uint8_t faces;
    bool has_levels, has_samples;
} types[] = {
    [MTLTextureType1D] = {"1D", MAX_SIDE, 1, 1, 1, 1, false, false},
    [MTLTextureType1DArray] = {"1D array", MAX_SIDE, 1, 1, MAX_SLICES, 1, false, false},
    [MTLTextureType2D] = {"2D", MAX_SIDE, MAX_SIDE, 1, 1, 1, true, false},
    [MTLTextureType2DArray] = {"2D array", MAX_SIDE, MAX_SIDE, 1, MAX_SLICES, 1, true, false},
    [MTLTextureType2DMultisample] = {"multisample", MAX_SIDE, MAX_SIDE, 1, 1, 1, false, true},
    [MTLTextureTypeCube] = {"cube", MAX_SIDE, MAX_SIDE, 1, 1, 6, true, false},
    [MTLTextureTypeCubeArray] = {"cube array", MAX_SIDE, MAX_SIDE, 1, MAX_SLICES / 6, 6, true,
                                 false},
    [MTLTextureType3D] = {"3D", MAX_3D_SIDE, MAX_3D_SIDE, MAX_3D_SIDE, 1, 1, true, false},
    [MTLTextureType2DMultisampleArray] = {"multisample array", MAX_SIDE, MAX_SIDE, 1, MAX_SLICES, 1,
                                          false, true},
    [MTLTextureTypeTextureBuffer] = {"buffer", MAX_BUFFER_TEXELS, 1, 1, 1, 1, false, false},
};

const char *texture_type_name(MTLTextureType type)
{
    return types[type].name;
}

size_t shape_slice_count(const struct shape *shape)
{
    return shape->array_length * types[shape->type].faces;
}

MTLSize shape_level_extent(const struct shape *shape, size_t level)
{
    return MTLSizeMake(larger(shape->width >> level, 1), larger(shape->height >> level, 1),
                       larger(shape->depth >> level, 1));
}

struct level_layout shape_level_layout(const struct shape *shape, size_t level)
{
    const struct format *format = format_find(shape->format);
    const bool is_padded = format->kind != FORMAT_COMPRESSED;
    const size_t column_step = is_padded ? PADDED_SIDE : 1,
                 row_step = types[shape->type].max_height > 1 ? column_step : 1;
    struct level_layout layout = {0};
    for (size_t i = 0;; i++) {
        const MTLSize extent = shape_level_extent(shape, i);
        const size_t columns = divide_up(round_up(extent.width, column_step), format->block_width),
                     rows = divide_up(round_up(extent.height, row_step), format->block_height);
        layout.row_pitch = round_up(columns * format->bytes, is_padded ? CACHE_LINE : 1);
        layout.image_pitch = layout.row_pitch * rows;
        if (i == level)
            return layout;
        layout.offset +=
            round_up(layout.image_pitch * extent.depth * shape_slice_count(shape), CACHE_LINE);
    }
}

size_t shape_sample_pitch(const struct shape *shape)
{
    return shape_level_layout(shape, shape->levels).offset;
}

size_t shape_size(const struct shape *shape)
{
    return round_up(shape_sample_pitch(shape) * shape->samples, HEAP_ALIGNMENT);
}

size_t full_level_count(size_t side)
{
    return side ? 64 - (size_t)__builtin_clzl(side) : 1;
}

bool is_valid_sample_count(size_t count)
{
    return count && count <= MAX_SAMPLES && (count & (count - 1)) == 0;
}

bool require_linear_format(struct call call, const struct format *format)
{
    return REQUIRE(call, format->kind == FORMAT_COLOR || format->kind == FORMAT_SUBSAMPLED,
                   "a linear texture cannot have a depth, stencil or compressed format, such as %s",
                   format->name);
}

static bool require_count(struct call call, const struct type_rules *type, const char *name,
                          size_t value, size_t most)
{
    return REQUIRE(call, value >= 1 && value <= most,
                   "%s of this %s texture must be %s%zu, but is %zu", name, type->name,
                   most > 1 ? "1 to " : "", most, value);
}

static bool require_valid_extent(struct call call, const struct shape *shape)
{
    const struct type_rules *type = &types[shape->type];
    const size_t max_levels =
        type->has_levels
            ? full_level_count(larger(shape->width, larger(shape->height, shape->depth)))
            : 1;
    return require_count(call, type, "width", shape->width, type->max_width) &&
           require_count(call, type, "height", shape->height, type->max_height) &&
           require_count(call, type, "depth", shape->depth, type->max_depth) &&
           require_count(call, type, "arrayLength", shape->array_length, type->max_array_length) &&
           require_count(call, type, "mipmapLevelCount", shape->levels, max_levels) &&
           REQUIRE(call, type->faces == 1 || shape->width == shape->height,
                   "a cube must be square, but is %zux%zu", shape->width, shape->height) &&
           REQUIRE(call,
                   is_valid_sample_count(shape->samples) &&
                       (shape->samples > 1) == type->has_samples,
                   "sampleCount of a %s texture must be %s, but is %zu", type->name,
                   type->has_samples ? "2, 4 or 8" : "1", shape->samples);
}

static bool format_suits_type(const struct format *format, const struct shape *shape)
{
    const struct type_rules *type = &types[shape->type];
    switch (format->kind) {
    case FORMAT_COLOR:
        return true;
    case FORMAT_COMPRESSED:
        return type->max_height > 1 && !type->has_samples;
    case FORMAT_SUBSAMPLED:
        return shape->type == MTLTextureType2D && shape->levels == 1 && shape->width % 2 == 0;
    default:
        return type->max_height > 1 && type->max_depth == 1;
    }
}

static bool require_valid_usage(struct call call, const struct shape *shape,
                                const struct format *format)
{
    const MTLTextureSwizzleChannels swizzle = shape->swizzle;
    const bool is_writable = format->kind != FORMAT_COMPRESSED && format->kind != FORMAT_SUBSAMPLED;
    return REQUIRE(call, !(shape->usage & ~(MTLTextureUsage)KNOWN_USAGE),
                   "usage 0x%lx has unknown bits", shape->usage) &&
           REQUIRE(call,
                   is_writable ||
                       !(shape->usage & (MTLTextureUsageShaderWrite | MTLTextureUsageRenderTarget)),
                   "%s cannot be written by a shader or be a render target", format->name) &&
           REQUIRE(call,
                   larger(larger(swizzle.red, swizzle.green),
                          larger(swizzle.blue, swizzle.alpha)) <= MTLTextureSwizzleAlpha,
                   "the swizzle has an unknown channel");
}

static bool require_existing_storage(struct call call, MTLStorageMode mode)
{
    return REQUIRE(call,
                   mode == MTLStorageModeManaged || mode == MTLStorageModePrivate ||
                       metal_settings()->has_unified_memory,
                   "without unified memory a texture's storage is managed or private, not %s",
                   storage_mode_name(mode));
}

bool require_valid_shape(struct call call, const struct shape *shape)
{
    const struct format *format = require_format(call, shape->format);
    return format &&
           REQUIRE(call, shape->type < sizeof(types) / sizeof(*types), "%lu is not a texture type",
                   shape->type) &&
           require_valid_modes(call, shape->modes) &&
           require_existing_storage(call, shape->modes.storage) &&
           require_valid_extent(call, shape) &&
           REQUIRE(call, format_suits_type(format, shape), "%s does not suit this %s texture",
                   format->name, types[shape->type].name) &&
           require_valid_usage(call, shape, format) &&
           REQUIRE(call, shape_size(shape) <= MAX_ALLOCATION,
                   "the texture takes %zu bytes, and the limit is %zu", shape_size(shape),
                   MAX_ALLOCATION);
}

struct shape default_shape(void)
{
    return (struct shape){
        .type = MTLTextureType2D,
        .format = MTLPixelFormatRGBA8Unorm,
        .width = 1,
        .height = 1,
        .depth = 1,
        .levels = 1,
        .samples = 1,
        .array_length = 1,
        .usage = MTLTextureUsageShaderRead,
        .modes.storage = MTLStorageModeManaged, /* As on macOS. */
        .swizzle = MTLTextureSwizzleChannelsDefault,
        .allows_optimized_contents = YES,
    };
}
