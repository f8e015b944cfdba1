#include "gpu.h"

#include <stdlib.h>
#include <string.h>

#include "program.h"

#define PORTABILITY_SUBSET "VK_KHR_portability_subset"

enum {
    MAX_DEVICES = 16,
    MAX_FAMILIES = 16,
};

void check_result(VkResult result, const char *call)
{
    if (result != VK_SUCCESS)
        fail("%.*s returned VkResult %d", (int)strcspn(call, "("), call, result);
}

static void list_extensions(VkPhysicalDevice device, uint32_t *count, VkExtensionProperties *list)
{
    if (device)
        CHECK(vkEnumerateDeviceExtensionProperties(device, NULL, count, list));
    else
        CHECK(vkEnumerateInstanceExtensionProperties(NULL, count, list));
}

/* With no device, asks about the instance. */
static bool has_extension(VkPhysicalDevice device, const char *name)
{
    uint32_t count;
    list_extensions(device, &count, NULL);
    VkExtensionProperties *list = calloc(count + 1, sizeof *list);
    if (!list)
        fail("out of memory");
    list_extensions(device, &count, list);
    bool found = false;
    for (uint32_t i = 0; i < count; i++)
        found = found || strcmp(list[i].extensionName, name) == 0;
    free(list);
    return found;
}

static void create_instance(struct gpu *gpu)
{
    /* Whatever is to be exported must be declared at creation; for the MTLDevice that is here. */
    VkExportMetalObjectCreateInfoEXT declaration = {
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECT_CREATE_INFO_EXT,
        .exportObjectType = VK_EXPORT_METAL_OBJECT_TYPE_METAL_DEVICE_BIT_EXT,
    };
    const char *portability = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
    bool portable = has_extension(VK_NULL_HANDLE, portability);
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = &declaration,
        .flags = portable ? VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR : 0,
        .pApplicationInfo = &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                 .apiVersion = VK_API_VERSION_1_2},
        .enabledExtensionCount = portable,
        .ppEnabledExtensionNames = &portability,
    };
    VkResult result = vkCreateInstance(&info, NULL, &gpu->instance);
    if (result != VK_SUCCESS)
        fail("Vulkan did not start (VkResult %d); `vkmetal info` says why", result);
}

/* Returns the index of its graphics queue family. */
static uint32_t choose_physical_device(struct gpu *gpu)
{
    VkPhysicalDevice devices[MAX_DEVICES];
    uint32_t device_count = MAX_DEVICES;
    if (vkEnumeratePhysicalDevices(gpu->instance, &device_count, devices) < 0)
        device_count = 0;
    for (uint32_t i = 0; i < device_count; i++) {
        gpu->physical_device = devices[i];
        vkGetPhysicalDeviceProperties(devices[i], &gpu->properties);
        if (gpu->properties.apiVersion < VK_API_VERSION_1_2 ||
            !has_extension(devices[i], VK_EXT_METAL_OBJECTS_EXTENSION_NAME))
            continue;
        VkQueueFamilyProperties families[MAX_FAMILIES];
        uint32_t family_count = MAX_FAMILIES;
        vkGetPhysicalDeviceQueueFamilyProperties(devices[i], &family_count, families);
        for (uint32_t family = 0; family < family_count; family++) {
            if (families[family].queueFlags & VK_QUEUE_GRAPHICS_BIT)
                return family;
        }
    }
    fail("no Vulkan 1.2 device has VK_EXT_metal_objects; start this with `vkmetal run --`");
}

void gpu_init(struct gpu *gpu)
{
    create_instance(gpu);
    uint32_t family = choose_physical_device(gpu);

    const char *extensions[] = {VK_EXT_METAL_OBJECTS_EXTENSION_NAME, PORTABILITY_SUBSET};
    VkPhysicalDeviceTimelineSemaphoreFeatures features = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TIMELINE_SEMAPHORE_FEATURES,
        .timelineSemaphore = VK_TRUE,
    };
    VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueFamilyIndex = family,
        .queueCount = 1,
        .pQueuePriorities = &(float){1},
    };
    VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &features,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = has_extension(gpu->physical_device, PORTABILITY_SUBSET) ? 2 : 1,
        .ppEnabledExtensionNames = extensions,
    };
    CHECK(vkCreateDevice(gpu->physical_device, &info, NULL, &gpu->device));
    vkGetDeviceQueue(gpu->device, family, 0, &gpu->queue);

    VkCommandPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
        .queueFamilyIndex = family,
    };
    CHECK(vkCreateCommandPool(gpu->device, &pool, NULL, &gpu->pool));

    gpu->export_objects =
        (PFN_vkExportMetalObjectsEXT)vkGetDeviceProcAddr(gpu->device, "vkExportMetalObjectsEXT");
    VkExportMetalDeviceInfoEXT metal = {.sType = VK_STRUCTURE_TYPE_EXPORT_METAL_DEVICE_INFO_EXT};
    gpu_export(gpu, &metal);
    gpu->metal = metal.mtlDevice;
}

void gpu_finish(struct gpu *gpu)
{
    vkDestroyCommandPool(gpu->device, gpu->pool, NULL);
    vkDestroyDevice(gpu->device, NULL);
    vkDestroyInstance(gpu->instance, NULL);
}

void gpu_export(const struct gpu *gpu, const void *chain)
{
    VkExportMetalObjectsInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECTS_INFO_EXT,
        .pNext = chain,
    };
    gpu->export_objects(gpu->device, &info);
}

struct timeline gpu_create_timeline(const struct gpu *gpu)
{
    VkExportMetalObjectCreateInfoEXT declaration = {
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECT_CREATE_INFO_EXT,
        .exportObjectType = VK_EXPORT_METAL_OBJECT_TYPE_METAL_SHARED_EVENT_BIT_EXT,
    };
    VkSemaphoreTypeCreateInfo type = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
        .pNext = &declaration,
        .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE,
    };
    VkSemaphoreCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, .pNext = &type};
    VkExportMetalSharedEventInfoEXT request = {
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_SHARED_EVENT_INFO_EXT};
    CHECK(vkCreateSemaphore(gpu->device, &info, NULL, &request.semaphore));
    gpu_export(gpu, &request);
    if (!request.mtlSharedEvent)
        fail("the semaphore has no MTLSharedEvent");
    return (struct timeline){request.semaphore, request.mtlSharedEvent};
}

void gpu_wait(const struct gpu *gpu, struct moment moment)
{
    VkSemaphoreWaitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO,
        .semaphoreCount = 1,
        .pSemaphores = &moment.semaphore,
        .pValues = &moment.value,
    };
    CHECK(vkWaitSemaphores(gpu->device, &info, TIMEOUT_MS * 1000000));
}

void gpu_begin(const struct gpu *gpu, VkCommandBuffer *commands)
{
    VkCommandBufferAllocateInfo allocation = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = gpu->pool,
        .commandBufferCount = 1,
    };
    if (!*commands)
        CHECK(vkAllocateCommandBuffers(gpu->device, &allocation, commands));
    VkCommandBufferBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
    };
    CHECK(vkBeginCommandBuffer(*commands, &begin));
}

void gpu_submit(const struct gpu *gpu, VkCommandBuffer commands, struct moment wait,
                struct moment signal)
{
    CHECK(vkEndCommandBuffer(commands));
    VkTimelineSemaphoreSubmitInfo values = {
        .sType = VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
        .waitSemaphoreValueCount = wait.semaphore ? 1 : 0,
        .pWaitSemaphoreValues = &wait.value,
        .signalSemaphoreValueCount = signal.semaphore ? 1 : 0,
        .pSignalSemaphoreValues = &signal.value,
    };
    VkSubmitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .pNext = &values,
        .waitSemaphoreCount = values.waitSemaphoreValueCount,
        .pWaitSemaphores = &wait.semaphore,
        .pWaitDstStageMask = &(VkPipelineStageFlags){VK_PIPELINE_STAGE_ALL_COMMANDS_BIT},
        .commandBufferCount = 1,
        .pCommandBuffers = &commands,
        .signalSemaphoreCount = values.signalSemaphoreValueCount,
        .pSignalSemaphores = &signal.semaphore,
    };
    CHECK(vkQueueSubmit(gpu->queue, 1, &info, VK_NULL_HANDLE));
}
