/*
 * A test-only layer that goes beneath the validation layer and reports every planar format as
 * disjoint. SwiftShader binds planes apart, but does not say so.
 */
#include "layers/glue.h"

static VkFormatFeatureFlags with_disjoint(VkFormatFeatureFlags features)
{
    const bool is_planar = features & VK_FORMAT_FEATURE_COSITED_CHROMA_SAMPLES_BIT;
    return is_planar ? features | VK_FORMAT_FEATURE_DISJOINT_BIT : features;
}

static VKAPI_ATTR void VKAPI_CALL get_format(VkPhysicalDevice physical, VkFormat format,
                                             VkFormatProperties *properties)
{
    NEXT(physical, GetPhysicalDeviceFormatProperties)(physical, format, properties);
    properties->linearTilingFeatures = with_disjoint(properties->linearTilingFeatures);
    properties->optimalTilingFeatures = with_disjoint(properties->optimalTilingFeatures);
}

static VKAPI_ATTR void VKAPI_CALL get_format2(VkPhysicalDevice physical, VkFormat format,
                                              VkFormatProperties2 *properties)
{
    NEXT(physical, GetPhysicalDeviceFormatProperties2)(physical, format, properties);
    get_format(physical, format, &properties->formatProperties);
    VkFormatProperties3 *wide = find_structure(properties, VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3);
    if (wide) {
        wide->linearTilingFeatures |= properties->formatProperties.linearTilingFeatures;
        wide->optimalTilingFeatures |= properties->formatProperties.optimalTilingFeatures;
    }
}

PFN_vkVoidFunction layer_instance_hook(const char *name)
{
    static const struct hook hooks[] = {
        HOOK(GetPhysicalDeviceFormatProperties, get_format),
        HOOK(GetPhysicalDeviceFormatProperties2, get_format2),
    };
    return find_hook(hooks, COUNT_OF(hooks), name);
}

PFN_vkVoidFunction layer_device_hook(const char *name, bool next_has_it)
{
    (void)name, (void)next_has_it;
    return NULL;
}
