/* Programs that share nothing, and lean on what GPU drivers have or limit. */
#include <sys/mman.h>

#include "harness/window.h"
#include "layer/support.h"

enum {
    IMAGES = 5000,
    BYTES = 65536
};

static const struct {
    const char *name;
    unsigned traits;
} poses[] = {{"kosmickrisp", POSE_KOSMICKRISP}, {"radv", POSE_RADV}, {"nvk", POSE_NVK}};

CASE_TABLE(VKMETAL, thousands_of_images_on_one_allocation_stay_one_allocation, poses)
{
    struct context *ctx = POSED_CONTEXT(row->traits, .metal = METAL_BOTH);
    buffer_create_unbound(ctx, BYTES, NULL); /* A texel buffer, whose view could be declared. */
    const struct image_options options = {.width = 16,
                                          .height = 16,
                                          .binding = BIND_NOTHING,
                                          .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT};
    struct image image = image_create(ctx, &options);
    const VkMemoryRequirements needs = image_requirements(ctx, &image);
    const VkDeviceSize stride = round_up(needs.size, needs.alignment);
    VkDeviceMemory memory = memory_allocate(ctx, IMAGES * stride, needs.memoryTypeBits, NULL);
    for (VkDeviceSize i = 0; i < IMAGES; i++) {
        CHECK_VK(image_try_create(ctx, &options, &image));
        CHECK_VK(vkBindImageMemory(ctx->device, image.handle, memory, i * stride));
    }
    CHECK_EQ(test_driver.allocations, 1);
    const struct bytes pixels = fresh_pixels(&image, FIRST);
    image_write(ctx, &image, FIRST, pixels);
    CHECK_BYTES(image_read(ctx, &image, FIRST), pixels);
}

CASE(VKMETAL, a_program_gets_every_allocation_that_the_driver_allows)
{
    struct context *ctx = POSED_CONTEXT(POSE_KOSMICKRISP, .metal = METAL_BOTH);
    CHECK_EQ(ctx->properties.limits.maxMemoryAllocationCount, TEST_DRIVER_FEW_ALLOCATIONS);
    for (unsigned i = 0; i < TEST_DRIVER_FEW_ALLOCATIONS; i++)
        memory_allocate(ctx, 4096, UINT32_MAX, NULL);
    CHECK_EQ(test_driver.allocations, TEST_DRIVER_FEW_ALLOCATIONS);
}

static const struct {
    const char *name;
    bool shares;
} devices[] = {{"sharing_nothing", false}, {"behind_a_shared_semaphore", true}};

CASE_TABLE(VKMETAL, a_wait_for_any_fence_wakes_for_a_late_present_fence, devices)
{
    const VkPhysicalDeviceSwapchainMaintenance1FeaturesEXT feature = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SWAPCHAIN_MAINTENANCE_1_FEATURES_EXT, NULL, VK_TRUE};
    struct context *ctx =
        POSED_CONTEXT(POSE_KOSMICKRISP, .device_next = &feature,
                      .instance_extensions = {WINDOW_INSTANCE_EXTENSIONS,
                                              VK_KHR_GET_SURFACE_CAPABILITIES_2_EXTENSION_NAME,
                                              VK_EXT_SURFACE_MAINTENANCE_1_EXTENSION_NAME},
                      .device_extensions = {VK_KHR_SWAPCHAIN_EXTENSION_NAME,
                                            VK_EXT_SWAPCHAIN_MAINTENANCE_1_EXTENSION_NAME});
    struct window *window =
        window_create(ctx, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, (VkExtent2D){64, 64});
    const VkFence fences[] = {fence_create(ctx), fence_create(ctx)};
    /* With a semaphore, so that no acquire has shown the layer a fence from outside. */
    VkSemaphore ready = binary_semaphore_create(ctx, NULL);
    uint32_t index;
    CHECK_VK(vkAcquireNextImageKHR(ctx->device, window->swapchain, PATIENCE_NS, ready,
                                   VK_NULL_HANDLE, &index));
    SUBMIT(ctx, .wait = ready);
    const VkSwapchainPresentFenceInfoEXT present = {
        VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT, NULL, 1, &fences[1]};
    CHECK_VK(vkQueueWaitIdle(ctx->queue));
    window_present(window, &window->images[index], &present);
    const struct shared_semaphore gate =
        row->shares ? shared_timeline(ctx, EXPORTED, 0) : (struct shared_semaphore){0};
    if (row->shares)
        SUBMIT(ctx, .wait = gate.handle, .wait_value = 1, .fence = fences[0]);

    /* A wait that slept through the fence would find it only when its time was up. */
    const uint64_t start = now_ns();
    CHECK_VK(vkWaitForFences(ctx->device, 2, fences, VK_FALSE, PATIENCE_NS));
    CHECK(now_ns() - start < PATIENCE_NS);
    CHECK_VK(vkGetFenceStatus(ctx->device, fences[1]));
    if (row->shares)
        vkmtl_shared_event_set_signaled_value(gate.metal, 1);
}

#ifdef VK_EXT_map_memory_placed
CASE(VKMETAL, a_placed_map_lands_at_its_address)
{
    VkPhysicalDeviceMapMemoryPlacedFeaturesEXT feature = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAP_MEMORY_PLACED_FEATURES_EXT,
        .memoryMapPlaced = VK_TRUE};
    struct context *ctx =
        POSED_CONTEXT(POSE_KOSMICKRISP, .api_version = VK_API_VERSION_1_4, .device_next = &feature,
                      .device_extensions = {VK_EXT_MAP_MEMORY_PLACED_EXTENSION_NAME});
    VkBuffer buffer = buffer_create_unbound(ctx, BYTES, NULL);
    VkDeviceMemory memory = memory_allocate(ctx, BYTES, UINT32_MAX, NULL);
    CHECK_VK(vkBindBufferMemory(ctx->device, buffer, memory, 0));
    for (int round = 0; round < 2; round++) {
        void *address = mmap(NULL, BYTES, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), *data;
        const VkMemoryMapPlacedInfoEXT placed = {VK_STRUCTURE_TYPE_MEMORY_MAP_PLACED_INFO_EXT, NULL,
                                                 address};
        const VkMemoryMapInfo info = {VK_STRUCTURE_TYPE_MEMORY_MAP_INFO,
                                      &placed,
                                      VK_MEMORY_MAP_PLACED_BIT_EXT,
                                      memory,
                                      0,
                                      VK_WHOLE_SIZE};
        CHECK_VK(DEVICE_FUNCTION(ctx, vkMapMemory2)(ctx->device, &info, &data));
        CHECK(data == address);
        check_buffer_shared(ctx, buffer, data, BYTES);
        memory_unmap2(ctx, memory);
    }
}
#endif
