/* The external memory handle types that a buffer or image is created with, as the driver
 * sees them. */
#ifndef LAYER_RESOURCES_EXTERNAL_TYPES_H
#define LAYER_RESOURCES_EXTERNAL_TYPES_H

#include "core/driver.h"

/* Whether the resource may meet memory that the layer imported from the host. */
static inline bool types_allow_host_memory(const struct driver *driver,
                                           VkExternalMemoryHandleTypeFlags asked)
{
    return !asked || (asked & (driver_gets_handle_types(driver) | HOST_HANDLE_TYPE));
}

static inline VkExternalMemoryHandleTypeFlags
types_for_driver(const struct driver *driver, VkExternalMemoryHandleTypeFlags asked,
                 bool takes_host_memory)
{
    return (asked & ~driver_gets_handle_types(driver)) |
           (takes_host_memory ? (VkFlags)HOST_HANDLE_TYPE : 0);
}

/* For a capability query about one of the layer's types. */
static inline VkExternalMemoryProperties
external_properties(VkExternalMemoryHandleTypeFlagBits type,
                    VkExternalMemoryHandleTypeFlags supported)
{
    if (!(type & supported))
        return (VkExternalMemoryProperties){.compatibleHandleTypes = type};
    VkExternalMemoryFeatureFlags features =
        VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT | VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT;
    if (type == TEXTURE_HANDLE_TYPE)
        features |= VK_EXTERNAL_MEMORY_FEATURE_DEDICATED_ONLY_BIT;
    /* A heap always gets a buffer across it; a buffer need not be in a heap. */
    const VkFlags again =
        type == HEAP_HANDLE_TYPE ? supported & ~(VkFlags)TEXTURE_HANDLE_TYPE : (VkFlags)type;
    return (VkExternalMemoryProperties){features, again, supported};
}

#endif
