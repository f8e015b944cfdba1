/* The depth test and the stencil test. */
#ifndef HOSTMETAL_APPLE_METAL_MTLDEPTHSTENCIL_H
#define HOSTMETAL_APPLE_METAL_MTLDEPTHSTENCIL_H

#include <Metal/MTLDefines.h>

typedef HOSTMETAL_ENUM(NSUInteger, MTLCompareFunction){
    MTLCompareFunctionNever = 0,        MTLCompareFunctionLess = 1,
    MTLCompareFunctionEqual = 2,        MTLCompareFunctionLessEqual = 3,
    MTLCompareFunctionGreater = 4,      MTLCompareFunctionNotEqual = 5,
    MTLCompareFunctionGreaterEqual = 6, MTLCompareFunctionAlways = 7,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLStencilOperation){
    MTLStencilOperationKeep = 0,           MTLStencilOperationZero = 1,
    MTLStencilOperationReplace = 2,        MTLStencilOperationIncrementClamp = 3,
    MTLStencilOperationDecrementClamp = 4, MTLStencilOperationInvert = 5,
    MTLStencilOperationIncrementWrap = 6,  MTLStencilOperationDecrementWrap = 7,
};

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface MTLStencilDescriptor : NSObject <NSCopying>
@property(nonatomic) MTLCompareFunction stencilCompareFunction;
@property(nonatomic) MTLStencilOperation stencilFailureOperation, depthFailureOperation,
    depthStencilPassOperation;
@property(nonatomic) uint32_t readMask, writeMask;
@end

HOSTMETAL_FINAL
@interface MTLDepthStencilDescriptor : NSObject <NSCopying>
@property(nonatomic, copy) NSString *label;
@property(nonatomic) MTLCompareFunction depthCompareFunction;
@property(nonatomic, getter=isDepthWriteEnabled) BOOL depthWriteEnabled;
@property(nonatomic, copy) MTLStencilDescriptor *frontFaceStencil, *backFaceStencil;
@end

@protocol MTLDepthStencilState <NSObject>
@property(readonly) NSString *label;
@property(readonly) id<MTLDevice> device;
@end
#endif

#endif
