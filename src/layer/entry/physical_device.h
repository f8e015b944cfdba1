/* Learning what a VkPhysicalDevice's driver has. */
#ifndef LAYER_ENTRY_PHYSICAL_DEVICE_H
#define LAYER_ENTRY_PHYSICAL_DEVICE_H

#include "core/driver.h"

/* Made on first use. */
VkResult driver_of(VkPhysicalDevice handle, const struct driver **driver);
/* NULL is ignored. */
void driver_free(struct driver *driver);

#endif
