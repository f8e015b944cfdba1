#include "harness/window.h"

#include "harness/commands.h"

void window_destroy(struct window *window)
{
    if (!window->surface)
        return;
    CHECK_VK(vkDeviceWaitIdle(window->ctx->device));
    vkDestroySwapchainKHR(window->ctx->device, window->swapchain, NULL);
    vkDestroySurfaceKHR(window->ctx->instance, window->surface, NULL);
    *window = (struct window){0};
}

static void destroy_at_end(void *window)
{
    window_destroy(window);
}

static VkSurfaceFormatKHR choose_format(const struct window *window)
{
    VkPhysicalDevice physical = window->ctx->physical_device;
    uint32_t count = 0;
    CHECK_VK(vkGetPhysicalDeviceSurfaceFormatsKHR(physical, window->surface, &count, NULL));
    VkSurfaceFormatKHR *list = case_alloc(count * sizeof(*list));
    CHECK_VK(vkGetPhysicalDeviceSurfaceFormatsKHR(physical, window->surface, &count, list));
    for (uint32_t i = 0; i < count; i++)
        if (list[i].format == VK_FORMAT_R8G8B8A8_UNORM ||
            list[i].format == VK_FORMAT_B8G8R8A8_UNORM)
            return list[i];
    case_skip("needs a swapchain of RGBA8 or BGRA8");
}

static void fetch_images(struct window *window, const VkSwapchainCreateInfoKHR *info)
{
    VkDevice device = window->ctx->device;
    VkImage handles[WINDOW_MAX_IMAGES];
    CHECK_VK(vkGetSwapchainImagesKHR(device, window->swapchain, &window->image_count, NULL));
    CHECK(window->image_count <= WINDOW_MAX_IMAGES);
    CHECK_VK(vkGetSwapchainImagesKHR(device, window->swapchain, &window->image_count, handles));
    const struct image_options options = {.format = info->imageFormat,
                                          .width = info->imageExtent.width,
                                          .height = info->imageExtent.height,
                                          .usage = info->imageUsage};
    for (uint32_t i = 0; i < window->image_count; i++)
        window->images[i] = (struct image){.handle = handles[i], .info = image_info(&options)};
}

void window_resize(struct window *window, VkImageUsageFlags usage, VkExtent2D extent)
{
    struct context *ctx = window->ctx;
    VkSurfaceCapabilitiesKHR limits;
    CHECK_VK(
        vkGetPhysicalDeviceSurfaceCapabilitiesKHR(ctx->physical_device, window->surface, &limits));
    REQUIRE(!(usage & ~limits.supportedUsageFlags), "swapchain images with this usage");
    const VkSurfaceFormatKHR format = choose_format(window);
    const VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = window->surface,
        .minImageCount = limits.minImageCount + 1,
        .imageFormat = format.format,
        .imageColorSpace = format.colorSpace,
        .imageExtent = limits.currentExtent.width == UINT32_MAX ? extent : limits.currentExtent,
        .imageArrayLayers = 1,
        .imageUsage = usage,
        .preTransform = limits.currentTransform,
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
        .oldSwapchain = window->swapchain,
    };
    CHECK_VK(vkDeviceWaitIdle(ctx->device));
    CHECK_VK(vkCreateSwapchainKHR(ctx->device, &info, NULL, &window->swapchain));
    vkDestroySwapchainKHR(ctx->device, info.oldSwapchain, NULL);
    fetch_images(window, &info);
}

struct window *window_create(struct context *ctx, VkImageUsageFlags usage, VkExtent2D extent)
{
    struct window *window = case_alloc(sizeof(*window));
    window->ctx = ctx;
    const VkHeadlessSurfaceCreateInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
    CHECK_VK(INSTANCE_FUNCTION(ctx, vkCreateHeadlessSurfaceEXT)(ctx->instance, &info, NULL,
                                                                &window->surface));
    case_defer(destroy_at_end, window);
    VkBool32 supported = VK_FALSE;
    CHECK_VK(vkGetPhysicalDeviceSurfaceSupportKHR(ctx->physical_device, ctx->queue_family,
                                                  window->surface, &supported));
    REQUIRE(supported, "presenting to a headless surface");
    window_resize(window, usage, extent);
    return window;
}

struct image *window_acquire(struct window *window)
{
    VkFence ready = fence_create(window->ctx);
    uint32_t index = WINDOW_MAX_IMAGES;
    CHECK_VK(vkAcquireNextImageKHR(window->ctx->device, window->swapchain, PATIENCE_NS,
                                   VK_NULL_HANDLE, ready, &index));
    fence_wait(window->ctx, ready);
    CHECK(index < window->image_count);
    return &window->images[index];
}

void window_present(struct window *window, struct image *image, const void *next)
{
    struct context *ctx = window->ctx;
    VkSemaphore drawn = binary_semaphore_create(ctx, NULL);
    VkCommandBuffer commands = commands_begin(ctx);
    image_transition(commands, image, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    CHECK_VK(vkEndCommandBuffer(commands));
    SUBMIT(ctx, .commands = commands, .signal = drawn);
    const uint32_t index = (uint32_t)(image - window->images);
    const VkPresentInfoKHR info = {
        VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, next, 1, &drawn, 1, &window->swapchain, &index, NULL};
    CHECK_VK(vkQueuePresentKHR(ctx->queue, &info));
}
