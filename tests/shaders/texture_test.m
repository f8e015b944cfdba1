/* Formats, types and samplers. twin_test.c compares 2D filtering with lavapipe. */
#include <math.h>

#include "shaders/support.h"

/* The formats below are named by pasting. */
#undef RGBA8

/* The indices that the kernel `look` gives its textures. */
enum {
    FLAT_SLOT = 1,
    LINE,
    LAYERS,
    VOLUME,
    CUBES,
    DEPTH,
    SAMPLES,
    STENCIL,
    TEXELS
};

static id<MTLSamplerState> linear(MTLSamplerAddressMode mode, MTLSamplerBorderColor border)
{
    return sampler_of(^(MTLSamplerDescriptor *sampler) {
      sampler.minFilter = sampler.magFilter = MTLSamplerMinMagFilterLinear;
      sampler.mipFilter = MTLSamplerMipFilterLinear;
      sampler.sAddressMode = sampler.tAddressMode = sampler.rAddressMode = mode;
      sampler.borderColor = border;
      sampler.compareFunction = MTLCompareFunctionLess;
    });
}

static const float *look_with(id<MTLSamplerState> sampler, NSUInteger slot, id<MTLTexture> texture,
                              float x, float y, float z, float w)
{
    id<MTLBuffer> out = make_buffer(48);
    compute(kernel_of(function_in("kernels.metal", @"look")), out,
            ^(id<MTLComputeCommandEncoder> encoder) {
              [encoder setBytes:(float[]){x, y, z, w} length:16 atIndex:1];
              [encoder setSamplerStates:&sampler withRange:NSMakeRange(0, 1)];
              [encoder setTextures:&texture withRange:NSMakeRange(slot, 1)];
              [encoder dispatchThreads:ONE_THREAD threadsPerThreadgroup:ONE_THREAD];
            });
    return out.contents;
}

static const float *look(NSUInteger slot, id<MTLTexture> texture, float x, float y, float z,
                         float w)
{
    return look_with(linear(MTLSamplerAddressModeClampToEdge, 0), slot, texture, x, y, z, w);
}

/* Its texels count up from 0, through each slice in turn. Level 1 starts again from 100. */
static id<MTLTexture> counting(MTLTextureType type, MTLSize size, NSUInteger length,
                               NSUInteger levels)
{
    MTLTextureDescriptor *descriptor = describe(MTLPixelFormatR32Float, size.width, size.height);
    descriptor.textureType = type;
    descriptor.depth = size.depth;
    descriptor.arrayLength = length;
    descriptor.mipmapLevelCount = levels;
    id<MTLTexture> texture = make_texture(descriptor);
    for (NSUInteger level = 0; level < levels; level++) {
        const MTLSize extent = level_size(texture, level);
        float next = 100.0F * level, texels[16];
        for (NSUInteger slice = 0; slice < length * (type == MTLTextureTypeCubeArray ? 6 : 1);
             slice++) {
            for (size_t i = 0; i < extent.width * extent.height * extent.depth; i++)
                texels[i] = next++;
            write_texels(texture, slice, level, 4, (MTLRegion){.size = extent}, texels);
        }
    }
    return texture;
}

static id<MTLTexture> holding(MTLPixelFormat format, NSUInteger width, size_t row_bytes,
                              const void *bytes)
{
    MTLTextureDescriptor *descriptor = describe(format, width, 1);
    descriptor.storageMode = MTLStorageModeShared;
    id<MTLTexture> texture = make_texture(descriptor);
    [texture replaceRegion:MTLRegionMake2D(0, 0, width, 1)
               mipmapLevel:0
                 withBytes:bytes
               bytesPerRow:row_bytes];
    return texture;
}

TEST(every_colour_format_is_written_as_a_clear_writes_it_and_read_back)
{
    enum {
        REAL,
        SIGNED,
        UNSIGNED
    };
#define FORMAT(name, kind, bytes, channels)                                                        \
    {                                                                                              \
        MTLPixelFormat##name, kind, bytes, channels                                                \
    }
#define NUMBERS(name, bytes, channels)                                                             \
    FORMAT(name##Uint, UNSIGNED, bytes, channels), FORMAT(name##Sint, SIGNED, bytes, channels)
#define NORMALIZED(name, bytes, channels)                                                          \
    NUMBERS(name, bytes, channels), FORMAT(name##Unorm, REAL, bytes, channels),                    \
        FORMAT(name##Snorm, REAL, bytes, channels)
#define BYTES(name, bytes, channels)                                                               \
    NORMALIZED(name, bytes, channels), FORMAT(name##Unorm_sRGB, REAL, bytes, channels)
#define SHORTS(name, bytes, channels)                                                              \
    NORMALIZED(name, bytes, channels), FORMAT(name##Float, REAL, bytes, channels)
#define WORDS(name, bytes, channels)                                                               \
    NUMBERS(name, bytes, channels), FORMAT(name##Float, REAL, bytes, channels)
    static const struct {
        MTLPixelFormat value;
        size_t kind, bytes, channels;
    } formats[] = {
        BYTES(R8, 1, 1),
        BYTES(RG8, 2, 2),
        BYTES(RGBA8, 4, 4),
        SHORTS(R16, 2, 1),
        SHORTS(RG16, 4, 2),
        SHORTS(RGBA16, 8, 4),
        WORDS(R32, 4, 1),
        WORDS(RG32, 8, 2),
        WORDS(RGBA32, 16, 4),
        FORMAT(BGRA8Unorm, REAL, 4, 4),
        FORMAT(BGRA8Unorm_sRGB, REAL, 4, 4),
        FORMAT(B5G6R5Unorm, REAL, 2, 3),
        FORMAT(A1BGR5Unorm, REAL, 2, 3),
        FORMAT(BGR5A1Unorm, REAL, 2, 3),
        FORMAT(ABGR4Unorm, REAL, 2, 4),
        FORMAT(RGB10A2Unorm, REAL, 4, 4),
        FORMAT(BGR10A2Unorm, REAL, 4, 4),
        FORMAT(RGB10A2Uint, UNSIGNED, 4, 4),
        FORMAT(RG11B10Float, REAL, 4, 3),
        FORMAT(RGB9E5Float, REAL, 4, 3),
        FORMAT(BGRA10_XR, REAL, 8, 4),
        FORMAT(BGRA10_XR_sRGB, REAL, 8, 4),
        FORMAT(BGR10_XR, REAL, 4, 3),
        FORMAT(BGR10_XR_sRGB, REAL, 4, 3),
    };
    static const float values[][4] = {
        {0.125F, 0.375F, 0.875F, 0.65625F}, {-100, 5, 77, -1}, {200, 5, 77, 2}};
    id<MTLComputePipelineState> pipeline = kernel_of(function_in("kernels.metal", @"round_trip"));
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const size_t kind = formats[i].kind, bytes = formats[i].bytes;
        const float *value = values[kind];
        id<MTLTexture> written = make_texture(describe(formats[i].value, 2, 2)),
                       cleared = make_texture(describe(formats[i].value, 2, 2));
        id<MTLBuffer> buffer = buffer_with(value, 16);
        for (size_t k = 0; kind != REAL && k < 4; k++)
            ((int32_t *)buffer.contents)[k] = (int32_t)value[k];
        compute(pipeline, buffer, ^(id<MTLComputeCommandEncoder> encoder) {
          [encoder setTexture:written atIndex:kind];
          [encoder dispatchThreads:ONE_THREAD threadsPerThreadgroup:ONE_THREAD];
        });
        run_pass(clearing_pass(cleared, MTLClearColorMake(value[0], value[1], value[2], value[3])));
        const char *texels = read_texels(written, 0, 0, bytes, 0);
        assert_memory_equal(texels, (char[48]){0}, 3 * bytes);
        assert_memory_equal(texels + 3 * bytes, read_texels(cleared, 0, 0, bytes, 0), bytes);
        for (size_t k = 0; k < 4; k++) {
            const float read = kind == REAL ? ((float *)buffer.contents)[k]
                                            : (float)((int32_t *)buffer.contents)[k];
            EXPECT_FLOATS(&read, 0.04F, k < formats[i].channels ? value[k] : k == 3);
        }
    }
}

TEST(the_other_formats_and_swizzles_give_their_channels)
{
    EXPECT_FLOATS(look(FLAT_SLOT, holding(MTLPixelFormatA8Unorm, 1, 1, "\x33"), 0, 0, 0, 0), 1e-6F,
                  0, 0, 0, 0.2F);
    EXPECT_FLOATS(
        look(FLAT_SLOT, holding(MTLPixelFormatGBGR422, 2, 4, "\x00\x33\x66\xFF"), 1, 0, 0, 0),
        1e-6F, 1, 0.4F, 0.2F, 1);
    EXPECT_FLOATS(
        look(FLAT_SLOT, holding(MTLPixelFormatBGRG422, 2, 4, "\x00\x33\x66\xFF"), 0, 0, 0, 0),
        1e-6F, 0.4F, 0.2F, 0, 1);
    /* Filtering comes after the conversion from sRGB. */
    EXPECT_FLOATS(
        look(FLAT_SLOT, holding(MTLPixelFormatR8Unorm_sRGB, 2, 2, "\x00\xBC"), 0.5F, 0, 0, 0),
        1e-3F, 0.2514F);
    id<MTLTexture> view = [holding(MTLPixelFormatRG8Unorm, 1, 2, "\x33\x66")
        newTextureViewWithPixelFormat:MTLPixelFormatRG8Unorm
                          textureType:MTLTextureType2D
                               levels:NSMakeRange(0, 1)
                               slices:NSMakeRange(0, 1)
                              swizzle:MTLTextureSwizzleChannelsMake(
                                          MTLTextureSwizzleGreen, MTLTextureSwizzleOne,
                                          MTLTextureSwizzleRed, MTLTextureSwizzleZero)];
    EXPECT_FLOATS(look(FLAT_SLOT, [view autorelease], 0, 0, 0, 0), 1e-6F, 0.4F, 1, 0.2F, 0);
}

TEST(depth_is_sampled_and_compared_and_stencil_is_read)
{
    const MTLPixelFormat formats[] = {MTLPixelFormatDepth16Unorm,
                                      MTLPixelFormatDepth24Unorm_Stencil8,
                                      MTLPixelFormatDepth32Float_Stencil8};
    id<MTLTexture> texture = nil;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        MTLRenderPassDescriptor *pass = [MTLRenderPassDescriptor renderPassDescriptor];
        pass.depthAttachment.texture = texture = make_texture(describe(formats[i], 1, 1));
        pass.depthAttachment.clearDepth = 0.25;
        pass.stencilAttachment.texture = i ? texture : nil;
        pass.stencilAttachment.clearStencil = 9;
        pass.depthAttachment.storeAction = pass.stencilAttachment.storeAction = MTLStoreActionStore;
        run_pass(pass);
        EXPECT_FLOATS(look(DEPTH, texture, 0, 0, 0, 0.2F), 1e-4F, 0.25F, 1);
    }
    EXPECT_FLOATS(
        look(STENCIL,
             [[texture newTextureViewWithPixelFormat:MTLPixelFormatX32_Stencil8] autorelease], 0, 0,
             0, 0),
        0, 9, 0, 0, 1);
    texture = make_texture(describe(MTLPixelFormatDepth32Float, 2, 2));
    write_texels(texture, 0, 0, 4, MTLRegionMake2D(0, 0, 2, 2), (float[]){0.1F, 0.2F, 0.9F, 0.4F});
    EXPECT_FLOATS(look(DEPTH, texture, 0.5F, 0.5F, 0, 0.5F), 1e-6F, 0.4F, 0.25F, 0, 0, 1, 0, 0, 0);
}

TEST(each_type_of_texture_is_addressed)
{
    EXPECT_FLOATS(look(LINE, counting(MTLTextureType1D, SIZE(4, 1, 1), 1, 1), 0.5F, 0, 0, 0), 0,
                  1.5F, 0, 0, 1);
    id<MTLTexture> texture = counting(MTLTextureType2DArray, SIZE(2, 2, 1), 3, 2);
    EXPECT_FLOATS(look(LAYERS, texture, 0.75F, 0.25F, 1, 0), 0, 5, 3);
    EXPECT_FLOATS(look(LAYERS, texture, 0.75F, 0.25F, 99, 0), 0, 9, 3);
    EXPECT_FLOATS(
        look(VOLUME, counting(MTLTextureType3D, SIZE(2, 2, 4), 1, 1), 0.5F, 0.75F, 0.5F, 0), 0,
        8.5F, 4);

    texture = counting(MTLTextureTypeCubeArray, SIZE(2, 2, 1), 2, 2);
    /* Each direction meets the top right texel of its face. */
    static const float directions[6][3] = {{2, 1, -1}, {-2, 1, 1}, {1, 2, -1},
                                           {1, -2, 1}, {1, 1, 2},  {-1, 1, -2}};
    for (size_t i = 0; i < 6; i++)
        EXPECT_FLOATS(look(CUBES, texture, directions[i][0], directions[i][1], directions[i][2], 1),
                      1e-4F, 25 + 4.0F * i, 1 + 4.0F * i);
    /* On an edge, half comes from each face: texel 17 of +Z, and texel 0 of +X. */
    EXPECT_FLOATS(look(CUBES, texture, 2, 1, 2, 0), 1e-4F, 8.5F);

    MTLRenderPassDescriptor *pass =
        clearing_pass(texture = make_texture(describe_multisample(MTLPixelFormatR32Float, 2, 2, 4)),
                      MTLClearColorMake(7, 0, 0, 0));
    run_pass(pass);
    EXPECT_FLOATS(look(SAMPLES, texture, 0, 0, 0, 0), 0, 7, 0, 4);
    MTLTextureDescriptor *descriptor =
        [MTLTextureDescriptor textureBufferDescriptorWithPixelFormat:MTLPixelFormatR32Float
                                                               width:4
                                                     resourceOptions:0
                                                               usage:MTLTextureUsageShaderRead];
    texture = [buffer_with((float[]){1, 2, 3, 4}, 16) newTextureWithDescriptor:descriptor
                                                                        offset:0
                                                                   bytesPerRow:16];
    EXPECT_FLOATS(look(TEXELS, [texture autorelease], 2, 0, 0, 0), 0, 3, 0, 0, 1);
}

TEST(levels_borders_and_wild_coordinates)
{
    id<MTLTexture> texture = counting(MTLTextureType2D, SIZE(2, 2, 1), 1, 2);
    EXPECT_FLOATS(look(FLAT_SLOT, texture, 0.25F, 0.25F, 0, 1), 0, 100, 0, 0, 1, 100, 0, 0, 1, 1, 0,
                  0, 1);
    EXPECT_FLOATS(look(FLAT_SLOT, texture, 0.25F, 0.25F, 0, 0.25F), 0, 25, 0, 0, 1, 0);
    EXPECT_FLOATS(look_with(linear(MTLSamplerAddressModeMirrorClampToEdge, 0), FLAT_SLOT, texture,
                            -0.75F, -9, 0, 0),
                  0, 3);
    EXPECT_FLOATS(
        look_with(linear(MTLSamplerAddressModeClampToZero, 2), FLAT_SLOT, texture, 3, 0, 0, 0), 0,
        0, 0, 0, 1);
    EXPECT_FLOATS(look_with(linear(MTLSamplerAddressModeClampToBorderColor, 2), FLAT_SLOT, texture,
                            3, 0, 0, 0),
                  0, 1, 1, 1, 1);
    for (MTLSamplerAddressMode mode = 0; mode <= MTLSamplerAddressModeMirrorRepeat; mode++)
        EXPECT_FLOATS(look_with(linear(mode, 0), FLAT_SLOT, texture, NAN, INFINITY, 0, NAN), 1.5F,
                      1.5F);
}

TEST(a_texture_that_does_not_suit_its_argument_is_refused)
{
#define LOOK(slot, texture, rule) REFUSED(look(slot, texture, 0, 0, 0, 0), "dispatchThreads", rule)
    MTLTextureDescriptor *descriptor = describe(MTLPixelFormatRGBA8Unorm, 4, 4);
    LOOK(VOLUME, make_texture(descriptor), "volume of look, at texture index 4, takes a");
    LOOK(STENCIL, make_texture(descriptor), "takes uint or ushort");
    LOOK(DEPTH, make_texture(descriptor), "takes depth");
    REFUSED(look_with(nil, FLAT_SLOT, nil, 0, 0, 0, 0), "dispatchThreads",
            "sampler index 0, is not bound");
    descriptor.usage = MTLTextureUsageRenderTarget;
    LOOK(FLAT_SLOT, make_texture(descriptor), "lacks MTLTextureUsageShaderRead");
    descriptor.usage = MTLTextureUsageShaderRead;
    compute(kernel_of(function_in("kernels.metal", @"round_trip")), make_buffer(16),
            ^(id<MTLComputeCommandEncoder> encoder) {
              [encoder setTexture:make_texture(descriptor) atIndex:0];
              REFUSED([encoder dispatchThreads:ONE_THREAD threadsPerThreadgroup:ONE_THREAD],
                      "dispatchThreads", "lacks MTLTextureUsageShaderWrite");
            });
    descriptor.pixelFormat = MTLPixelFormatBC1_RGBA;
    LOOK(FLAT_SLOT, make_texture(descriptor), "not support compressed textures");
    REFUSED_ZERO(linear(6, 0), "newSampler", "MTLSamplerAddressMode");
    REFUSED_ZERO(sampler_of(^(MTLSamplerDescriptor *sampler) {
                   sampler.maxAnisotropy = 0;
                 }),
                 "newSampler", "from 1 to 16");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(every_colour_format_is_written_as_a_clear_writes_it_and_read_back),
        CHECKED_TEST(the_other_formats_and_swizzles_give_their_channels),
        CHECKED_TEST(depth_is_sampled_and_compared_and_stencil_is_read),
        CHECKED_TEST(each_type_of_texture_is_addressed),
        CHECKED_TEST(levels_borders_and_wild_coordinates),
        CHECKED_TEST(a_texture_that_does_not_suit_its_argument_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
