/* Fences as sync files, around batches that Metal holds back. */
#include <poll.h>
#include <unistd.h>

#include "support.h"

#define SYNC_FILE VK_EXTERNAL_FENCE_HANDLE_TYPE_SYNC_FD_BIT

static struct context *context_with_sync_files(void)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY,
                                  .device_extensions = {VK_KHR_EXTERNAL_FENCE_FD_EXTENSION_NAME});
    const VkPhysicalDeviceExternalFenceInfo query = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_FENCE_INFO, NULL, SYNC_FILE};
    VkExternalFenceProperties support = {.sType = VK_STRUCTURE_TYPE_EXTERNAL_FENCE_PROPERTIES};
    vkGetPhysicalDeviceExternalFenceProperties(ctx->physical_device, &query, &support);
    const VkExternalFenceFeatureFlags both =
        VK_EXTERNAL_FENCE_FEATURE_EXPORTABLE_BIT | VK_EXTERNAL_FENCE_FEATURE_IMPORTABLE_BIT;
    REQUIRE((support.externalFenceFeatures & both) == both, "fences as sync files");
    return ctx;
}

static VkFence exportable_fence(struct context *ctx)
{
    const VkExportFenceCreateInfo types = {VK_STRUCTURE_TYPE_EXPORT_FENCE_CREATE_INFO, NULL,
                                           SYNC_FILE};
    const VkFenceCreateInfo info = {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, &types, 0};
    VkFence fence;
    CHECK_VK(vkCreateFence(ctx->device, &info, ctx->allocator, &fence));
    OWN(ctx, fence);
    return fence;
}

/* Resets the fence. -1 stands for a file that is signalled already. */
static int take_sync_file(struct context *ctx, VkFence fence)
{
    const VkFenceGetFdInfoKHR info = {VK_STRUCTURE_TYPE_FENCE_GET_FD_INFO_KHR, NULL, fence,
                                      SYNC_FILE};
    int file = -2;
    CHECK_VK(DEVICE_FUNCTION(ctx, vkGetFenceFdKHR)(ctx->device, &info, &file));
    CHECK(file >= -1);
    return file;
}

static void give_sync_file(struct context *ctx, VkFence fence, int file)
{
    const VkImportFenceFdInfoKHR info = {.sType = VK_STRUCTURE_TYPE_IMPORT_FENCE_FD_INFO_KHR,
                                         .fence = fence,
                                         .flags = VK_FENCE_IMPORT_TEMPORARY_BIT,
                                         .handleType = SYNC_FILE,
                                         .fd = file};
    CHECK_VK(DEVICE_FUNCTION(ctx, vkImportFenceFdKHR)(ctx->device, &info));
}

static void await_and_close(int file)
{
    if (file < 0)
        return;
    CHECK_EQ(poll(&(struct pollfd){.fd = file, .events = POLLIN}, 1, PATIENCE_MS), 1);
    close(file);
}

CASE_TABLE(SPEC, a_fences_sync_file_is_signalled_only_after_a_batch_that_waits_for_metal, origins)
{
    struct context *ctx = context_with_sync_files();
    struct shared_words words = shared_words(ctx, 2);
    struct shared_semaphore gate = shared_timeline(ctx, row->origin, 0);
    VkCommandBuffer commands = copy_commands(ctx, &words, 0, 1);
    VkFence fence = exportable_fence(ctx);
    for (uint32_t value = 1; value < 6; value += 2) {
        words.at[0] = value;
        SUBMIT(ctx, .wait = gate.handle, .wait_value = value, .commands = commands,
               .signal = gate.handle, .signal_value = value + 1, .fence = fence);
        signal_soon(gate.metal, value);
        await_and_close(take_sync_file(ctx, fence));
        CHECK_EQ(words.at[1], value);
        CHECK_VALUE(gate.metal, value + 1);
        CHECK_RESULT(vkGetFenceStatus(ctx->device, fence), VK_NOT_READY);
        CHECK_VK(vkQueueWaitIdle(ctx->queue));
    }
}

CASE(SPEC, metal_has_a_batchs_pixels_once_its_sync_file_has_passed_to_another_fence)
{
    struct context *ctx = context_with_sync_files();
    vkmtl_texture *texture =
        KEEP(texture_new(&(struct image_options){0}, 0, VKMTL_STORAGE_MODE_PRIVATE));
    struct image image = image_on_texture(ctx, &(struct image_options){0}, texture);
    struct shared_semaphore gate = shared_timeline(ctx, EXPORTED, 0);
    VkFence first = exportable_fence(ctx), second = fence_create(ctx);
    VkCommandBuffer commands = commands_begin(ctx);
    image_clear(commands, &image, 0x40fd40fd);
    SUBMIT(ctx, .wait = gate.handle, .wait_value = 1, .commands = ended(commands), .fence = first);
    signal_soon(gate.metal, 1);
    give_sync_file(ctx, second, take_sync_file(ctx, first));
    fence_wait(ctx, second);
    CHECK_BYTES(texture_read(texture, FIRST), bytes_repeat(image_size(&image, FIRST), 0x40fd40fd));
}

CASE(SPEC, a_wait_for_any_fence_sees_an_imported_sync_file_while_metal_holds_the_other)
{
    struct context *ctx = context_with_sync_files();
    struct shared_semaphore gate = shared_timeline(ctx, EXPORTED, 0);
    const VkFence fences[] = {fence_create(ctx), fence_create(ctx)};
    SUBMIT(ctx, .wait = gate.handle, .wait_value = 1, .fence = fences[0]);
    CHECK_RESULT(vkWaitForFences(ctx->device, 2, fences, VK_FALSE, 0), VK_TIMEOUT);
    give_sync_file(ctx, fences[1], -1);
    CHECK_VK(vkWaitForFences(ctx->device, 2, fences, VK_FALSE, PATIENCE_NS));
    CHECK_HELD(ctx, fences[0]);

    /* A reset ends the import, and the fence is its own again. */
    CHECK_VK(vkResetFences(ctx->device, 1, &fences[1]));
    SUBMIT(ctx, .wait = gate.handle, .wait_value = 2, .fence = fences[1]);
    CHECK_HELD(ctx, fences[1]);
    vkmtl_shared_event_set_signaled_value(gate.metal, 2);
    CHECK_VK(vkWaitForFences(ctx->device, 2, fences, VK_TRUE, PATIENCE_NS));
}
