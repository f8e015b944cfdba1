/* The device extensions that a driver lists. */
#ifndef LAYER_CORE_DRIVER_EXTENSIONS_H
#define LAYER_CORE_DRIVER_EXTENSIONS_H

#include "core/instance.h"

/* Its header is provisional, and hidden by default. */
#define PORTABILITY_SUBSET_NAME "VK_KHR_portability_subset"

struct driver_extensions {
    VkExtensionProperties *items;
    uint32_t count;
};

/* The caller frees `items`, also on failure. */
VkResult driver_extensions_read(const struct instance *instance, VkPhysicalDevice handle,
                                struct driver_extensions *list);
bool driver_extensions_has(const struct driver_extensions *list, const char *name);

#endif
