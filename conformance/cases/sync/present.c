/* Acquire and present with shared semaphores, on a headless surface. */
#include "support.h"

enum {
    FRAMES = 6,
    MAX_IMAGES = 8
};

struct window {
    struct context *ctx;
    VkSurfaceKHR surface;
    VkSwapchainKHR swapchain;
    VkCommandBuffer to_present[MAX_IMAGES]; /* Each takes its image to the layout for presenting. */
};

static void window_destroy(void *argument)
{
    struct window *window = argument;
    CHECK_VK(vkDeviceWaitIdle(window->ctx->device));
    vkDestroySwapchainKHR(window->ctx->device, window->swapchain, NULL);
    vkDestroySurfaceKHR(window->ctx->instance, window->surface, NULL);
}

static void create_swapchain(struct window *window)
{
    struct context *ctx = window->ctx;
    VkBool32 supported = VK_FALSE;
    CHECK_VK(vkGetPhysicalDeviceSurfaceSupportKHR(ctx->physical_device, ctx->queue_family,
                                                  window->surface, &supported));
    REQUIRE(supported, "presenting to a headless surface");
    VkSurfaceCapabilitiesKHR limits;
    CHECK_VK(
        vkGetPhysicalDeviceSurfaceCapabilitiesKHR(ctx->physical_device, window->surface, &limits));
    VkSurfaceFormatKHR formats[128];
    uint32_t count = 0;
    CHECK_VK(
        vkGetPhysicalDeviceSurfaceFormatsKHR(ctx->physical_device, window->surface, &count, NULL));
    CHECK(count <= COUNT_OF(formats));
    CHECK_VK(vkGetPhysicalDeviceSurfaceFormatsKHR(ctx->physical_device, window->surface, &count,
                                                  formats));
    const VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = window->surface,
        .minImageCount = limits.minImageCount + 1,
        .imageFormat = formats[0].format,
        .imageColorSpace = formats[0].colorSpace,
        .imageExtent =
            limits.currentExtent.width == UINT32_MAX ? (VkExtent2D){64, 64} : limits.currentExtent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = limits.currentTransform,
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
    };
    CHECK_VK(vkCreateSwapchainKHR(ctx->device, &info, NULL, &window->swapchain));
}

static struct window *window_create(void)
{
    struct window *window = case_alloc(sizeof *window);
    struct context *ctx = window->ctx =
        CONTEXT(.instance_extensions = {VK_KHR_SURFACE_EXTENSION_NAME,
                                        VK_EXT_HEADLESS_SURFACE_EXTENSION_NAME},
                .device_extensions = {VK_KHR_SWAPCHAIN_EXTENSION_NAME});
    const VkHeadlessSurfaceCreateInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT,
    };
    PFN_vkCreateHeadlessSurfaceEXT create_surface =
        (PFN_vkCreateHeadlessSurfaceEXT)vkGetInstanceProcAddr(ctx->instance,
                                                              "vkCreateHeadlessSurfaceEXT");
    CHECK_VK(create_surface(ctx->instance, &info, NULL, &window->surface));
    case_defer(window_destroy, window);
    create_swapchain(window);

    VkImage images[MAX_IMAGES];
    uint32_t count = 0;
    CHECK_VK(vkGetSwapchainImagesKHR(ctx->device, window->swapchain, &count, NULL));
    CHECK(count <= MAX_IMAGES);
    CHECK_VK(vkGetSwapchainImagesKHR(ctx->device, window->swapchain, &count, images));
    for (uint32_t i = 0; i < count; i++) {
        struct image image = {.handle = images[i], .info = image_info(&(struct image_options){0})};
        window->to_present[i] = commands_begin(ctx);
        image_transition(window->to_present[i], &image, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
        ended(window->to_present[i]);
    }
    return window;
}

static uint32_t acquire(const struct window *window, VkSemaphore semaphore, VkFence fence,
                        bool second_form)
{
    const VkAcquireNextImageInfoKHR info = {
        VK_STRUCTURE_TYPE_ACQUIRE_NEXT_IMAGE_INFO_KHR,
        NULL,
        window->swapchain,
        PATIENCE_NS,
        semaphore,
        fence,
        1,
    };
    uint32_t index = MAX_IMAGES;
    if (second_form)
        CHECK_VK(vkAcquireNextImage2KHR(window->ctx->device, &info, &index));
    else
        CHECK_VK(vkAcquireNextImageKHR(window->ctx->device, window->swapchain, PATIENCE_NS,
                                       semaphore, fence, &index));
    CHECK(index < MAX_IMAGES);
    return index;
}

static void present(const struct window *window, uint32_t index, VkSemaphore semaphore)
{
    VkResult result = VK_ERROR_UNKNOWN;
    const VkPresentInfoKHR info = {
        VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        NULL,
        1,
        &semaphore,
        1,
        &window->swapchain,
        &index,
        &result,
    };
    CHECK_VK(vkQueuePresentKHR(window->ctx->queue, &info));
    CHECK_VK(result);
}

static const struct {
    const char *name;
    bool second_form;
    enum origin origin;
} forms[] = {{"acquire_exported", false, EXPORTED}, {"acquire2_imported", true, IMPORTED}};

CASE_TABLE(VKMETAL, acquire_signals_and_present_awaits_a_shared_semaphore, forms)
{
    struct window *window = window_create();
    struct context *ctx = window->ctx;
    struct shared_semaphore acquired = shared_binary(ctx, row->origin);
    struct shared_semaphore drawn = shared_binary(ctx, row->origin);
    for (uint64_t frame = 1; frame <= FRAMES; frame++) {
        const uint32_t index = acquire(window, acquired.handle, VK_NULL_HANDLE, row->second_form);
        AWAIT_VALUE(acquired.metal, frame);
        SUBMIT(ctx, .wait = acquired.handle, .commands = window->to_present[index],
               .signal = drawn.handle);
        present(window, index, drawn.handle);
        CHECK_VK(vkQueueWaitIdle(ctx->queue));
        CHECK_VALUE(acquired.metal, frame);
        CHECK_VALUE(drawn.metal, frame);
    }
}

CASE_TABLE(VKMETAL, the_fence_of_an_acquire_never_runs_ahead_of_its_shared_semaphore, forms)
{
    struct window *window = window_create();
    struct context *ctx = window->ctx;
    struct shared_semaphore acquired = shared_binary(ctx, row->origin);
    for (uint64_t frame = 1; frame <= 10 * FRAMES; frame++) {
        VkFence fence = fence_create(ctx);
        const uint32_t index = acquire(window, acquired.handle, fence, row->second_form);
        fence_wait(ctx, fence);
        CHECK_VALUE(acquired.metal, frame);
        VkSemaphore drawn = binary_semaphore_create(ctx, NULL);
        SUBMIT(ctx, .wait = acquired.handle, .commands = window->to_present[index],
               .signal = drawn);
        present(window, index, drawn);
    }
}

CASE(VKMETAL, a_present_waits_for_a_signal_from_metal)
{
    struct window *window = window_create();
    struct context *ctx = window->ctx;
    struct shared_semaphore drawn = shared_binary(ctx, IMPORTED);
    VkSemaphore acquired = binary_semaphore_create(ctx, NULL);
    for (uint64_t frame = 1; frame <= FRAMES; frame++) {
        const uint32_t index = acquire(window, acquired, VK_NULL_HANDLE, false);
        SUBMIT(ctx, .wait = acquired, .commands = window->to_present[index]);
        /* No semaphore leads from this batch to the present. */
        CHECK_VK(vkQueueWaitIdle(ctx->queue));
        signal_soon(drawn.metal, frame);
        present(window, index, drawn.handle);
        CHECK_VK(vkQueueWaitIdle(ctx->queue));
        CHECK_VALUE(drawn.metal, frame);
    }
}

CASE(SPEC, a_present_follows_a_batch_that_waits_for_metal)
{
    struct window *window = window_create();
    struct context *ctx = window->ctx;
    struct shared_semaphore gate = shared_timeline(ctx, EXPORTED, 0);
    VkSemaphore acquired = binary_semaphore_create(ctx, NULL);
    VkSemaphore drawn = binary_semaphore_create(ctx, NULL);
    for (uint64_t value = 1; value < 2 * FRAMES; value += 2) {
        const uint32_t index = acquire(window, acquired, VK_NULL_HANDLE, false);
        SUBMIT_STEP(ctx, BY_SUBMIT, VK_NULL_HANDLE, .waits = {{acquired, 0}, {gate.handle, value}},
                    .commands = window->to_present[index],
                    .signals = {{drawn, 0}, {gate.handle, value + 1}});
        signal_soon(gate.metal, value);
        present(window, index, drawn);
        CHECK_VK(vkQueueWaitIdle(ctx->queue));
        CHECK_VALUE(gate.metal, value + 1);
    }
}

CASE(VKMETAL, an_acquire_reaches_metal_while_the_queue_waits_for_its_answer)
{
    struct window *window = window_create();
    struct context *ctx = window->ctx;
    struct shared_semaphore acquired = shared_binary(ctx, EXPORTED);
    struct shared_semaphore gate = shared_timeline(ctx, EXPORTED, 0);
    VkFence fence = fence_create(ctx);
    SUBMIT(ctx, .wait = gate.handle, .wait_value = 1, .fence = fence);
    METAL_COMMIT(private_queue(), .wait = acquired.metal, .wait_value = 1, .signal = gate.metal,
                 .signal_value = 1);
    acquire(window, acquired.handle, VK_NULL_HANDLE, false);
    fence_wait(ctx, fence);
    CHECK_VALUE(acquired.metal, 1);
}
