/* The device. Every function here returns an owned object. */
#ifndef HOSTMETAL_APPLE_METAL_MTLDEVICE_H
#define HOSTMETAL_APPLE_METAL_MTLDEVICE_H

#include <Metal/MTLCommandQueue.h>
#include <Metal/MTLComputePipeline.h>
#include <Metal/MTLRenderPipeline.h>
#include <Metal/MTLSampler.h>
#include <dispatch/data.h>

typedef uint64_t MTLTimestamp;

typedef HOSTMETAL_ENUM(NSUInteger, MTLDeviceLocation){
    MTLDeviceLocationBuiltIn = 0,
    MTLDeviceLocationSlot = 1,
    MTLDeviceLocationExternal = 2,
};
#define MTLDeviceLocationUnspecified ((MTLDeviceLocation)-1)

typedef HOSTMETAL_ENUM(NSUInteger, MTLFeatureSet){
    MTLFeatureSet_macOS_GPUFamily1_v1 = 10000,         MTLFeatureSet_macOS_GPUFamily1_v2 = 10001,
    MTLFeatureSet_macOS_ReadWriteTextureTier2 = 10002, MTLFeatureSet_macOS_GPUFamily1_v3 = 10003,
    MTLFeatureSet_macOS_GPUFamily1_v4 = 10004,         MTLFeatureSet_macOS_GPUFamily2_v1 = 10005,
};

#ifdef __OBJC__
@class NSBundle, NSURL;

@protocol MTLDevice <NSObject>
@property(readonly) NSString *name;
@property(readonly) uint64_t registryID, recommendedMaxWorkingSetSize;
@property(readonly) NSUInteger maxBufferLength, currentAllocatedSize;
@property(readonly) BOOL hasUnifiedMemory, supportsBCTextureCompression;
@property(readonly, getter=isHeadless) BOOL headless;
@property(readonly, getter=isLowPower) BOOL lowPower;
@property(readonly, getter=isRemovable) BOOL removable;
@property(readonly, getter=isDepth24Stencil8PixelFormatSupported)
    BOOL depth24Stencil8PixelFormatSupported;
@property(readonly) MTLDeviceLocation location;
@property(readonly) NSUInteger locationNumber;
@property(readonly) uint64_t maxTransferRate, peerGroupID;
@property(readonly) uint32_t peerIndex, peerCount;
@property(readonly) BOOL supports32BitFloatFiltering, supports32BitMSAA, supportsRaytracing;
/* Both are in nanoseconds, on the clock of mach_absolute_time(). */
- (void)sampleTimestamps:(MTLTimestamp *)cpuTimestamp gpuTimestamp:(MTLTimestamp *)gpuTimestamp;
- (BOOL)supportsFeatureSet:(MTLFeatureSet)set;
- (BOOL)supportsFamily:(MTLGPUFamily)family;
- (BOOL)supportsTextureSampleCount:(NSUInteger)count;
- (NSUInteger)minimumLinearTextureAlignmentForPixelFormat:(MTLPixelFormat)format;
- (NSUInteger)minimumTextureBufferAlignmentForPixelFormat:(MTLPixelFormat)format;
- (MTLSizeAndAlign)heapBufferSizeAndAlignWithLength:(NSUInteger)length
                                            options:(MTLResourceOptions)options;
- (MTLSizeAndAlign)heapTextureSizeAndAlignWithDescriptor:(MTLTextureDescriptor *)descriptor;

- (id<MTLCommandQueue>)newCommandQueue;
- (id<MTLCommandQueue>)newCommandQueueWithMaxCommandBufferCount:(NSUInteger)count;
- (id<MTLBuffer>)newBufferWithLength:(NSUInteger)length options:(MTLResourceOptions)options;
- (id<MTLBuffer>)newBufferWithBytes:(const void *)bytes
                             length:(NSUInteger)length
                            options:(MTLResourceOptions)options;
- (id<MTLBuffer>)newBufferWithBytesNoCopy:(void *)bytes
                                   length:(NSUInteger)length
                                  options:(MTLResourceOptions)options
                              deallocator:(void (^)(void *bytes, NSUInteger length))deallocator;
- (id<MTLHeap>)newHeapWithDescriptor:(MTLHeapDescriptor *)descriptor;
- (id<MTLTexture>)newTextureWithDescriptor:(MTLTextureDescriptor *)descriptor;
- (id<MTLTexture>)newTextureWithDescriptor:(MTLTextureDescriptor *)descriptor
                                 iosurface:(IOSurfaceRef)surface
                                     plane:(NSUInteger)plane;
- (id<MTLTexture>)newSharedTextureWithDescriptor:(MTLTextureDescriptor *)descriptor;
- (id<MTLTexture>)newSharedTextureWithHandle:(MTLSharedTextureHandle *)handle;
- (id<MTLResidencySet>)newResidencySetWithDescriptor:(MTLResidencySetDescriptor *)descriptor
                                               error:(NSError **)error;
- (id<MTLFence>)newFence;
- (id<MTLEvent>)newEvent;
- (id<MTLSharedEvent>)newSharedEvent;
- (id<MTLSharedEvent>)newSharedEventWithHandle:(MTLSharedEventHandle *)handle;

/* Source and pipelines need clang. The default library is default.metallib, beside the program. */
- (id<MTLLibrary>)newDefaultLibrary;
- (id<MTLLibrary>)newDefaultLibraryWithBundle:(NSBundle *)bundle error:(NSError **)error;
- (id<MTLLibrary>)newLibraryWithFile:(NSString *)path error:(NSError **)error;
- (id<MTLLibrary>)newLibraryWithURL:(NSURL *)url error:(NSError **)error;
- (id<MTLLibrary>)newLibraryWithData:(dispatch_data_t)data error:(NSError **)error;
- (id<MTLLibrary>)newLibraryWithSource:(NSString *)source
                               options:(MTLCompileOptions *)options
                                 error:(NSError **)error;
- (id<MTLComputePipelineState>)newComputePipelineStateWithFunction:(id<MTLFunction>)function
                                                             error:(NSError **)error;
/* There is no reflection, so the options must be MTLPipelineOptionNone. */
- (id<MTLComputePipelineState>)
    newComputePipelineStateWithDescriptor:(MTLComputePipelineDescriptor *)descriptor
                                  options:(MTLPipelineOption)options
                               reflection:(MTLComputePipelineReflection **)reflection
                                    error:(NSError **)error;
- (id<MTLRenderPipelineState>)newRenderPipelineStateWithDescriptor:
                                  (MTLRenderPipelineDescriptor *)descriptor
                                                             error:(NSError **)error;
- (id<MTLSamplerState>)newSamplerStateWithDescriptor:(MTLSamplerDescriptor *)descriptor;
- (id<MTLDepthStencilState>)newDepthStencilStateWithDescriptor:
    (MTLDepthStencilDescriptor *)descriptor;
@property(readonly) MTLSize maxThreadsPerThreadgroup;
@property(readonly) NSUInteger maxThreadgroupMemoryLength;
@end

#if HOSTMETAL_ARC
#define HOSTMETAL_STRONG __strong
#else
#define HOSTMETAL_STRONG
#endif

typedef void (^MTLDeviceNotificationHandler)(id<MTLDevice> device, NSString *name);

HOSTMETAL_EXTERN id<MTLDevice> MTLCreateSystemDefaultDevice(void) NS_RETURNS_RETAINED;
HOSTMETAL_EXTERN NSArray<id<MTLDevice>> *MTLCopyAllDevices(void) NS_RETURNS_RETAINED;
/* No device comes or goes, so the handler never runs. */
HOSTMETAL_EXTERN NSArray<id<MTLDevice>> *
MTLCopyAllDevicesWithObserver(id<NSObject> HOSTMETAL_STRONG *observer,
                              MTLDeviceNotificationHandler handler) NS_RETURNS_RETAINED;
HOSTMETAL_EXTERN void MTLRemoveDeviceObserver(id<NSObject> observer);
#else
HOSTMETAL_EXTERN id MTLCreateSystemDefaultDevice(void);
HOSTMETAL_EXTERN id MTLCopyAllDevices(void);
HOSTMETAL_EXTERN id MTLCopyAllDevicesWithObserver(id *observer, const void *handler);
HOSTMETAL_EXTERN void MTLRemoveDeviceObserver(id observer);
#endif

#endif
