/* A variant must give the very bytes that the general code gives. */
#include <glob.h>

#include "shaders/support.h"

enum {
    WIDTH = 403,
    HEIGHT = 331,
    BYTES = 4 * WIDTH * HEIGHT
};

static size_t cache_entries(void)
{
    glob_t entries = {0};
    glob("cache/*", 0, NULL, &entries);
    const size_t count = entries.gl_pathc;
    globfree(&entries);
    return count;
}

static id<MTLTexture> noise(MTLPixelFormat format, size_t texel_bytes, NSUInteger width,
                            NSUInteger height)
{
    static uint8_t bytes[BYTES];
    fill_pattern(bytes, sizeof(bytes), (uint32_t)width);
    id<MTLTexture> texture = make_texture(describe(format, width, height));
    write_texels(texture, 0, 0, texel_bytes, MTLRegionMake2D(0, 0, width, height), bytes);
    return texture;
}

static id<MTLSamplerState> filtering(MTLSamplerMinMagFilter minification,
                                     MTLSamplerMinMagFilter magnification)
{
    return sampler_of(^(MTLSamplerDescriptor *sampler) {
      sampler.minFilter = minification;
      sampler.magFilter = magnification;
    });
}

static void expect_same_bytes(void (^run)(id<MTLTexture> target))
{
    id<MTLTexture> general = noise(MTLPixelFormatBGRA8Unorm, 4, WIDTH, HEIGHT),
                   variant = noise(MTLPixelFormatBGRA8Unorm, 4, WIDTH, HEIGHT);
    setenv("HOSTMETAL_VARIANTS_AFTER", "1000000000", 1);
    run(general);
    assert_memory_not_equal(read_texels(general, 0, 0, 4, 0), read_texels(variant, 0, 0, 4, 0),
                            BYTES);
    const size_t before = cache_entries();
    setenv("HOSTMETAL_VARIANTS_AFTER", "0", 1);
    run(variant);
    assert_int_equal(cache_entries(), before + 1);
    assert_true(!memcmp(read_texels(general, 0, 0, 4, 0), read_texels(variant, 0, 0, 4, 0), BYTES));
}

static void compare_kernels(id<MTLTexture> image, id<MTLSamplerState> sampler)
{
    expect_same_bytes(^(id<MTLTexture> target) {
      compute(kernel_of(function_in("draws.metal", @"convert")), nil,
              ^(id<MTLComputeCommandEncoder> encoder) {
                [encoder setTextures:(id<MTLTexture>[]){image, target} withRange:NSMakeRange(0, 2)];
                [encoder setSamplerState:sampler atIndex:0];
                for (int i = 0; i < 2; i++)
                    [encoder dispatchThreadgroups:SIZE(26, 21, 1)
                            threadsPerThreadgroup:SIZE(16, 16, 1)];
              });
    });
}

TEST(kernels_agree)
{
    compare_kernels(noise(MTLPixelFormatR8Unorm, 1, 37, 29), filtering(1, 1));
    compare_kernels(noise(MTLPixelFormatRG8Unorm, 2, 37, 29), filtering(0, 0));
}

static void compare_draws(id<MTLSamplerState> sampler)
{
    static const struct corner corners[] = {{{-3, -2, 0.2F, 2}, {-0.2F, 0, 0, 0.1F}},
                                            {{1, -0.9F, 0.9F, 1}, {1.2F, 0, 0, 1.5F}},
                                            {{-0.5F, 1, 0.1F, 1}, {0, 9, 0, 0.6F}},
                                            {{3, 2, 0, 3}, {1, 1, 0, 0}}};
    MTLRenderPipelineDescriptor *descriptor =
        describe_pipeline(@"place", @"textured", MTLPixelFormatBGRA8Unorm);
    descriptor.depthAttachmentPixelFormat = MTLPixelFormatDepth16Unorm;
    descriptor.colorAttachments[0].blendingEnabled = YES;
    descriptor.colorAttachments[0].sourceRGBBlendFactor = MTLBlendFactorSourceAlpha;
    descriptor.colorAttachments[0].destinationRGBBlendFactor = MTLBlendFactorBlendColor;
    MTLDepthStencilDescriptor *tests = [[MTLDepthStencilDescriptor new] autorelease];
    tests.depthCompareFunction = MTLCompareFunctionLess;
    expect_same_bytes(^(id<MTLTexture> target) {
      MTLRenderPassDescriptor *pass = clearing_pass(target, MTLClearColorMake(0, 0, 0, 0));
      pass.colorAttachments[0].loadAction = MTLLoadActionLoad;
      pass.depthAttachment.texture =
          make_texture(describe(MTLPixelFormatDepth16Unorm, WIDTH, HEIGHT));
      pass.depthAttachment.clearDepth = 0.6;
      render(pass, pipeline_of(descriptor), ^(id<MTLRenderCommandEncoder> encoder) {
        [encoder
            setDepthStencilState:[[DEVICE newDepthStencilStateWithDescriptor:tests] autorelease]];
        [encoder setFragmentTexture:noise(MTLPixelFormatRGBA8Unorm, 4, 61, 47) atIndex:0];
        [encoder setFragmentSamplerState:sampler atIndex:0];
        [encoder setBlendColorRed:0.2F green:0.4F blue:2 alpha:1];
        draw_corners(encoder, MTLPrimitiveTypeTriangleStrip, corners, 4);
      });
    });
}

TEST(fragments_agree_even_where_no_variant_can_serve)
{
    compare_draws(filtering(1, 1));
    compare_draws(filtering(0, 1));
}

int main(void)
{
    setenv("HOSTMETAL_SHADER_CACHE", "cache", 1);
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(kernels_agree),
        CHECKED_TEST(fragments_agree_even_where_no_variant_can_serve),
    };
    return cmocka_run_group_tests(tests, enter_empty_folder, remove_folder);
}
