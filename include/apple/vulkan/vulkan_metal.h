/* Khronos' header, with handles that ARC leaves alone. Before version 2 of VK_EXT_metal_objects it
 * declares them as owned, so ARC would release what an export only lends. */
#ifndef HOSTMETAL_APPLE_VULKAN_VULKAN_METAL_H
#define HOSTMETAL_APPLE_VULKAN_VULKAN_METAL_H

#pragma GCC system_header

#ifdef __OBJC__
#include <hostmetal_base.h>
#endif
#include <vulkan/vulkan_core.h>

#if defined(__OBJC__) && HOSTMETAL_ARC
#pragma push_macro("__unsafe_unretained")
#undef __unsafe_unretained
#define __unsafe_unretained
#define id __attribute__((objc_ownership(none))) id
#endif

#include_next <vulkan/vulkan_metal.h>

#if defined(__OBJC__) && HOSTMETAL_ARC
#undef id
#pragma pop_macro("__unsafe_unretained")
#endif

#endif
