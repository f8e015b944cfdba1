/* The encoder of a render pass. */
#ifndef HOSTMETAL_APPLE_METAL_MTLRENDERCOMMANDENCODER_H
#define HOSTMETAL_APPLE_METAL_MTLRENDERCOMMANDENCODER_H

#include <Metal/MTLCommandEncoder.h>
#include <Metal/MTLFence.h>
#include <Metal/MTLRenderPass.h>
#include <Metal/MTLRenderPipeline.h>
#include <Metal/MTLSampler.h>

typedef HOSTMETAL_OPTIONS(NSUInteger, MTLRenderStages){
    MTLRenderStageVertex = 1, MTLRenderStageFragment = 2, MTLRenderStageTile = 4,
    MTLRenderStageObject = 8, MTLRenderStageMesh = 16,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLPrimitiveType){
    MTLPrimitiveTypePoint = 0,    MTLPrimitiveTypeLine = 1,          MTLPrimitiveTypeLineStrip = 2,
    MTLPrimitiveTypeTriangle = 3, MTLPrimitiveTypeTriangleStrip = 4,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLIndexType){
    MTLIndexTypeUInt16 = 0,
    MTLIndexTypeUInt32 = 1,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLCullMode){
    MTLCullModeNone = 0,
    MTLCullModeFront = 1,
    MTLCullModeBack = 2,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLWinding){
    MTLWindingClockwise = 0,
    MTLWindingCounterClockwise = 1,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLDepthClipMode){
    MTLDepthClipModeClip = 0,
    MTLDepthClipModeClamp = 1,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLTriangleFillMode){
    MTLTriangleFillModeFill = 0,
    MTLTriangleFillModeLines = 1,
};

typedef struct {
    double originX, originY, width, height, znear, zfar;
} MTLViewport;

typedef struct {
    NSUInteger x, y, width, height;
} MTLScissorRect;

typedef struct {
    uint32_t vertexCount, instanceCount, vertexStart, baseInstance;
} MTLDrawPrimitivesIndirectArguments;

typedef struct {
    uint32_t indexCount, instanceCount, indexStart;
    int32_t baseVertex;
    uint32_t baseInstance;
} MTLDrawIndexedPrimitivesIndirectArguments;

#ifdef __OBJC__
@protocol MTLRenderCommandEncoder <MTLCommandEncoder>
- (void)setRenderPipelineState:(id<MTLRenderPipelineState>)state;
- (void)setVertexBytes:(const void *)bytes length:(NSUInteger)length atIndex:(NSUInteger)index;
- (void)setVertexBuffer:(id<MTLBuffer>)buffer offset:(NSUInteger)offset atIndex:(NSUInteger)index;
- (void)setVertexBufferOffset:(NSUInteger)offset atIndex:(NSUInteger)index;
- (void)setVertexBuffers:(const id<MTLBuffer>[])buffers
                 offsets:(const NSUInteger[])offsets
               withRange:(NSRange)range;
- (void)setVertexTexture:(id<MTLTexture>)texture atIndex:(NSUInteger)index;
- (void)setVertexTextures:(const id<MTLTexture>[])textures withRange:(NSRange)range;
- (void)setVertexSamplerState:(id<MTLSamplerState>)sampler atIndex:(NSUInteger)index;
- (void)setVertexSamplerStates:(const id<MTLSamplerState>[])samplers withRange:(NSRange)range;
- (void)setFragmentBytes:(const void *)bytes length:(NSUInteger)length atIndex:(NSUInteger)index;
- (void)setFragmentBuffer:(id<MTLBuffer>)buffer offset:(NSUInteger)offset atIndex:(NSUInteger)index;
- (void)setFragmentBufferOffset:(NSUInteger)offset atIndex:(NSUInteger)index;
- (void)setFragmentBuffers:(const id<MTLBuffer>[])buffers
                   offsets:(const NSUInteger[])offsets
                 withRange:(NSRange)range;
- (void)setFragmentTexture:(id<MTLTexture>)texture atIndex:(NSUInteger)index;
- (void)setFragmentTextures:(const id<MTLTexture>[])textures withRange:(NSRange)range;
- (void)setFragmentSamplerState:(id<MTLSamplerState>)sampler atIndex:(NSUInteger)index;
- (void)setFragmentSamplerStates:(const id<MTLSamplerState>[])samplers withRange:(NSRange)range;
- (void)setViewport:(MTLViewport)viewport;
- (void)setScissorRect:(MTLScissorRect)rectangle;
- (void)setCullMode:(MTLCullMode)mode;
- (void)setFrontFacingWinding:(MTLWinding)winding;
- (void)setTriangleFillMode:(MTLTriangleFillMode)mode;
- (void)setDepthClipMode:(MTLDepthClipMode)mode;
- (void)setDepthBias:(float)bias slopeScale:(float)slope clamp:(float)limit;
- (void)setDepthStencilState:(id<MTLDepthStencilState>)state;
- (void)setStencilReferenceValue:(uint32_t)value;
- (void)setStencilFrontReferenceValue:(uint32_t)front backReferenceValue:(uint32_t)back;
- (void)setBlendColorRed:(float)red green:(float)green blue:(float)blue alpha:(float)alpha;
- (void)drawPrimitives:(MTLPrimitiveType)type
           vertexStart:(NSUInteger)start
           vertexCount:(NSUInteger)count;
- (void)drawPrimitives:(MTLPrimitiveType)type
           vertexStart:(NSUInteger)start
           vertexCount:(NSUInteger)count
         instanceCount:(NSUInteger)instances;
- (void)drawPrimitives:(MTLPrimitiveType)type
           vertexStart:(NSUInteger)start
           vertexCount:(NSUInteger)count
         instanceCount:(NSUInteger)instances
          baseInstance:(NSUInteger)baseInstance;
- (void)drawPrimitives:(MTLPrimitiveType)type
          indirectBuffer:(id<MTLBuffer>)arguments
    indirectBufferOffset:(NSUInteger)argumentOffset;
- (void)drawIndexedPrimitives:(MTLPrimitiveType)type
                   indexCount:(NSUInteger)count
                    indexType:(MTLIndexType)indexType
                  indexBuffer:(id<MTLBuffer>)indices
            indexBufferOffset:(NSUInteger)offset;
- (void)drawIndexedPrimitives:(MTLPrimitiveType)type
                   indexCount:(NSUInteger)count
                    indexType:(MTLIndexType)indexType
                  indexBuffer:(id<MTLBuffer>)indices
            indexBufferOffset:(NSUInteger)offset
                instanceCount:(NSUInteger)instances;
- (void)drawIndexedPrimitives:(MTLPrimitiveType)type
                   indexCount:(NSUInteger)count
                    indexType:(MTLIndexType)indexType
                  indexBuffer:(id<MTLBuffer>)indices
            indexBufferOffset:(NSUInteger)offset
                instanceCount:(NSUInteger)instances
                   baseVertex:(NSInteger)baseVertex
                 baseInstance:(NSUInteger)baseInstance;
- (void)drawIndexedPrimitives:(MTLPrimitiveType)type
                    indexType:(MTLIndexType)indexType
                  indexBuffer:(id<MTLBuffer>)indices
            indexBufferOffset:(NSUInteger)offset
               indirectBuffer:(id<MTLBuffer>)arguments
         indirectBufferOffset:(NSUInteger)argumentOffset;
/* For an attachment that began with MTLStoreActionUnknown. */
- (void)setColorStoreAction:(MTLStoreAction)action atIndex:(NSUInteger)index;
- (void)setDepthStoreAction:(MTLStoreAction)action;
- (void)setStencilStoreAction:(MTLStoreAction)action;
- (void)updateFence:(id<MTLFence>)fence afterStages:(MTLRenderStages)stages;
- (void)waitForFence:(id<MTLFence>)fence beforeStages:(MTLRenderStages)stages;
@end
#endif

#endif
