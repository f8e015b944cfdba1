#import <Metal/Metal.h>
#import <QuartzCore/CAMetalLayer.h>

#include "metal.h"

static id<MTLTexture> encode_filter(id<MTLCommandBuffer> commands,
                                    id<MTLComputePipelineState> kernel, id<MTLTexture> frame)
{
    MTLTextureDescriptor *descriptor =
        [MTLTextureDescriptor texture2DDescriptorWithPixelFormat:MTLPixelFormatRGBA8Unorm
                                                           width:frame.width
                                                          height:frame.height
                                                       mipmapped:NO];
    descriptor.usage = MTLTextureUsageShaderRead | MTLTextureUsageShaderWrite;
    descriptor.storageMode = MTLStorageModePrivate;
    id<MTLTexture> marked = [commands.device newTextureWithDescriptor:descriptor];

    id<MTLComputeCommandEncoder> encoder = [commands computeCommandEncoder];
    [encoder setComputePipelineState:kernel];
    [encoder setTexture:frame atIndex:0];
    [encoder setTexture:marked atIndex:1];
    [encoder dispatchThreads:MTLSizeMake(frame.width, frame.height, 1)
        threadsPerThreadgroup:MTLSizeMake(16, 16, 1)];
    [encoder endEncoding];
    return marked;
}

static void encode_draw(id<MTLCommandBuffer> commands, id<MTLRenderPipelineState> pipeline,
                        id<MTLTexture> picture, id<MTLTexture> target)
{
    MTLRenderPassDescriptor *pass = [MTLRenderPassDescriptor renderPassDescriptor];
    pass.colorAttachments[0].texture = target;
    id<MTLRenderCommandEncoder> encoder = [commands renderCommandEncoderWithDescriptor:pass];
    [encoder setRenderPipelineState:pipeline];
    [encoder setFragmentTexture:picture atIndex:0];
    [encoder drawPrimitives:MTLPrimitiveTypeTriangleStrip vertexStart:0 vertexCount:4];
    [encoder endEncoding];
}

static id<MTLBuffer> encode_copy(id<MTLCommandBuffer> commands, id<MTLTexture> texture)
{
    id<MTLBuffer> copy = [commands.device newBufferWithLength:4 * texture.width * texture.height
                                                      options:MTLResourceStorageModeShared];
    id<MTLBlitCommandEncoder> encoder = [commands blitCommandEncoder];
    [encoder copyFromTexture:texture
                     sourceSlice:0
                     sourceLevel:0
                    sourceOrigin:MTLOriginMake(0, 0, 0)
                      sourceSize:MTLSizeMake(texture.width, texture.height, 1)
                        toBuffer:copy
               destinationOffset:0
          destinationBytesPerRow:4 * texture.width
        destinationBytesPerImage:0];
    [encoder endEncoding];
    return copy;
}

const char *filter_and_present(vkmtl_texture *shared, vkmtl_shared_event *rendered, uint8_t *pixels)
{
    @autoreleasepool {
        id<MTLTexture> frame = (__bridge id<MTLTexture>)(void *)shared;
        id<MTLDevice> device = frame.device;
        CAMetalLayer *layer = [CAMetalLayer layer];
        layer.device = device;
        layer.drawableSize = CGSizeMake(frame.width, frame.height);
        layer.framebufferOnly = NO;

        NSString *path = [NSBundle.mainBundle pathForResource:@"shaders" ofType:@"metal"];
        if (!path)
            return "shaders.metal must be beside the program";
        NSString *source = [NSString stringWithContentsOfFile:path
                                                     encoding:NSUTF8StringEncoding
                                                        error:NULL];
        id<MTLLibrary> library = [device newLibraryWithSource:source options:nil error:NULL];
        MTLRenderPipelineDescriptor *descriptor = [MTLRenderPipelineDescriptor new];
        descriptor.vertexFunction = [library newFunctionWithName:@"corner"];
        descriptor.fragmentFunction = [library newFunctionWithName:@"show"];
        descriptor.colorAttachments[0].pixelFormat = layer.pixelFormat;
        id<MTLRenderPipelineState> pipeline =
            [device newRenderPipelineStateWithDescriptor:descriptor error:NULL];
        id<MTLComputePipelineState> kernel =
            [device newComputePipelineStateWithFunction:[library newFunctionWithName:@"mark_edges"]
                                                  error:NULL];
        if (!pipeline || !kernel)
            return "the pipelines could not be made";

        id<CAMetalDrawable> drawable = [layer nextDrawable];
        id<MTLCommandBuffer> commands = [[device newCommandQueue] commandBuffer];
        [commands encodeWaitForEvent:(__bridge id<MTLSharedEvent>)(void *)rendered value:1];
        encode_draw(commands, pipeline, encode_filter(commands, kernel, frame), drawable.texture);
        id<MTLBuffer> copy = encode_copy(commands, drawable.texture);
        [commands presentDrawable:drawable];
        [commands commit];
        [commands waitUntilCompleted];
        memcpy(pixels, copy.contents, copy.length);
        return commands.error ? "the command buffer failed" : NULL;
    }
}
