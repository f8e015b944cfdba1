/* How a shader samples a texture. */
#ifndef HOSTMETAL_APPLE_METAL_MTLSAMPLER_H
#define HOSTMETAL_APPLE_METAL_MTLSAMPLER_H

#include <Metal/MTLDepthStencil.h>

typedef HOSTMETAL_ENUM(NSUInteger, MTLSamplerMinMagFilter){
    MTLSamplerMinMagFilterNearest = 0,
    MTLSamplerMinMagFilterLinear = 1,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLSamplerMipFilter){
    MTLSamplerMipFilterNotMipmapped = 0,
    MTLSamplerMipFilterNearest = 1,
    MTLSamplerMipFilterLinear = 2,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLSamplerAddressMode){
    MTLSamplerAddressModeClampToEdge = 0, MTLSamplerAddressModeMirrorClampToEdge = 1,
    MTLSamplerAddressModeRepeat = 2,      MTLSamplerAddressModeMirrorRepeat = 3,
    MTLSamplerAddressModeClampToZero = 4, MTLSamplerAddressModeClampToBorderColor = 5,
};

typedef HOSTMETAL_ENUM(NSUInteger, MTLSamplerBorderColor){
    MTLSamplerBorderColorTransparentBlack = 0,
    MTLSamplerBorderColorOpaqueBlack = 1,
    MTLSamplerBorderColorOpaqueWhite = 2,
};

#ifdef __OBJC__
HOSTMETAL_FINAL
@interface MTLSamplerDescriptor : NSObject <NSCopying>
@property(nonatomic, copy) NSString *label;
@property(nonatomic) MTLSamplerMinMagFilter minFilter, magFilter;
@property(nonatomic) MTLSamplerMipFilter mipFilter;
@property(nonatomic) MTLSamplerAddressMode sAddressMode, tAddressMode, rAddressMode;
@property(nonatomic) MTLSamplerBorderColor borderColor;
@property(nonatomic) MTLCompareFunction compareFunction;
@property(nonatomic) BOOL normalizedCoordinates;
@property(nonatomic) float lodMinClamp, lodMaxClamp;
/* An upper bound: hostmetal takes one sample. */
@property(nonatomic) NSUInteger maxAnisotropy;
@end

@protocol MTLSamplerState <NSObject>
@property(readonly) NSString *label;
@property(readonly) id<MTLDevice> device;
@end
#endif

#endif
