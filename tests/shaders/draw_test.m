/* Vertices, pipelines, attachments, and what a render encoder refuses. */
#include "shaders/support.h"

#define FLOATS MTLPixelFormatRGBA32Float
#define NOTHING MTLClearColorMake(0, 0, 0, 0)

static MTLRenderPipelineDescriptor *describe_recorder(MTLVertexFormat format)
{
    MTLRenderPipelineDescriptor *descriptor = describe_pipeline(@"record", nil, FLOATS);
    MTLVertexDescriptor *vertices = [MTLVertexDescriptor vertexDescriptor];
    vertices.attributes[2].format = format;
    vertices.attributes[2].offset = 4;
    vertices.layouts[0].stride = 20;
    vertices.attributes[5].format = MTLVertexFormatChar2;
    vertices.attributes[5].bufferIndex = 1;
    vertices.layouts[1] = vertices.layouts[0];
    vertices.layouts[1].stride = 4;
    vertices.layouts[1].stepFunction = MTLVertexStepFunctionPerInstance;
    vertices.layouts[1].stepRate = 2;
    descriptor.vertexDescriptor = vertices;
    descriptor.rasterizationEnabled = NO;
    [vertices reset];
    return descriptor;
}

static const float *record(MTLVertexFormat format, const void *bytes, size_t size,
                           void (^draw)(id<MTLRenderCommandEncoder> encoder))
{
    id<MTLBuffer> out = make_buffer(512);
    render(
        clearing_pass(make_texture(describe(FLOATS, 1, 1)), NOTHING),
        pipeline_of(describe_recorder(format)), ^(id<MTLRenderCommandEncoder> encoder) {
          [encoder setVertexBytes:bytes length:size atIndex:0];
          [encoder setVertexBytes:(int8_t[]){1, -1, 0, 0, 2, -2, 0, 0, 3, -3} length:10 atIndex:1];
          [encoder setVertexBuffer:out offset:0 atIndex:3];
          draw(encoder);
        });
    return out.contents;
}

TEST(vertex_formats_are_converted)
{
    static const struct {
        MTLVertexFormat format;
        uint32_t words[3];
        float expected[4];
    } cases[] = {
        {MTLVertexFormatUChar3, {0, 0x04030201}, {1, 2, 3, 1}},
        {MTLVertexFormatChar2Normalized, {0, 0x7F80}, {-1, 1, 0, 1}},
        {MTLVertexFormatUChar4Normalized_BGRA, {0, 0xFF663300}, {0.4F, 0.2F, 0, 1}},
        {MTLVertexFormatShort3, {0, 0x0002FFFF, 3}, {-1, 2, 3, 1}},
        {MTLVertexFormatUShortNormalized, {0, 0x3333}, {0.2F, 0, 0, 1}},
        {MTLVertexFormatHalf4, {0, 0xC1003C00, 0x7BFF0200}, {1, -2.5F, 0x1p-15F, 65504}},
        {MTLVertexFormatFloat2, {0, 0x3F000000, 0xC0000000}, {0.5F, -2, 0, 1}},
        {MTLVertexFormatInt, {0, 0xFFFFFFFB}, {-5, 0, 0, 1}},
        {MTLVertexFormatInt1010102Normalized, {0, 0x800805FF}, {1, -1, 0, -1}},
        {MTLVertexFormatUInt1010102Normalized, {0, 0x400003FF}, {1, 0, 0, 1 / 3.0F}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_floats(record(cases[i].format, cases[i].words, 12,
                             ^(id<MTLRenderCommandEncoder> encoder) {
                               [encoder drawPrimitives:MTLPrimitiveTypePoint
                                           vertexStart:0
                                           vertexCount:1];
                             }),
                      cases[i].expected, 4, 1e-6F);
}

TEST(each_kind_of_draw_numbers_its_vertices_and_instances)
{
    static const float vertices[] = {0, 10, 0, 0, 0, 0, 11, 0, 0, 0, 0, 12};
    const MTLPrimitiveType type = MTLPrimitiveTypePoint;
    id<MTLBuffer> shorts = buffer_with((uint16_t[]){9, 9, 1, 0}, 8),
                  words = buffer_with((uint32_t[]){9, 1, 0}, 12);
    for (int kind = 0; kind < 4; kind++) {
        const float *out =
            record(MTLVertexFormatFloat, vertices, sizeof(vertices),
                   ^(id<MTLRenderCommandEncoder> encoder) {
                     if (kind == 0)
                         [encoder drawPrimitives:type
                                     vertexStart:1
                                     vertexCount:2
                                   instanceCount:3
                                    baseInstance:1];
                     else if (kind == 1)
                         [encoder drawPrimitives:type
                                   indirectBuffer:buffer_with((uint32_t[]){2, 3, 1, 1}, 16)
                             indirectBufferOffset:0];
                     else if (kind == 2)
                         [encoder drawIndexedPrimitives:type
                                             indexCount:2
                                              indexType:MTLIndexTypeUInt16
                                            indexBuffer:shorts
                                      indexBufferOffset:4
                                          instanceCount:3
                                             baseVertex:1
                                           baseInstance:1];
                     else
                         [encoder drawIndexedPrimitives:type
                                              indexType:MTLIndexTypeUInt32
                                            indexBuffer:words
                                      indexBufferOffset:0
                                         indirectBuffer:buffer_with((uint32_t[]){2, 3, 1, 1, 1}, 20)
                                   indirectBufferOffset:0];
                   });
        EXPECT_FLOATS(out, 0, 11, 0, 0, 1, 2, -2, 1, 1, 12, 0, 0, 1, 2, -2, 2, 1, 0);
        EXPECT_FLOATS(out + 32, 0, 11, 0, 0, 1, 2, -2, 1, 2);
        EXPECT_FLOATS(out + 64, 0, 11, 0, 0, 1, 3, -3, 1, 3);
    }
}

TEST(a_fragment_fetches_discards_and_writes_several_attachments)
{
    MTLRenderPipelineDescriptor *descriptor = describe_pipeline(@"place", @"several", FLOATS);
    descriptor.colorAttachments[0].writeMask = MTLColorWriteMaskRed | MTLColorWriteMaskAlpha;
    descriptor.colorAttachments[2].pixelFormat = MTLPixelFormatRG8Uint;
    descriptor.colorAttachments[2].writeMask = MTLColorWriteMaskRed;
    REFUSED_ZERO([DEVICE newRenderPipelineStateWithDescriptor:descriptor error:NULL], "newRender",
                 "no depth format");
    descriptor.depthAttachmentPixelFormat = MTLPixelFormatDepth32Float;
    id<MTLTexture> color = make_texture(describe(FLOATS, 3, 1)),
                   place = make_texture(describe(MTLPixelFormatRG8Uint, 3, 1)),
                   depth = make_texture(describe(MTLPixelFormatDepth32Float, 3, 1));
    MTLRenderPassDescriptor *pass = clearing_pass(color, MTLClearColorMake(1, 2, 3, 4));
    pass.colorAttachments[2] =
        clearing_pass(place, MTLClearColorMake(9, 9, 0, 0)).colorAttachments[0];
    pass.depthAttachment.texture = depth;
    pass.depthAttachment.storeAction = MTLStoreActionStore;
    MTLDepthStencilDescriptor *tests = [[MTLDepthStencilDescriptor new] autorelease];
    tests.depthCompareFunction = MTLCompareFunctionLess;
    tests.depthWriteEnabled = YES;
    render(pass, pipeline_of(descriptor), ^(id<MTLRenderCommandEncoder> encoder) {
      [encoder
          setDepthStencilState:[[DEVICE newDepthStencilStateWithDescriptor:tests] autorelease]];
      cover(encoder, 0, 0.5F, 0, 0, 0);
      cover(encoder, 0, 0.625F, 0, 0, 0);
      cover(encoder, 0, 0.25F, 0, 0, 0);
    });
    EXPECT_FLOATS(read_texels(color, 0, 0, 16, 0), 0, 1, 2, 3, 4, 4, 2, 3, 16, 4, 2, 3, 16);
    assert_memory_equal(read_texels(place, 0, 0, 2, 0), "\x09\x09\x01\x09\x02\x09", 6);
    EXPECT_FLOATS(read_texels(depth, 0, 0, 4, 0), 1e-6F, 1, 0.5F, 0.5F);
}

/* What only running can find ends the command buffer with an error. */
static void expect_failure(id<MTLRenderPipelineState> pipeline, const char *cause,
                           void (^draw)(id<MTLRenderCommandEncoder> encoder))
{
    id<MTLCommandBuffer> commands = begin_commands();
    id<MTLRenderCommandEncoder> encoder = [commands
        renderCommandEncoderWithDescriptor:clearing_pass(make_texture(describe(FLOATS, 3, 3)),
                                                         NOTHING)];
    [encoder setRenderPipelineState:pipeline];
    id<MTLBuffer> buffer = make_buffer(64);
    [encoder setVertexBuffers:(id<MTLBuffer>[]){buffer, buffer, nil, make_buffer(512)}
                      offsets:(NSUInteger[4]){0}
                    withRange:NSMakeRange(0, 4)];
    [encoder setFragmentBuffer:buffer offset:0 atIndex:0];
    draw(encoder);
    [encoder endEncoding];
    REFUSED(([commands commit], [commands waitUntilCompleted]), "a draw", cause);
    expect_part(commands.error.localizedDescription.UTF8String, "a shader could not run");
}

TEST(only_fragments_that_are_kept_write_buffers)
{
    id<MTLRenderPipelineState> pipeline =
        pipeline_of(describe_pipeline(@"place", @"count", FLOATS));
    id<MTLBuffer> total = make_buffer(4);
    render(clearing_pass(make_texture(describe(FLOATS, 99, 99)), NOTHING), pipeline,
           ^(id<MTLRenderCommandEncoder> encoder) {
             [encoder setFragmentBuffer:total offset:0 atIndex:0];
             cover(encoder, 0, 0, 0, 0, 0);
           });
    assert_int_equal(*(uint32_t *)total.contents, 98 * 99);
    expect_failure(pipeline, "also needs derivatives", ^(id<MTLRenderCommandEncoder> encoder) {
      cover(encoder, 0, 0, 1, 0, 0);
    });
}

TEST(vertices_and_indices_past_their_buffers_are_errors)
{
    id<MTLRenderPipelineState> pipeline = pipeline_of(describe_recorder(MTLVertexFormatFloat));
    expect_failure(pipeline, "attribute 2 of vertex 3", ^(id<MTLRenderCommandEncoder> encoder) {
      [encoder drawPrimitives:MTLPrimitiveTypePoint vertexStart:0 vertexCount:4 instanceCount:1];
    });
    expect_failure(pipeline, "ask for 3 indices", ^(id<MTLRenderCommandEncoder> encoder) {
      [encoder drawIndexedPrimitives:MTLPrimitiveTypePoint
                           indexType:MTLIndexTypeUInt16
                         indexBuffer:make_buffer(4)
                   indexBufferOffset:0
                      indirectBuffer:buffer_with((uint32_t[5]){3, 1}, 20)
                indirectBufferOffset:0];
    });
}

TEST(a_pipeline_that_does_not_fit_together_is_refused)
{
#define PIPELINE(base, change, rule)                                                               \
    do {                                                                                           \
        MTLRenderPipelineDescriptor *it = [[base copy] autorelease];                               \
        change;                                                                                    \
        NSError *error = nil;                                                                      \
        REFUSED_ZERO([DEVICE newRenderPipelineStateWithDescriptor:it error:&error], "newRender",   \
                     rule);                                                                        \
        expect_part(error.localizedDescription.UTF8String, rule);                                  \
    } while (0)
    MTLRenderPipelineDescriptor *plain = describe_pipeline(@"place", @"paint", FLOATS),
                                *recorder = describe_recorder(MTLVertexFormatFloat);
    plain.colorAttachments[0].blendingEnabled = YES;
    PIPELINE(plain, [it reset], "vertexFunction is nil");
    PIPELINE(plain, it.rasterSampleCount = 4, "not support multisampled");
    PIPELINE(plain, it.fragmentFunction = it.vertexFunction, "not a fragment function");
    PIPELINE(plain, it.fragmentFunction = function_in("draws.metal", @"unmatched"),
             "takes other, which place does not give");
    PIPELINE(plain, it.depthAttachmentPixelFormat = FLOATS, "has no depth");
    PIPELINE(plain, it.stencilAttachmentPixelFormat = FLOATS, "has no stencil");
    PIPELINE(plain, it.colorAttachments[1].pixelFormat = MTLPixelFormatBC1_RGBA,
             "cannot be drawn to");
    PIPELINE(plain, it.colorAttachments[0].pixelFormat = MTLPixelFormatR8Uint, "cannot be blended");
    PIPELINE(
        plain,
        (it.colorAttachments[0] = nil, it.colorAttachments[0].pixelFormat = MTLPixelFormatR8Uint),
        "is unsigned");
    PIPELINE(plain, it.colorAttachments[0].sourceRGBBlendFactor = MTLBlendFactorSource1Color,
             "dual-source");
    PIPELINE(plain, it.colorAttachments[0].alphaBlendOperation = 256, "does not exist");
    PIPELINE(recorder, it.rasterizationEnabled = YES, "no float4 [[position]]");
    PIPELINE(recorder, it.vertexDescriptor = nil, "has no attribute 2");
    PIPELINE(recorder, it.vertexDescriptor.attributes[5].format = MTLVertexFormatFloat,
             "whole is signed");
    PIPELINE(recorder, it.vertexDescriptor.layouts[0].stride = 6, "multiple of 4");
    PIPELINE(recorder, it.vertexDescriptor.layouts[1].stepRate = 0, "step rate");
    PIPELINE(recorder, it.vertexDescriptor.layouts[1].stepFunction = MTLVertexStepFunctionPerPatch,
             "tessellation");
    REFUSED_ZERO(plain.colorAttachments[8], "objectAtIndexedSubscript", "the last is 7");
}

TEST(a_draw_that_metal_would_refuse_does_nothing)
{
    id<MTLTexture> target = make_texture(describe(FLOATS, 1, 1));
    MTLDepthStencilDescriptor *tests = [[MTLDepthStencilDescriptor new] autorelease];
    render(clearing_pass(target, NOTHING), nil, ^(id<MTLRenderCommandEncoder> encoder) {
#define COVER(rule) REFUSED(cover(encoder, 0, 1, 1, 1, 1), "drawPrimitives", rule)
      REFUSED([encoder setRenderPipelineState:pipeline_of(describe_pipeline(
                                                  @"place", @"paint", MTLPixelFormatR8Unorm))],
              "setRenderPipelineState", "is R8Unorm, and the pass's is RGBA32Float");
      COVER("no pipeline");
      [encoder setRenderPipelineState:pipeline_of(describe_recorder(MTLVertexFormatFloat))];
      [encoder setVertexBuffer:make_buffer(64) offset:0 atIndex:3];
      COVER("vertex buffer 1");
      [encoder
          setRenderPipelineState:pipeline_of(describe_pipeline(@"place", @"textured", FLOATS))];
      COVER("image of textured, at texture index 0, is not bound");
      [encoder setRenderPipelineState:pipeline_of(describe_pipeline(@"place", @"paint", FLOATS))];
      REFUSED([encoder drawIndexedPrimitives:MTLPrimitiveTypeTriangle
                                  indexCount:3
                                   indexType:MTLIndexTypeUInt32
                                 indexBuffer:make_buffer(8)
                           indexBufferOffset:0],
              "drawIndexed", "the index buffer");
      REFUSED([encoder drawPrimitives:5 vertexStart:0 vertexCount:3], "drawPrimitives",
              "MTLPrimitiveType");
      REFUSED([encoder drawPrimitives:0 vertexStart:0 vertexCount:1UL << 32], "drawPrimitives",
              "32 bits");
      REFUSED([encoder setScissorRect:((MTLScissorRect){1, 0, 1, 1})], "setScissorRect",
              "outside the pass");
      REFUSED([encoder setCullMode:3], "setCullMode", "MTLCullMode");
      tests.depthWriteEnabled = YES;
      [encoder
          setDepthStencilState:[[DEVICE newDepthStencilStateWithDescriptor:tests] autorelease]];
      COVER("no depth attachment");
    });
    EXPECT_FLOATS(read_texels(target, 0, 0, 16, 0), 0, 0, 0, 0, 0);
    tests.backFaceStencil.depthFailureOperation = 8;
    REFUSED_ZERO([DEVICE newDepthStencilStateWithDescriptor:tests], "newDepthStencil",
                 "MTLStencilOperation");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CHECKED_TEST(vertex_formats_are_converted),
        CHECKED_TEST(each_kind_of_draw_numbers_its_vertices_and_instances),
        CHECKED_TEST(a_fragment_fetches_discards_and_writes_several_attachments),
        CHECKED_TEST(only_fragments_that_are_kept_write_buffers),
        CHECKED_TEST(vertices_and_indices_past_their_buffers_are_errors),
        CHECKED_TEST(a_pipeline_that_does_not_fit_together_is_refused),
        CHECKED_TEST(a_draw_that_metal_would_refuse_does_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
