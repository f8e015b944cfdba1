/* What a residency set can hold: a resource or a heap. */
#ifndef HOSTMETAL_APPLE_METAL_MTLALLOCATION_H
#define HOSTMETAL_APPLE_METAL_MTLALLOCATION_H

#include <Metal/MTLDefines.h>

#ifdef __OBJC__
@protocol MTLAllocation <NSObject>
@property(readonly) NSUInteger allocatedSize;
@end
#endif

#endif
