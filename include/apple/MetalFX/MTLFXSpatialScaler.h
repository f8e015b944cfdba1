/* The spatial scaler. Its filter is bilinear, so its picture is not Apple's. */
#ifndef HOSTMETAL_APPLE_METALFX_MTLFXSPATIALSCALER_H
#define HOSTMETAL_APPLE_METALFX_MTLFXSPATIALSCALER_H

#include <Metal/Metal.h>

typedef HOSTMETAL_ENUM(NSInteger, MTLFXSpatialScalerColorProcessingMode){
    MTLFXSpatialScalerColorProcessingModePerceptual = 0,
    MTLFXSpatialScalerColorProcessingModeLinear = 1,
    MTLFXSpatialScalerColorProcessingModeHDR = 2,
};

#ifdef __OBJC__
@protocol MTLFXSpatialScaler <NSObject>
@property(nonatomic, readonly) MTLFXSpatialScalerColorProcessingMode colorProcessingMode;
@property(nonatomic, readonly) MTLPixelFormat colorTextureFormat, outputTextureFormat;
@property(nonatomic, readonly) NSUInteger inputWidth, inputHeight, outputWidth, outputHeight;
@property(nonatomic, readonly) MTLTextureUsage colorTextureUsage, outputTextureUsage;
@property(nonatomic) NSUInteger inputContentWidth, inputContentHeight;
/* The output's storage is private. */
@property(nonatomic, retain) id<MTLTexture> colorTexture, outputTexture;
@property(nonatomic, retain) id<MTLFence> fence;
- (void)encodeToCommandBuffer:(id<MTLCommandBuffer>)commands;
@end

HOSTMETAL_FINAL
@interface MTLFXSpatialScalerDescriptor : NSObject <NSCopying>
+ (BOOL)supportsDevice:(id<MTLDevice>)device;
@property(nonatomic) MTLPixelFormat colorTextureFormat, outputTextureFormat;
@property(nonatomic) NSUInteger inputWidth, inputHeight, outputWidth, outputHeight;
@property(nonatomic) MTLFXSpatialScalerColorProcessingMode colorProcessingMode;
- (id<MTLFXSpatialScaler>)newSpatialScalerWithDevice:(id<MTLDevice>)device;
@end
#endif

#endif
