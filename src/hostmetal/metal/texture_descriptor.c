#include "metal/texture_descriptor.h"

#include <string.h>

#include "runtime/autorelease.h"
#include "system/numbers.h"
#include "system/pages.h"

enum {
    MAX_SIDE = 16384,
    MAX_3D_SIDE = 2048,
    MAX_SLICES = 2048,
    MAX_BUFFER_TEXELS = 1 << 28,
    MAX_SAMPLES = 8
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

size_t shape_levels_size(const struct shape *shape, const struct format *format, size_t levels)
{
    size_t blocks = 0;
    for (size_t level = 0; level < levels; level++) {
        const MTLSize extent = shape_level_extent(shape, level);
        blocks += divide_up(extent.width, format->block_width) *
                  divide_up(extent.height, format->block_height) * extent.depth;
    }
    return blocks * format->bytes * shape->samples;
}

size_t shape_size(const struct shape *shape)
{
    return round_up(shape_levels_size(shape, format_find(shape->format), shape->levels) *
                        shape_slice_count(shape),
                    HEAP_ALIGNMENT);
}

static size_t full_level_count(size_t side)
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

bool require_valid_shape(struct call call, const struct shape *shape)
{
    const struct format *format = require_format(call, shape->format);
    return format &&
           REQUIRE(call, shape->type < sizeof(types) / sizeof(*types), "%lu is not a texture type",
                   shape->type) &&
           require_valid_modes(call, shape->modes) && require_valid_extent(call, shape) &&
           REQUIRE(call, format_suits_type(format, shape), "%s does not suit this %s texture",
                   format->name, types[shape->type].name) &&
           require_valid_usage(call, shape, format) &&
           REQUIRE(call, shape_size(shape) <= MAX_ALLOCATION,
                   "the texture takes %zu bytes, and the limit is %zu", shape_size(shape),
                   MAX_ALLOCATION);
}

/* Only for a descriptor: a view of such a texture may have a swizzle. */
static bool require_plain_if_written(struct call call, const struct shape *shape)
{
    const MTLTextureSwizzleChannels identity = MTLTextureSwizzleChannelsDefault;
    return REQUIRE(call,
                   !(shape->usage & (MTLTextureUsageShaderWrite | MTLTextureUsageShaderAtomic |
                                     MTLTextureUsageRenderTarget)) ||
                       memcmp(&shape->swizzle, &identity, sizeof(identity)) == 0,
                   "a texture that shaders write, or a render target, cannot have a swizzle");
}

bool require_valid_descriptor(struct call call, const struct texture_descriptor *descriptor)
{
    return require_class(call, descriptor, &texture_descriptor_class, "the descriptor") &&
           require_valid_shape(call, &descriptor->shape) &&
           require_plain_if_written(call, &descriptor->shape) &&
           REQUIRE(call, format_find(descriptor->shape.format)->kind != FORMAT_STENCIL_VIEW,
                   "%s is only for views", format_find(descriptor->shape.format)->name);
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

static struct texture_descriptor *init(struct texture_descriptor *self, SELECTOR)
{
    self->shape = default_shape();
    return self;
}

static struct texture_descriptor *descriptor_new(struct call call, const struct shape *shape)
{
    struct texture_descriptor *descriptor = object_new(call, &texture_descriptor_class);
    if (descriptor)
        descriptor->shape = *shape;
    return descriptor;
}

static struct shape flat_shape(MTLTextureType type, MTLPixelFormat format, size_t width,
                               size_t height, BOOL mipmapped)
{
    struct shape shape = default_shape();
    shape.type = type;
    shape.format = format;
    shape.width = width;
    shape.height = height;
    shape.levels = mipmapped ? full_level_count(larger(width, height)) : 1;
    return shape;
}

static struct texture_descriptor *for_2d(Class self, SELECTOR, MTLPixelFormat format,
                                         NSUInteger width, NSUInteger height, BOOL mipmapped)
{
    const struct shape shape = flat_shape(MTLTextureType2D, format, width, height, mipmapped);
    return autorelease(descriptor_new(THIS_METHOD, &shape));
}

static struct texture_descriptor *for_cube(Class self, SELECTOR, MTLPixelFormat format,
                                           NSUInteger size, BOOL mipmapped)
{
    const struct shape shape = flat_shape(MTLTextureTypeCube, format, size, size, mipmapped);
    return autorelease(descriptor_new(THIS_METHOD, &shape));
}

static struct texture_descriptor *for_buffer(Class self, SELECTOR, MTLPixelFormat format,
                                             NSUInteger width, MTLResourceOptions options,
                                             MTLTextureUsage usage)
{
    struct shape shape = flat_shape(MTLTextureTypeTextureBuffer, format, width, 1, NO);
    shape.modes = modes_from_options(options);
    shape.usage = usage;
    return autorelease(descriptor_new(THIS_METHOD, &shape));
}

GETTER(get_copy, texture_descriptor, struct texture_descriptor *,
       descriptor_new(THIS_METHOD, &self->shape))
PROPERTY(type, texture_descriptor, MTLTextureType, shape.type)
PROPERTY(format, texture_descriptor, MTLPixelFormat, shape.format)
PROPERTY(width, texture_descriptor, NSUInteger, shape.width)
PROPERTY(height, texture_descriptor, NSUInteger, shape.height)
PROPERTY(depth, texture_descriptor, NSUInteger, shape.depth)
PROPERTY(levels, texture_descriptor, NSUInteger, shape.levels)
PROPERTY(samples, texture_descriptor, NSUInteger, shape.samples)
PROPERTY(array_length, texture_descriptor, NSUInteger, shape.array_length)
PROPERTY(usage, texture_descriptor, MTLTextureUsage, shape.usage)
PROPERTY(swizzle, texture_descriptor, MTLTextureSwizzleChannels, shape.swizzle)
PROPERTY(optimized, texture_descriptor, BOOL, shape.allows_optimized_contents)
MODE_PROPERTIES(texture_descriptor, shape.modes)

PUBLIC_CLASS(MTLTextureDescriptor);
struct class_spec texture_descriptor_class = {
    .name = "MTLTextureDescriptor",
    .parent = &object_class,
    .size = sizeof(struct texture_descriptor),
    .protocols = {"NSCopying"},
    .methods =
        (const struct method[]){
            METHOD("init", init),
            METHOD("copyWithZone:", get_copy),
            PROPERTY_ROWS("textureType", "setTextureType:", type),
            PROPERTY_ROWS("pixelFormat", "setPixelFormat:", format),
            PROPERTY_ROWS("width", "setWidth:", width),
            PROPERTY_ROWS("height", "setHeight:", height),
            PROPERTY_ROWS("depth", "setDepth:", depth),
            PROPERTY_ROWS("mipmapLevelCount", "setMipmapLevelCount:", levels),
            PROPERTY_ROWS("sampleCount", "setSampleCount:", samples),
            PROPERTY_ROWS("arrayLength", "setArrayLength:", array_length),
            PROPERTY_ROWS("usage", "setUsage:", usage),
            PROPERTY_ROWS("swizzle", "setSwizzle:", swizzle),
            PROPERTY_ROWS("allowGPUOptimizedContents", "setAllowGPUOptimizedContents:", optimized),
            MODE_PROPERTY_ROWS,
            {0},
        },
    .class_methods =
        (const struct method[]){
            METHOD("texture2DDescriptorWithPixelFormat:width:height:mipmapped:", for_2d),
            METHOD("textureCubeDescriptorWithPixelFormat:size:mipmapped:", for_cube),
            METHOD("textureBufferDescriptorWithPixelFormat:width:resourceOptions:usage:",
                   for_buffer),
            {0},
        },
};
