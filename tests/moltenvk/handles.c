/* In the mode, image handles are the layer's. The validation layer beneath fails a case if one
 * reaches it untranslated. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "layers/test_driver.h"
#include "support.h"

#define GENERAL VK_IMAGE_LAYOUT_GENERAL
#define ALL_STAGES VK_PIPELINE_STAGE_ALL_COMMANDS_BIT
#define COLOR_LAYERS                                                                               \
    {                                                                                              \
        VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1                                                         \
    }
#define MODE_CONTEXT(...) CONTEXT(.environment = {LIKE_MOLTENVK}, __VA_ARGS__)

static struct image general_image(struct context *ctx, VkSampleCountFlagBits samples)
{
    struct image image = IMAGE(ctx, .samples = samples, .binding = BIND_DEDICATED,
                               .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    image_set_layout(ctx, &image, GENERAL);
    return image;
}

/* Through the loader's trampoline, which is what needs these handles. */
static vkmtl_texture *texture_of(const struct context *ctx, VkImage image)
{
    void *texture = NULL;
    INSTANCE_FUNCTION(ctx, vkGetMTLTextureMVK)(image, &texture);
    CHECK(vkmtl_is_texture(texture));
    return texture;
}

CASE(VKMETAL, texels_pass_through_each_first_form_of_transfer)
{
    struct context *ctx = MODE_CONTEXT();
    struct image samples = general_image(ctx, VK_SAMPLE_COUNT_4_BIT), a = general_image(ctx, 0);
    struct image b = general_image(ctx, 0), c = general_image(ctx, 0);
    const VkExtent3D size = a.info.extent;
    const VkOffset3D end = {(int32_t)size.width, (int32_t)size.height, 1};
    VkCommandBuffer commands = commands_begin(ctx);
    image_clear(commands, &samples, 0x11223344);
    commands_barrier(commands);
    vkCmdResolveImage(commands, samples.handle, samples.layout, a.handle, GENERAL, 1,
                      &(VkImageResolve){COLOR_LAYERS, {0}, COLOR_LAYERS, {0}, size});
    commands_barrier(commands);
    vkCmdCopyImage(commands, a.handle, GENERAL, b.handle, GENERAL, 1,
                   &(VkImageCopy){COLOR_LAYERS, {0}, COLOR_LAYERS, {0}, size});
    commands_barrier(commands);
    vkCmdBlitImage(commands, b.handle, GENERAL, c.handle, GENERAL, 1,
                   &(VkImageBlit){COLOR_LAYERS, {{0}, end}, COLOR_LAYERS, {{0}, end}},
                   VK_FILTER_NEAREST);
    commands_run(ctx, commands);
    CHECK_BYTES(texture_read(texture_of(ctx, c.handle), FIRST),
                bytes_repeat(image_size(&c, FIRST), 0x11223344));
}

CASE(VKMETAL, texels_pass_through_each_second_form_of_transfer)
{
    struct context *ctx = MODE_CONTEXT(.api_version = VK_API_VERSION_1_3);
    struct image samples = general_image(ctx, VK_SAMPLE_COUNT_4_BIT), a = general_image(ctx, 0);
    struct image b = general_image(ctx, 0), c = general_image(ctx, 0);
    const struct buffer buffer = buffer_create(ctx, image_size(&a, FIRST), NULL);
    const VkExtent3D size = a.info.extent;
    const VkOffset3D end = {(int32_t)size.width, (int32_t)size.height, 1};
    const VkBufferImageCopy2 rows = {.sType = VK_STRUCTURE_TYPE_BUFFER_IMAGE_COPY_2,
                                     .imageSubresource = COLOR_LAYERS,
                                     .imageExtent = size};
    const VkImageResolve2 resolve = {
        VK_STRUCTURE_TYPE_IMAGE_RESOLVE_2, NULL, COLOR_LAYERS, {0}, COLOR_LAYERS, {0}, size};
    const VkImageCopy2 copy = {
        VK_STRUCTURE_TYPE_IMAGE_COPY_2, NULL, COLOR_LAYERS, {0}, COLOR_LAYERS, {0}, size};
    const VkImageBlit2 blit = {
        VK_STRUCTURE_TYPE_IMAGE_BLIT_2, NULL, COLOR_LAYERS, {{0}, end}, COLOR_LAYERS, {{0}, end}};
    const struct image d = general_image(ctx, 0);

    VkCommandBuffer commands = commands_begin(ctx);
    image_clear(commands, &samples, 0x11223344);
    commands_barrier(commands);
    vkCmdResolveImage2(commands, &(VkResolveImageInfo2){VK_STRUCTURE_TYPE_RESOLVE_IMAGE_INFO_2,
                                                        NULL, samples.handle, samples.layout,
                                                        a.handle, GENERAL, 1, &resolve});
    commands_barrier(commands);
    vkCmdCopyImage2(commands, &(VkCopyImageInfo2){VK_STRUCTURE_TYPE_COPY_IMAGE_INFO_2, NULL,
                                                  a.handle, GENERAL, b.handle, GENERAL, 1, &copy});
    commands_barrier(commands);
    vkCmdBlitImage2(commands,
                    &(VkBlitImageInfo2){VK_STRUCTURE_TYPE_BLIT_IMAGE_INFO_2, NULL, b.handle,
                                        GENERAL, c.handle, GENERAL, 1, &blit, VK_FILTER_NEAREST});
    commands_barrier(commands);
    vkCmdCopyImageToBuffer2(
        commands, &(VkCopyImageToBufferInfo2){VK_STRUCTURE_TYPE_COPY_IMAGE_TO_BUFFER_INFO_2, NULL,
                                              c.handle, GENERAL, buffer.handle, 1, &rows});
    commands_barrier(commands);
    vkCmdCopyBufferToImage2(
        commands, &(VkCopyBufferToImageInfo2){VK_STRUCTURE_TYPE_COPY_BUFFER_TO_IMAGE_INFO_2, NULL,
                                              buffer.handle, d.handle, GENERAL, 1, &rows});
    commands_run(ctx, commands);
    CHECK_BYTES(texture_read(texture_of(ctx, d.handle), FIRST),
                bytes_repeat(image_size(&d, FIRST), 0x11223344));
}

CASE(VKMETAL, every_kind_of_barrier_takes_more_images_than_fit_on_the_stack)
{
    enum {
        LAYERS = 40
    };
    struct context *ctx = MODE_CONTEXT(.api_version = VK_API_VERSION_1_3);
    struct image image = IMAGE(ctx, .format = VK_FORMAT_D32_SFLOAT, .width = 8, .layers = LAYERS);
    image_set_layout(ctx, &image, GENERAL);
    VkImageMemoryBarrier first[LAYERS];
    VkImageMemoryBarrier2 second[LAYERS];
    for (uint32_t i = 0; i < LAYERS; i++) {
        const VkImageSubresourceRange layer = {VK_IMAGE_ASPECT_DEPTH_BIT, 0, 1, i, 1};
        first[i] = (VkImageMemoryBarrier){.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                          .oldLayout = GENERAL,
                                          .newLayout = GENERAL,
                                          .image = image.handle,
                                          .subresourceRange = layer};
        second[i] = (VkImageMemoryBarrier2){.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
                                            .srcStageMask = ALL_STAGES,
                                            .dstStageMask = ALL_STAGES,
                                            .oldLayout = GENERAL,
                                            .newLayout = GENERAL,
                                            .image = image.handle,
                                            .subresourceRange = layer};
    }
    const VkDependencyInfo dependency = {.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
                                         .imageMemoryBarrierCount = LAYERS,
                                         .pImageMemoryBarriers = second};
    const VkEvent events[] = {event_create(ctx, NULL), event_create(ctx, NULL)};
    const VkImageSubresourceRange whole = image_range(&image);

    VkCommandBuffer commands = commands_begin(ctx);
    vkCmdPipelineBarrier(commands, ALL_STAGES, ALL_STAGES, 0, 0, NULL, 0, NULL, LAYERS, first);
    vkCmdPipelineBarrier2(commands, &dependency);
    vkCmdSetEvent(commands, events[0], ALL_STAGES);
    vkCmdWaitEvents(commands, 1, &events[0], ALL_STAGES, ALL_STAGES, 0, NULL, 0, NULL, LAYERS,
                    first);
    vkCmdSetEvent2(commands, events[1], &dependency);
    vkCmdWaitEvents2(commands, 1, &events[1], &dependency);
    commands_barrier(commands);
    vkCmdClearDepthStencilImage(commands, image.handle, GENERAL,
                                &(VkClearDepthStencilValue){.depth = 0.5F}, 1, &whole);
    commands_run(ctx, commands);
    CHECK(first[LAYERS - 1].image == image.handle && second[0].image == image.handle);
    const struct subresource last = {.layer = LAYERS - 1};
    CHECK_BYTES(texture_read(texture_of(ctx, image.handle), last),
                bytes_repeat(image_size(&image, last), 0x3f000000));
}

static bool refuses_scratch;

static void *allocate(void *user, size_t size, size_t alignment, VkSystemAllocationScope scope)
{
    (void)user;
    void *block = NULL;
    if (refuses_scratch && scope == VK_SYSTEM_ALLOCATION_SCOPE_COMMAND)
        return NULL;
    return posix_memalign(&block, alignment > sizeof block ? alignment : sizeof block, size)
               ? NULL
               : block;
}

static void *reallocate(void *user, void *block, size_t size, size_t alignment,
                        VkSystemAllocationScope scope)
{
    return block ? realloc(block, size) : allocate(user, size, alignment, scope);
}

static void release(void *user, void *block)
{
    (void)user;
    free(block);
}

CASE(VKMETAL, a_barrier_that_cannot_be_copied_fails_its_command_buffer_alone)
{
    static const VkAllocationCallbacks callbacks = {
        .pfnAllocation = allocate, .pfnReallocation = reallocate, .pfnFree = release};
    struct context *ctx = MODE_CONTEXT(.allocator = &callbacks);
    struct image image = general_image(ctx, 0);
    VkImageMemoryBarrier barriers[40];
    for (size_t i = 0; i < COUNT_OF(barriers); i++)
        barriers[i] = (VkImageMemoryBarrier){.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                             .oldLayout = GENERAL,
                                             .newLayout = GENERAL,
                                             .image = image.handle,
                                             .subresourceRange = image_range(&image)};
    VkCommandBuffer commands = commands_begin(ctx);
    refuses_scratch = true;
    vkCmdPipelineBarrier(commands, ALL_STAGES, ALL_STAGES, 0, 0, NULL, 0, NULL, COUNT_OF(barriers),
                         barriers);
    refuses_scratch = false;
    check_texture_shared(ctx, &image, texture_of(ctx, image.handle));
    CHECK_RESULT(vkEndCommandBuffer(commands), VK_ERROR_OUT_OF_HOST_MEMORY);
    check_texture_shared(ctx, &image, texture_of(ctx, image.handle));
}

static void *move_images(void *argument)
{
    struct context *ctx = argument;
    const struct image_options options = {.width = 8, .height = 8};
    vkmtl_texture *texture = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_SHARED));
    for (int round = 0; round < 50; round++) {
        const struct image image = image_create(ctx, &options);
        CHECK_VK(vkSetMTLTextureMVK(image.handle, texture));
        void *found = NULL;
        vkGetMTLTextureMVK(image.handle, &found);
        CHECK(found == texture);
        image_destroy(ctx, &image);
    }
    return NULL;
}

CASE(VKMETAL, threads_create_move_and_destroy_images_at_once)
{
    struct context *ctx = MODE_CONTEXT();
    pthread_t threads[4];
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        CHECK_EQ(pthread_create(&threads[i], NULL, move_images, ctx), 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        CHECK_EQ(pthread_join(threads[i], NULL), 0);
}

CASE(VKMETAL, debug_markers_reach_the_drivers_image)
{
    struct context *ctx = MODE_CONTEXT(.instance_extensions = {"VK_EXT_debug_report"},
                                       .device_extensions = {"VK_EXT_debug_marker"});
    const uint64_t bits = (uint64_t)IMAGE(ctx, .width = 16).handle;
    CHECK_VK(DEVICE_FUNCTION(ctx, vkDebugMarkerSetObjectNameEXT)(
        ctx->device,
        &(VkDebugMarkerObjectNameInfoEXT){VK_STRUCTURE_TYPE_DEBUG_MARKER_OBJECT_NAME_INFO_EXT, NULL,
                                          VK_DEBUG_REPORT_OBJECT_TYPE_IMAGE_EXT, bits, "frame"}));
    CHECK_VK(DEVICE_FUNCTION(ctx, vkDebugMarkerSetObjectTagEXT)(
        ctx->device, &(VkDebugMarkerObjectTagInfoEXT){
                         VK_STRUCTURE_TYPE_DEBUG_MARKER_OBJECT_TAG_INFO_EXT, NULL,
                         VK_DEBUG_REPORT_OBJECT_TYPE_IMAGE_EXT, bits, 1, 3, "tag"}));
}

CASE(VKMETAL, queries_names_and_private_data_reach_the_drivers_image)
{
    struct context *ctx = MODE_CONTEXT(.api_version = VK_API_VERSION_1_3);
    const struct image image = IMAGE(ctx, .tiling = VK_IMAGE_TILING_LINEAR, .width = 64);
    VkMemoryRequirements2 needs = {.sType = VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
    vkGetImageMemoryRequirements2(
        ctx->device,
        &(VkImageMemoryRequirementsInfo2){VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2, NULL,
                                          image.handle},
        &needs);
    CHECK_EQ(needs.memoryRequirements.size, image_requirements(ctx, &image).size);
    VkSubresourceLayout layout = {0};
    vkGetImageSubresourceLayout(ctx->device, image.handle,
                                &(VkImageSubresource){.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT},
                                &layout);
    CHECK(layout.rowPitch >= 256);

    const uint64_t bits = (uint64_t)image.handle;
    CHECK_VK(INSTANCE_FUNCTION(ctx, vkSetDebugUtilsObjectNameEXT)(
        ctx->device,
        &(VkDebugUtilsObjectNameInfoEXT){VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                         VK_OBJECT_TYPE_IMAGE, bits, "frame"}));
    CHECK_VK(INSTANCE_FUNCTION(ctx, vkSetDebugUtilsObjectTagEXT)(
        ctx->device,
        &(VkDebugUtilsObjectTagInfoEXT){VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_TAG_INFO_EXT, NULL,
                                        VK_OBJECT_TYPE_IMAGE, bits, 1, 3, "tag"}));
    VkPrivateDataSlot slot;
    CHECK_VK(vkCreatePrivateDataSlot(
        ctx->device,
        &(VkPrivateDataSlotCreateInfo){.sType = VK_STRUCTURE_TYPE_PRIVATE_DATA_SLOT_CREATE_INFO},
        NULL, &slot));
    uint64_t data = 0;
    CHECK_VK(vkSetPrivateData(ctx->device, VK_OBJECT_TYPE_IMAGE, bits, slot, 42));
    vkGetPrivateData(ctx->device, VK_OBJECT_TYPE_IMAGE, bits, slot, &data);
    vkDestroyPrivateDataSlot(ctx->device, slot, NULL);
    CHECK_EQ(data, 42);
}

CASE(VKMETAL, a_sparse_image_is_queried_and_bound)
{
    struct context *ctx = MODE_CONTEXT();
    REQUIRE(ctx->features.sparseBinding, "sparse binding");
    struct image image =
        IMAGE(ctx, .flags = VK_IMAGE_CREATE_SPARSE_BINDING_BIT, .binding = BIND_NOTHING);
    uint32_t first_count = 0, second_count = 0;
    vkGetImageSparseMemoryRequirements(ctx->device, image.handle, &first_count, NULL);
    vkGetImageSparseMemoryRequirements2(
        ctx->device,
        &(VkImageSparseMemoryRequirementsInfo2){
            VK_STRUCTURE_TYPE_IMAGE_SPARSE_MEMORY_REQUIREMENTS_INFO_2, NULL, image.handle},
        &second_count, NULL);
    CHECK_EQ(first_count, second_count);
    const VkMemoryRequirements needs = image_requirements(ctx, &image);
    const VkSparseMemoryBind whole = {
        .size = needs.size, .memory = memory_allocate(ctx, needs.size, needs.memoryTypeBits, NULL)};
    const VkBindSparseInfo batch = {
        .sType = VK_STRUCTURE_TYPE_BIND_SPARSE_INFO,
        .imageOpaqueBindCount = 1,
        .pImageOpaqueBinds = &(VkSparseImageOpaqueMemoryBindInfo){image.handle, 1, &whole}};
    CHECK_VK(vkQueueBindSparse(ctx->queue, 1, &batch, VK_NULL_HANDLE));
    CHECK_VK(vkQueueWaitIdle(ctx->queue));
    const struct bytes pixels = fresh_pixels(&image, FIRST);
    image_write(ctx, &image, FIRST, pixels);
    CHECK_BYTES(image_read(ctx, &image, FIRST), pixels);
}

CASE(VKMETAL, a_swapchains_images_keep_their_handles_and_give_their_textures)
{
    struct context *ctx = MODE_CONTEXT(WINDOW_EXTENSIONS);
    const VkImageUsageFlags usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | USAGE_TRANSFER;
    struct window *window = window_create(ctx, usage, (VkExtent2D){64, 48});
    for (int round = 0; round < 2; round++) {
        VkImage again[WINDOW_MAX_IMAGES];
        uint32_t count = window->image_count;
        CHECK_VK(vkGetSwapchainImagesKHR(ctx->device, window->swapchain, &count, again));
        for (uint32_t i = 0; i < count; i++)
            CHECK(again[i] == window->images[i].handle);

        struct image *frame = window_acquire(window);
        const struct bytes pixels = fresh_pixels(frame, FIRST);
        image_write(ctx, frame, FIRST, pixels);
        CHECK_BYTES(texture_read(texture_of(ctx, frame->handle), FIRST), pixels);
        window_present(window, frame, NULL);
        window_resize(window, usage, (VkExtent2D){32, 32});
    }
}

static struct context *context_with_unknown_extensions(void)
{
    test_driver.traits = TRAIT_UNFOLLOWED_EXTENSIONS;
    return MODE_CONTEXT(.layers_beneath = {TEST_DRIVER_LAYER_NAME});
}

CASE(VKMETAL, a_device_with_an_unknown_extension_has_the_image_calls_but_not_from_the_instance)
{
    struct context *ctx = CONTEXT(.share_instance = context_with_unknown_extensions(),
                                  .device_extensions = {TEST_DRIVER_FUTURE_EXTENSION_NAME});
    CHECK(!vkGetInstanceProcAddr(ctx->instance, "vkGetMTLTextureMVK"));
    EXPECT_MESSAGE_TEXT("vkmetal-moltenvk-call", "vkGetDeviceProcAddr");
    struct image image = IMAGE(ctx, .width = 16);
    void *texture = NULL;
    DEVICE_FUNCTION(ctx, vkGetMTLTextureMVK)(image.handle, &texture);
    check_texture_shared(ctx, &image, texture);
    messages_discard();
}

CASE(VKMETAL, such_a_device_is_refused_once_the_instance_has_given_an_image_call)
{
    const struct context *ctx = context_with_unknown_extensions();
    CHECK(vkGetInstanceProcAddr(ctx->instance, "vkGetMTLTextureMVK"));
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos =
            &(VkDeviceQueueCreateInfo){VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1,
                                       .pQueuePriorities = &(float){1}},
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = &(const char *){TEST_DRIVER_FUTURE_EXTENSION_NAME}};
    VkDevice device;
    CHECK_RESULT(vkCreateDevice(ctx->physical_device, &info, NULL, &device),
                 VK_ERROR_INITIALIZATION_FAILED);
    EXPECT_MESSAGE_TEXT("vkmetal-moltenvk-call", TEST_DRIVER_FUTURE_EXTENSION_NAME);
    messages_discard();
}

#ifdef VK_VERSION_1_4
CASE(VKMETAL, texels_pass_through_each_host_copy)
{
    struct context *ctx = MODE_CONTEXT(.api_version = VK_API_VERSION_1_4);
    const struct image_options options = {.usage = VK_IMAGE_USAGE_HOST_TRANSFER_BIT};
    struct image a = image_create(ctx, &options), b = image_create(ctx, &options);
    host_transition(ctx, &a, GENERAL);
    host_transition(ctx, &b, GENERAL);
    const struct bytes pixels = fresh_pixels(&a, FIRST);
    host_write(ctx, &a, image_region(&a, FIRST), pixels);
    host_copy(ctx, &a, &b, FIRST);
    CHECK_BYTES(host_read(ctx, &b, FIRST), pixels);
    CHECK_BYTES(texture_read(texture_of(ctx, b.handle), FIRST), pixels);
}
#endif

#ifdef VK_EXT_descriptor_heap
CASE(VKMETAL, a_heap_descriptor_is_written_for_the_drivers_image)
{
    const VkPhysicalDeviceDescriptorHeapFeaturesEXT feature = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DESCRIPTOR_HEAP_FEATURES_EXT, .descriptorHeap = VK_TRUE};
    struct context *ctx = MODE_CONTEXT(.api_version = VK_API_VERSION_1_4, .device_next = &feature,
                                       .device_extensions = {"VK_EXT_descriptor_heap"});
    const struct image image = IMAGE(ctx, .usage = VK_IMAGE_USAGE_SAMPLED_BIT);
    const VkImageViewCreateInfo view = view_info(&image, NULL);
    const VkImageDescriptorInfoEXT descriptor = {VK_STRUCTURE_TYPE_IMAGE_DESCRIPTOR_INFO_EXT, NULL,
                                                 &view, GENERAL};
    const VkResourceDescriptorInfoEXT resource = {VK_STRUCTURE_TYPE_RESOURCE_DESCRIPTOR_INFO_EXT,
                                                  NULL,
                                                  VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
                                                  {.pImage = &descriptor}};
    const struct bytes written = bytes_zero(1024);
    CHECK_VK(DEVICE_FUNCTION(ctx, vkWriteResourceDescriptorsEXT)(
        ctx->device, 1, &resource, &(VkHostAddressRangeEXT){written.data, written.size}));
    CHECK(memcmp(written.data, bytes_zero(written.size).data, written.size) != 0);
    CHECK(view.image == image.handle);
}
#endif
