/* What each of Metal's headers builds on. */
#ifndef HOSTMETAL_APPLE_METAL_MTLDEFINES_H
#define HOSTMETAL_APPLE_METAL_MTLDEFINES_H

#include <Foundation/Foundation.h>
#include <IOSurface/IOSurfaceRef.h>
#include <Metal/MTLPixelFormat.h>
#include <Metal/MTLTypes.h>

#ifdef __OBJC__
@protocol MTLAllocation;
@protocol MTLBlitCommandEncoder;
@protocol MTLBuffer;
@protocol MTLCommandBuffer;
@protocol MTLCommandQueue;
@protocol MTLDevice;
@protocol MTLDrawable;
@protocol MTLEvent;
@protocol MTLFence;
@protocol MTLHeap;
@protocol MTLLibrary;
@protocol MTLRenderCommandEncoder;
@protocol MTLResidencySet;
@protocol MTLResource;
@protocol MTLSharedEvent;
@protocol MTLTexture;
@class MTLCompileOptions;
@class MTLHeapDescriptor;
@class MTLRenderPassDescriptor;
@class MTLResidencySetDescriptor;
@class MTLSharedEventHandle;
@class MTLSharedTextureHandle;
@class MTLTextureDescriptor;
#endif

#endif
