/* Command buffers. */
#ifndef HOSTMETAL_APPLE_METAL_MTLCOMMANDBUFFER_H
#define HOSTMETAL_APPLE_METAL_MTLCOMMANDBUFFER_H

#include <Metal/MTLComputeCommandEncoder.h>
#include <Metal/MTLDefines.h>

typedef HOSTMETAL_OPTIONS(NSUInteger, MTLCommandBufferErrorOption){
    MTLCommandBufferErrorOptionNone = 0,
    MTLCommandBufferErrorOptionEncoderExecutionStatus = 1,
};

HOSTMETAL_EXTERN NSString *const MTLCommandBufferErrorDomain;

#ifdef __OBJC__
typedef void (^MTLCommandBufferHandler)(id<MTLCommandBuffer> commands);

HOSTMETAL_FINAL
@interface MTLCommandBufferDescriptor : NSObject <NSCopying>
@property(nonatomic) BOOL retainedReferences;
@property(nonatomic) MTLCommandBufferErrorOption errorOptions;
@end

@protocol MTLCommandBuffer <NSObject>
@property(copy) NSString *label;
@property(readonly) id<MTLDevice> device;
@property(readonly) id<MTLCommandQueue> commandQueue;
@property(readonly) MTLCommandBufferStatus status;
@property(readonly) NSError *error;
@property(readonly) MTLCommandBufferErrorOption errorOptions;
@property(readonly) BOOL retainedReferences;
/* Seconds on the clock of CACurrentMediaTime(); 0 until the moment has come. */
@property(readonly) CFTimeInterval kernelStartTime, kernelEndTime, GPUStartTime, GPUEndTime;
- (id<MTLBlitCommandEncoder>)blitCommandEncoder;
- (id<MTLComputeCommandEncoder>)computeCommandEncoder;
- (id<MTLComputeCommandEncoder>)computeCommandEncoderWithDispatchType:(MTLDispatchType)type;
- (id<MTLRenderCommandEncoder>)renderCommandEncoderWithDescriptor:
    (MTLRenderPassDescriptor *)descriptor;
- (void)useResidencySet:(id<MTLResidencySet>)set;
- (void)useResidencySets:(const id<MTLResidencySet>[])sets count:(NSUInteger)count;
- (void)encodeWaitForEvent:(id<MTLEvent>)event value:(uint64_t)value;
- (void)encodeSignalEvent:(id<MTLEvent>)event value:(uint64_t)value;
- (void)presentDrawable:(id<MTLDrawable>)drawable;
- (void)presentDrawable:(id<MTLDrawable>)drawable atTime:(CFTimeInterval)time;
- (void)presentDrawable:(id<MTLDrawable>)drawable afterMinimumDuration:(CFTimeInterval)duration;
- (void)addScheduledHandler:(MTLCommandBufferHandler)handler;
- (void)addCompletedHandler:(MTLCommandBufferHandler)handler;
- (void)pushDebugGroup:(NSString *)text;
- (void)popDebugGroup;
- (void)enqueue;
- (void)commit;
- (void)waitUntilScheduled;
- (void)waitUntilCompleted;
@end
#endif

#endif
