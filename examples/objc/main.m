/* Vulkan paints a Core Video frame, and a Metal command buffer waits for it and reads the result.
 * Nothing here is vkmetal's own, so on a Mac it would build with:
 *
 *     clang -fobjc-arc main.m -lvulkan -framework CoreVideo -framework Foundation \
 *         -framework IOSurface -framework Metal
 */
#import <CoreVideo/CoreVideo.h>
#import <IOSurface/IOSurface.h>
#import <Metal/Metal.h>

#define VK_USE_PLATFORM_METAL_EXT
#include <vulkan/vulkan.h>

enum {
    WIDTH = 320,
    HEIGHT = 180,
    PAINTED = 1
};

#define CHECK(call) check((call) == 0, #call)

static void check(bool succeeded, const char *call)
{
    if (succeeded)
        return;
    NSLog(@"objc: %s failed; is this running under `vkmetal run`?", call);
    exit(EXIT_FAILURE);
}

static bool has_extension(VkPhysicalDevice physical, const char *name)
{
    uint32_t count = 0;
    CHECK(vkEnumerateDeviceExtensionProperties(physical, NULL, &count, NULL));
    NSMutableData *room = [NSMutableData dataWithLength:count * sizeof(VkExtensionProperties)];
    VkExtensionProperties *extensions = room.mutableBytes;
    CHECK(vkEnumerateDeviceExtensionProperties(physical, NULL, &count, extensions));
    while (count && strcmp(extensions[count - 1].extensionName, name) != 0)
        count--;
    return count > 0;
}

/* The two portability extensions are for MoltenVK. */
static VkDevice create_device(VkInstance *instance)
{
    const VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                           .apiVersion = VK_API_VERSION_1_2};
    const VkInstanceCreateInfo instance_info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .flags = VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR,
        .pApplicationInfo = &application,
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = &(const char *){VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME},
    };
    CHECK(vkCreateInstance(&instance_info, NULL, instance));
    VkPhysicalDevice first = VK_NULL_HANDLE;
    vkEnumeratePhysicalDevices(*instance, &(uint32_t){1}, &first);
    check(first, "vkEnumeratePhysicalDevices");

    const char *const extensions[] = {VK_EXT_METAL_OBJECTS_EXTENSION_NAME,
                                      "VK_KHR_portability_subset"};
    const VkDeviceCreateInfo device_info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext =
            &(VkPhysicalDeviceVulkan12Features){
                .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
                .timelineSemaphore = VK_TRUE},
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos =
            &(VkDeviceQueueCreateInfo){.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                       .queueCount = 1,
                                       .pQueuePriorities = &(float){1}},
        .enabledExtensionCount = has_extension(first, extensions[1]) ? 2 : 1,
        .ppEnabledExtensionNames = extensions,
    };
    VkDevice device;
    CHECK(vkCreateDevice(first, &device_info, NULL, &device));
    return device;
}

static VkImage import_texture(VkDevice device, id<MTLTexture> texture)
{
    const VkImportMetalTextureInfoEXT import = {.sType =
                                                    VK_STRUCTURE_TYPE_IMPORT_METAL_TEXTURE_INFO_EXT,
                                                .plane = VK_IMAGE_ASPECT_PLANE_0_BIT,
                                                .mtlTexture = texture};
    const VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .pNext = &import,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = VK_FORMAT_B8G8R8A8_UNORM,
        .extent = {(uint32_t)texture.width, (uint32_t)texture.height, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT,
    };
    VkImage image;
    CHECK(vkCreateImage(device, &info, NULL, &image));
    return image;
}

static VkSemaphore import_event(VkDevice device, id<MTLSharedEvent> event)
{
    const VkImportMetalSharedEventInfoEXT import = {
        .sType = VK_STRUCTURE_TYPE_IMPORT_METAL_SHARED_EVENT_INFO_EXT, .mtlSharedEvent = event};
    const VkSemaphoreTypeCreateInfo type = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                            .pNext = &import,
                                            .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE};
    const VkSemaphoreCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO,
                                        .pNext = &type};
    VkSemaphore semaphore;
    CHECK(vkCreateSemaphore(device, &info, NULL, &semaphore));
    return semaphore;
}

static void record_painting(VkCommandBuffer commands, VkImage image)
{
    const VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .newLayout = VK_IMAGE_LAYOUT_GENERAL,
        .image = image,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1},
    };
    const VkClearColorValue orange = {.float32 = {1, 0.6f, 0.2f, 1}};
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    CHECK(vkBeginCommandBuffer(commands, &begin));
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT,
                         VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
    vkCmdClearColorImage(commands, image, VK_IMAGE_LAYOUT_GENERAL, &orange, 1,
                         &barrier.subresourceRange);
    CHECK(vkEndCommandBuffer(commands));
}

static void paint_with_vulkan(id<MTLTexture> texture, id<MTLSharedEvent> event)
{
    VkInstance instance;
    VkDevice device = create_device(&instance);
    VkImage image = import_texture(device, texture);
    VkSemaphore semaphore = import_event(device, event);

    VkCommandPool pool;
    const VkCommandPoolCreateInfo pool_info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    CHECK(vkCreateCommandPool(device, &pool_info, NULL, &pool));
    VkCommandBuffer commands;
    const VkCommandBufferAllocateInfo commands_info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = pool,
        .commandBufferCount = 1};
    CHECK(vkAllocateCommandBuffers(device, &commands_info, &commands));
    record_painting(commands, image);

    const VkTimelineSemaphoreSubmitInfo values = {
        .sType = VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
        .signalSemaphoreValueCount = 1,
        .pSignalSemaphoreValues = &(uint64_t){PAINTED}};
    const VkSubmitInfo submit = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                 .pNext = &values,
                                 .commandBufferCount = 1,
                                 .pCommandBuffers = &commands,
                                 .signalSemaphoreCount = 1,
                                 .pSignalSemaphores = &semaphore};
    VkQueue queue;
    vkGetDeviceQueue(device, 0, 0, &queue);
    CHECK(vkQueueSubmit(queue, 1, &submit, VK_NULL_HANDLE));

    CHECK(vkDeviceWaitIdle(device));
    vkDestroyCommandPool(device, pool, NULL);
    vkDestroySemaphore(device, semaphore, NULL);
    vkDestroyImage(device, image, NULL);
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
}

/* The result keeps the frame alive. */
static CVMetalTextureRef create_frame(id<MTLDevice> device)
{
    NSDictionary *attributes = @{(__bridge NSString *)kCVPixelBufferMetalCompatibilityKey : @YES};
    CVPixelBufferRef frame;
    CVMetalTextureCacheRef cache;
    CVMetalTextureRef image;
    CHECK(CVPixelBufferCreate(NULL, WIDTH, HEIGHT, kCVPixelFormatType_32BGRA,
                              (__bridge CFDictionaryRef)attributes, &frame));
    CHECK(CVMetalTextureCacheCreate(NULL, NULL, device, NULL, &cache));
    CHECK(CVMetalTextureCacheCreateTextureFromImage(
        NULL, cache, frame, NULL, MTLPixelFormatBGRA8Unorm, WIDTH, HEIGHT, 0, &image));
    CFRelease(cache);
    CVPixelBufferRelease(frame);
    return image;
}

int main(void)
{
    __block uint32_t corner = 0;
    @autoreleasepool {
        id<MTLDevice> device = MTLCreateSystemDefaultDevice();
        id<MTLSharedEvent> event = [device newSharedEvent];
        id<MTLBuffer> result = [device newBufferWithLength:sizeof(corner)
                                                   options:MTLResourceStorageModeShared];
        CVMetalTextureRef frame = create_frame(device);
        id<MTLTexture> texture = CVMetalTextureGetTexture(frame);

        /* Metal's work goes in first, and waits for Vulkan's. */
        id<MTLCommandQueue> queue = [device newCommandQueue];
        id<MTLCommandBuffer> commands = [queue commandBuffer];
        [commands encodeWaitForEvent:event value:PAINTED];
        id<MTLBlitCommandEncoder> blit = [commands blitCommandEncoder];
        [blit copyFromTexture:texture
                         sourceSlice:0
                         sourceLevel:0
                        sourceOrigin:MTLOriginMake(WIDTH - 1, HEIGHT - 1, 0)
                          sourceSize:MTLSizeMake(1, 1, 1)
                            toBuffer:result
                   destinationOffset:0
              destinationBytesPerRow:sizeof(corner)
            destinationBytesPerImage:0];
        [blit endEncoding];
        dispatch_semaphore_t finished = dispatch_semaphore_create(0);
        [commands addCompletedHandler:^(id<MTLCommandBuffer> done) {
          if (!done.error)
              memcpy(&corner, result.contents, sizeof(corner));
          dispatch_semaphore_signal(finished);
        }];
        [commands commit];

        paint_with_vulkan(texture, event);
        dispatch_semaphore_wait(finished, DISPATCH_TIME_FOREVER);
        printf("%s read 0x%08X from a %zux%zu IOSurface that Vulkan painted\n",
               device.name.UTF8String, corner, IOSurfaceGetWidth(texture.iosurface),
               IOSurfaceGetHeight(texture.iosurface));
        CFRelease(frame);
    }
    return corner == 0xFFFF9933 ? EXIT_SUCCESS : EXIT_FAILURE;
}
