/* Something to present. That happens once the committed work on its texture is done. */
#ifndef HOSTMETAL_APPLE_METAL_MTLDRAWABLE_H
#define HOSTMETAL_APPLE_METAL_MTLDRAWABLE_H

#include <Metal/MTLDefines.h>

#ifdef __OBJC__
typedef void (^MTLDrawablePresentedHandler)(id<MTLDrawable> drawable);

@protocol MTLDrawable <NSObject>
@property(readonly) NSUInteger drawableID;
/* 0 until it has been presented. */
@property(readonly) CFTimeInterval presentedTime;
- (void)present;
- (void)presentAtTime:(CFTimeInterval)time;
- (void)presentAfterMinimumDuration:(CFTimeInterval)duration;
- (void)addPresentedHandler:(MTLDrawablePresentedHandler)handler;
@end
#endif

#endif
