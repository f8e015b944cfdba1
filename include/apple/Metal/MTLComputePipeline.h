/* A kernel that is ready to run. */
#ifndef HOSTMETAL_APPLE_METAL_MTLCOMPUTEPIPELINE_H
#define HOSTMETAL_APPLE_METAL_MTLCOMPUTEPIPELINE_H

#include <Metal/MTLLibrary.h>

typedef HOSTMETAL_OPTIONS(NSUInteger, MTLPipelineOption){
    MTLPipelineOptionNone = 0,
};

#ifdef __OBJC__
@class MTLComputePipelineReflection;

HOSTMETAL_FINAL
@interface MTLComputePipelineDescriptor : NSObject <NSCopying>
@property(nonatomic, copy) NSString *label;
@property(nonatomic, strong) id<MTLFunction> computeFunction;
@property(nonatomic) NSUInteger maxTotalThreadsPerThreadgroup;
@property(nonatomic) BOOL threadGroupSizeIsMultipleOfThreadExecutionWidth;
@end

@protocol MTLComputePipelineState <NSObject>
@property(readonly) NSString *label;
@property(readonly) id<MTLDevice> device;
@property(readonly) NSUInteger maxTotalThreadsPerThreadgroup, threadExecutionWidth,
    staticThreadgroupMemoryLength;
@end
#endif

#endif
