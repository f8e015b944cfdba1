/* A ring of textures to draw to and present, with no window. */
#ifndef HOSTMETAL_APPLE_QUARTZCORE_CAMETALLAYER_H
#define HOSTMETAL_APPLE_QUARTZCORE_CAMETALLAYER_H

#include <Metal/Metal.h>
#include <QuartzCore/CALayer.h>

#ifdef __OBJC__
@class CAMetalLayer;

@protocol CAMetalDrawable <MTLDrawable>
@property(readonly) id<MTLTexture> texture;
@property(readonly) CAMetalLayer *layer;
@end

@interface CAMetalLayer : CALayer
@property(retain) id<MTLDevice> device;
@property(readonly) id<MTLDevice> preferredDevice;
@property MTLPixelFormat pixelFormat;
@property BOOL framebufferOnly;
/* Until it is set, the bounds times contentsScale. */
@property CGSize drawableSize;
@property NSUInteger maximumDrawableCount;
@property BOOL allowsNextDrawableTimeout;
/* These are kept, but there is no display for them to act on. */
@property CGColorSpaceRef colorspace;
@property BOOL displaySyncEnabled, presentsWithTransaction, wantsExtendedDynamicRangeContent;
/* Waits while every drawable is held and unpresented; nil after a second, if that is allowed. */
- (id<CAMetalDrawable>)nextDrawable;
@end
#endif

#endif
