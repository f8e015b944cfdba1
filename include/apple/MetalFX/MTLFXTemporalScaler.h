/* The temporal scaler. It checks every input, but scales this frame's colour alone, with a
 * bilinear filter, so its picture is not Apple's. */
#ifndef HOSTMETAL_APPLE_METALFX_MTLFXTEMPORALSCALER_H
#define HOSTMETAL_APPLE_METALFX_MTLFXTEMPORALSCALER_H

#include <Metal/Metal.h>

#ifdef __OBJC__
@protocol MTLFXTemporalScaler <NSObject>
@property(nonatomic, readonly) MTLPixelFormat colorTextureFormat, depthTextureFormat,
    motionTextureFormat, reactiveMaskTextureFormat, outputTextureFormat;
@property(nonatomic, readonly) NSUInteger inputWidth, inputHeight, outputWidth, outputHeight;
@property(nonatomic, readonly) float inputContentMinScale, inputContentMaxScale;
@property(nonatomic, readonly) MTLTextureUsage colorTextureUsage, depthTextureUsage,
    motionTextureUsage, reactiveTextureUsage, outputTextureUsage;
@property(nonatomic) NSUInteger inputContentWidth, inputContentHeight;
/* The output's storage is private. */
@property(nonatomic, retain) id<MTLTexture> colorTexture, depthTexture, motionTexture,
    exposureTexture, reactiveMaskTexture, outputTexture;
@property(nonatomic) float preExposure, jitterOffsetX, jitterOffsetY;
@property(nonatomic) float motionVectorScaleX, motionVectorScaleY;
@property(nonatomic) BOOL reset;
@property(nonatomic, getter=isDepthReversed) BOOL depthReversed;
@property(nonatomic, retain) id<MTLFence> fence;
- (void)encodeToCommandBuffer:(id<MTLCommandBuffer>)commands;
@end

HOSTMETAL_FINAL
@interface MTLFXTemporalScalerDescriptor : NSObject <NSCopying>
+ (BOOL)supportsDevice:(id<MTLDevice>)device;
+ (float)supportedInputContentMinScaleForDevice:(id<MTLDevice>)device;
+ (float)supportedInputContentMaxScaleForDevice:(id<MTLDevice>)device;
@property(nonatomic) MTLPixelFormat colorTextureFormat, depthTextureFormat, motionTextureFormat,
    reactiveMaskTextureFormat, outputTextureFormat;
@property(nonatomic) NSUInteger inputWidth, inputHeight, outputWidth, outputHeight;
@property(nonatomic, getter=isAutoExposureEnabled) BOOL autoExposureEnabled;
@property(nonatomic, getter=isInputContentPropertiesEnabled) BOOL inputContentPropertiesEnabled;
@property(nonatomic, getter=isReactiveMaskTextureEnabled) BOOL reactiveMaskTextureEnabled;
@property(nonatomic) BOOL requiresSynchronousInitialization;
@property(nonatomic) float inputContentMinScale, inputContentMaxScale;
- (id<MTLFXTemporalScaler>)newTemporalScalerWithDevice:(id<MTLDevice>)device;
@end
#endif

#endif
