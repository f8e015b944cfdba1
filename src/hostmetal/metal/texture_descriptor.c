#include "metal/texture_descriptor.h"

#include <string.h>

#include "runtime/autorelease.h"
#include "system/numbers.h"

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
