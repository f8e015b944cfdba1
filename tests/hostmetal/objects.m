#include "hostmetal/objects.h"

MTLTextureDescriptor *describe(MTLPixelFormat format, NSUInteger width, NSUInteger height)
{
    MTLTextureDescriptor *descriptor =
        [MTLTextureDescriptor texture2DDescriptorWithPixelFormat:format
                                                           width:width
                                                          height:height
                                                       mipmapped:NO];
    descriptor.storageMode = MTLStorageModePrivate;
    descriptor.usage = MTLTextureUsageUnknown;
    return descriptor;
}

MTLTextureDescriptor *describe_multisample(MTLPixelFormat format, NSUInteger width,
                                           NSUInteger height, NSUInteger samples)
{
    MTLTextureDescriptor *descriptor = describe(format, width, height);
    descriptor.textureType = MTLTextureType2DMultisample;
    descriptor.sampleCount = samples;
    return descriptor;
}

id<MTLTexture> make_texture(MTLTextureDescriptor *descriptor)
{
    return [[DEVICE newTextureWithDescriptor:descriptor] autorelease];
}

id<MTLBuffer> make_buffer(NSUInteger length)
{
    return [[DEVICE newBufferWithLength:length options:MTLResourceStorageModeShared] autorelease];
}

id<MTLTexture> make_placed_texture(MTLTextureDescriptor *descriptor, id<MTLBuffer> *bytes)
{
    MTLHeapDescriptor *room = [[MTLHeapDescriptor new] autorelease];
    room.type = MTLHeapTypePlacement;
    room.storageMode = descriptor.storageMode = MTLStorageModeShared;
    room.size = [DEVICE heapTextureSizeAndAlignWithDescriptor:descriptor].size;
    id<MTLHeap> heap = [[DEVICE newHeapWithDescriptor:room] autorelease];
    *bytes = [[heap newBufferWithLength:room.size options:0 offset:0] autorelease];
    return [[heap newTextureWithDescriptor:descriptor offset:0] autorelease];
}

id<MTLCommandBuffer> begin_commands(void)
{
    return [[[DEVICE newCommandQueue] autorelease] commandBuffer];
}

void run_commands(id<MTLCommandBuffer> commands)
{
    [commands commit];
    [commands waitUntilCompleted];
    assert_int_equal(commands.status, MTLCommandBufferStatusCompleted);
}

void run_blits(void (^encode)(id<MTLBlitCommandEncoder> blit))
{
    @autoreleasepool {
        id<MTLCommandBuffer> commands = begin_commands();
        id<MTLBlitCommandEncoder> blit = [commands blitCommandEncoder];
        encode(blit);
        [blit endEncoding];
        run_commands(commands);
    }
}

MTLSize level_size(id<MTLTexture> texture, NSUInteger level)
{
    return MTLSizeMake(MAX(texture.width >> level, 1u), MAX(texture.height >> level, 1u),
                       MAX(texture.depth >> level, 1u));
}

void *read_texels(id<MTLTexture> texture, NSUInteger slice, NSUInteger level, size_t texel_size,
                  MTLBlitOption option)
{
    const MTLSize size = level_size(texture, level);
    const size_t row = size.width * texel_size;
    id<MTLBuffer> buffer = make_buffer(row * size.height * size.depth);
    run_blits(^(id<MTLBlitCommandEncoder> blit) {
      [blit copyFromTexture:texture
                       sourceSlice:slice
                       sourceLevel:level
                      sourceOrigin:MTLOriginMake(0, 0, 0)
                        sourceSize:size
                          toBuffer:buffer
                 destinationOffset:0
            destinationBytesPerRow:row
          destinationBytesPerImage:row * size.height
                           options:option];
    });
    return buffer.contents;
}

void write_texels(id<MTLTexture> texture, NSUInteger slice, NSUInteger level, size_t texel_size,
                  MTLRegion region, const void *texels)
{
    @autoreleasepool {
        const size_t row = region.size.width * texel_size, image = row * region.size.height;
        id<MTLBuffer> buffer = make_buffer(image * region.size.depth);
        memcpy(buffer.contents, texels, buffer.length);
        run_blits(^(id<MTLBlitCommandEncoder> blit) {
          [blit copyFromBuffer:buffer
                     sourceOffset:0
                sourceBytesPerRow:row
              sourceBytesPerImage:image
                       sourceSize:region.size
                        toTexture:texture
                 destinationSlice:slice
                 destinationLevel:level
                destinationOrigin:region.origin];
        });
    }
}

MTLRenderPassColorAttachmentDescriptor *color_of(MTLRenderPassDescriptor *pass, NSUInteger index)
{
    return [pass.colorAttachments objectAtIndexedSubscript:index];
}

MTLRenderPassDescriptor *clearing_pass(id<MTLTexture> texture, MTLClearColor color)
{
    MTLRenderPassDescriptor *pass = [MTLRenderPassDescriptor renderPassDescriptor];
    color_of(pass, 0).texture = texture;
    color_of(pass, 0).loadAction = MTLLoadActionClear;
    color_of(pass, 0).clearColor = color;
    return pass;
}

void run_pass(MTLRenderPassDescriptor *pass)
{
    @autoreleasepool {
        id<MTLCommandBuffer> commands = begin_commands();
        id<MTLRenderCommandEncoder> encoder = [commands renderCommandEncoderWithDescriptor:pass];
        assert_non_null(encoder);
        [encoder endEncoding];
        run_commands(commands);
    }
}
