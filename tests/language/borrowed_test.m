/* Under ARC, what vkExportMetalObjectsEXT writes into a structure is only lent. Debian 12's Vulkan
 * headers declare it as owned. */
#define VK_USE_PLATFORM_METAL_EXT
#include <vulkan/vulkan.h>

#include "language/common.h"

static VkInstance instance;
static VkDevice vulkan;

#define EXPORTS(kind)                                                                              \
    &(VkExportMetalObjectCreateInfoEXT)                                                            \
    {                                                                                              \
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECT_CREATE_INFO_EXT,                            \
        .exportObjectType = VK_EXPORT_METAL_OBJECT_TYPE_METAL_##kind##_BIT_EXT                     \
    }

static int create_device(void **state __attribute__((unused)))
{
    const VkInstanceCreateInfo instance_info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = EXPORTS(COMMAND_QUEUE),
        .pApplicationInfo = &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                 .apiVersion = VK_API_VERSION_1_2},
    };
    VkPhysicalDevice physical;
    assert_int_equal(vkCreateInstance(&instance_info, NULL, &instance), VK_SUCCESS);
    vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physical);
    const VkDeviceCreateInfo device_info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos =
            &(VkDeviceQueueCreateInfo){.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                       .queueCount = 1,
                                       .pQueuePriorities = &(float){1}},
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = &(const char *){VK_EXT_METAL_OBJECTS_EXTENSION_NAME},
    };
    return vkCreateDevice(physical, &device_info, NULL, &vulkan);
}

static void export(void *chain)
{
    VkExportMetalObjectsInfoEXT info = {.sType = VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECTS_INFO_EXT,
                                        .pNext = chain};
    ((PFN_vkExportMetalObjectsEXT)vkGetDeviceProcAddr(vulkan, "vkExportMetalObjectsEXT"))(vulkan,
                                                                                          &info);
}

/* Its structures go out of scope, which would release what they owned. */
static NSArray *export_all(VkDeviceMemory memory, VkImage image, VkEvent event)
{
    VkExportMetalCommandQueueInfoEXT queue = {
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_COMMAND_QUEUE_INFO_EXT};
    VkExportMetalBufferInfoEXT buffer = {VK_STRUCTURE_TYPE_EXPORT_METAL_BUFFER_INFO_EXT, &queue,
                                         memory, nil};
    VkExportMetalTextureInfoEXT texture = {.sType = VK_STRUCTURE_TYPE_EXPORT_METAL_TEXTURE_INFO_EXT,
                                           .pNext = &buffer,
                                           .image = image,
                                           .plane = VK_IMAGE_ASPECT_PLANE_0_BIT};
    VkExportMetalSharedEventInfoEXT shared = {
        .sType = VK_STRUCTURE_TYPE_EXPORT_METAL_SHARED_EVENT_INFO_EXT,
        .pNext = &texture,
        .event = event};
    vkGetDeviceQueue(vulkan, 0, 0, &queue.queue);
    export(&shared);
    return @[ buffer.mtlBuffer, texture.mtlTexture, shared.mtlSharedEvent, queue.mtlCommandQueue ];
}

TEST(exporting_again_and_again_leaves_every_count_as_it_was)
{
    VkDeviceMemory memory;
    VkImage image;
    VkEvent event;
    const VkMemoryAllocateInfo memory_info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                              EXPORTS(BUFFER), 65536, 0};
    const VkImageCreateInfo image_info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .pNext = EXPORTS(TEXTURE),
        .imageType = VK_IMAGE_TYPE_2D,
        .format = VK_FORMAT_R8G8B8A8_UNORM,
        .extent = {24, 8, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = VK_IMAGE_USAGE_SAMPLED_BIT,
    };
    const VkEventCreateInfo event_info = {VK_STRUCTURE_TYPE_EVENT_CREATE_INFO,
                                          EXPORTS(SHARED_EVENT), 0};
    assert_int_equal(vkAllocateMemory(vulkan, &memory_info, NULL, &memory), VK_SUCCESS);
    assert_int_equal(vkCreateImage(vulkan, &image_info, NULL, &image), VK_SUCCESS);
    assert_int_equal(vkBindImageMemory(vulkan, image, memory, 0), VK_SUCCESS);
    assert_int_equal(vkCreateEvent(vulkan, &event_info, NULL, &event), VK_SUCCESS);

    __weak id weak_texture;
    @autoreleasepool {
        NSArray *first = export_all(memory, image, event);
        CFIndex counts[4];
        for (NSUInteger i = 0; i < first.count; i++)
            counts[i] = RETAIN_COUNT(first[i]);
        for (int round = 0; round < 5; round++) {
            @autoreleasepool {
                assert_true([export_all(memory, image, event) isEqual:first]);
            }
        }
        for (NSUInteger i = 0; i < first.count; i++)
            assert_int_equal(RETAIN_COUNT(first[i]), counts[i]);
        vkDestroyEvent(vulkan, event, NULL);
        vkDestroyImage(vulkan, image, NULL);
        vkFreeMemory(vulkan, memory, NULL);
        vkDestroyDevice(vulkan, NULL);
        vkDestroyInstance(instance, NULL);
        weak_texture = first[1];
        assert_int_equal([(id<MTLTexture>)first[1] width], 24);
    }
    assert_true(!weak_texture);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(exporting_again_and_again_leaves_every_count_as_it_was,
                               create_device),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
