/* A layer on no screen: its size and a few properties. */
#ifndef HOSTMETAL_APPLE_QUARTZCORE_CALAYER_H
#define HOSTMETAL_APPLE_QUARTZCORE_CALAYER_H

#include <Foundation/Foundation.h>
#include <QuartzCore/CABase.h>

#ifdef __OBJC__
@interface CALayer : NSObject
+ (instancetype)layer;
@property CGRect bounds, frame;
@property CGPoint position;
@property CGFloat contentsScale;
@property(getter=isOpaque) BOOL opaque;
@property(getter=isHidden) BOOL hidden;
@property(copy) NSString *name;
@end
#endif

#endif
