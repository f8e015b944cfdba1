/* Render passes that clear and resolve, and multisample textures. */
#include "hostmetal/objects.h"

#define BLACK MTLClearColorMake(0, 0, 0, 1)

TEST(a_clear_colour_is_ordered_encoded_and_clamped_for_its_format)
{
    static const struct {
        MTLPixelFormat format;
        size_t size;
        MTLClearColor color;
        uint64_t texel;
    } cases[] = {
        {MTLPixelFormatRGBA8Unorm, 4, {1, 0.2, -3, 9}, 0xFF0033FF},
        {MTLPixelFormatBGRA8Unorm, 4, {1, 0.2, 0, 0.6}, 0x99FF3300},
        {MTLPixelFormatBGRA8Unorm_sRGB, 4, {0.5, 0, 1, 0.2}, 0x33BC00FF},
        {MTLPixelFormatA8Unorm, 1, {1, 1, 1, 0.2}, 0x33},
        {MTLPixelFormatRG8Snorm, 2, {-2, 1, 0, 0}, 0x7F81},
        {MTLPixelFormatRG8Sint, 2, {-200, 5.9, 0, 0}, 0x0580},
        {MTLPixelFormatRG32Uint, 8, {4e9, -1, 0, 0}, 4000000000},
        {MTLPixelFormatB5G6R5Unorm, 2, {1, 0, 0, 0}, 0xF800},
        {MTLPixelFormatA1BGR5Unorm, 2, {1, 0, 0, 1}, 0xF801},
        {MTLPixelFormatABGR4Unorm, 2, {1, 0.2, 0.4, 0}, 0xF360},
        {MTLPixelFormatBGR10A2Unorm, 4, {1, 0, 0, 1}, 0xFFF00000},
        {MTLPixelFormatRGBA16Float, 8, {1, -2, 1e6, 0.5}, 0x38007C00C0003C00},
        {MTLPixelFormatR32Float, 4, {-1.5, 0, 0, 0}, 0xBFC00000},
        {MTLPixelFormatRG11B10Float, 4, {1, -1, 1e9, 0}, 0xF7C003C0},
        {MTLPixelFormatRGB9E5Float, 4, {1, 0.5, -1, 1}, 0x80010100},
        {MTLPixelFormatBGR10_XR, 4, {1, 0, 9, 1}, 894u << 20 | 384u << 10 | 1023},
        {MTLPixelFormatBGRA10_XR_sRGB, 8, {0.5, 0, 0, 1}, 0xDF80BDC060006000},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        id<MTLTexture> texture = make_texture(describe(cases[i].format, 3, 2));
        run_pass(clearing_pass(texture, cases[i].color));
        const uint8_t *texels = read_texels(texture, 0, 0, cases[i].size, 0);
        for (size_t at = 0; at < 6; at++) {
            uint64_t texel = 0;
            memcpy(&texel, texels + at * cases[i].size, cases[i].size);
            assert_int_equal(texel, cases[i].texel);
        }
    }
}

TEST(a_clear_touches_only_its_level_layers_and_area)
{
    for (int is_3d = 0; is_3d < 2; is_3d++) {
        MTLTextureDescriptor *descriptor = describe(MTLPixelFormatR8Uint, 6, 4);
        descriptor.textureType = is_3d ? MTLTextureType3D : MTLTextureType2DArray;
        descriptor.depth = is_3d ? 8 : 1;
        descriptor.arrayLength = is_3d ? 1 : 4;
        descriptor.mipmapLevelCount = 2;
        id<MTLTexture> texture = make_texture(descriptor);
        MTLRenderPassDescriptor *pass = clearing_pass(texture, MTLClearColorMake(7, 0, 0, 0));
        color_of(pass, 0).level = 1;
        color_of(pass, 0).slice = !is_3d;
        color_of(pass, 0).depthPlane = is_3d;
        pass.renderTargetArrayLength = pass.renderTargetWidth = 2;
        run_pass([[pass copy] autorelease]);
        for (size_t layer = 0; layer < 4; layer++) {
            const char *texels = read_texels(texture, is_3d ? 0 : layer, 1, 1, 0);
            assert_memory_equal(texels + (is_3d ? 6 * layer : 0),
                                layer == 1 || layer == 2 ? "\7\7\0\7\7\0" : "\0\0\0\0\0\0", 6);
        }
        assert_memory_equal(read_texels(texture, !is_3d, 0, 1, 0), (char[24]){0}, 24);
    }
}

TEST(depth_and_stencil_are_cleared_apart)
{
    static const struct {
        MTLPixelFormat format;
        uint32_t depth;
    } cases[] = {{MTLPixelFormatDepth32Float_Stencil8, 0x3E800000},
                 {MTLPixelFormatDepth24Unorm_Stencil8, 0x400000}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        id<MTLTexture> texture = make_texture(describe(cases[i].format, 2, 2));
        MTLRenderPassDescriptor *pass = [MTLRenderPassDescriptor renderPassDescriptor];
        pass.depthAttachment.texture = pass.stencilAttachment.texture = texture;
        pass.depthAttachment.storeAction = pass.stencilAttachment.storeAction = MTLStoreActionStore;
        pass.stencilAttachment.clearStencil = 0x1AB;
        run_pass(pass);
        pass.stencilAttachment.loadAction = MTLLoadActionLoad;
        pass.stencilAttachment.clearStencil = 0;
        pass.depthAttachment.clearDepth = 0.25;
        run_pass(pass);
        assert_int_equal(
            ((uint32_t *)read_texels(texture, 0, 0, 4, MTLBlitOptionDepthFromDepthStencil))[3],
            cases[i].depth);
        assert_memory_equal(read_texels(texture, 0, 0, 1, MTLBlitOptionStencilFromDepthStencil),
                            "\xAB\xAB\xAB\xAB", 4);
    }
}

/* A texel's samples lie one padded image apart. */
static id<MTLTexture> texel_with_samples(MTLPixelFormat format, const uint32_t *samples,
                                         size_t count)
{
    id<MTLBuffer> bytes;
    id<MTLTexture> texture = make_placed_texture(describe_multisample(format, 1, 1, count), &bytes);
    assert_int_equal(bytes.length, 256 * count);
    for (size_t i = 0; i < count; i++)
        ((uint32_t *)bytes.contents)[64 * i] = samples[i];
    return texture;
}

static void resolve_into(MTLRenderPassAttachmentDescriptor *attachment, id<MTLTexture> from)
{
    attachment.texture = from;
    attachment.loadAction = MTLLoadActionLoad;
    attachment.storeAction = MTLStoreActionStoreAndMultisampleResolve;
    attachment.resolveTexture = make_texture(describe(from.pixelFormat, from.width, from.height));
}

TEST(a_blit_carries_every_sample_and_a_resolve_takes_their_linear_mean)
{
    static const struct {
        MTLPixelFormat format;
        size_t count;
        uint32_t samples[8], mean;
    } cases[] = {
        {MTLPixelFormatRGBA8Unorm, 8, {8, 8 << 8, 16 << 16, 0, 0, 0, 0, 80 << 24}, 0x0A020101},
        {MTLPixelFormatBGRA8Unorm_sRGB, 2, {0xFE0000FF, 0}, 0x7F0000BC},
        {MTLPixelFormatRG16Float, 4, {0x4400, 0, 0, 0xC4000000}, 0xBC003C00},
        {MTLPixelFormatRG16Snorm, 2, {0xFFF00010, 0}, 0xFFF80008},
        {MTLPixelFormatBGR10_XR_sRGB, 2, {894, 384}, 759},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_true([DEVICE supportsTextureSampleCount:cases[i].count]);
        id<MTLTexture> copy =
            make_texture(describe_multisample(cases[i].format, 1, 1, cases[i].count));
        id<MTLCommandBuffer> commands = begin_commands();
        id<MTLBlitCommandEncoder> blit = [commands blitCommandEncoder];
        [blit copyFromTexture:texel_with_samples(cases[i].format, cases[i].samples, cases[i].count)
                    toTexture:copy];
        [blit endEncoding];
        run_commands(commands);
        MTLRenderPassDescriptor *pass = [MTLRenderPassDescriptor renderPassDescriptor];
        resolve_into(color_of(pass, 3), copy);
        run_pass(pass);
        assert_int_equal(*(uint32_t *)read_texels(color_of(pass, 3).resolveTexture, 0, 0, 4, 0),
                         cases[i].mean);
    }
}

TEST(depth_resolves_by_its_filter_and_stencil_can_follow_it)
{
    static const uint32_t samples[] = {0x01000500, 0x02000900, 0x03000100, 0x04000600};
    static const size_t chosen[] = {0, 2, 1};
    for (NSUInteger filter = 0; filter < COUNT_OF(chosen); filter++) {
        MTLRenderPassDescriptor *pass = [MTLRenderPassDescriptor renderPassDescriptor];
        id<MTLTexture> texture =
            texel_with_samples(MTLPixelFormatDepth24Unorm_Stencil8, samples, 4);
        resolve_into(pass.depthAttachment, texture);
        resolve_into(pass.stencilAttachment, texture);
        pass.depthAttachment.depthResolveFilter = filter;
        pass.stencilAttachment.stencilResolveFilter =
            MTLMultisampleStencilResolveFilterDepthResolvedSample;
        run_pass(pass);
        assert_int_equal(*(uint32_t *)read_texels(pass.depthAttachment.resolveTexture, 0, 0, 4,
                                                  MTLBlitOptionDepthFromDepthStencil),
                         samples[chosen[filter]] & 0xFFFFFF);
        assert_int_equal(*(uint8_t *)read_texels(pass.stencilAttachment.resolveTexture, 0, 0, 1,
                                                 MTLBlitOptionStencilFromDepthStencil),
                         chosen[filter] + 1);
    }
}

TEST(an_unknown_store_action_is_settled_before_the_end_and_the_descriptor_is_read_once)
{
    MTLTextureDescriptor *descriptor = describe_multisample(MTLPixelFormatR8Unorm, 2, 1, 4);
    descriptor.storageMode = MTLStorageModeMemoryless;
    MTLRenderPassDescriptor *pass =
        clearing_pass(make_texture(descriptor), MTLClearColorMake(1, 0, 0, 0));
    id<MTLTexture> resolved = make_texture(describe(MTLPixelFormatR8Unorm, 2, 1));
    color_of(pass, 0).resolveTexture = resolved;
    color_of(pass, 0).storeAction = MTLStoreActionUnknown;
    id<MTLCommandBuffer> commands = begin_commands();
    REFUSED([[commands renderCommandEncoderWithDescriptor:pass] endEncoding], "endEncoding",
            "still unknown");
    id<MTLRenderCommandEncoder> encoder = [commands renderCommandEncoderWithDescriptor:pass];
    [pass.colorAttachments setObject:nil atIndexedSubscript:0];
    assert_null(color_of(pass, 0).texture);
    REFUSED([encoder setColorStoreAction:MTLStoreActionStore atIndex:0], "setColorStore",
            "memoryless");
    REFUSED([encoder setDepthStoreAction:MTLStoreActionStore], "setDepthStore", "did not begin");
    REFUSED([encoder setStencilStoreAction:MTLStoreActionStore], "setStencilStore",
            "did not begin");
    [encoder setColorStoreAction:MTLStoreActionMultisampleResolve atIndex:0];
    REFUSED([commands commit], "commit", "still open");
    [encoder endEncoding];
    run_commands(commands);
    assert_memory_equal(read_texels(resolved, 0, 0, 1, 0), "\xFF\xFF", 2);
}

TEST(a_new_descriptor_has_apples_defaults_and_copies_what_it_is_given)
{
    MTLRenderPassDescriptor *pass = [[MTLRenderPassDescriptor new] autorelease];
    assert_int_equal(color_of(pass, 7).loadAction, MTLLoadActionDontCare);
    assert_int_equal(color_of(pass, 7).storeAction, MTLStoreActionStore);
    assert_true(color_of(pass, 7).clearColor.alpha == 1 && pass.depthAttachment.clearDepth == 1);
    assert_int_equal(pass.stencilAttachment.storeAction, MTLStoreActionDontCare);
    MTLRenderPassDepthAttachmentDescriptor *depth =
        [[MTLRenderPassDepthAttachmentDescriptor new] autorelease];
    depth.level = 2;
    pass.depthAttachment = [[depth copy] autorelease];
    depth.level = 3;
    assert_int_equal(pass.depthAttachment.level, 2);
    REFUSED(pass.stencilAttachment = (id)depth, "setStencilAttachment", "must be of type");
    REFUSED(depth.texture = (id)pass, "setTexture", "must be of type");
    REFUSED_ZERO(color_of(pass, 8), "objectAtIndexedSubscript", "no colour attachment 8");
}

/* Makes one change to a valid pass. */
#define BAD_PASS(rule, ...)                                                                        \
    do {                                                                                           \
        MTLRenderPassDescriptor *pass = clearing_pass(plain, BLACK);                               \
        MTLRenderPassColorAttachmentDescriptor *color __attribute__((unused)) = color_of(pass, 0); \
        __VA_ARGS__;                                                                               \
        REFUSED_ZERO([commands renderCommandEncoderWithDescriptor:pass], "renderCommand", rule);   \
    } while (0)

TEST(passes_that_metal_rejects_are_refused)
{
    MTLTextureDescriptor *descriptor = describe(MTLPixelFormatR8Unorm, 4, 4);
    id<MTLTexture> plain = make_texture(descriptor);
    id<MTLTexture> samples = make_texture(describe_multisample(MTLPixelFormatR8Unorm, 4, 4, 2));
    id<MTLTexture> both = make_texture(describe(MTLPixelFormatDepth32Float_Stencil8, 4, 4));
    id<MTLCommandBuffer> commands = begin_commands();
    BAD_PASS("without attachments", color.texture = nil);
    BAD_PASS("no level 1", color.level = 1);
    BAD_PASS("are outside", color.depthPlane = 1);
    BAD_PASS("are outside", pass.renderTargetArrayLength = 2);
    BAD_PASS("cover only 4x4", pass.renderTargetHeight = 5);
    BAD_PASS("not a load action", color.loadAction = 3);
    BAD_PASS("not a store action", color.storeAction = 6);
    BAD_PASS("cannot be Depth32", color.texture = both);
    BAD_PASS("cannot be R8Unorm", pass.depthAttachment.texture = plain);
    BAD_PASS("an earlier attachment has 1", color_of(pass, 1).texture = samples);
    BAD_PASS("must be one texture", pass.depthAttachment.texture = both,
             pass.stencilAttachment.texture = make_texture(describe(MTLPixelFormatStencil8, 4, 4)));
    BAD_PASS("no resolve texture", color.storeAction = MTLStoreActionMultisampleResolve);
    BAD_PASS("but no texture", color_of(pass, 1).resolveTexture = plain);
    BAD_PASS("does not resolve", color.texture = samples, color.resolveTexture = plain);
    BAD_PASS("several into 1", resolve_into(color, plain));
    BAD_PASS("resolve texture is 2x4", resolve_into(color, samples),
             color.resolveTexture = make_texture(describe(MTLPixelFormatR8Unorm, 2, 4)));
    BAD_PASS("resolve texture is R8Snorm", resolve_into(color, samples),
             color.resolveTexture = make_texture(describe(MTLPixelFormatR8Snorm, 4, 4)));
    BAD_PASS(
        "cannot be resolved",
        resolve_into(color, make_texture(describe_multisample(MTLPixelFormatR8Uint, 4, 4, 2))));
    descriptor.storageMode = MTLStorageModeMemoryless;
    BAD_PASS("cannot be stored", color.texture = make_texture(descriptor));
    BAD_PASS("cannot be loaded", color.texture = make_texture(descriptor),
             color.loadAction = MTLLoadActionLoad);
    descriptor.usage = MTLTextureUsageShaderRead;
    BAD_PASS("lacks MTLTextureUsageRenderTarget", color.texture = make_texture(descriptor));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(a_clear_colour_is_ordered_encoded_and_clamped_for_its_format),
        CHECKED_TEST(a_clear_touches_only_its_level_layers_and_area),
        CHECKED_TEST(depth_and_stencil_are_cleared_apart),
        CHECKED_TEST(a_blit_carries_every_sample_and_a_resolve_takes_their_linear_mean),
        CHECKED_TEST(depth_resolves_by_its_filter_and_stencil_can_follow_it),
        CHECKED_TEST(
            an_unknown_store_action_is_settled_before_the_end_and_the_descriptor_is_read_once),
        CHECKED_TEST(a_new_descriptor_has_apples_defaults_and_copies_what_it_is_given),
        CHECKED_TEST(passes_that_metal_rejects_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
