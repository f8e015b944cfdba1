#include "entry/physical_device.h"

#include <string.h>

#include "entry/portability.h"
#include "util/chain.h"
#include "util/numbers.h"
#include "util/pages.h"

enum {
    SWIFTSHADER_VENDOR_ID = 0x1ae0,
    SWIFTSHADER_READ_SLACK = 16
};

static const VkExtensionProperties offered[] = {
    {VK_EXT_METAL_OBJECTS_EXTENSION_NAME, 2},
    {VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME, VK_EXT_EXTERNAL_MEMORY_METAL_SPEC_VERSION},
    {PORTABILITY_SUBSET_NAME, 1}, /* Last, as it needs a setting. */
};

struct extensions {
    VkExtensionProperties *items; /* With room for `offered` after them. */
    uint32_t count;
};

/* The caller frees `items`, also on failure. */
static VkResult list_extensions(const struct instance *instance, VkPhysicalDevice handle,
                                struct extensions *list)
{
    *list = (struct extensions){0};
    VkResult result = VK_INCOMPLETE;
    while (result == VK_INCOMPLETE) {
        result =
            instance->next.EnumerateDeviceExtensionProperties(handle, NULL, &list->count, NULL);
        if (result != VK_SUCCESS)
            return result;
        host_free(list->items);
        list->items = host_alloc(instance->callbacks,
                                 (list->count + COUNT_OF(offered)) * sizeof(*list->items),
                                 VK_SYSTEM_ALLOCATION_SCOPE_COMMAND);
        if (!list->items)
            return VK_ERROR_OUT_OF_HOST_MEMORY;
        result = instance->next.EnumerateDeviceExtensionProperties(handle, NULL, &list->count,
                                                                   list->items);
    }
    return result;
}

static bool lists(const struct extensions *list, const char *name)
{
    for (uint32_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i].extensionName, name) == 0)
            return true;
    }
    return false;
}

/* KosmicKrisp has the extension with only one of its handle types. */
static bool has_handle_type(const struct driver *driver, VkExternalMemoryHandleTypeFlagBits type)
{
    const struct instance_commands *next = &driver->instance->next;
    if (type != TEXTURE_HANDLE_TYPE) {
        const VkPhysicalDeviceExternalBufferInfo buffer = {
            .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO,
            .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
            .handleType = type,
        };
        VkExternalBufferProperties properties = {.sType =
                                                     VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES};
        next->GetPhysicalDeviceExternalBufferProperties(driver->handle, &buffer, &properties);
        if (properties.externalMemoryProperties.externalMemoryFeatures)
            return true;
    }
    const VkPhysicalDeviceExternalImageFormatInfo external = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO,
        .handleType = type,
    };
    const VkPhysicalDeviceImageFormatInfo2 image = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2,
        .pNext = &external,
        .format = VK_FORMAT_R8G8B8A8_UNORM,
        .type = VK_IMAGE_TYPE_2D,
        .usage = VK_IMAGE_USAGE_SAMPLED_BIT,
    };
    VkExternalImageFormatProperties features = {
        .sType = VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES};
    VkImageFormatProperties2 properties = {.sType = VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2,
                                           .pNext = &features};
    return next->GetPhysicalDeviceImageFormatProperties2(driver->handle, &image, &properties) ==
               VK_SUCCESS &&
           features.externalMemoryProperties.externalMemoryFeatures;
}

/* Returns whether it has timeline semaphores. */
static bool read_features(struct driver *driver, const struct extensions *list)
{
    VkPhysicalDeviceTimelineSemaphoreFeatures timeline = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES};
    const bool may_have = lists(list, VK_KHR_TIMELINE_SEMAPHORE_EXTENSION_NAME) ||
                          driver->api_version >= VK_API_VERSION_1_2;
    VkPhysicalDeviceFeatures2 features = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                          .pNext = may_have ? &timeline : NULL};
    driver->instance->next.GetPhysicalDeviceFeatures2(driver->handle, &features);
    driver->has_sparse_binding = features.features.sparseBinding;
    return timeline.timelineSemaphore;
}

static void read_limits(struct driver *driver, const struct extensions *list,
                        VkPhysicalDeviceIDProperties *ids)
{
    VkPhysicalDeviceMaintenance3Properties sizes = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES};
    VkPhysicalDeviceExternalMemoryHostPropertiesEXT host = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_MEMORY_HOST_PROPERTIES_EXT};
    struct chain chain;
    chain_init(&chain, NULL, NULL);
    chain_prepend(&chain, ids);
    if (lists(list, VK_KHR_MAINTENANCE_3_EXTENSION_NAME))
        chain_prepend(&chain, &sizes);
    if (lists(list, VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME))
        chain_prepend(&chain, &host);
    VkPhysicalDeviceProperties2 properties = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = chain.first};
    driver->instance->next.GetPhysicalDeviceProperties2(driver->handle, &properties);
    driver->max_allocation_size =
        sizes.maxMemoryAllocationSize ? sizes.maxMemoryAllocationSize : UINT32_MAX;
    /* Imports are widened to whole pages; anything coarser could reach unmapped memory. */
    driver->has_host_import =
        host.minImportedHostPointerAlignment && host.minImportedHostPointerAlignment <= page_size();
}

/* Programs match a Metal device to a physical device by this, as MoltenVK fills it. */
static void luid_of(vkmtl_device *metal, uint8_t luid[VK_LUID_SIZE])
{
    const uint64_t id = vkmtl_device_registry_id(metal);
    for (unsigned i = 0; i < VK_LUID_SIZE; i++)
        luid[i] = (uint8_t)(id >> (8 * (VK_LUID_SIZE - 1 - i)));
}

static bool is_same_gpu(vkmtl_device *metal, const VkPhysicalDeviceIDProperties *ids,
                        const char *name)
{
    uint8_t luid[VK_LUID_SIZE];
    char own_name[VK_MAX_PHYSICAL_DEVICE_NAME_SIZE];
    luid_of(metal, luid);
    (void)vkmtl_device_get_name(metal, own_name, sizeof(own_name));
    return ids->deviceLUIDValid ? memcmp(luid, ids->deviceLUID, sizeof(luid)) == 0
                                : strcmp(own_name, name) == 0;
}

/* The physical device's own, or for a driver that is on none, the system's default. */
static vkmtl_device *choose_metal_device(const VkPhysicalDeviceIDProperties *ids, const char *name)
{
    vkmtl_device *all[16], *chosen = NULL;
    const size_t count = vkmtl_copy_all_devices(all, COUNT_OF(all));
    for (size_t i = 0; i < count; i++) {
        if (!chosen && is_same_gpu(all[i], ids, name))
            chosen = vkmtl_retain(all[i]);
        vkmtl_release(all[i]);
    }
    return chosen ? chosen : vkmtl_create_system_default_device();
}

static const char *find_metal(struct driver *driver, const struct extensions *list,
                              const char *name)
{
    if (!read_features(driver, list))
        return "the driver has no timeline semaphores";
    VkPhysicalDeviceIDProperties ids = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES};
    read_limits(driver, list, &ids);
    vkmtl_device *metal = choose_metal_device(&ids, name);
    if (!metal)
        return "there is no Metal device";
    if (vkmtl_device_has_shared_textures(metal)) {
        driver->metal = metal;
        return NULL;
    }
    vkmtl_release(metal);
    return "the Metal device has no shared storage for textures and heaps, as on Intel and AMD "
           "Macs";
}

static void probe(struct driver *driver, const struct extensions *list)
{
    const struct instance *instance = driver->instance;
    VkPhysicalDeviceProperties properties;
    instance->next.GetPhysicalDeviceProperties(driver->handle, &properties);
    instance->next.GetPhysicalDeviceMemoryProperties(driver->handle, &driver->memory);
    driver->api_version = MIN(properties.apiVersion, instance->api_version);
    driver->version = properties.driverVersion;
    driver->is_cpu = properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
    if (properties.vendorID == SWIFTSHADER_VENDOR_ID) {
        driver->denies_host_import = true;
        driver->read_slack = SWIFTSHADER_READ_SLACK;
    }

    driver->has_metal_objects = lists(list, VK_EXT_METAL_OBJECTS_EXTENSION_NAME);
    driver->has_external_memory_metal = lists(list, VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME);
    driver->has_portability_subset = lists(list, PORTABILITY_SUBSET_NAME);
    driver->lists_external_memory = lists(list, VK_KHR_EXTERNAL_MEMORY_EXTENSION_NAME);
    /* Such a driver is left alone, even where it lacks a handle type. */
    if (driver->has_metal_objects && driver->has_external_memory_metal)
        return;
    const VkExternalMemoryHandleTypeFlagBits types[] = {BUFFER_HANDLE_TYPE, TEXTURE_HANDLE_TYPE,
                                                        HEAP_HANDLE_TYPE};
    for (size_t i = 0; driver->has_external_memory_metal && i < COUNT_OF(types); i++) {
        if (has_handle_type(driver, types[i]))
            driver->native_handle_types |= types[i];
    }
    driver->lack = find_metal(driver, list, properties.deviceName);
}

static VkResult add_driver(struct instance *instance, VkPhysicalDevice handle)
{
    struct extensions list;
    VkResult result = list_extensions(instance, handle, &list);
    if (result == VK_SUCCESS) {
        struct driver *driver =
            host_alloc(instance->callbacks, sizeof(*driver), VK_SYSTEM_ALLOCATION_SCOPE_INSTANCE);
        if (driver) {
            driver->instance = instance;
            driver->handle = handle;
            probe(driver, &list);
        }
        if (!driver ||
            !map_put(&instance->drivers, instance->callbacks, HANDLE_BITS(handle), driver)) {
            driver_free(driver);
            result = VK_ERROR_OUT_OF_HOST_MEMORY;
        }
    }
    host_free(list.items);
    return result;
}

VkResult driver_of(VkPhysicalDevice handle, const struct driver **driver)
{
    struct instance *instance = instance_of(handle);
    VkResult result = VK_SUCCESS;
    pthread_mutex_lock(&instance->drivers_lock);
    if (!map_get(&instance->drivers, HANDLE_BITS(handle)))
        result = add_driver(instance, handle);
    *driver = map_get(&instance->drivers, HANDLE_BITS(handle));
    pthread_mutex_unlock(&instance->drivers_lock);
    return result;
}

void driver_free(struct driver *driver)
{
    if (driver)
        vkmtl_release(driver->metal);
    host_free(driver);
}

VkResult hook_EnumerateDeviceExtensionProperties(VkPhysicalDevice handle, const char *layer_name,
                                                 uint32_t *count, VkExtensionProperties *properties)
{
    const struct instance *instance = instance_of(handle);
    const bool only_ours = layer_name && strcmp(layer_name, VKMETAL_LAYER_NAME) == 0;
    if (layer_name && *layer_name && !only_ours)
        return instance->next.EnumerateDeviceExtensionProperties(handle, layer_name, count,
                                                                 properties);

    const struct driver *driver = NULL;
    struct extensions list = {0};
    VkResult result = driver_of(handle, &driver);
    if (result == VK_SUCCESS)
        result = list_extensions(instance, handle, &list);
    if (result == VK_SUCCESS) {
        const uint32_t first = only_ours ? list.count : 0;
        const size_t offers =
            driver->metal ? COUNT_OF(offered) - !driver_gets_portability_subset(driver) : 0;
        for (size_t i = 0; i < offers; i++) {
            if (!lists(&list, offered[i].extensionName))
                list.items[list.count++] = offered[i];
        }
        const uint32_t available = list.count - first;
        *count = properties ? MIN(*count, available) : available;
        if (properties)
            memcpy(properties, list.items + first, *count * sizeof(*properties));
        result = *count < available ? VK_INCOMPLETE : VK_SUCCESS;
    }
    host_free(list.items);
    return result;
}

static void fill_luid(VkPhysicalDevice handle, uint8_t luid[VK_LUID_SIZE], uint32_t *node_mask,
                      VkBool32 *valid)
{
    const struct driver *driver = NULL;
    if (*valid || driver_of(handle, &driver) != VK_SUCCESS || !driver->metal)
        return;
    luid_of(driver->metal, luid);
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
