/* What a VkPhysicalDevice says of itself once the layer is on it. */
#include <string.h>

#include "core/driver_extensions.h"
#include "entry/portability.h"
#include "util/chain.h"
#include "util/numbers.h"

static const VkExtensionProperties offered[] = {
    {VK_EXT_METAL_OBJECTS_EXTENSION_NAME, 2},
    {VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME, VK_EXT_EXTERNAL_MEMORY_METAL_SPEC_VERSION},
    {PORTABILITY_SUBSET_NAME, 1}, /* Last, as it needs a setting. */
};

VkResult hook_EnumerateDeviceExtensionProperties(VkPhysicalDevice handle, const char *layer_name,
                                                 uint32_t *count, VkExtensionProperties *properties)
{
    const struct instance *instance = instance_of(handle);
    const bool only_ours = layer_name && strcmp(layer_name, VKMETAL_LAYER_NAME) == 0;
    if (layer_name && *layer_name && !only_ours)
        return instance->next.EnumerateDeviceExtensionProperties(handle, layer_name, count,
                                                                 properties);

    const struct driver *driver = NULL;
    const VkResult result = driver_of(handle, &driver);
    if (result != VK_SUCCESS)
        return result;
    const struct driver_extensions *own = &driver->extensions;
    const size_t offers =
        driver->metal ? COUNT_OF(offered) - !driver_gets_portability_subset(driver) : 0;
    uint32_t available = 0;
    for (size_t i = only_ours ? own->count : 0; i < own->count + offers; i++) {
        const bool is_own = i < own->count;
        const VkExtensionProperties *extension = is_own ? &own->items[i] : &offered[i - own->count];
        if (!is_own && driver_extensions_has(own, extension->extensionName))
            continue;
        if (properties && available < *count)
            properties[available] = *extension;
        available++;
    }
    *count = properties ? MIN(*count, available) : available;
    return *count < available ? VK_INCOMPLETE : VK_SUCCESS;
}

static void fill_luid(VkPhysicalDevice handle, uint8_t luid[VK_LUID_SIZE], uint32_t *node_mask,
                      VkBool32 *valid)
{
    const struct driver *driver = NULL;
    if (*valid || driver_of(handle, &driver) != VK_SUCCESS || !driver->metal)
        return;
    metal_luid(driver->metal, luid);
    *node_mask = 1;
    *valid = VK_TRUE;
}

void hook_GetPhysicalDeviceProperties2(VkPhysicalDevice handle,
                                       VkPhysicalDeviceProperties2 *properties)
{
    instance_of(handle)->next.GetPhysicalDeviceProperties2(handle, properties);
    portability_fill_properties(handle, properties);
    VkPhysicalDeviceIDProperties *ids = CHAIN_FIND_OUT(
        properties->pNext, VkPhysicalDeviceIDProperties, PHYSICAL_DEVICE_ID_PROPERTIES);
    if (ids)
        fill_luid(handle, ids->deviceLUID, &ids->deviceNodeMask, &ids->deviceLUIDValid);
    VkPhysicalDeviceVulkan11Properties *core =
        CHAIN_FIND_OUT(properties->pNext, VkPhysicalDeviceVulkan11Properties,
                       PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES);
    if (core)
        fill_luid(handle, core->deviceLUID, &core->deviceNodeMask, &core->deviceLUIDValid);
}
