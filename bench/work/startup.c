/* An instance and a device, from creation to destruction. */
#include "work.h"

static void run_startup(void *state)
{
    const bool layered = *(const bool *)state;
    static const char *const layer = VKMETAL_LAYER_NAME;
    static const char *const extensions[] = {VK_EXT_METAL_OBJECTS_EXTENSION_NAME,
                                             VK_EXT_EXTERNAL_MEMORY_METAL_EXTENSION_NAME};
    const VkInstanceCreateInfo instance_info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo = &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                 .apiVersion = VK_API_VERSION_1_2},
        .enabledLayerCount = layered,
        .ppEnabledLayerNames = &layer,
    };
    const VkDeviceCreateInfo device_info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos =
            &(VkDeviceQueueCreateInfo){.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                       .queueCount = 1,
                                       .pQueuePriorities = &(float){1}},
        .enabledExtensionCount = layered ? COUNT_OF(extensions) : 0,
        .ppEnabledExtensionNames = extensions,
    };
    VkInstance instance;
    VkPhysicalDevice physical;
    VkDevice device;
    CHECK_VK(vkCreateInstance(&instance_info, NULL, &instance));
    CHECK_VK(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physical));
    CHECK_VK(vkCreateDevice(physical, &device_info, NULL, &device));
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
}

struct figure startup(void)
{
    return compare((struct arm){run_startup, &(bool){true}},
                   (struct arm){run_startup, &(bool){false}}, 1);
}
