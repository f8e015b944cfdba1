/* Metal, its layer, and the names of MetalKit's classes. There are no views. */
#ifndef HOSTMETAL_APPLE_METALKIT_METALKIT_H
#define HOSTMETAL_APPLE_METALKIT_METALKIT_H

#include <AppKit/AppKit.h>
#include <Metal/Metal.h>

#ifdef __OBJC__
@class MTKTextureLoader;
@class MTKView;
@protocol MTKViewDelegate;
#endif

#endif
