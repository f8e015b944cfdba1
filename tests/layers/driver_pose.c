/* What the test driver says about itself. */
#include <stdlib.h>
#include <string.h>

#include "driver_parts.h"

struct test_driver test_driver;

static const struct {
    const char *name;
    enum test_driver_trait trait;
} trait_names[] = {
    {"no_host_memory", TRAIT_NO_HOST_MEMORY},
    {"no_timelines", TRAIT_NO_TIMELINES},
    {"metal_objects", TRAIT_METAL_OBJECTS},
    {"metal_memory", TRAIT_METAL_MEMORY},
    {"metal_heaps", TRAIT_METAL_HEAPS},
    {"linear_host_memory", TRAIT_LINEAR_HOST_MEMORY},
    {"gpu", TRAIT_GPU},
    {"sparse", TRAIT_SPARSE},
};

/* Extensions whose presence a trait decides. `added` ones are unknown to the real driver. */
static const struct posed_extension {
    const char *name;
    unsigned traits;
    bool added;
} posed_extensions[] = {
    {VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME, TRAIT_NO_HOST_MEMORY, false},
    {VK_KHR_TIMELINE_SEMAPHORE_EXTENSION_NAME, TRAIT_NO_TIMELINES, false},
    {VK_EXT_METAL_OBJECTS_EXTENSION_NAME, TRAIT_METAL_OBJECTS, true},
    {VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME, TRAIT_METAL_MEMORY | TRAIT_METAL_HEAPS, true},
};

enum {
    MAX_EXTENSIONS = 512
};

__attribute__((constructor)) static void read_traits_from_environment(void)
{
    const char *list = getenv("TEST_DRIVER");
    for (size_t i = 0; list && i < COUNT_OF(trait_names); i++) {
        if (strstr(list, trait_names[i].name))
            test_driver.traits |= trait_names[i].trait;
    }
}

bool has_trait(unsigned any_of)
{
    return (test_driver.traits & any_of) != 0;
}

VkExternalMemoryHandleTypeFlags native_handle_types(void)
{
    if (has_trait(TRAIT_METAL_MEMORY))
        return METAL_HANDLE_TYPES;
    return has_trait(TRAIT_METAL_HEAPS) ? VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLHEAP_BIT_EXT : 0;
}

static const struct posed_extension *find_posed(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(posed_extensions); i++) {
        if (strcmp(name, posed_extensions[i].name) == 0)
            return &posed_extensions[i];
    }
    return NULL;
}

static bool is_present(const struct posed_extension *posed)
{
    return has_trait(posed->traits) == posed->added;
}

static VKAPI_ATTR VkResult VKAPI_CALL enumerate_extensions(VkPhysicalDevice physical,
                                                           const char *layer, uint32_t *count,
                                                           VkExtensionProperties *properties)
{
    PFN_vkEnumerateDeviceExtensionProperties next =
        NEXT(physical, EnumerateDeviceExtensionProperties);
    if (layer)
        return next(physical, layer, count, properties);

    static _Thread_local VkExtensionProperties all[MAX_EXTENSIONS];
    uint32_t real = MAX_EXTENSIONS - COUNT_OF(posed_extensions);
    VkResult result = next(physical, NULL, &real, all);
    if (result != VK_SUCCESS)
        return result;
    uint32_t total = 0;
    for (uint32_t i = 0; i < real; i++) {
        const struct posed_extension *posed = find_posed(all[i].extensionName);
        if (!posed || is_present(posed))
            all[total++] = all[i];
    }
    for (size_t i = 0; i < COUNT_OF(posed_extensions); i++) {
        const struct posed_extension *posed = &posed_extensions[i];
        if (posed->added && is_present(posed)) {
            all[total] = (VkExtensionProperties){.specVersion = 1};
            memcpy(all[total++].extensionName, posed->name, strlen(posed->name));
        }
    }
    if (!properties || *count > total)
        *count = total;
    if (properties)
        memcpy(properties, all, *count * sizeof *all);
    return *count < total ? VK_INCOMPLETE : VK_SUCCESS;
}

static VKAPI_ATTR VkResult VKAPI_CALL create_device(VkPhysicalDevice physical,
                                                    const VkDeviceCreateInfo *info,
                                                    const VkAllocationCallbacks *allocator,
                                                    VkDevice *device)
{
    if (call_fails())
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const char *names[MAX_EXTENSIONS];
    VkDeviceCreateInfo real = *info;
    real.ppEnabledExtensionNames = names;
    real.enabledExtensionCount = 0;
    for (uint32_t i = 0; i < info->enabledExtensionCount && i < MAX_EXTENSIONS; i++) {
        const char *name = info->ppEnabledExtensionNames[i];
        const struct posed_extension *posed = find_posed(name);
        if (posed && !is_present(posed)) {
            trespass("vkCreateDevice", name);
            return VK_ERROR_EXTENSION_NOT_PRESENT;
        }
        if (posed && posed->added)
            test_driver.native_uses++;
        else
            names[real.enabledExtensionCount++] = name;
    }

    VkDeviceQueueCreateInfo one_queue = *info->pQueueCreateInfos;
    one_queue.queueCount = 1;
    if (has_trait(TRAIT_TWO_QUEUES))
        real.pQueueCreateInfos = &one_queue;

    VkPhysicalDeviceFeatures features;
    VkPhysicalDeviceFeatures2 *chained =
        find_structure(info->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2);
    if (has_trait(TRAIT_SPARSE) && info->pEnabledFeatures) {
        features = *info->pEnabledFeatures;
        features.sparseBinding = VK_FALSE;
        real.pEnabledFeatures = &features;
    } else if (has_trait(TRAIT_SPARSE) && chained) {
        chained->features.sparseBinding = VK_FALSE;
    }
    return glue_create_device(physical, &real, allocator, device);
}

static void pose_properties(VkPhysicalDeviceProperties *properties)
{
    if (has_trait(TRAIT_GPU))
        properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU;
    if (has_trait(TRAIT_NO_TIMELINES))
        properties->apiVersion = VK_API_VERSION_1_1;
}

static VKAPI_ATTR void VKAPI_CALL get_properties(VkPhysicalDevice physical,
                                                 VkPhysicalDeviceProperties *properties)
{
    NEXT(physical, GetPhysicalDeviceProperties)(physical, properties);
    pose_properties(properties);
}

static VKAPI_ATTR void VKAPI_CALL get_properties2(VkPhysicalDevice physical,
                                                  VkPhysicalDeviceProperties2 *properties)
{
    NEXT(physical, GetPhysicalDeviceProperties2)(physical, properties);
    pose_properties(&properties->properties);
}

static VKAPI_ATTR void VKAPI_CALL get_features(VkPhysicalDevice physical,
                                               VkPhysicalDeviceFeatures *features)
{
    NEXT(physical, GetPhysicalDeviceFeatures)(physical, features);
    features->sparseBinding |= has_trait(TRAIT_SPARSE);
}

static VKAPI_ATTR void VKAPI_CALL get_features2(VkPhysicalDevice physical,
                                                VkPhysicalDeviceFeatures2 *features)
{
    NEXT(physical, GetPhysicalDeviceFeatures2)(physical, features);
    features->features.sparseBinding |= has_trait(TRAIT_SPARSE);
    VkPhysicalDeviceTimelineSemaphoreFeatures *timelines =
        find_structure(features, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES);
    if (timelines && has_trait(TRAIT_NO_TIMELINES))
        timelines->timelineSemaphore = VK_FALSE;
}

static void pose_first_family(VkQueueFamilyProperties *family)
{
    if (has_trait(TRAIT_SPARSE))
        family->queueFlags |= VK_QUEUE_SPARSE_BINDING_BIT;
    if (has_trait(TRAIT_TWO_QUEUES))
        family->queueCount = 2;
}

static VKAPI_ATTR void VKAPI_CALL get_families(VkPhysicalDevice physical, uint32_t *count,
                                               VkQueueFamilyProperties *families)
{
    NEXT(physical, GetPhysicalDeviceQueueFamilyProperties)(physical, count, families);
    if (families && *count)
        pose_first_family(families);
}

static VKAPI_ATTR void VKAPI_CALL get_families2(VkPhysicalDevice physical, uint32_t *count,
                                                VkQueueFamilyProperties2 *families)
{
    NEXT(physical, GetPhysicalDeviceQueueFamilyProperties2)(physical, count, families);
    if (families && *count)
        pose_first_family(&families->queueFamilyProperties);
}

static VkExternalMemoryProperties native_properties(VkExternalMemoryHandleTypeFlags type)
{
    if (!(type & native_handle_types()))
        return (VkExternalMemoryProperties){.compatibleHandleTypes = type};
    test_driver.native_uses++;
    return (VkExternalMemoryProperties){
        VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT | VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT,
        type,
        type,
    };
}

/* A driver with the extension may be asked about any of its handle types, and says no to some. */
static bool is_metal_query(const char *call, VkExternalMemoryHandleTypeFlags type)
{
    if (!native_handle_types())
        judge_handle_types(call, type);
    return (type & METAL_HANDLE_TYPES) != 0;
}

static VKAPI_ATTR void VKAPI_CALL get_buffer_support(VkPhysicalDevice physical,
                                                     const VkPhysicalDeviceExternalBufferInfo *info,
                                                     VkExternalBufferProperties *properties)
{
    if (is_metal_query("vkGetPhysicalDeviceExternalBufferProperties", info->handleType))
        properties->externalMemoryProperties = native_properties(info->handleType);
    else
        NEXT(physical, GetPhysicalDeviceExternalBufferProperties)(physical, info, properties);
}

static VKAPI_ATTR VkResult VKAPI_CALL
get_image_support(VkPhysicalDevice physical, const VkPhysicalDeviceImageFormatInfo2 *info,
                  VkImageFormatProperties2 *properties)
{
    PFN_vkGetPhysicalDeviceImageFormatProperties2 next =
        NEXT(physical, GetPhysicalDeviceImageFormatProperties2);
    const VkPhysicalDeviceExternalImageFormatInfo *external =
        find_structure(info, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO);
    VkExternalMemoryHandleTypeFlags type = external ? external->handleType : 0;
    if (type == VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT &&
        has_trait(TRAIT_LINEAR_HOST_MEMORY) && info->tiling != VK_IMAGE_TILING_LINEAR)
        return VK_ERROR_FORMAT_NOT_SUPPORTED;
    if (!is_metal_query("vkGetPhysicalDeviceImageFormatProperties2", type))
        return next(physical, info, properties);
    if (!(type & native_handle_types()))
        return VK_ERROR_FORMAT_NOT_SUPPORTED;

    VkPhysicalDeviceImageFormatInfo2 plain_info = *info;
    VkImageFormatProperties2 plain = {.sType = properties->sType};
    plain_info.pNext = NULL;
    VkResult result = next(physical, &plain_info, &plain);
    properties->imageFormatProperties = plain.imageFormatProperties;
    VkExternalImageFormatProperties *answer =
        find_structure(properties, VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES);
    if (answer)
        answer->externalMemoryProperties = native_properties(type);
    return result;
}

PFN_vkVoidFunction layer_instance_hook(const char *name)
{
    static const struct hook hooks[] = {
        HOOK(CreateDevice, create_device),
        HOOK(EnumerateDeviceExtensionProperties, enumerate_extensions),
        HOOK(GetPhysicalDeviceExternalBufferProperties, get_buffer_support),
        HOOK(GetPhysicalDeviceFeatures, get_features),
        HOOK(GetPhysicalDeviceFeatures2, get_features2),
        HOOK(GetPhysicalDeviceImageFormatProperties2, get_image_support),
        HOOK(GetPhysicalDeviceProperties, get_properties),
        HOOK(GetPhysicalDeviceProperties2, get_properties2),
        HOOK(GetPhysicalDeviceQueueFamilyProperties, get_families),
        HOOK(GetPhysicalDeviceQueueFamilyProperties2, get_families2),
    };
    PFN_vkVoidFunction hook = find_hook(hooks, COUNT_OF(hooks), name);
    return hook ? hook : native_metal_hook(name);
}
