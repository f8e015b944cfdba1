/* What neither driver's one plain queue can show: a second queue, sparse binds, foreign handles. */
#include <string.h>
#include <unistd.h>

#include "probes/process.h"
#include "support.h"

/* The context that it returns owns the device; `second` is the same but for its queue. */
static struct context *two_queues_with(struct context *second, const char *setting)
{
    struct context *ctx =
        POSED_CONTEXT(TRAIT_TWO_QUEUES, .no_device = true, .environment = {setting});
    static const char *const extension = VK_EXT_METAL_OBJECTS_EXTENSION_NAME;
    ctx->features12 = (VkPhysicalDeviceVulkan12Features){
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
        .timelineSemaphore = VK_TRUE};
    const VkDeviceQueueCreateInfo queues = {
        VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, NULL, 0, 0, 2, (const float[]){1, 1}};
    const VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                     .pNext = &ctx->features12,
                                     .queueCreateInfoCount = 1,
                                     .pQueueCreateInfos = &queues,
                                     .enabledExtensionCount = 1,
                                     .ppEnabledExtensionNames = &extension};
    CHECK_VK(vkCreateDevice(ctx->physical_device, &info, NULL, &ctx->device));
    ctx->export_objects = DEVICE_FUNCTION(ctx, vkExportMetalObjectsEXT);
    const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    CHECK_VK(vkCreateCommandPool(ctx->device, &pool, NULL, &ctx->command_pool));
    OWN(ctx, ctx->command_pool);
    *second = *ctx;
    vkGetDeviceQueue(ctx->device, 0, 0, &ctx->queue);
    vkGetDeviceQueue(ctx->device, 0, 1, &second->queue);
    return ctx;
}

static struct context *two_queues(struct context *second)
{
    return two_queues_with(second, NULL);
}

CASE(VKMETAL, under_share_all_a_signal_reaches_another_queue_whichever_is_submitted_first)
{
    struct context second, *ctx = two_queues_with(&second, "VKMETAL_SHARE_ALL=1");
    VkSemaphore between = timeline_create(ctx, 0, NULL);
    for (uint64_t round = 1; round <= 4; round++) {
        VkFence fence = fence_create(ctx);
        if (round % 2)
            SUBMIT(ctx, .signal = between, .signal_value = round);
        SUBMIT(&second, .wait = between, .wait_value = round, .fence = fence);
        settle();
        if (round % 2 == 0)
            SUBMIT(ctx, .signal = between, .signal_value = round);
        fence_wait(ctx, fence);
    }
}

CASE(VKMETAL, a_queue_that_waits_for_metal_does_not_hold_back_another)
{
    struct context second, *ctx = two_queues(&second);
    const struct shared_semaphore turn = shared_timeline(ctx, EXPORTED, 0);
    vkmtl_command_queue *blocked = export_queue(ctx);
    CHECK(export_queue(&second) != blocked);
    METAL_COMMIT(blocked, .wait = turn.metal, .wait_value = 1, .signal = turn.metal,
                 .signal_value = 2);
    SUBMIT(ctx, .signal = turn.handle, .signal_value = 3);
    SUBMIT(&second, .signal = turn.handle, .signal_value = 1);
    CHECK_VK(vkDeviceWaitIdle(ctx->device));
    CHECK_VALUE(turn.metal, 3);
}

CASE(VKMETAL, an_ordinary_binary_semaphore_crosses_queues_from_a_batch_that_waits_for_metal)
{
    struct context second, *ctx = two_queues(&second);
    const struct shared_words words = shared_words(ctx, 3);
    const struct shared_semaphore gate = shared_timeline(ctx, EXPORTED, 0);
    VkSemaphore between = binary_semaphore_create(ctx, NULL);
    for (uint32_t round = 1; round <= 3; round++) {
        VkFence fence = fence_create(ctx);
        SUBMIT(ctx, .wait = gate.handle, .wait_value = round,
               .commands = copy_commands(ctx, &words, 0, 1), .signal = between);
        SUBMIT(&second, .wait = between, .commands = copy_commands(ctx, &words, 1, 2),
               .fence = fence);
        CHECK_HELD(ctx, fence);
        words.at[0] = round;
        vkmtl_shared_event_set_signaled_value(gate.metal, round);
        fence_wait(ctx, fence);
        CHECK_EQ(words.at[2], round);
    }
}

CASE(VKMETAL, a_batch_with_a_shared_signal_waits_for_what_another_queue_submits_later)
{
    struct context second, *ctx = two_queues(&second);
    const struct shared_semaphore done = shared_timeline(ctx, EXPORTED, 0);
    VkSemaphore ordinary = timeline_create(ctx, 0, NULL);
    for (uint64_t round = 1; round <= 3; round++) {
        SUBMIT(&second, .wait = ordinary, .wait_value = round, .signal = done.handle,
               .signal_value = round);
        settle();
        CHECK_VALUE(done.metal, round - 1);
        SUBMIT(ctx, .signal = ordinary, .signal_value = round);
        AWAIT_VALUE(done.metal, round);
    }
}

CASE(VKMETAL, a_mirrored_image_goes_from_one_queue_to_another_and_on_to_metal)
{
    struct context second, *ctx = two_queues(&second);
    const struct shared_semaphore turn = shared_timeline(ctx, EXPORTED, 0);
    struct image image = IMAGE(ctx, .levels = 2, .next = DECLARE(TEXTURE, NULL));
    const struct buffer copy = buffer_create(ctx, image_size(&image, FIRST), NULL);
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
    VkCommandBuffer clear = commands_begin(ctx), read = commands_begin(ctx);
    image_clear(clear, &image, 0x0badf00d);
    const VkBufferImageCopy region = image_region(&image, FIRST);
    commands_barrier(read);
    vkCmdCopyImageToBuffer(read, image.handle, image.layout, copy.handle, 1, &region);
    commands_barrier(read);
    /* The reader is submitted first. */
    SUBMIT(&second, .wait = turn.handle, .wait_value = 1, .commands = ended(read),
           .signal = turn.handle, .signal_value = 2);
    SUBMIT(ctx, .commands = ended(clear), .signal = turn.handle, .signal_value = 1);
    AWAIT_VALUE(turn.metal, 2);
    const struct bytes expected = bytes_repeat(copy.size, 0x0badf00d);
    CHECK_MEMORY(copy.data, expected.data, expected.size);
    CHECK_BYTES(texture_read(export_texture(ctx, image.handle), FIRST), expected);
}

static const struct {
    const char *name;
    bool moves_to_second, blocks_first;
} histories[] = {{"written_on_each", true, false},
                 {"while_its_queue_is_blocked", false, true},
                 {"while_its_earlier_queue_is_blocked", true, true}};

CASE_TABLE(VKMETAL, a_first_export_has_the_latest_frame_of_two_queues, histories)
{
    struct context second, *ctx = two_queues(&second);
    const struct shared_semaphore gate = shared_timeline(ctx, EXPORTED, 0);
    struct image image = IMAGE(ctx, .levels = 2, .next = DECLARE(TEXTURE, NULL));
    struct bytes latest = fresh_pixels(&image, FIRST);
    image_write(ctx, &image, FIRST, latest);
    if (row->blocks_first)
        SUBMIT(ctx, .wait = gate.handle, .wait_value = 1);
    if (row->moves_to_second) {
        latest = fresh_pixels(&image, FIRST);
        image_write(&second, &image, FIRST, latest);
    }
    vkmtl_texture *texture = export_texture(ctx, image.handle);
    CHECK_BYTES(texture_read(texture, FIRST), latest);
    check_texture_shared(&second, &image, texture);
    vkmtl_shared_event_set_signaled_value(gate.metal, 1);
}

CASE(VKMETAL, sparse_binds_that_wait_for_metal_reach_the_driver_as_they_were_given)
{
    struct context *ctx = POSED_CONTEXT(TRAIT_SPARSE, .metal = METAL_BOTH);
    const struct shared_semaphore gate = shared_binary(ctx, EXPORTED);
    struct {
        VkSparseMemoryBind ranges[3];
        VkSparseImageMemoryBind regions[2];
        VkSparseBufferMemoryBindInfo buffers[2];
        VkSparseImageOpaqueMemoryBindInfo opaque;
        VkSparseImageMemoryBindInfo image;
    } binds = {
        .ranges = {{.memoryOffset = 1}, {.memoryOffset = 20}, {.memoryOffset = 300}},
        .regions = {{.memoryOffset = 4000}, {.memoryOffset = 50000}},
        .buffers = {{.bindCount = 1, .pBinds = &binds.ranges[0]},
                    {.bindCount = 1, .pBinds = &binds.ranges[1]}},
        .opaque = {.bindCount = 1, .pBinds = &binds.ranges[2]},
        .image = {.bindCount = 2, .pBinds = binds.regions},
    };
    const VkBindSparseInfo info = {
        .sType = VK_STRUCTURE_TYPE_BIND_SPARSE_INFO,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &gate.handle,
        .bufferBindCount = 2,
        .pBufferBinds = binds.buffers,
        .imageOpaqueBindCount = 1,
        .pImageOpaqueBinds = &binds.opaque,
        .imageBindCount = 1,
        .pImageBinds = &binds.image,
    };
    VkFence fence = fence_create(ctx);
    CHECK_VK(vkQueueBindSparse(ctx->queue, 1, &info, fence));
    memset(&binds, 0xa5, sizeof binds);
    CHECK_HELD(ctx, fence);
    CHECK_EQ(test_driver.sparse_offsets, 0);
    vkmtl_shared_event_set_signaled_value(gate.metal, 1);
    fence_wait(ctx, fence);
    CHECK_EQ(test_driver.sparse_offsets, 54321);
    SUBMIT_STEP(ctx, BY_SPARSE_BIND, VK_NULL_HANDLE,
                .signals = {{timeline_create(ctx, 0, NULL), 1}});
}

/* The validation layer objects if a label meets the layer's own use of the queue. */
CASE(VKMETAL, a_queue_takes_labels_while_the_layer_submits_to_it)
{
    struct context *ctx = CONTEXT();
    const struct shared_semaphore turn = shared_timeline(ctx, EXPORTED, 0);
    const VkDebugUtilsLabelEXT label = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_LABEL_EXT,
                                        .pLabelName = "frame"};
    const uint64_t batches = 300;
    for (uint64_t i = 1; i <= batches; i++)
        SUBMIT(ctx, .wait = turn.handle, .wait_value = i, .signal = turn.handle,
               .signal_value = i + 1);
    timeline_signal(ctx, turn.handle, 1);
    for (uint64_t start = now_ns(); counter_value(ctx, turn.handle) <= batches;) {
        CHECK(now_ns() - start < PATIENCE_NS);
        INSTANCE_FUNCTION(ctx, vkQueueBeginDebugUtilsLabelEXT)(ctx->queue, &label);
        INSTANCE_FUNCTION(ctx, vkQueueInsertDebugUtilsLabelEXT)(ctx->queue, &label);
        INSTANCE_FUNCTION(ctx, vkQueueEndDebugUtilsLabelEXT)(ctx->queue);
    }
}

#define OPAQUE_FD VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT

static struct context *context_with_semaphore_descriptors(const char *setting)
{
    struct context *ctx =
        CONTEXT(.device_extensions = {VK_KHR_EXTERNAL_SEMAPHORE_FD_EXTENSION_NAME},
                .environment = {setting});
    const VkPhysicalDeviceExternalSemaphoreInfo info = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_SEMAPHORE_INFO, NULL, OPAQUE_FD};
    VkExternalSemaphoreProperties properties = {
        .sType = VK_STRUCTURE_TYPE_EXTERNAL_SEMAPHORE_PROPERTIES};
    vkGetPhysicalDeviceExternalSemaphoreProperties(ctx->physical_device, &info, &properties);
    REQUIRE(properties.externalSemaphoreFeatures, "semaphores as opaque file descriptors");
    return ctx;
}

static VkResult export_descriptor(struct context *ctx, VkSemaphore semaphore, int *descriptor)
{
    const VkSemaphoreGetFdInfoKHR info = {VK_STRUCTURE_TYPE_SEMAPHORE_GET_FD_INFO_KHR, NULL,
                                          semaphore, OPAQUE_FD};
    return DEVICE_FUNCTION(ctx, vkGetSemaphoreFdKHR)(ctx->device, &info, descriptor);
}

static VkResult import_descriptor(struct context *ctx, VkSemaphore semaphore, int descriptor)
{
    const VkImportSemaphoreFdInfoKHR info = {
        VK_STRUCTURE_TYPE_IMPORT_SEMAPHORE_FD_INFO_KHR, NULL, semaphore, 0, OPAQUE_FD, descriptor};
    return DEVICE_FUNCTION(ctx, vkImportSemaphoreFdKHR)(ctx->device, &info);
}

static const VkExportSemaphoreCreateInfo as_descriptor = {
    VK_STRUCTURE_TYPE_EXPORT_SEMAPHORE_CREATE_INFO, NULL, OPAQUE_FD};

CASE(VKMETAL, semaphores_still_pass_as_file_descriptors_under_share_all)
{
    struct context *ctx = context_with_semaphore_descriptors("VKMETAL_SHARE_ALL=1");
    VkSemaphore signalled = binary_semaphore_create(ctx, &as_descriptor);
    VkSemaphore awaited = binary_semaphore_create(ctx, NULL);
    int descriptor = -1;
    CHECK_VK(export_descriptor(ctx, signalled, &descriptor));
    CHECK_VK(import_descriptor(ctx, awaited, descriptor));
    VkFence fence = fence_create(ctx);
    SUBMIT(ctx, .signal = signalled);
    SUBMIT(ctx, .wait = awaited, .fence = fence);
    fence_wait(ctx, fence);
}

CASE(VKMETAL, a_semaphore_cannot_be_both_a_shared_event_and_a_file_descriptor)
{
    struct context *ctx = context_with_semaphore_descriptors(NULL);
    VkSemaphore shared = binary_semaphore_create(ctx, DECLARE(SHARED_EVENT, &as_descriptor));
    int descriptor = -1;
    CHECK_RESULT(export_descriptor(ctx, shared, &descriptor), VK_ERROR_INVALID_EXTERNAL_HANDLE);
    CHECK_VK(export_descriptor(ctx, binary_semaphore_create(ctx, &as_descriptor), &descriptor));
    CHECK_RESULT(import_descriptor(ctx, shared, descriptor), VK_ERROR_INVALID_EXTERNAL_HANDLE);
    CHECK_EQ(close(descriptor), 0);
    EXPECT_MESSAGES("vkmetal-misfit", "vkmetal-misfit");
}

static void wait_for_the_end(void *argument)
{
    const struct subject *subject = argument;
    const struct point end[STEP_MAX_POINTS] = {{subject->semaphore, UINT32_MAX},
                                               {subject->semaphore, UINT32_MAX}};
    CHECK_VK(wait_points(subject->ctx, VK_SEMAPHORE_WAIT_ANY_BIT, end, UINT64_MAX));
}

/* Metal cannot cancel a notification, so each one that is asked for again would pile up. */
CASE(VKMETAL, waits_frame_after_frame_pile_nothing_up_beside_one_for_a_distant_value)
{
    struct context *ctx = CONTEXT(.no_validation = true);
    const struct shared_semaphore frames = shared_timeline(ctx, EXPORTED, 0);
    struct subject subject = {.ctx = ctx, .semaphore = frames.handle};
    struct task *waiter = task_start(wait_for_the_end, &subject);
    size_t before = 0;
    for (uint64_t frame = 1; frame <= 2100; frame++) {
        if (frame == 100)
            before = process_heap_bytes();
        const struct point next[STEP_MAX_POINTS] = {{frames.handle, frame}};
        CHECK_RESULT(wait_points(ctx, 0, next, 50000), VK_TIMEOUT);
        vkmtl_shared_event_set_signaled_value(frames.metal, frame);
        usleep(100);
    }
    const size_t after = process_heap_bytes();
    vkmtl_shared_event_set_signaled_value(frames.metal, UINT32_MAX);
    task_join(waiter);
    if (after > before + 32768)
        FAIL("2,000 frames took %zu bytes", after - before);
}
