/* Paying only for what is used: copies, command buffers and threads. */
#include "probes/process.h"
#include "support.h"

struct traffic {
    unsigned command_buffers, uploads, downloads;
};

static struct traffic traffic_of(struct context *ctx, VkCommandBuffer commands)
{
    test_driver.submitted_command_buffers = 0;
    test_driver.submitted_uploads = 0;
    test_driver.submitted_downloads = 0;
    commands_run(ctx, commands);
    return (struct traffic){test_driver.submitted_command_buffers, test_driver.submitted_uploads,
                            test_driver.submitted_downloads};
}

static struct image used_shared_image(struct context *ctx)
{
    struct image image = IMAGE(ctx, .next = DECLARE(TEXTURE, NULL));
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
    check_image_is_shared(ctx, &image, export_texture(ctx, image.handle));
    return image;
}

static struct context *mirroring_context(void)
{
    return POSED_CONTEXT(0, .environment = {"VKMETAL_FORCE_MIRROR=1"});
}

static VkCommandBuffer copying(struct context *ctx, const struct image *from,
                               const struct image *to)
{
    const VkBufferImageCopy whole = image_region(from, FIRST);
    const VkImageCopy region = {.srcSubresource = whole.imageSubresource,
                                .dstSubresource = whole.imageSubresource,
                                .extent = whole.imageExtent};
    VkCommandBuffer commands = commands_begin(ctx);
    commands_barrier(commands);
    vkCmdCopyImage(commands, from->handle, from->layout, to->handle, to->layout, 1, &region);
    return commands;
}

static struct image unshared_image(struct context *ctx)
{
    struct image image = IMAGE(ctx, .levels = 1);
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
    return image;
}

CASE(VKMETAL, a_batch_that_uses_no_mirrored_image_goes_down_alone)
{
    struct context *ctx = mirroring_context();
    for (int i = 0; i < 5; i++)
        used_shared_image(ctx);
    const struct image from = unshared_image(ctx), to = unshared_image(ctx);
    const struct traffic traffic = traffic_of(ctx, copying(ctx, &from, &to));
    CHECK_EQ(traffic.command_buffers, 1);
    CHECK_EQ(traffic.uploads + traffic.downloads, 0);
}

CASE(VKMETAL, a_batch_copies_in_only_the_image_that_it_reads_and_nothing_out)
{
    struct context *ctx = mirroring_context();
    const struct image read = used_shared_image(ctx), to = unshared_image(ctx);
    used_shared_image(ctx);
    const struct traffic traffic = traffic_of(ctx, copying(ctx, &read, &to));
    CHECK_EQ(traffic.uploads, 1);
    CHECK_EQ(traffic.downloads, 0);
}

CASE(VKMETAL, a_batch_copies_out_only_the_image_that_it_writes)
{
    struct context *ctx = mirroring_context();
    const struct image read = used_shared_image(ctx), written = used_shared_image(ctx);
    used_shared_image(ctx);
    CHECK_EQ(traffic_of(ctx, copying(ctx, &read, &written)).downloads, 1);
}

CASE(VKMETAL, a_command_buffer_that_is_recorded_again_stops_copying)
{
    struct context *ctx = mirroring_context();
    const struct image read = used_shared_image(ctx), written = used_shared_image(ctx);
    VkCommandBuffer commands = ended(copying(ctx, &read, &written));
    submit_and_wait(ctx, commands);
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    CHECK_VK(vkBeginCommandBuffer(commands, &begin));
    CHECK_EQ(traffic_of(ctx, commands).command_buffers, 1);
}

CASE(VKMETAL, an_aliased_image_is_never_copied)
{
    struct context *ctx = POSED_CONTEXT(0, .metal = METAL_BOTH);
    const struct image read = used_shared_image(ctx), written = used_shared_image(ctx);
    const struct traffic traffic = traffic_of(ctx, copying(ctx, &read, &written));
    CHECK_EQ(traffic.uploads + traffic.downloads, 0);
    CHECK_EQ(traffic.command_buffers, 1);
}

/* Drivers and the validation layer start some of their threads at the first submission. */
static struct context *warm_context(enum metal_extensions metal)
{
    struct context *ctx = CONTEXT(.metal = metal);
    commands_run(ctx, commands_begin(ctx));
    return ctx;
}

/* A thread that has been joined can still be listed for a moment. */
static size_t settled_threads(size_t expected)
{
    for (uint64_t start = now_ns(); process_threads() > expected && now_ns() - start < PATIENCE_NS;)
        settle();
    return process_threads();
}

CASE(VKMETAL, no_thread_starts_until_a_queue_meets_a_shared_event)
{
    warm_context(METAL_NEITHER); /* Starts the threads that a driver keeps for the process. */
    const size_t before = process_threads();
    warm_context(METAL_NEITHER);
    const size_t expected = 2 * process_threads() - before;

    struct context *ctx = warm_context(METAL_BOTH);
    const struct shared_semaphore semaphore = shared_timeline(ctx, EXPORTED, 0);
    timeline_signal(ctx, semaphore.handle, 1);
    timeline_wait(ctx, semaphore.handle, 1);
    CHECK_VK(vkSetEvent(ctx->device, shared_event(ctx, IMPORTED).handle));
    used_shared_image(ctx);
    CHECK_EQ(settled_threads(expected), expected);
}

/* Leaves `count` batches blocked, each on an event of its own, and counts the threads then. */
static size_t threads_while_blocked(struct context *ctx, size_t count)
{
    struct shared_semaphore *gates = case_alloc(count * sizeof *gates);
    for (size_t i = 0; i < count; i++) {
        gates[i] = shared_timeline(ctx, EXPORTED, 0);
        SUBMIT(ctx, .wait = gates[i].handle, .wait_value = 1, .signal = gates[i].handle,
               .signal_value = 2);
    }
    settle();
    const size_t threads = process_threads();
    for (size_t i = 0; i < count; i++)
        vkmtl_shared_event_set_signaled_value(gates[i].metal, 1);
    CHECK_VK(vkQueueWaitIdle(ctx->queue));
    return threads;
}

CASE(VKMETAL, threads_do_not_grow_with_objects_and_blocked_batches)
{
    struct context *ctx = warm_context(METAL_BOTH);
    threads_while_blocked(ctx, 2);
    const size_t few = threads_while_blocked(ctx, 2);
    CHECK(threads_while_blocked(ctx, 500) <= few);
}

CASE(VKMETAL, destroying_a_device_ends_its_threads)
{
    warm_context(METAL_NEITHER);
    size_t before = 0;
    for (int device = 0; device < 6; device++) {
        /* The first one may start threads that Metal keeps for the process. */
        if (device == 1)
            before = process_threads();
        struct context *ctx = warm_context(METAL_BOTH);
        CHECK(export_queue(ctx));
        threads_while_blocked(ctx, 3);
        context_destroy(ctx);
    }
    CHECK(settled_threads(before) <= before);
}

static void leave_everything_running(void)
{
    struct context *ctx = CONTEXT(.no_validation = true);
    const struct shared_semaphore gate = shared_timeline(ctx, EXPORTED, 0);
    struct image image = IMAGE(ctx, .levels = 2, .next = DECLARE(TEXTURE, NULL));
    check_image_is_shared(ctx, &image, export_texture(ctx, image.handle));
    METAL_COMMIT(export_queue(ctx), .signal = gate.metal, .signal_value = 1);
    SUBMIT(ctx, .wait = gate.handle, .wait_value = 1, .signal = gate.handle, .signal_value = 2);
    AWAIT_VALUE(gate.metal, 2);
    SUBMIT(ctx, .wait = gate.handle, .wait_value = 3, .signal = gate.handle, .signal_value = 4);
    METAL_COMMIT(export_queue(ctx), .wait = gate.metal, .wait_value = 4);
}

CASE(VKMETAL, a_program_exits_cleanly_with_its_device_alive_and_both_queues_blocked)
{
    CHECK_LINES(stderr_of(leave_everything_running), "", "", 0);
}

CASE(VKMETAL, a_batch_that_writes_and_reads_one_copied_texture_through_two_images_is_told)
{
    struct context *ctx = mirroring_context();
    struct image written = used_shared_image(ctx), result = unshared_image(ctx);
    struct image reader =
        IMAGE(ctx, .next = IMPORT_TEXTURE(0, export_texture(ctx, written.handle), NULL));
    image_set_layout(ctx, &reader, VK_IMAGE_LAYOUT_GENERAL);
    VkCommandBuffer commands = copying(ctx, &reader, &result);
    image_clear(commands, &written, 0x01020304);
    commands_run(ctx, commands);
    EXPECT_MESSAGES("vkmetal-unshareable");

    commands_run(ctx, copying(ctx, &reader, &result));
    CHECK_BYTES(image_read(ctx, &result, FIRST), image_read(ctx, &written, FIRST));
}
