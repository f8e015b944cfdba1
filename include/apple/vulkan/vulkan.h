/* Khronos' header, which by itself would pass over the vulkan_metal.h beside this file. */
#pragma GCC system_header

#if defined(__OBJC__) && defined(VK_USE_PLATFORM_METAL_EXT)
#include <vulkan/vulkan_core.h>
#include <vulkan/vulkan_metal.h>
#endif

#include_next <vulkan/vulkan.h>
