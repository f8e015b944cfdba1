/* What the Objective-C tests of shaders share. Every object here is autoreleased. */
#ifndef TESTS_SHADERS_SUPPORT_H
#define TESTS_SHADERS_SUPPORT_H

#include "hostmetal/objects.h"
#include "hostmetal/support.h"

#ifdef __OBJC__
#define SIZE(...) ((MTLSize){__VA_ARGS__})
#define ONE_THREAD SIZE(1, 1, 1)

/* These three expect success. A file is one in this folder. */
id<MTLLibrary> compile(NSString *source);
id<MTLFunction> function_in(const char *file, NSString *name);
id<MTLComputePipelineState> kernel_of(id<MTLFunction> function);

id<MTLBuffer> buffer_with(const void *bytes, size_t size);
id<MTLSamplerState> sampler_of(void (^adjust)(MTLSamplerDescriptor *descriptor));
/* The buffer is bound at index 0, unless it is nil. */
void compute(id<MTLComputePipelineState> pipeline, id<MTLBuffer> buffer,
             void (^encode)(id<MTLComputeCommandEncoder> encoder));
/* Runs one thread, and gives the first word of its buffer. */
uint32_t result_of(id<MTLFunction> function);
void expect_floats(const float *actual, const float *expected, size_t count, float tolerance);
#define EXPECT_FLOATS(actual, tolerance, ...)                                                      \
    expect_floats(actual, (float[]){__VA_ARGS__}, COUNT_OF(((float[]){__VA_ARGS__})), tolerance)

/* A vertex of the function `place` in draws.metal. */
struct corner {
    float position[4], color[4];
};

/* Functions of draws.metal, and one attachment. The fragment function may be nil. */
MTLRenderPipelineDescriptor *describe_pipeline(NSString *vertex, NSString *fragment,
                                               MTLPixelFormat format);
id<MTLRenderPipelineState> pipeline_of(MTLRenderPipelineDescriptor *descriptor);
/* The pipeline may be nil. */
void render(MTLRenderPassDescriptor *pass, id<MTLRenderPipelineState> pipeline,
            void (^encode)(id<MTLRenderCommandEncoder> encoder));
void draw_corners(id<MTLRenderCommandEncoder> encoder, MTLPrimitiveType type,
                  const struct corner *corners, size_t count);
/* One triangle over the whole viewport, clockwise. */
void cover(id<MTLRenderCommandEncoder> encoder, float depth, float red, float green, float blue,
           float alpha);
#endif

#endif
