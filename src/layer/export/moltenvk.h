/* MoltenVK's six deprecated calls, which exist with the like_moltenvk setting. */
#ifndef LAYER_EXPORT_MOLTENVK_H
#define LAYER_EXPORT_MOLTENVK_H

#include "core/device.h"
#include "util/name_list.h"

/* Lets libvkmetal's symbols of the same names reach them. */
void moltenvk_serve_symbols(void);

/* Each is NULL for any other name, and with a message where the call cannot be served. */
PFN_vkVoidFunction moltenvk_instance_command(struct instance *instance, const char *name);
PFN_vkVoidFunction moltenvk_physical_device_command(struct instance *instance, const char *name);
PFN_vkVoidFunction moltenvk_device_command(struct device *device, const char *name);

/*
 * Decides, before the device is created, whether its images get the handles that the loader's
 * trampolines need. Fails with a message if they cannot, and the program holds such a trampoline.
 */
VkResult moltenvk_choose_handles(struct device *device, const struct name_list *extensions);

#endif
