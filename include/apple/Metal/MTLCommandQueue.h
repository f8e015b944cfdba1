/* Command queues. */
#ifndef HOSTMETAL_APPLE_METAL_MTLCOMMANDQUEUE_H
#define HOSTMETAL_APPLE_METAL_MTLCOMMANDQUEUE_H

#include <Metal/MTLBlitCommandEncoder.h>
#include <Metal/MTLCommandBuffer.h>
#include <Metal/MTLEvent.h>

#ifdef __OBJC__
@protocol MTLCommandQueue <NSObject>
@property(copy) NSString *label;
@property(readonly) id<MTLDevice> device;
- (id<MTLCommandBuffer>)commandBuffer;
- (id<MTLCommandBuffer>)commandBufferWithUnretainedReferences;
- (id<MTLCommandBuffer>)commandBufferWithDescriptor:(MTLCommandBufferDescriptor *)descriptor;
- (void)addResidencySet:(id<MTLResidencySet>)set;
- (void)addResidencySets:(const id<MTLResidencySet>[])sets count:(NSUInteger)count;
- (void)removeResidencySet:(id<MTLResidencySet>)set;
- (void)removeResidencySets:(const id<MTLResidencySet>[])sets count:(NSUInteger)count;
@end
#endif

#endif
