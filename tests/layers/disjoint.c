/*
 * A test-only layer that goes beneath the validation layer and reports optimal planar images as
 * disjoint. SwiftShader takes the bindings, but keeps every plane in one of them, so linear images,
 * which would show that, are left as they are.
 */
#include <vulkan/vk_layer.h>

#include "glue.h"

/* Every instance of a test has the same driver beneath. */
static PFN_vkGetPhysicalDeviceFormatProperties next_get_format;
static PFN_vkGetPhysicalDeviceFormatProperties2 next_get_format2;

static VKAPI_ATTR VkResult VKAPI_CALL create_instance(const VkInstanceCreateInfo *info,
                                                      const VkAllocationCallbacks *allocator,
                                                      VkInstance *instance)
{
    const VkLayerInstanceCreateInfo *link = (const VkLayerInstanceCreateInfo *)info;
    do
        link = find_structure(link->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    while (link->function != VK_LAYER_LINK_INFO);
    const PFN_vkGetInstanceProcAddr next = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    const VkResult result = glue_create_instance(info, allocator, instance);
    if (result == VK_SUCCESS) {
        next_get_format = (PFN_vkGetPhysicalDeviceFormatProperties)next(
            *instance, "vkGetPhysicalDeviceFormatProperties");
        next_get_format2 = (PFN_vkGetPhysicalDeviceFormatProperties2)next(
            *instance, "vkGetPhysicalDeviceFormatProperties2");
    }
    return result;
}

static VKAPI_ATTR void VKAPI_CALL get_format(VkPhysicalDevice physical, VkFormat format,
                                             VkFormatProperties *properties)
{
    next_get_format(physical, format, properties);
    /* Only formats with chroma samples have this feature. */
    if (properties->optimalTilingFeatures & VK_FORMAT_FEATURE_COSITED_CHROMA_SAMPLES_BIT)
        properties->optimalTilingFeatures |= VK_FORMAT_FEATURE_DISJOINT_BIT;
}

static VKAPI_ATTR void VKAPI_CALL get_format2(VkPhysicalDevice physical, VkFormat format,
                                              VkFormatProperties2 *properties)
{
    next_get_format2(physical, format, properties);
    get_format(physical, format, &properties->formatProperties);
    VkFormatProperties3 *wide = find_structure(properties, VK_STRUCTURE_TYPE_FORMAT_PROPERTIES_3);
    if (wide)
        wide->optimalTilingFeatures |= properties->formatProperties.optimalTilingFeatures;
}

PFN_vkVoidFunction layer_instance_hook(const char *name)
{
    static const struct hook hooks[] = {
        HOOK(CreateInstance, create_instance),
        HOOK(GetPhysicalDeviceFormatProperties, get_format),
        HOOK(GetPhysicalDeviceFormatProperties2, get_format2),
    };
    return find_hook(hooks, COUNT_OF(hooks), name);
}

PFN_vkVoidFunction layer_device_hook(VkDevice device, const char *name, bool next_has_it)
{
    (void)device;
    (void)name, (void)next_has_it;
    return NULL;
}
