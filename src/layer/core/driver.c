#include "core/driver.h"

#include <string.h>

#include "util/chain.h"
#include "util/numbers.h"
#include "util/pages.h"

enum {
    SWIFTSHADER_VENDOR_ID = 0x1ae0,
    SWIFTSHADER_READ_SLACK = 16
};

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

static bool lists(const struct driver *driver, const char *extension)
{
    return driver_extensions_has(&driver->extensions, extension);
}

/* Returns whether it has timeline semaphores. */
static bool read_features(struct driver *driver)
{
    VkPhysicalDeviceTimelineSemaphoreFeatures timeline = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES};
    const bool may_have = lists(driver, VK_KHR_TIMELINE_SEMAPHORE_EXTENSION_NAME) ||
                          driver->api_version >= VK_API_VERSION_1_2;
    VkPhysicalDeviceFeatures2 features = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                          .pNext = may_have ? &timeline : NULL};
    driver->instance->next.GetPhysicalDeviceFeatures2(driver->handle, &features);
    driver->has_sparse_binding = features.features.sparseBinding;
    return timeline.timelineSemaphore;
}

static void read_limits(struct driver *driver, VkPhysicalDeviceIDProperties *ids)
{
    VkPhysicalDeviceMaintenance3Properties sizes = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_3_PROPERTIES};
    VkPhysicalDeviceExternalMemoryHostPropertiesEXT host = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_MEMORY_HOST_PROPERTIES_EXT};
    struct chain chain;
    chain_init(&chain, NULL, NULL);
    chain_prepend(&chain, ids);
    if (lists(driver, VK_KHR_MAINTENANCE_3_EXTENSION_NAME))
        chain_prepend(&chain, &sizes);
    if (lists(driver, VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME))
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

void metal_luid(vkmtl_device *metal, uint8_t luid[VK_LUID_SIZE])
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
    metal_luid(metal, luid);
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

static const char *find_metal(struct driver *driver, const char *name)
{
    if (!read_features(driver))
        return "the driver has no timeline semaphores";
    VkPhysicalDeviceIDProperties ids = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ID_PROPERTIES};
    read_limits(driver, &ids);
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

static void probe(struct driver *driver)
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

    driver->has_metal_objects = lists(driver, VK_EXT_METAL_OBJECTS_EXTENSION_NAME);
    driver->has_external_memory_metal = lists(driver, VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME);
    driver->has_portability_subset = lists(driver, PORTABILITY_SUBSET_NAME);
    driver->lists_external_memory = lists(driver, VK_KHR_EXTERNAL_MEMORY_EXTENSION_NAME);
    /* Such a driver is left alone, even where it lacks a handle type. */
    if (driver->has_metal_objects && driver->has_external_memory_metal)
        return;
    const VkExternalMemoryHandleTypeFlagBits types[] = {BUFFER_HANDLE_TYPE, TEXTURE_HANDLE_TYPE,
                                                        HEAP_HANDLE_TYPE};
    for (size_t i = 0; driver->has_external_memory_metal && i < COUNT_OF(types); i++) {
        if (has_handle_type(driver, types[i]))
            driver->native_handle_types |= types[i];
    }
    driver->lack = find_metal(driver, properties.deviceName);
}

static VkResult add_driver(struct instance *instance, VkPhysicalDevice handle)
{
    struct driver *driver =
        host_alloc(instance->callbacks, sizeof(*driver), VK_SYSTEM_ALLOCATION_SCOPE_INSTANCE);
    if (!driver)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    driver->instance = instance;
    driver->handle = handle;
    VkResult result = driver_extensions_read(instance, handle, &driver->extensions);
    if (result == VK_SUCCESS) {
        probe(driver);
        if (!map_put(&instance->drivers, instance->callbacks, HANDLE_BITS(handle), driver))
            result = VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    if (result != VK_SUCCESS)
        driver_free(driver);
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
    vkmtl_release(driver->metal);
    host_free(driver->extensions.items);
    host_free(driver);
}
