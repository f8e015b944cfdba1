#include "core/device.h"

#include "backing/backings.h"
#include "checks/creation.h"
#include "core/driver.h"
#include "entry/live_objects.h"
#include "entry/portability.h"
#include "events/monitor.h"
#include "export/moltenvk.h"
#include "handles/image_handles.h"
#include "queue/queue.h"
#include "recording/descriptor_set.h"
#include "util/name_list.h"

static void device_free(struct device *device)
{
    recorder_free(device);
    backings_free(device);
    host_free(device->object.name);
    host_free(device);
}

static struct device *device_new(const struct driver *driver,
                                 const VkAllocationCallbacks *callbacks)
{
    struct instance *instance = driver->instance;
    struct device *device = host_alloc(callbacks ? callbacks : instance->callbacks, sizeof(*device),
                                       VK_SYSTEM_ALLOCATION_SCOPE_DEVICE);
    if (!device)
        return NULL;
    device->object.kind = OBJECT_DEVICE;
    device->instance = instance;
    device->driver = driver;
    device->metal = driver->metal;
    device->callbacks = instance->callbacks;
    if (callbacks) {
        device->callbacks_copy = *callbacks;
        device->callbacks = &device->callbacks_copy;
    }
    return device;
}

/* Takes this layer's link off the loader's list, and returns the next layer's vkCreateDevice. */
static PFN_vkCreateDevice take_link(struct device *device, const VkDeviceCreateInfo *info)
{
    PFN_vkCreateDevice create = NULL;
    CHAIN_FOR_EACH (link, info->pNext) {
        if (link->sType != VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO)
            continue;
        VkLayerDeviceCreateInfo *loader = (VkLayerDeviceCreateInfo *)link;
        if (loader->function == VK_LOADER_DATA_CALLBACK) {
            device->set_loader_data = loader->u.pfnSetDeviceLoaderData;
        } else if (loader->function == VK_LAYER_LINK_INFO && !create) {
            const VkLayerDeviceLink *next = loader->u.pLayerInfo;
            VkInstance instance = HANDLE_FROM_BITS(VkInstance, device->instance->object.handle);
            create =
                (PFN_vkCreateDevice)next->pfnNextGetInstanceProcAddr(instance, "vkCreateDevice");
            device->get_next = next->pfnNextGetDeviceProcAddr;
            loader->u.pLayerInfo = next->pNext;
        }
    }
    return create;
}

/* Decides what the layer serves, and turns the program's extensions into the driver's. */
static VkResult choose_extensions(struct device *device, struct name_list *extensions)
{
    const struct driver *driver = device->driver;
    const bool wants_objects = name_list_has(extensions, VK_EXT_METAL_OBJECTS_EXTENSION_NAME);
    const bool wants_handles =
        name_list_has(extensions, VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME);
    if (!driver->metal && ((wants_objects && !driver->has_metal_objects) ||
                           (wants_handles && !driver->has_external_memory_metal))) {
        const struct call call = {.instance = device->instance, .name = "vkCreateDevice"};
        report(&call, NOTICE_UNSHAREABLE, NULL, "the Metal extensions are not offered, as %s",
               driver->lack);
        return VK_ERROR_EXTENSION_NOT_PRESENT;
    }

    const bool share_all =
        device->instance->settings.share_all || device->instance->settings.like_moltenvk;
    device->enabled.metal_objects = wants_objects;
    device->enabled.external_memory_metal = wants_handles;
    device->serves_objects = driver_gets_metal_objects(driver) && (wants_objects || share_all);
    device->share_all = share_all && device->serves_objects;
    if (wants_handles || (share_all && !driver->has_external_memory_metal))
        device->handle_types = driver_gets_handle_types(driver);
    if (!device_is_served(device))
        return VK_SUCCESS;

    device->enabled.view_usage = driver->api_version >= VK_API_VERSION_1_1 ||
                                 name_list_has(extensions, VK_KHR_MAINTENANCE_2_EXTENSION_NAME);
    device->enabled.foreign_memory =
        name_list_has(extensions, VK_KHR_EXTERNAL_MEMORY_FD_EXTENSION_NAME);
    device->enabled.slice_layouts = name_list_has(extensions, "VK_KHR_maintenance9");
    if (!driver->has_metal_objects)
        name_list_remove(extensions, VK_EXT_METAL_OBJECTS_EXTENSION_NAME);
    if (!driver->has_external_memory_metal)
        name_list_remove(extensions, VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME);
    if (driver_gets_portability_subset(driver))
        name_list_remove(extensions, PORTABILITY_SUBSET_NAME);
    if (driver_has_heaps(driver))
        name_list_add(extensions, VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME);
    if (driver->has_host_import)
        name_list_add(extensions, VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME);
    if (driver->lists_external_memory && driver->api_version < VK_API_VERSION_1_1)
        name_list_add(extensions, VK_KHR_EXTERNAL_MEMORY_EXTENSION_NAME);
    if (driver->api_version < VK_API_VERSION_1_2)
        name_list_add(extensions, VK_KHR_TIMELINE_SEMAPHORE_EXTENSION_NAME);
    return VK_SUCCESS;
}

/* Turns timeline semaphores on, in whichever structure already speaks of them, or in `spare`. */
static void choose_features(struct device *device, struct chain *chain,
                            VkPhysicalDeviceTimelineSemaphoreFeatures *spare)
{
    const VkPhysicalDeviceVulkan12Features *core = CHAIN_FIND(
        chain->first, VkPhysicalDeviceVulkan12Features, PHYSICAL_DEVICE_VULKAN_1_2_FEATURES);
    const VkPhysicalDeviceSeparateDepthStencilLayoutsFeatures *separate =
        CHAIN_FIND(chain->first, VkPhysicalDeviceSeparateDepthStencilLayoutsFeatures,
                   PHYSICAL_DEVICE_SEPARATE_DEPTH_STENCIL_LAYOUTS_FEATURES);
    device->enabled.separate_depth_stencil_layouts =
        (core && core->separateDepthStencilLayouts) ||
        (separate && separate->separateDepthStencilLayouts);

    const VkPhysicalDeviceTimelineSemaphoreFeatures *own =
        CHAIN_FIND(chain->first, VkPhysicalDeviceTimelineSemaphoreFeatures,
                   PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES);
    if ((core && core->timelineSemaphore) || (own && own->timelineSemaphore))
        return;
    if (core) {
        VkPhysicalDeviceVulkan12Features *copy = CHAIN_EDIT(chain, VkPhysicalDeviceVulkan12Features,
                                                            PHYSICAL_DEVICE_VULKAN_1_2_FEATURES);
        if (copy)
            copy->timelineSemaphore = VK_TRUE;
        return;
    }
    *spare = (VkPhysicalDeviceTimelineSemaphoreFeatures){
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES,
        .timelineSemaphore = VK_TRUE};
    chain_remove(chain, spare->sType);
    chain_prepend(chain, spare);
}

static VkResult create_served(struct device *device, PFN_vkCreateDevice create,
                              VkDeviceCreateInfo info, const VkAllocationCallbacks *callbacks,
                              VkDevice *handle)
{
    const struct call call = {.instance = device->instance, .name = "vkCreateDevice"};
    struct creation creation;
    VkPhysicalDeviceTimelineSemaphoreFeatures timeline;
    VkResult result = creation_init(&creation, &call, CREATES_DEVICE, info.pNext);
    if (result == VK_SUCCESS) {
        const VkPhysicalDeviceFeatures2 *chained =
            CHAIN_FIND(info.pNext, VkPhysicalDeviceFeatures2, PHYSICAL_DEVICE_FEATURES_2);
        const VkPhysicalDeviceFeatures *features =
            chained ? &chained->features : info.pEnabledFeatures;
        device->enabled.sparse_binding = features && features->sparseBinding;
        if (driver_gets_portability_subset(device->driver))
            chain_remove(&creation.chain, PORTABILITY_SUBSET_FEATURES);
        choose_features(device, &creation.chain, &timeline);
        info.pNext = creation.chain.first;
        result = creation.chain.out_of_memory
                     ? VK_ERROR_OUT_OF_HOST_MEMORY
                     : create(device->driver->handle, &info, callbacks, handle);
    }
    creation_finish(&creation);
    return result;
}

static VkResult create_below(struct device *device, const VkDeviceCreateInfo *info,
                             const VkAllocationCallbacks *callbacks, VkDevice *handle)
{
    const PFN_vkCreateDevice create = take_link(device, info);
    if (!create)
        return VK_ERROR_INITIALIZATION_FAILED;
    struct name_list extensions;
    VkResult result = VK_ERROR_OUT_OF_HOST_MEMORY;
    if (name_list_init(&extensions, info->ppEnabledExtensionNames, info->enabledExtensionCount,
                       device->callbacks))
        result = choose_extensions(device, &extensions);
    if (result == VK_SUCCESS)
        result = moltenvk_choose_handles(device, &extensions);
    if (result == VK_SUCCESS && device_is_served(device)) {
        VkDeviceCreateInfo below = *info;
        below.ppEnabledExtensionNames = extensions.names;
        below.enabledExtensionCount = extensions.count;
        result = create_served(device, create, below, callbacks, handle);
    } else if (result == VK_SUCCESS) {
        result = create(device->driver->handle, info, callbacks, handle);
    }
    name_list_finish(&extensions);
    return result;
}

static void device_destroy(struct device *device, const VkAllocationCallbacks *callbacks)
{
    queues_stop(device);
    backings_stop(device);
    live_objects_account(device, "vkDestroyDevice");
    object_retire_all(device);
    monitor_close(device->monitor);
    device->next.DestroyDevice(device->handle, callbacks);
    device_free(device);
}

/* The fences of presents and display events have no submission. */
static bool signals_fences_elsewhere(const struct name_list *extensions)
{
    return name_list_has(extensions, "VK_EXT_swapchain_maintenance1") ||
           name_list_has(extensions, "VK_KHR_swapchain_maintenance1") ||
           name_list_has(extensions, VK_EXT_DISPLAY_CONTROL_EXTENSION_NAME);
}

static VkResult start_serving(struct device *device, const VkDeviceCreateInfo *info)
{
    const struct name_list extensions = {(const char **)info->ppEnabledExtensionNames,
                                         info->enabledExtensionCount};
    device->monitor = monitor_new();
    if (!device->monitor || !recorder_create(device))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    device->monitor->has_outside_fences = signals_fences_elsewhere(&extensions);
    const VkResult result = backings_create(device, &extensions);
    return result == VK_SUCCESS ? queues_create(device, info) : result;
}

VkResult hook_CreateDevice(VkPhysicalDevice physical, const VkDeviceCreateInfo *info,
                           const VkAllocationCallbacks *callbacks, VkDevice *handle)
{
    const struct driver *driver = NULL;
    VkResult result = driver_of(physical, &driver);
    if (result != VK_SUCCESS)
        return result;
    struct device *device = device_new(driver, callbacks);
    if (!device)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    result = create_below(device, info, callbacks, handle);
    if (result != VK_SUCCESS) {
        device_free(device);
        return result;
    }

    device->handle = *handle;
    device->object.handle = HANDLE_BITS(*handle);
    if (device->has_own_image_handles &&
        !image_handles_begin(*handle, device->callbacks, &device->get_next))
        result = VK_ERROR_OUT_OF_HOST_MEMORY;
    device_commands_load(&device->next, *handle, device->get_next, driver->api_version);
    if (result == VK_SUCCESS && device_is_served(device))
        result = start_serving(device, info);
    if (result == VK_SUCCESS && !registry_add_device(*handle, device))
        result = VK_ERROR_OUT_OF_HOST_MEMORY;
    if (result != VK_SUCCESS)
        device_destroy(device, callbacks);
    return result;
}

void hook_DestroyDevice(VkDevice handle, const VkAllocationCallbacks *callbacks)
{
    struct device *device = handle ? device_of(handle) : NULL;
    if (!device)
        return;
    registry_remove_device(handle);
    device_destroy(device, callbacks);
}
