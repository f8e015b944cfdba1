/* What the test driver says about itself. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "driver_parts.h"

struct test_driver test_driver;

static const struct {
    const char *name;
    unsigned traits;
} trait_names[] = {
    {"kosmickrisp", POSE_KOSMICKRISP},
    {"radv", POSE_RADV},
    {"nvk", POSE_NVK},
    {"moltenvk", POSE_MOLTENVK},
    {"other_layout", TRAIT_OTHER_LAYOUT},
    {"other_target_layout", TRAIT_OTHER_TARGET_LAYOUT},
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
    {VK_KHR_EXTERNAL_MEMORY_FD_EXTENSION_NAME, TRAIT_NO_MEMORY_FDS, false},
    {VK_EXT_EXTERNAL_MEMORY_DMA_BUF_EXTENSION_NAME, TRAIT_NO_MEMORY_FDS, false},
    {VK_NVX_IMAGE_VIEW_HANDLE_EXTENSION_NAME, TRAIT_UNFOLLOWED_EXTENSIONS, true},
    {TEST_DRIVER_FUTURE_EXTENSION_NAME, TRAIT_UNFOLLOWED_EXTENSIONS, true},
#ifdef VK_EXT_map_memory_placed
    {VK_EXT_MAP_MEMORY_PLACED_EXTENSION_NAME, TRAIT_PLACED_MAPS, true},
#endif
};

enum {
    MAX_EXTENSIONS = 512
};

static bool is_posed_by_environment;
static atomic_bool is_validated;

static unsigned traits_named(const char *name, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(trait_names); i++) {
        if (strncmp(name, trait_names[i].name, length) == 0 && !trait_names[i].name[length])
            return trait_names[i].traits;
    }
    fprintf(stderr, "test driver: TEST_DRIVER names no pose or trait at \"%s\"\n", name);
    abort();
}

__attribute__((constructor)) static void read_traits_from_environment(void)
{
    for (const char *list = getenv("TEST_DRIVER"); list && *list; list += *list == ',') {
        const size_t length = strcspn(list, ",");
        test_driver.traits |= traits_named(list, length);
        is_posed_by_environment = true;
        list += length;
    }
}

void trespass(const char *call, const char *what)
{
    fprintf(stderr, "test driver: %s was given %s, which this driver cannot take\n", call, what);
    test_driver.trespasses++;
    /* A program that breaks rules on purpose turns validation off. */
    if (is_posed_by_environment && is_validated)
        _exit(EXIT_FAILURE);
}

void observe(const void *info)
{
    if (test_driver.observer)
        test_driver.observer(info);
}

static VKAPI_ATTR VkResult VKAPI_CALL create_instance(const VkInstanceCreateInfo *info,
                                                      const VkAllocationCallbacks *allocator,
                                                      VkInstance *instance)
{
    bool has_validation = false;
    for (uint32_t i = 0; i < info->enabledLayerCount; i++)
        has_validation |= strcmp(info->ppEnabledLayerNames[i], "VK_LAYER_KHRONOS_validation") == 0;
    is_validated = has_validation;
    return glue_create_instance(info, allocator, instance);
}

bool has_trait(unsigned any_of)
{
    return (test_driver.traits & any_of) != 0;
}

VkExternalMemoryHandleTypeFlags native_handle_types(void)
{
    if (has_trait(TRAIT_METAL_MEMORY))
        return METAL_HANDLE_TYPES & ~(has_trait(TRAIT_NO_HEAP_TYPE) ? HEAP_HANDLE_TYPE : 0);
    return has_trait(TRAIT_METAL_HEAPS) ? HEAP_HANDLE_TYPE : 0;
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

/* A device's chain can hold anything, so it cannot be copied: the feature is unlinked a while. */
static VkResult create_without_placed_maps(VkPhysicalDevice physical, VkDeviceCreateInfo info,
                                           const VkAllocationCallbacks *allocator, VkDevice *device)
{
#ifdef VK_EXT_map_memory_placed
    const VkStructureType type = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAP_MEMORY_PLACED_FEATURES_EXT;
    VkBaseOutStructure *feature = find_structure(info.pNext, type);
    /* The loader's own structures always come first. */
    VkBaseOutStructure *previous = (VkBaseOutStructure *)info.pNext;
    if (feature && has_trait(TRAIT_PLACED_MAPS)) {
        while (previous->pNext != feature)
            previous = previous->pNext;
        previous->pNext = feature->pNext;
        const VkResult result = glue_create_device(physical, &info, allocator, device);
        previous->pNext = feature;
        return result;
    }
#endif
    return glue_create_device(physical, &info, allocator, device);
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
    bool enables_metal = false;
    /* The real driver takes heaps as host memory. */
    const bool has_heaps = native_handle_types() & HEAP_HANDLE_TYPE;
    if (has_heaps)
        names[real.enabledExtensionCount++] = VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME;
    for (uint32_t i = 0; i < info->enabledExtensionCount && i < MAX_EXTENSIONS - 1; i++) {
        const char *name = info->ppEnabledExtensionNames[i];
        const struct posed_extension *posed = find_posed(name);
        if (posed && !is_present(posed)) {
            trespass("vkCreateDevice", name);
            return VK_ERROR_EXTENSION_NOT_PRESENT;
        }
        enables_metal |= strstr(name, "metal") != NULL;
        if (posed && posed->added)
            test_driver.native_uses++;
        else if (!has_heaps || strcmp(name, names[0]) != 0)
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
    const VkResult result = create_without_placed_maps(physical, real, allocator, device);
    if (result == VK_SUCCESS)
        record_store(&(struct record){(uint64_t)*device, .enabled_metal = enables_metal});
    return result;
}

static void pose_properties(VkPhysicalDeviceProperties *properties)
{
    if (has_trait(TRAIT_GPU))
        properties->deviceType = has_trait(TRAIT_VIDEO_MEMORY)
                                     ? VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU
                                     : VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU;
    if (has_trait(TRAIT_FEW_ALLOCATIONS))
        properties->limits.maxMemoryAllocationCount = TEST_DRIVER_FEW_ALLOCATIONS;
    if (has_trait(TRAIT_NO_TIMELINES))
        properties->apiVersion = VK_API_VERSION_1_1;
    if (test_driver.device_name)
        snprintf(properties->deviceName, sizeof properties->deviceName, "%s",
                 test_driver.device_name);
}

static void pose_luid(VkPhysicalDeviceIDProperties *ids)
{
    if (!ids || !test_driver.registry_id)
        return;
    for (unsigned i = 0; i < VK_LUID_SIZE; i++)
        ids->deviceLUID[i] = (uint8_t)(test_driver.registry_id >> 8 * (VK_LUID_SIZE - 1 - i));
    ids->deviceLUIDValid = VK_TRUE;
    ids->deviceNodeMask = 1;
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
    pose_luid(find_structure(properties, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES));
#ifdef VK_EXT_map_memory_placed
    VkPhysicalDeviceMapMemoryPlacedPropertiesEXT *placed = find_structure(
        properties, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAP_MEMORY_PLACED_PROPERTIES_EXT);
    if (placed && has_trait(TRAIT_PLACED_MAPS))
        placed->minPlacedMemoryMapAlignment = (VkDeviceSize)getpagesize();
#endif
}

static void pose_features(VkPhysicalDeviceFeatures *features)
{
    features->sparseBinding |= has_trait(TRAIT_SPARSE);
    if (has_trait(TRAIT_NO_SPARSE))
        features->sparseBinding = features->sparseResidencyBuffer =
            features->sparseResidencyImage2D = features->sparseResidencyImage3D =
                features->sparseResidencyAliased = features->shaderResourceResidency = VK_FALSE;
}

static VKAPI_ATTR void VKAPI_CALL get_features(VkPhysicalDevice physical,
                                               VkPhysicalDeviceFeatures *features)
{
    NEXT(physical, GetPhysicalDeviceFeatures)(physical, features);
    pose_features(features);
}

static VKAPI_ATTR void VKAPI_CALL get_features2(VkPhysicalDevice physical,
                                                VkPhysicalDeviceFeatures2 *features)
{
    NEXT(physical, GetPhysicalDeviceFeatures2)(physical, features);
    pose_features(&features->features);
#ifdef VK_EXT_map_memory_placed
    VkPhysicalDeviceMapMemoryPlacedFeaturesEXT *placed =
        find_structure(features, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAP_MEMORY_PLACED_FEATURES_EXT);
    if (placed && has_trait(TRAIT_PLACED_MAPS))
        placed->memoryMapPlaced = VK_TRUE;
#endif
    VkPhysicalDeviceTimelineSemaphoreFeatures *timelines =
        find_structure(features, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES);
    if (timelines && has_trait(TRAIT_NO_TIMELINES))
        timelines->timelineSemaphore = VK_FALSE;
}

static void pose_first_family(VkQueueFamilyProperties *family)
{
    if (has_trait(TRAIT_SPARSE))
        family->queueFlags |= VK_QUEUE_SPARSE_BINDING_BIT;
    if (has_trait(TRAIT_NO_SPARSE))
        family->queueFlags &= ~(VkQueueFlags)VK_QUEUE_SPARSE_BINDING_BIT;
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

PFN_vkVoidFunction layer_instance_hook(const char *name)
{
    static const struct hook hooks[] = {
        HOOK(CreateDevice, create_device),
        HOOK(CreateInstance, create_instance),
        HOOK(EnumerateDeviceExtensionProperties, enumerate_extensions),
        HOOK(GetPhysicalDeviceFeatures, get_features),
        HOOK(GetPhysicalDeviceFeatures2, get_features2),
        HOOK(GetPhysicalDeviceProperties, get_properties),
        HOOK(GetPhysicalDeviceProperties2, get_properties2),
        HOOK(GetPhysicalDeviceQueueFamilyProperties, get_families),
        HOOK(GetPhysicalDeviceQueueFamilyProperties2, get_families2),
    };
    PFN_vkVoidFunction hook = find_hook(hooks, COUNT_OF(hooks), name);
    if (!hook)
        hook = support_hook(name);
    return hook ? hook : native_metal_hook(name);
}
