/* Residency sets. One thread at a time may use a set. */
#ifndef HOSTMETAL_APPLE_METAL_MTLRESIDENCYSET_H
#define HOSTMETAL_APPLE_METAL_MTLRESIDENCYSET_H

#include <Metal/MTLAllocation.h>

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface MTLResidencySetDescriptor : NSObject <NSCopying>
@property(nonatomic, copy) NSString *label;
@property(nonatomic) NSUInteger initialCapacity;
@end

@protocol MTLResidencySet <NSObject>
@property(readonly) id<MTLDevice> device;
@property(readonly) NSString *label;
/* As of the last commit. */
@property(readonly) uint64_t allocatedSize;
/* These three include changes that have not been committed. */
@property(readonly) NSArray<id<MTLAllocation>> *allAllocations;
@property(readonly) NSUInteger allocationCount;
- (BOOL)containsAllocation:(id<MTLAllocation>)allocation;
- (void)addAllocation:(id<MTLAllocation>)allocation;
- (void)addAllocations:(const id<MTLAllocation>[])allocations count:(NSUInteger)count;
- (void)removeAllocation:(id<MTLAllocation>)allocation;
- (void)removeAllocations:(const id<MTLAllocation>[])allocations count:(NSUInteger)count;
- (void)removeAllAllocations;
- (void)commit;
/* The host's memory is resident before the first and after the second too. */
- (void)requestResidency;
- (void)endResidency;
@end
#endif

/* Programs expect this with it. It comes last, since it builds on it. */
#include <Metal/MTLDevice.h>

#endif
