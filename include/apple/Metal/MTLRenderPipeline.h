/* The functions, formats and blending that a draw uses. */
#ifndef HOSTMETAL_APPLE_METAL_MTLRENDERPIPELINE_H
#define HOSTMETAL_APPLE_METAL_MTLRENDERPIPELINE_H

#include <Metal/MTLLibrary.h>
#include <Metal/MTLVertexDescriptor.h>

typedef HOSTMETAL_ENUM(NSUInteger, MTLBlendFactor){
    MTLBlendFactorZero = 0,
    MTLBlendFactorOne = 1,
    MTLBlendFactorSourceColor = 2,
    MTLBlendFactorOneMinusSourceColor = 3,
    MTLBlendFactorSourceAlpha = 4,
    MTLBlendFactorOneMinusSourceAlpha = 5,
    MTLBlendFactorDestinationColor = 6,
    MTLBlendFactorOneMinusDestinationColor = 7,
    MTLBlendFactorDestinationAlpha = 8,
    MTLBlendFactorOneMinusDestinationAlpha = 9,
    MTLBlendFactorSourceAlphaSaturated = 10,
    MTLBlendFactorBlendColor = 11,
    MTLBlendFactorOneMinusBlendColor = 12,
    MTLBlendFactorBlendAlpha = 13,
    MTLBlendFactorOneMinusBlendAlpha = 14,
    MTLBlendFactorSource1Color = 15,
    MTLBlendFactorOneMinusSource1Color = 16,
    MTLBlendFactorSource1Alpha = 17,
    MTLBlendFactorOneMinusSource1Alpha = 18,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLBlendOperation){
    MTLBlendOperationAdd = 0, MTLBlendOperationSubtract = 1, MTLBlendOperationReverseSubtract = 2,
    MTLBlendOperationMin = 3, MTLBlendOperationMax = 4,
};

typedef HOSTMETAL_OPTIONS(NSUInteger, MTLColorWriteMask){
    MTLColorWriteMaskNone = 0,  MTLColorWriteMaskAlpha = 1, MTLColorWriteMaskBlue = 2,
    MTLColorWriteMaskGreen = 4, MTLColorWriteMaskRed = 8,   MTLColorWriteMaskAll = 15,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLPrimitiveTopologyClass){
    MTLPrimitiveTopologyClassUnspecified = 0,
    MTLPrimitiveTopologyClassPoint = 1,
    MTLPrimitiveTopologyClassLine = 2,
    MTLPrimitiveTopologyClassTriangle = 3,
};

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface MTLRenderPipelineColorAttachmentDescriptor : NSObject <NSCopying>
@property(nonatomic) MTLPixelFormat pixelFormat;
@property(nonatomic, getter=isBlendingEnabled) BOOL blendingEnabled;
@property(nonatomic) MTLBlendFactor sourceRGBBlendFactor, destinationRGBBlendFactor,
    sourceAlphaBlendFactor, destinationAlphaBlendFactor;
@property(nonatomic) MTLBlendOperation rgbBlendOperation, alphaBlendOperation;
@property(nonatomic) MTLColorWriteMask writeMask;
@end

HOSTMETAL_FINAL
@interface MTLRenderPipelineColorAttachmentDescriptorArray : NSObject
- (MTLRenderPipelineColorAttachmentDescriptor *)objectAtIndexedSubscript:(NSUInteger)index;
- (void)setObject:(MTLRenderPipelineColorAttachmentDescriptor *)value
    atIndexedSubscript:(NSUInteger)index;
@end

HOSTMETAL_FINAL
@interface MTLRenderPipelineDescriptor : NSObject <NSCopying>
@property(nonatomic, copy) NSString *label;
@property(nonatomic, strong) id<MTLFunction> vertexFunction, fragmentFunction;
@property(nonatomic, copy) MTLVertexDescriptor *vertexDescriptor;
@property(readonly) MTLRenderPipelineColorAttachmentDescriptorArray *colorAttachments;
@property(nonatomic) MTLPixelFormat depthAttachmentPixelFormat, stencilAttachmentPixelFormat;
@property(nonatomic) MTLPrimitiveTopologyClass inputPrimitiveTopology;
@property(nonatomic, getter=isRasterizationEnabled) BOOL rasterizationEnabled;
/* Multisampling is not built: a pipeline with any of these changed is refused. */
@property(nonatomic) NSUInteger sampleCount, rasterSampleCount;
@property(nonatomic, getter=isAlphaToCoverageEnabled) BOOL alphaToCoverageEnabled;
@property(nonatomic, getter=isAlphaToOneEnabled) BOOL alphaToOneEnabled;
- (void)reset;
@end

@protocol MTLRenderPipelineState <NSObject>
@property(readonly) NSString *label;
@property(readonly) id<MTLDevice> device;
@end
#endif

#endif
