/* VK_KHR_portability_subset, which programs that only ever met MoltenVK enable without asking. */
#ifndef LAYER_ENTRY_PORTABILITY_H
#define LAYER_ENTRY_PORTABILITY_H

#include "core/driver.h"
#include "core/driver_extensions.h"

#define PORTABILITY_SUBSET_FEATURES ((VkStructureType)1000163000)

static inline bool driver_gets_portability_subset(const struct driver *driver)
{
    return driver->instance->settings.like_moltenvk && driver->metal &&
           !driver->has_portability_subset;
}

void portability_fill_properties(VkPhysicalDevice handle, VkPhysicalDeviceProperties2 *properties);

#endif
