/* What the encoders have in common. */
#ifndef HOSTMETAL_APPLE_METAL_MTLCOMMANDENCODER_H
#define HOSTMETAL_APPLE_METAL_MTLCOMMANDENCODER_H

#include <Metal/MTLDefines.h>

#ifdef __OBJC__
@protocol MTLCommandEncoder <NSObject>
@property(copy) NSString *label;
@property(readonly) id<MTLDevice> device;
- (void)endEncoding;
- (void)insertDebugSignpost:(NSString *)text;
- (void)pushDebugGroup:(NSString *)text;
- (void)popDebugGroup;
@end
#endif

#endif
