#include "entry/portability.h"

#include "core/driver.h"
#include "util/chain.h"
#include "util/numbers.h"

#define PORTABILITY_SUBSET_PROPERTIES ((VkStructureType)1000163001)

struct portability_features {
    VkBaseOutStructure base;
    VkBool32 has[15];
};

struct portability_properties {
    VkBaseOutStructure base;
    uint32_t vertex_stride_alignment;
};

static bool is_served(VkPhysicalDevice handle)
{
    const struct driver *driver = NULL;
    return driver_of(handle, &driver) == VK_SUCCESS && driver_gets_portability_subset(driver);
}

/* A driver without the extension lacks nothing that it could name. */
void hook_GetPhysicalDeviceFeatures2(VkPhysicalDevice handle, VkPhysicalDeviceFeatures2 *features)
{
    instance_of(handle)->next.GetPhysicalDeviceFeatures2(handle, features);
    struct portability_features *subset =
        (struct portability_features *)chain_find(features->pNext, PORTABILITY_SUBSET_FEATURES);
    for (size_t i = subset && is_served(handle) ? COUNT_OF(subset->has) : 0; i-- > 0;)
        subset->has[i] = VK_TRUE;
}

void portability_fill_properties(VkPhysicalDevice handle, VkPhysicalDeviceProperties2 *properties)
{
    struct portability_properties *subset = (struct portability_properties *)chain_find(
        properties->pNext, PORTABILITY_SUBSET_PROPERTIES);
    if (subset && is_served(handle))
        subset->vertex_stride_alignment = 1;
}
