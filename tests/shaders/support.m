#include "shaders/support.h"

#include <math.h>

static id made(id object, NSError *error)
{
    if (!object)
        fail_msg("%s", error.localizedDescription.UTF8String);
    return [object autorelease];
}

id<MTLLibrary> compile(NSString *source)
{
    NSError *error = nil;
    id library = [DEVICE newLibraryWithSource:source options:nil error:&error];
    return made(library, error);
}

id<MTLFunction> function_in(const char *file, NSString *name)
{
    static char source[1 << 16];
    FILE *stream = fopen([NSString stringWithFormat:@"%s/%s", SOURCE_FOLDER, file].UTF8String, "r");
    assert_non_null(stream);
    source[fread(source, 1, sizeof(source) - 1, stream)] = '\0';
    fclose(stream);
    id<MTLFunction> function = [compile(@(source)) newFunctionWithName:name];
    assert_non_null(function);
    return [function autorelease];
}

id<MTLComputePipelineState> kernel_of(id<MTLFunction> function)
{
    NSError *error = nil;
    id pipeline = [DEVICE newComputePipelineStateWithFunction:function error:&error];
    return made(pipeline, error);
}

id<MTLBuffer> buffer_with(const void *bytes, size_t size)
{
    return [[DEVICE newBufferWithBytes:bytes length:size options:0] autorelease];
}

id<MTLSamplerState> sampler_of(void (^adjust)(MTLSamplerDescriptor *descriptor))
{
    MTLSamplerDescriptor *descriptor = [[MTLSamplerDescriptor new] autorelease];
    adjust(descriptor);
    return [[DEVICE newSamplerStateWithDescriptor:descriptor] autorelease];
}

void compute(id<MTLComputePipelineState> pipeline, id<MTLBuffer> buffer,
             void (^encode)(id<MTLComputeCommandEncoder> encoder))
{
    id<MTLCommandBuffer> commands = begin_commands();
    id<MTLComputeCommandEncoder> encoder = [commands computeCommandEncoder];
    [encoder setComputePipelineState:pipeline];
    [encoder setBuffer:buffer offset:0 atIndex:0];
    encode(encoder);
    [encoder endEncoding];
    run_commands(commands);
}

uint32_t result_of(id<MTLFunction> function)
{
    id<MTLBuffer> result = make_buffer(4);
    compute(kernel_of(function), result, ^(id<MTLComputeCommandEncoder> encoder) {
      [encoder dispatchThreads:ONE_THREAD threadsPerThreadgroup:ONE_THREAD];
    });
    return *(uint32_t *)result.contents;
}

void expect_floats(const float *actual, const float *expected, size_t count, float tolerance)
{
    for (size_t i = 0; i < count; i++) {
        if (!(fabsf(actual[i] - expected[i]) <= tolerance))
            fail_msg("value %zu is %.8g, not %.8g", i, actual[i], expected[i]);
    }
}

MTLRenderPipelineDescriptor *describe_pipeline(NSString *vertex, NSString *fragment,
                                               MTLPixelFormat format)
{
    MTLRenderPipelineDescriptor *descriptor = [[MTLRenderPipelineDescriptor new] autorelease];
    descriptor.vertexFunction = function_in("draws.metal", vertex);
    descriptor.fragmentFunction = fragment ? function_in("draws.metal", fragment) : nil;
    descriptor.colorAttachments[0].pixelFormat = format;
    return descriptor;
}

id<MTLRenderPipelineState> pipeline_of(MTLRenderPipelineDescriptor *descriptor)
{
    NSError *error = nil;
    id pipeline = [DEVICE newRenderPipelineStateWithDescriptor:[[descriptor copy] autorelease]
                                                         error:&error];
    return made(pipeline, error);
}

void render(MTLRenderPassDescriptor *pass, id<MTLRenderPipelineState> pipeline,
            void (^encode)(id<MTLRenderCommandEncoder> encoder))
{
    id<MTLCommandBuffer> commands = begin_commands();
    id<MTLRenderCommandEncoder> encoder = [commands renderCommandEncoderWithDescriptor:pass];
    if (pipeline)
        [encoder setRenderPipelineState:pipeline];
    encode(encoder);
    [encoder endEncoding];
    run_commands(commands);
}

void draw_corners(id<MTLRenderCommandEncoder> encoder, MTLPrimitiveType type,
                  const struct corner *corners, size_t count)
{
    [encoder setVertexBuffer:buffer_with(corners, count * sizeof(*corners)) offset:0 atIndex:0];
    [encoder drawPrimitives:type vertexStart:0 vertexCount:count];
}

void cover(id<MTLRenderCommandEncoder> encoder, float depth, float red, float green, float blue,
           float alpha)
{
    struct corner corners[3];
    for (size_t i = 0; i < 3; i++)
        corners[i] = (struct corner){{i == 1 ? 3 : -1, i == 2 ? -3 : 1, depth, 1},
                                     {red, green, blue, alpha}};
    draw_corners(encoder, MTLPrimitiveTypeTriangle, corners, 3);
}
