/* Which pixels a primitive covers, and the depth and stencil tests. */
#include <math.h>

#include "shaders/support.h"

enum {
    WIDTH = 8,
    HEIGHT = 4
};

typedef void (^drawing)(id<MTLRenderCommandEncoder> encoder);

/* A vertex at a place in pixels, which adds 1 to each pixel. As a point it is 2 wide. */
#define AT(x, y) AT_DEPTH(x, y, 0.5F)
#define AT_DEPTH(x, y, z)                                                                          \
    {                                                                                              \
        {(x)*2.0F / WIDTH - 1, 1 - (y)*2.0F / HEIGHT, z, 1},                                       \
        {                                                                                          \
            1, 0, 0, 2                                                                             \
        }                                                                                          \
    }
#define DRAW(type, ...)                                                                            \
    draw_corners(encoder, MTLPrimitiveType##type, (struct corner[]){__VA_ARGS__},                  \
                 COUNT_OF(((struct corner[]){__VA_ARGS__})))

static const float *draw_with(NSString *fragment, id<MTLTexture> depth, drawing draw)
{
    MTLRenderPipelineDescriptor *descriptor =
        describe_pipeline(@"place", fragment, MTLPixelFormatRGBA32Float);
    descriptor.colorAttachments[0].blendingEnabled = YES;
    descriptor.colorAttachments[0].destinationRGBBlendFactor = MTLBlendFactorOne;
    id<MTLTexture> target = make_texture(describe(MTLPixelFormatRGBA32Float, WIDTH, HEIGHT));
    MTLRenderPassDescriptor *pass = clearing_pass(target, MTLClearColorMake(0, 0, 0, 0));
    pass.depthAttachment.texture = depth;
    descriptor.depthAttachmentPixelFormat = depth.pixelFormat;
    if (depth.pixelFormat > MTLPixelFormatStencil8) {
        pass.stencilAttachment.texture = depth;
        descriptor.stencilAttachmentPixelFormat = depth.pixelFormat;
    }
    pass.depthAttachment.clearDepth = 0.5;
    pass.stencilAttachment.clearStencil = 0x35;
    pass.depthAttachment.storeAction = pass.stencilAttachment.storeAction = MTLStoreActionStore;
    render(pass, pipeline_of(descriptor), draw);
    return read_texels(target, 0, 0, 16, 0);
}

/* The picture has a digit for how often each pixel was drawn, and a space after each row. */
static void expect_picture(const char *expected, drawing draw)
{
    const float *pixels = draw_with(@"paint", nil, draw);
    char picture[(WIDTH + 1) * HEIGHT];
    memset(picture, ' ', sizeof(picture));
    for (size_t i = 0; i < WIDTH * HEIGHT; i++)
        picture[i + i / WIDTH] = ".123456789"[lroundf(pixels[4 * i])];
    picture[sizeof(picture) - 1] = '\0';
    assert_string_equal(picture, expected);
}

#define PICTURE(expected, ...)                                                                     \
    expect_picture(expected, ^(id<MTLRenderCommandEncoder> encoder) {                              \
      __VA_ARGS__;                                                                                 \
    })

TEST(a_centre_on_an_edge_belongs_to_the_top_and_the_left)
{
    PICTURE("111..... 111..... 111..... ........",
            DRAW(TriangleStrip, AT(0.5F, 0.5F), AT(3.5F, 0.5F), AT(0.5F, 3.5F), AT(3.5F, 3.5F)));
    PICTURE("111..... 11...... 1....... ........",
            DRAW(Triangle, AT(0, 0), AT(0, 4), AT(4, 0), AT(9, 9)));
}

TEST(lines_points_and_restarted_strips)
{
    PICTURE("11...... ..11...1 .......1 .......1",
            DRAW(Line, AT(0, 0), AT(4, 2), AT(7.5F, 9e7F), AT(7.5F, 1)));
    PICTURE("11...... ........ ........ ........",
            DRAW(LineStrip, AT(0, 0.5F), AT_DEPTH(4, 0.5F, -0.5F), AT_DEPTH(4, 4, -1)));
    PICTURE("1....... ..11.... ..11.... ........",
            DRAW(Point, AT(3, 2), AT(0, 0), AT_DEPTH(6, 2, 2)));
    PICTURE("1111.... .1.1.... ..11.... ...1....",
            [encoder setTriangleFillMode:MTLTriangleFillModeLines];
            DRAW(Triangle, AT(0.5F, 0.5F), AT(3.5F, 0.5F), AT(3.5F, 3.5F)));
    PICTURE("111..... ........ .111.... ........",
            [encoder
                setVertexBytes:(struct corner[]){AT(0, 0.5F), AT(3, 0.5F), AT(1, 2.5F), AT(4, 2.5F)}
                        length:128
                       atIndex:0];
            [encoder drawIndexedPrimitives:MTLPrimitiveTypeLineStrip
                                indexCount:5
                                 indexType:MTLIndexTypeUInt16
                               indexBuffer:buffer_with((uint16_t[]){0, 1, 0xFFFF, 2, 3}, 10)
                         indexBufferOffset:0]);
    const float *pixels = draw_with(@"identify", nil, ^(id<MTLRenderCommandEncoder> encoder) {
      DRAW(Point, AT(7, 3), AT(1, 1));
    });
    EXPECT_FLOATS(pixels, 1e-6F, 0.25F, 0.25F, 1, 1, 0.75F, 0.25F, 1, 1);
}

TEST(viewport_scissor_clipping_and_culling)
{
    PICTURE("........ ..111... ..111... ........",
            [encoder setViewport:(MTLViewport){2, 1, 4, 2, 0, 1}];
            [encoder setScissorRect:(MTLScissorRect){0, 0, 5, 4}]; cover(encoder, 0, 1, 0, 0, 0));
    PICTURE(
        "11333311 11333311 11333311 11333311", for (int i = 0; i < 3; i++) {
            [encoder setDepthClipMode:i == 2];
            DRAW(TriangleStrip, AT_DEPTH(0, 0, -0.5F), AT_DEPTH(8, 0, 1.5F), AT_DEPTH(0, 4, -0.5F),
                 AT_DEPTH(8, 4, 1.5F));
        });
    PICTURE("11111111 11111111 11111111 11111111",
            DRAW(Triangle, AT(-1e12F, -1e12F), AT(3e12F, -1e12F), AT(-1e12F, 3e12F), AT(NAN, 0),
                 AT(8, 0), AT(0, INFINITY)));
    PICTURE("55555555 55555555 55555555 55555555", [encoder setCullMode:MTLCullModeBack];
            cover(encoder, 0, 1, 0, 0, 0);
            [encoder setFrontFacingWinding:MTLWindingCounterClockwise];
            cover(encoder, 0, 2, 0, 0, 0); [encoder setCullMode:MTLCullModeFront];
            cover(encoder, 0, 4, 0, 0, 0));
}

static void set_tests(id<MTLRenderCommandEncoder> encoder, MTLCompareFunction compare,
                      MTLStencilDescriptor *front)
{
    MTLDepthStencilDescriptor *tests = [[MTLDepthStencilDescriptor new] autorelease];
    tests.depthCompareFunction = compare;
    tests.frontFaceStencil = front;
    [encoder setDepthStencilState:[[DEVICE newDepthStencilStateWithDescriptor:tests] autorelease]];
}

TEST(each_comparison_works_in_each_depth_format_and_bias_moves_depth)
{
    const MTLPixelFormat formats[] = {MTLPixelFormatDepth16Unorm,
                                      MTLPixelFormatDepth24Unorm_Stencil8,
                                      MTLPixelFormatDepth32Float};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const float *pixels =
            draw_with(@"paint", make_texture(describe(formats[i], WIDTH, HEIGHT)),
                      ^(id<MTLRenderCommandEncoder> encoder) {
                        for (MTLCompareFunction compare = 0; compare < WIDTH; compare++) {
                            [encoder setScissorRect:(MTLScissorRect){compare, 0, 1, 1}];
                            set_tests(encoder, compare, nil);
                            [encoder setDepthBias:0 slopeScale:0 clamp:0];
                            cover(encoder, 0.25F, 1, 0, 0, 0);
                            cover(encoder, 0.5F, 2, 0, 0, 0);
                            [encoder setDepthBias:4 slopeScale:1 clamp:0.1F];
                            cover(encoder, 0.5F, 4, 0, 0, 0);
                        }
                      });
        /* Never is 0, less 1, equal 2, less or equal 3, and so on. */
        for (size_t x = 0; x < WIDTH; x++)
            EXPECT_FLOATS(pixels + 4 * x, 1e-5F, x);
    }
}

TEST(each_stencil_operation_runs_for_each_outcome)
{
    id<MTLTexture> texture =
        make_texture(describe(MTLPixelFormatDepth32Float_Stencil8, WIDTH, HEIGHT));
    draw_with(nil, texture, ^(id<MTLRenderCommandEncoder> encoder) {
      for (NSUInteger i = 0; i < WIDTH * HEIGHT; i++) {
          const NSUInteger operation = i % WIDTH, row = i / WIDTH;
          MTLStencilDescriptor *front = [[MTLStencilDescriptor new] autorelease];
          front.stencilCompareFunction =
              row == 0 ? MTLCompareFunctionGreater : MTLCompareFunctionEqual;
          front.stencilFailureOperation = row == 0 ? operation : 0;
          front.depthFailureOperation = row == 1 ? operation : 0;
          front.depthStencilPassOperation = row >= 2 ? operation : 0;
          front.readMask = 0x0F;
          front.writeMask = row == 3 ? 0xF0 : 0xFF;
          set_tests(encoder, row == 1 ? MTLCompareFunctionNever : MTLCompareFunctionAlways, front);
          [encoder setStencilReferenceValue:0xA5];
          [encoder setScissorRect:(MTLScissorRect){operation, row, 1, 1}];
          cover(encoder, 0, 0, 0, 0, 0);
      }
    });
    const uint8_t *stencil = read_texels(texture, 0, 0, 1, MTLBlitOptionStencilFromDepthStencil);
    for (size_t row = 0; row < 3; row++)
        assert_memory_equal(stencil + row * WIDTH, "\x35\x00\xA5\x36\x34\xCA\x36\x34", WIDTH);
    assert_memory_equal(stencil + 3 * WIDTH, "\x35\x05\xA5\x35\x35\xC5\x35\x35", WIDTH);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(a_centre_on_an_edge_belongs_to_the_top_and_the_left),
        CHECKED_TEST(lines_points_and_restarted_strips),
        CHECKED_TEST(viewport_scissor_clipping_and_culling),
        CHECKED_TEST(each_comparison_works_in_each_depth_format_and_bias_moves_depth),
        CHECKED_TEST(each_stencil_operation_runs_for_each_outcome),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
