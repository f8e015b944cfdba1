/*
 * VkImage handles that the Vulkan loader can dispatch on.
 *
 * For a command that it does not know, the loader's vkGetInstanceProcAddr gives a trampoline that
 * reads a table through the first argument. Four of MoltenVK's calls start with a VkImage. So with
 * like_moltenvk an image's handle points to a copy of its device's table pointer.
 *
 * This works as a small layer beneath the rest, which sees the same handles as the program.
 */
#ifndef LAYER_HANDLES_IMAGE_HANDLES_H
#define LAYER_HANDLES_IMAGE_HANDLES_H

#include <stdbool.h>

#include "util/vulkan.h"

/*
 * For a device that was just created. Replaces `*get_next`, whose commands then give and take such
 * handles until its vkDestroyDevice. `callbacks` must last as long. False when memory ran out.
 */
bool image_handles_begin(VkDevice device, const VkAllocationCallbacks *callbacks,
                         PFN_vkGetDeviceProcAddr *get_next);

/* For commands that pass by `get_next`. Takes any device and any object. */
uint64_t driver_handle_of(VkDevice device, VkObjectType type, uint64_t handle);

#endif
