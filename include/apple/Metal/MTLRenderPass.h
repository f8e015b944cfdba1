/* Descriptors of render passes. */
#ifndef HOSTMETAL_APPLE_METAL_MTLRENDERPASS_H
#define HOSTMETAL_APPLE_METAL_MTLRENDERPASS_H

#include <Metal/MTLDefines.h>

typedef HOSTMETAL_ENUM(NSUInteger, MTLLoadAction){
    MTLLoadActionDontCare = 0,
    MTLLoadActionLoad = 1,
    MTLLoadActionClear = 2,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLStoreAction){
    MTLStoreActionDontCare = 0,
    MTLStoreActionStore = 1,
    MTLStoreActionMultisampleResolve = 2,
    MTLStoreActionStoreAndMultisampleResolve = 3,
    MTLStoreActionUnknown = 4,
    MTLStoreActionCustomSampleDepthStore = 5,
};

typedef HOSTMETAL_OPTIONS(NSUInteger, MTLStoreActionOptions){
    MTLStoreActionOptionNone = 0,
    MTLStoreActionOptionCustomSamplePositions = 1,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLMultisampleDepthResolveFilter){
    MTLMultisampleDepthResolveFilterSample0 = 0,
    MTLMultisampleDepthResolveFilterMin = 1,
    MTLMultisampleDepthResolveFilterMax = 2,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLMultisampleStencilResolveFilter){
    MTLMultisampleStencilResolveFilterSample0 = 0,
    MTLMultisampleStencilResolveFilterDepthResolvedSample = 1,
};

typedef struct {
    double red, green, blue, alpha;
} MTLClearColor;

static inline MTLClearColor MTLClearColorMake(double red, double green, double blue, double alpha)
{
    MTLClearColor color = {red, green, blue, alpha};
    return color;
}

#ifdef __OBJC__
@interface MTLRenderPassAttachmentDescriptor : NSObject <NSCopying>
@property(nonatomic, retain) id<MTLTexture> texture, resolveTexture;
@property(nonatomic) NSUInteger level, slice, depthPlane;
@property(nonatomic) NSUInteger resolveLevel, resolveSlice, resolveDepthPlane;
@property(nonatomic) MTLLoadAction loadAction;
@property(nonatomic) MTLStoreAction storeAction;
@property(nonatomic) MTLStoreActionOptions storeActionOptions;
@end

HOSTMETAL_FINAL
@interface MTLRenderPassColorAttachmentDescriptor : MTLRenderPassAttachmentDescriptor
@property(nonatomic) MTLClearColor clearColor;
@end

HOSTMETAL_FINAL
@interface MTLRenderPassDepthAttachmentDescriptor : MTLRenderPassAttachmentDescriptor
@property(nonatomic) double clearDepth;
@property(nonatomic) MTLMultisampleDepthResolveFilter depthResolveFilter;
@end

HOSTMETAL_FINAL
@interface MTLRenderPassStencilAttachmentDescriptor : MTLRenderPassAttachmentDescriptor
@property(nonatomic) uint32_t clearStencil;
@property(nonatomic) MTLMultisampleStencilResolveFilter stencilResolveFilter;
@end

HOSTMETAL_FINAL
@interface MTLRenderPassColorAttachmentDescriptorArray : NSObject
- (MTLRenderPassColorAttachmentDescriptor *)objectAtIndexedSubscript:(NSUInteger)index;
/* Copies the attachment; nil restores the defaults. */
- (void)setObject:(MTLRenderPassColorAttachmentDescriptor *)attachment
    atIndexedSubscript:(NSUInteger)index;
@end

HOSTMETAL_FINAL
@interface MTLRenderPassDescriptor : NSObject <NSCopying>
+ (MTLRenderPassDescriptor *)renderPassDescriptor;
@property(readonly) MTLRenderPassColorAttachmentDescriptorArray *colorAttachments;
@property(nonatomic, copy) MTLRenderPassDepthAttachmentDescriptor *depthAttachment;
@property(nonatomic, copy) MTLRenderPassStencilAttachmentDescriptor *stencilAttachment;
@property(nonatomic) NSUInteger renderTargetWidth, renderTargetHeight, renderTargetArrayLength;
@property(nonatomic) NSUInteger defaultRasterSampleCount;
@end
#endif

#endif
