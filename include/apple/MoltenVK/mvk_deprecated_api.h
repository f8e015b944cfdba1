/* Six calls that MoltenVK had before VK_EXT_metal_objects. */
#ifndef HOSTMETAL_APPLE_MOLTENVK_MVK_DEPRECATED_API_H
#define HOSTMETAL_APPLE_MOLTENVK_MVK_DEPRECATED_API_H

#include <MoltenVK/mvk_vulkan.h>

#include <IOSurface/IOSurfaceRef.h>
#ifdef __OBJC__
#import <Metal/Metal.h>
#endif

#include <vkmetal/moltenvk.h>

#endif
