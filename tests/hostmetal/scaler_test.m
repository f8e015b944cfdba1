/* MetalFX's scalers, as ARC code uses them. */
#import <MetalFX/MetalFX.h>

#include "hostmetal/objects.h"

#define GREY MTLPixelFormatR8Unorm

/* The two kinds of descriptor have these properties in common. */
static id described(Class kind, MTLPixelFormat from, MTLPixelFormat to, MTLSize input,
                    MTLSize output)
{
    MTLFXSpatialScalerDescriptor *descriptor = [kind new];
    descriptor.colorTextureFormat = from;
    descriptor.outputTextureFormat = to;
    descriptor.inputWidth = input.width;
    descriptor.inputHeight = input.height;
    descriptor.outputWidth = output.width;
    descriptor.outputHeight = output.height;
    return descriptor;
}

static id<MTLTexture> texture_for(MTLPixelFormat format, NSUInteger width, NSUInteger height,
                                  MTLTextureUsage usage)
{
    MTLTextureDescriptor *descriptor = describe(format, width, height);
    descriptor.usage = usage;
    return make_texture(descriptor);
}

static id<MTLFXSpatialScaler> spatial(MTLPixelFormat from, MTLPixelFormat to, MTLSize input,
                                      MTLSize output)
{
    MTLFXSpatialScalerDescriptor *descriptor =
        described(MTLFXSpatialScalerDescriptor.class, from, to, input, output);
    id<MTLFXSpatialScaler> scaler = [[descriptor copy] newSpatialScalerWithDevice:DEVICE];
    scaler.colorTexture =
        texture_for(from, scaler.inputWidth, scaler.inputHeight, scaler.colorTextureUsage);
    scaler.outputTexture =
        texture_for(to, scaler.outputWidth, scaler.outputHeight, scaler.outputTextureUsage);
    return scaler;
}

static const uint8_t *scaled(id scaler, size_t texel_size)
{
    id<MTLCommandBuffer> commands = begin_commands();
    [scaler encodeToCommandBuffer:commands];
    run_commands(commands);
    return read_texels([scaler outputTexture], 0, 0, texel_size, 0);
}

static double between(double first, double second, double weight)
{
    return first + (second - first) * weight;
}

TEST(the_spatial_scaler_is_a_bilinear_filter_over_the_content)
{
    enum {
        WIDTH = 131,
        HEIGHT = 9,
        CONTENT = 120,
        SCALED_WIDTH = 300,
        SCALED_HEIGHT = 20
    };
    static uint8_t in[HEIGHT][WIDTH];
    fill_pattern(in, sizeof(in), 3);
    assert_true([MTLFXSpatialScalerDescriptor supportsDevice:DEVICE]);
    id<MTLFXSpatialScaler> scaler = spatial(GREY, GREY, MTLSizeMake(WIDTH, HEIGHT, 1),
                                            MTLSizeMake(SCALED_WIDTH, SCALED_HEIGHT, 1));
    scaler.inputContentWidth = CONTENT;
    write_texels(scaler.colorTexture, 0, 0, 1, MTLRegionMake2D(0, 0, WIDTH, HEIGHT), in);
    const uint8_t *out = scaled(scaler, 1);
    for (size_t i = 0; i < SCALED_WIDTH * SCALED_HEIGHT; i++) {
        const size_t column = i % SCALED_WIDTH, row = i / SCALED_WIDTH;
        const double x = fmin(fmax(((double)column + 0.5) * CONTENT / SCALED_WIDTH - 0.5, 0),
                              CONTENT - 1),
                     y = fmin(fmax(((double)row + 0.5) * HEIGHT / SCALED_HEIGHT - 0.5, 0),
                              HEIGHT - 1);
        const uint8_t *upper = in[(int)y] + (int)x, *lower = in[(int)ceil(y)] + (int)x;
        const double expected = between(between(upper[0], upper[1], x - floor(x)),
                                        between(lower[0], lower[1], x - floor(x)), y - floor(y));
        assert_true(fabs(out[i] - expected) < 0.501);
    }
    MTLRegion written;
    assert_true([scaler.outputTexture hostmetalGetRegion:&written
                                            writtenSince:0
                                             mipmapLevel:0
                                                   slice:0]);
    assert_true(written.size.width == SCALED_WIDTH && written.size.height == SCALED_HEIGHT);
}

TEST(a_scaler_converts_between_formats)
{
    id<MTLFXSpatialScaler> scaler =
        spatial(MTLPixelFormatRGBA16Float, MTLPixelFormatBGRA8Unorm_sRGB, MTLSizeMake(1, 1, 1),
                MTLSizeMake(2, 1, 1));
    write_texels(scaler.colorTexture, 0, 0, 8, MTLRegionMake2D(0, 0, 1, 1),
                 (uint16_t[]){0x3800, 0, 0x4400, 0x3C00});
    assert_memory_equal(scaled(scaler, 4), "\xFF\0\xBC\xFF\xFF\0\xBC\xFF", 8);
}

static MTLFXTemporalScalerDescriptor *temporal_descriptor(void)
{
    MTLFXTemporalScalerDescriptor *descriptor =
        described(MTLFXTemporalScalerDescriptor.class, GREY, GREY, MTLSizeMake(8, 4, 1),
                  MTLSizeMake(16, 8, 1));
    descriptor.depthTextureFormat = MTLPixelFormatDepth32Float;
    descriptor.motionTextureFormat = MTLPixelFormatRG16Float;
    return descriptor;
}

#define BAD_FRAME(scaler, rule)                                                                    \
    REFUSED([scaler encodeToCommandBuffer:begin_commands()], "encodeToCommandBuffer", rule)

TEST(the_temporal_scaler_needs_all_of_its_inputs_and_content_within_its_scales)
{
    MTLFXTemporalScalerDescriptor *descriptor = temporal_descriptor();
    descriptor.inputContentPropertiesEnabled = descriptor.reactiveMaskTextureEnabled = YES;
    descriptor.reactiveMaskTextureFormat = GREY;
    descriptor.inputContentMinScale =
        [MTLFXTemporalScalerDescriptor supportedInputContentMinScaleForDevice:DEVICE];
    descriptor.inputContentMaxScale =
        [MTLFXTemporalScalerDescriptor supportedInputContentMaxScaleForDevice:DEVICE];
    id<MTLFXTemporalScaler> scaler = [descriptor newTemporalScalerWithDevice:DEVICE];
    scaler.colorTexture = texture_for(GREY, 8, 4, scaler.colorTextureUsage);
    scaler.outputTexture = texture_for(GREY, 16, 8, scaler.outputTextureUsage);
    BAD_FRAME(scaler, "depthTexture is nil");
    scaler.depthTexture = texture_for(scaler.depthTextureFormat, 8, 4, scaler.depthTextureUsage);
    scaler.motionTexture = scaler.colorTexture;
    BAD_FRAME(scaler, "motionTexture is R8Unorm");
    scaler.motionTexture = texture_for(scaler.motionTextureFormat, 8, 4, scaler.motionTextureUsage);
    scaler.reactiveMaskTexture = texture_for(GREY, 4, 4, scaler.reactiveTextureUsage);
    BAD_FRAME(scaler, "reactiveMaskTexture is 4x4");
    scaler.reactiveMaskTexture = nil;
    scaler.inputContentWidth = 2;
    BAD_FRAME(scaler, "not a scale of 1 to 3");
    scaler.inputContentWidth = 6;
    scaler.exposureTexture = texture_for(MTLPixelFormatR16Float, 1, 1, MTLTextureUsageShaderRead);
    write_texels(scaler.colorTexture, 0, 0, 1, MTLRegionMake2D(0, 0, 6, 4),
                 "xxxxxxxxxxxxxxxxxxxxxxxx");
    assert_int_equal(scaled(scaler, 1)[16 * 8 - 1], 'x');
}

TEST(textures_that_differ_from_the_descriptor_are_refused)
{
    id<MTLFXSpatialScaler> scaler = spatial(GREY, GREY, MTLSizeMake(2, 2, 1), MTLSizeMake(4, 4, 1));
    scaler.inputContentHeight = 3;
    BAD_FRAME(scaler, "outside its 2x2");
    scaler.outputTexture = texture_for(GREY, 4, 4, MTLTextureUsageShaderRead);
    BAD_FRAME(scaler, "must include 0x4");
    scaler.outputTexture = texture_for(GREY, 4, 5, 0);
    BAD_FRAME(scaler, "outputTexture is 4x5");
    MTLTextureDescriptor *descriptor = describe(GREY, 4, 4);
    descriptor.storageMode = MTLStorageModeShared;
    scaler.outputTexture = make_texture(descriptor);
    BAD_FRAME(scaler, "must be private");
    scaler.colorTexture = make_texture(describe_multisample(GREY, 2, 2, 2));
    BAD_FRAME(scaler, "must be 2D");
}

#define BAD_SCALER(change, rule)                                                                   \
    do {                                                                                           \
        MTLFXTemporalScalerDescriptor *descriptor = temporal_descriptor();                         \
        descriptor.change;                                                                         \
        REFUSED_ZERO([descriptor newTemporalScalerWithDevice:DEVICE], "newTemporal", rule);        \
    } while (0)

TEST(impossible_scalers_are_refused)
{
    assert_non_null([temporal_descriptor() newTemporalScalerWithDevice:DEVICE]);
    BAD_SCALER(colorTextureFormat = MTLPixelFormatR8Uint, "can be filtered");
    BAD_SCALER(outputTextureFormat = MTLPixelFormatInvalid, "can be filtered");
    BAD_SCALER(inputHeight = 0, "must be 1 to");
    BAD_SCALER(outputWidth = 7, "smaller than the input");
    BAD_SCALER(outputWidth = 64, "not a scale");
    BAD_SCALER(depthTextureFormat = MTLPixelFormatStencil8, "must have depth");
    BAD_SCALER(motionTextureFormat = MTLPixelFormatR16Float, "two signed channels");
    BAD_SCALER(reactiveMaskTextureEnabled = YES, "reactiveMaskTextureFormat");
}

TEST(a_scaler_reads_through_a_swizzle_and_between_its_fences)
{
    const MTLSize dot = MTLSizeMake(1, 1, 1);
    id<MTLFXSpatialScaler> scaler = spatial(GREY, MTLPixelFormatRGBA8Unorm, dot, dot);
    id<MTLTexture> grey = scaler.colorTexture;
    scaler.colorTexture =
        [grey newTextureViewWithPixelFormat:GREY
                                textureType:MTLTextureType2D
                                     levels:NSMakeRange(0, 1)
                                     slices:NSMakeRange(0, 1)
                                    swizzle:MTLTextureSwizzleChannelsMake(
                                                MTLTextureSwizzleOne, MTLTextureSwizzleRed,
                                                MTLTextureSwizzleZero, MTLTextureSwizzleRed)];
    scaler.fence = [DEVICE newFence];

    id<MTLSharedEvent> gate = [DEVICE newSharedEvent];
    id<MTLCommandBuffer> before = begin_commands(), scaling = begin_commands(),
                         after = begin_commands();
    [before encodeWaitForEvent:gate value:1];
    id<MTLBlitCommandEncoder> blit = [before blitCommandEncoder];
    [blit updateFence:scaler.fence];
    [blit endEncoding];
    [scaler encodeToCommandBuffer:scaling];
    blit = [after blitCommandEncoder];
    [blit waitForFence:scaler.fence];
    [blit endEncoding];
    [before commit];
    [scaling commit];
    [after commit];
    write_texels(grey, 0, 0, 1, MTLRegionMake2D(0, 0, 1, 1), "x");
    gate.signaledValue = 1;
    [after waitUntilCompleted];
    assert_memory_equal(read_texels(scaler.outputTexture, 0, 0, 4, 0), "\xFFx\0x", 4);
}

TEST(a_scaler_keeps_what_its_descriptor_said_when_it_was_made)
{
    MTLFXTemporalScalerDescriptor *descriptor = temporal_descriptor();
    descriptor.outputTextureFormat = MTLPixelFormatR16Float;
    descriptor.inputContentMaxScale = 2.5f;
    id<MTLFXTemporalScaler> scaler = [descriptor newTemporalScalerWithDevice:DEVICE];
    descriptor.outputTextureFormat = GREY;
    assert_true(scaler.colorTextureFormat == GREY &&
                scaler.outputTextureFormat == MTLPixelFormatR16Float &&
                scaler.inputContentMinScale == 1 && scaler.inputContentMaxScale == 2.5f &&
                scaler.inputContentWidth == 8 && scaler.inputContentHeight == 4);
    assert_true(scaler.preExposure == 1 && scaler.motionVectorScaleX == 1 && scaler.depthReversed &&
                !scaler.reset);
    scaler.jitterOffsetX = 0.25f;
    scaler.jitterOffsetY = -0.5f;
    scaler.motionVectorScaleY = 3;
    assert_true(scaler.jitterOffsetX == 0.25f && scaler.jitterOffsetY == -0.5f &&
                scaler.motionVectorScaleY == 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(the_spatial_scaler_is_a_bilinear_filter_over_the_content),
        CHECKED_TEST(a_scaler_converts_between_formats),
        CHECKED_TEST(the_temporal_scaler_needs_all_of_its_inputs_and_content_within_its_scales),
        CHECKED_TEST(textures_that_differ_from_the_descriptor_are_refused),
        CHECKED_TEST(impossible_scalers_are_refused),
        CHECKED_TEST(a_scaler_reads_through_a_swizzle_and_between_its_fences),
        CHECKED_TEST(a_scaler_keeps_what_its_descriptor_said_when_it_was_made),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
