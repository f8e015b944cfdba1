#include "hostmetal/frames.h"

#import <MetalFX/MetalFX.h>
#import <MetalKit/MetalKit.h>
#include <vkmetal/hostmetal.h>

#include "hostmetal/objects.h"

static bool completes(id<MTLCommandBuffer> commands)
{
    [commands commit];
    [commands waitUntilCompleted];
    return commands.status == MTLCommandBufferStatusCompleted;
}

static bool encode_clear(id<MTLCommandBuffer> commands, id<MTLTexture> texture, id<MTLFence> fence)
{
    MTLRenderPassDescriptor *pass = [MTLRenderPassDescriptor renderPassDescriptor];
    MTLRenderPassColorAttachmentDescriptor *color = pass.colorAttachments[0];
    color.texture = texture;
    color.loadAction = MTLLoadActionClear;
    color.clearColor = MTLClearColorMake(1, 1, 1, 1);
    pass = color && texture && fence ? [pass copy] : nil;
    id<MTLRenderCommandEncoder> encoder =
        pass ? [commands renderCommandEncoderWithDescriptor:pass] : nil;
    [encoder updateFence:fence afterStages:MTLRenderStageFragment];
    [encoder endEncoding];
    return encoder;
}

static bool present_a_frame(void)
{
    @autoreleasepool {
        CAMetalLayer *layer = [CAMetalLayer layer];
        layer.device = DEVICE;
        layer.drawableSize = CGSizeMake(4, 4);
        id<CAMetalDrawable> drawable = [layer nextDrawable];
        id<MTLCommandBuffer> commands = begin_commands();
        if (!encode_clear(commands, drawable.texture, [DEVICE newFence]))
            return false;
        /* Copying a __block variable has no way to fail but an abort. */
        static bool is_shown;
        is_shown = false;
        [drawable addPresentedHandler:^(id<MTLDrawable> shown) {
          is_shown = shown.presentedTime > 0;
        }];
        [commands presentDrawable:drawable];
        if (!completes(commands))
            return false;
        PEER_CHECK(*(uint32_t *)IOSurfaceGetBaseAddress(drawable.texture.iosurface) == UINT32_MAX);
        return is_shown;
    }
}

static id<MTLTexture> square_texture(NSUInteger side)
{
    MTLTextureDescriptor *descriptor = describe(MTLPixelFormatR8Unorm, side, side);
    return descriptor ? make_texture(descriptor) : nil;
}

static bool scale_a_frame(void)
{
    @autoreleasepool {
        MTLFXSpatialScalerDescriptor *descriptor = [MTLFXSpatialScalerDescriptor new];
        descriptor.colorTextureFormat = descriptor.outputTextureFormat = MTLPixelFormatR8Unorm;
        descriptor.inputWidth = descriptor.inputHeight = 2;
        descriptor.outputWidth = descriptor.outputHeight = 256;
        id<MTLFXSpatialScaler> scaler = [descriptor newSpatialScalerWithDevice:DEVICE];
        scaler.colorTexture = square_texture(2);
        scaler.outputTexture = square_texture(256);
        scaler.fence = [DEVICE newFence];
        id<MTLCommandBuffer> commands = begin_commands();
        if (!scaler.outputTexture || !encode_clear(commands, scaler.colorTexture, scaler.fence))
            return false;
        [scaler encodeToCommandBuffer:commands];
        MTLRegion region;
        return completes(commands) && [scaler.outputTexture hostmetalGetRegion:&region
                                                                  writtenSince:0
                                                                   mipmapLevel:0
                                                                         slice:0];
    }
}

static bool keep_a_heap_resident(void)
{
    @autoreleasepool {
        MTLHeapDescriptor *room = [MTLHeapDescriptor new];
        MTLResidencySetDescriptor *descriptor = [MTLResidencySetDescriptor new];
        room.size = 1 << 16;
        id<MTLHeap> heap = room && descriptor ? [DEVICE newHeapWithDescriptor:room] : nil;
        id<MTLResidencySet> set =
            heap ? [DEVICE newResidencySetWithDescriptor:descriptor error:NULL] : nil;
        [set addAllocation:heap];
        [set commit];
        return set.allocatedSize == 1 << 16;
    }
}

static CFDictionaryRef new_attributes(void)
{
    NSNumber *side = @8, *format = @(kCVPixelFormatType_32BGRA);
    const void *keys[] = {kCVPixelBufferWidthKey, kCVPixelBufferHeightKey,
                          kCVPixelBufferMetalCompatibilityKey, kCVPixelBufferPixelFormatTypeKey},
               *values[] = {(__bridge void *)side, (__bridge void *)side, kCFBooleanTrue,
                            (__bridge void *)format};
    return side && format ? CFDictionaryCreate(NULL, keys, values, COUNT_OF(keys),
                                               &kCFTypeDictionaryKeyCallBacks,
                                               &kCFTypeDictionaryValueCallBacks)
                          : NULL;
}

static bool take_from_a_pool(void)
{
    @autoreleasepool {
        CFDictionaryRef attributes = new_attributes();
        CVPixelBufferPoolRef pool = NULL;
        CVPixelBufferRef frame = NULL;
        if (attributes)
            CVPixelBufferPoolCreate(NULL, NULL, attributes, &pool);
        if (pool)
            CVPixelBufferPoolCreatePixelBuffer(NULL, pool, &frame);
        if (frame)
            CVBufferSetAttachment(frame, kCVImageBufferFieldCountKey, kCFBooleanTrue,
                                  kCVAttachmentMode_ShouldPropagate);
        const bool worked = frame && CVPixelBufferGetIOSurface(frame) &&
                            CVBufferHasAttachment(frame, kCVImageBufferFieldCountKey);
        RELEASE((void *)attributes, pool, frame);
        return worked;
    }
}

static bool export_an_event(void)
{
    @autoreleasepool {
        MTLSharedEventHandle *handle = [[DEVICE newSharedEvent] newSharedEventHandle];
        const vkmtl_port port =
            handle ? hostmetal_shared_event_handle_create_port((__bridge void *)handle) : 0;
        vkmtl_port_deallocate(port);
        return port;
    }
}

bool (*const frame_scenarios[])(void) = {present_a_frame,  scale_a_frame,   keep_a_heap_resident,
                                         take_from_a_pool, export_an_event, NULL};
