#ifndef TESTS_MOLTENVK_ARC_H
#define TESTS_MOLTENVK_ARC_H

#include <MoltenVK/vk_mvk_moltenvk.h>

/* Keeps no reference of its own. */
bool arc_put_image_on_surface(VkPhysicalDevice physical_device, VkImage image,
                              const VkImageCreateInfo *info, IOSurfaceRef surface);

#endif
