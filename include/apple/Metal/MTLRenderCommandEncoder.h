/* The encoder of a render pass. It clears and resolves, but draws nothing. */
#ifndef HOSTMETAL_APPLE_METAL_MTLRENDERCOMMANDENCODER_H
#define HOSTMETAL_APPLE_METAL_MTLRENDERCOMMANDENCODER_H

#include <Metal/MTLCommandEncoder.h>
#include <Metal/MTLFence.h>
#include <Metal/MTLRenderPass.h>

typedef HOSTMETAL_OPTIONS(NSUInteger, MTLRenderStages){
    MTLRenderStageVertex = 1, MTLRenderStageFragment = 2, MTLRenderStageTile = 4,
    MTLRenderStageObject = 8, MTLRenderStageMesh = 16,
};

#ifdef __OBJC__
@protocol MTLRenderCommandEncoder <MTLCommandEncoder>
/* For an attachment that began with MTLStoreActionUnknown. */
- (void)setColorStoreAction:(MTLStoreAction)action atIndex:(NSUInteger)index;
- (void)setDepthStoreAction:(MTLStoreAction)action;
- (void)setStencilStoreAction:(MTLStoreAction)action;
- (void)updateFence:(id<MTLFence>)fence afterStages:(MTLRenderStages)stages;
- (void)waitForFence:(id<MTLFence>)fence beforeStages:(MTLRenderStages)stages;
@end
#endif

#endif
