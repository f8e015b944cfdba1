/* Fences, which order the work of encoders. */
#ifndef HOSTMETAL_APPLE_METAL_MTLFENCE_H
#define HOSTMETAL_APPLE_METAL_MTLFENCE_H

#include <Metal/MTLDefines.h>

#ifdef __OBJC__
@protocol MTLFence <NSObject>
@property(copy) NSString *label;
@property(readonly) id<MTLDevice> device;
@end
#endif

/* Programs expect this with it. It comes last, since it builds on it. */
#include <Metal/MTLDevice.h>

#endif
