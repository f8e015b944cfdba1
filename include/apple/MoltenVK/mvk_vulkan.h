/* Vulkan as MoltenVK's users expect it: with the Metal and the provisional extensions declared. */
#ifndef HOSTMETAL_APPLE_MOLTENVK_MVK_VULKAN_H
#define HOSTMETAL_APPLE_MOLTENVK_MVK_VULKAN_H

#ifndef VK_USE_PLATFORM_METAL_EXT
#define VK_USE_PLATFORM_METAL_EXT 1
#endif
#ifndef VK_ENABLE_BETA_EXTENSIONS
#define VK_ENABLE_BETA_EXTENSIONS 1
#endif

#include <vkmetal/commands.h>

#endif
