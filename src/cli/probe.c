#include "probe.h"

#include <stdlib.h>
#include <string.h>

struct extensions {
    VkExtensionProperties *items;
    uint32_t count;
};

static VkResult enumerate(VkPhysicalDevice device, uint32_t *count, VkExtensionProperties *items)
{
    return device ? vkEnumerateDeviceExtensionProperties(device, NULL, count, items)
                  : vkEnumerateInstanceExtensionProperties(NULL, count, items);
}

/* Lists a device's extensions, or with no device the instance's. The caller frees `items`. */
static VkResult list_extensions(VkPhysicalDevice device, struct extensions *list)
{
    uint32_t count = 0;
    VkExtensionProperties *items = NULL;
    VkResult result = enumerate(device, &count, NULL);
    if (result == VK_SUCCESS) {
        items = calloc(count + 1, sizeof *items);
        result = items ? enumerate(device, &count, items) : VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    *list = (struct extensions){items, result == VK_SUCCESS ? count : 0};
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

static VkResult create_instance(bool with_layer, VkInstance *instance)
{
    struct extensions extensions;
    VkResult result = list_extensions(VK_NULL_HANDLE, &extensions);
    /* Without this the loader hides MoltenVK. */
    const char *portability = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
    bool portable = result == VK_SUCCESS && lists(&extensions, portability);
    free(extensions.items);
    if (result != VK_SUCCESS)
        return result;

    const char *layer = VKMETAL_LAYER_NAME;
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .flags = portable ? VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR : 0,
        .pApplicationInfo = &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                 .pApplicationName = "vkmetal info",
                                                 .apiVersion = VK_API_VERSION_1_2},
        .enabledLayerCount = with_layer,
        .ppEnabledLayerNames = &layer,
        .enabledExtensionCount = portable,
        .ppEnabledExtensionNames = &portability,
    };
    return vkCreateInstance(&info, NULL, instance);
}

static bool shares_buffers(VkPhysicalDevice device, VkExternalMemoryHandleTypeFlagBits type)
{
    VkPhysicalDeviceExternalBufferInfo info = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
        .handleType = type,
    };
    VkExternalBufferProperties answer = {.sType = VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES};
    vkGetPhysicalDeviceExternalBufferProperties(device, &info, &answer);
    return answer.externalMemoryProperties.externalMemoryFeatures != 0;
}

static bool shares_textures(VkPhysicalDevice device)
{
    VkPhysicalDeviceExternalImageFormatInfo external_info = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO,
        .handleType = VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLTEXTURE_BIT_EXT,
    };
    VkPhysicalDeviceImageFormatInfo2 info = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_FORMAT_INFO_2,
        .pNext = &external_info,
        .format = VK_FORMAT_B8G8R8A8_UNORM,
        .type = VK_IMAGE_TYPE_2D,
        .tiling = VK_IMAGE_TILING_OPTIMAL,
        .usage = VK_IMAGE_USAGE_SAMPLED_BIT,
    };
    VkExternalImageFormatProperties external = {
        .sType = VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES};
    VkImageFormatProperties2 answer = {.sType = VK_STRUCTURE_TYPE_IMAGE_FORMAT_PROPERTIES_2,
                                       .pNext = &external};
    return vkGetPhysicalDeviceImageFormatProperties2(device, &info, &answer) == VK_SUCCESS &&
           external.externalMemoryProperties.externalMemoryFeatures != 0;
}

static void describe_device(VkPhysicalDevice device, const struct extensions *extensions,
                            struct probed_device *out)
{
    vkGetPhysicalDeviceProperties(device, &out->properties);
    bool is_1_2 = out->properties.apiVersion >= VK_API_VERSION_1_2;
    out->has_host_import = lists(extensions, VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME);
    out->has_timelines = is_1_2 || lists(extensions, VK_KHR_TIMELINE_SEMAPHORE_EXTENSION_NAME);
    out->has[CAPABILITY_METAL_OBJECTS] = lists(extensions, VK_EXT_METAL_OBJECTS_EXTENSION_NAME);
    out->has[CAPABILITY_EXTERNAL_MEMORY_METAL] =
        lists(extensions, VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME);
    if (out->properties.apiVersion < VK_API_VERSION_1_1)
        return;

    if (is_1_2 || lists(extensions, VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME)) {
        out->driver.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES;
        VkPhysicalDeviceProperties2 properties = {
            .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &out->driver};
        vkGetPhysicalDeviceProperties2(device, &properties);
    }
    if (out->has[CAPABILITY_EXTERNAL_MEMORY_METAL]) {
        out->has[CAPABILITY_BUFFER_HANDLES] =
            shares_buffers(device, VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLBUFFER_BIT_EXT);
        out->has[CAPABILITY_TEXTURE_HANDLES] = shares_textures(device);
        out->has[CAPABILITY_HEAP_HANDLES] =
            shares_buffers(device, VK_EXTERNAL_MEMORY_HANDLE_TYPE_MTLHEAP_BIT_EXT);
    }
}

static VkResult probe_devices(VkInstance instance, struct probe *probe)
{
    uint32_t count = 0;
    VkResult result = vkEnumeratePhysicalDevices(instance, &count, NULL);
    if (result != VK_SUCCESS)
        return result;
    VkPhysicalDevice *devices = calloc(count + 1, sizeof *devices);
    probe->devices = calloc(count + 1, sizeof *probe->devices);
    result = devices && probe->devices ? vkEnumeratePhysicalDevices(instance, &count, devices)
                                       : VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < count && result == VK_SUCCESS; i++) {
        struct extensions extensions;
        result = list_extensions(devices[i], &extensions);
        if (result == VK_SUCCESS)
            describe_device(devices[i], &extensions, &probe->devices[probe->count++]);
        free(extensions.items);
    }
    free(devices);
    return result;
}

VkResult probe_init(struct probe *probe, bool with_layer)
{
    *probe = (struct probe){0};
    VkInstance instance;
    VkResult result = create_instance(with_layer, &instance);
    if (result != VK_SUCCESS)
        return result;
    result = probe_devices(instance, probe);
    vkDestroyInstance(instance, NULL);
    return result;
}

void probe_finish(struct probe *probe)
{
    free(probe->devices);
}
