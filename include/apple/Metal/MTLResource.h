/* What buffers and textures have in common. */
#ifndef HOSTMETAL_APPLE_METAL_MTLRESOURCE_H
#define HOSTMETAL_APPLE_METAL_MTLRESOURCE_H

#include <Metal/MTLAllocation.h>

#ifdef __OBJC__
@protocol MTLResource <MTLAllocation>
@property(copy) NSString *label;
@property(readonly) id<MTLDevice> device;
@property(readonly) id<MTLHeap> heap;
@property(readonly) NSUInteger heapOffset, allocatedSize;
@property(readonly) MTLResourceOptions resourceOptions;
@property(readonly) MTLStorageMode storageMode;
@property(readonly) MTLCPUCacheMode cpuCacheMode;
@property(readonly) MTLHazardTrackingMode hazardTrackingMode;
- (MTLPurgeableState)setPurgeableState:(MTLPurgeableState)state;
- (void)makeAliasable;
- (BOOL)isAliasable;
@end
#endif

/* Programs expect these with it. They come last, since they build on it. */
#include <Metal/MTLBuffer.h>
#include <Metal/MTLHeap.h>
#include <Metal/MTLTexture.h>

#endif
