/* Once a program can see that a batch is done, all that the batch did has reached Metal. */
#include <sched.h>

#include "support.h"

enum {
    ROUNDS = 60,
    SIDE = 256
};

/* The ways to learn of the batch that has just been submitted. */
struct signs {
    struct context *ctx;
    VkFence fence;
    VkSemaphore ordinary;
    VkSemaphore never;
    struct shared_semaphore shared;
    uint64_t value;
};

#define POLL_UNTIL(condition)                                                                      \
    for (uint64_t start = now_ns(); !(condition); sched_yield())                                   \
    CHECK(now_ns() - start < PATIENCE_NS)

static void wait_for_fence(const struct signs *signs)
{
    CHECK_VK(vkWaitForFences(signs->ctx->device, 1, &signs->fence, VK_TRUE, PATIENCE_NS));
}

static void wait_for_any_fence(const struct signs *signs)
{
    const VkFence fences[] = {fence_create(signs->ctx), signs->fence};
    CHECK_VK(vkWaitForFences(signs->ctx->device, 2, fences, VK_FALSE, PATIENCE_NS));
}

static void poll_fence(const struct signs *signs)
{
    POLL_UNTIL(vkGetFenceStatus(signs->ctx->device, signs->fence) == VK_SUCCESS);
}

static void wait_for_later_fence(const struct signs *signs)
{
    VkFence fence = fence_create(signs->ctx);
    CHECK_VK(vkQueueSubmit(signs->ctx->queue, 0, NULL, fence));
    fence_wait(signs->ctx, fence);
}

static void wait_for_ordinary(const struct signs *signs)
{
    timeline_wait(signs->ctx, signs->ordinary, signs->value);
}

static void wait_for_any_ordinary(const struct signs *signs)
{
    const struct point points[STEP_MAX_POINTS] = {{signs->never, 1},
                                                  {signs->ordinary, signs->value}};
    CHECK_VK(wait_points(signs->ctx, VK_SEMAPHORE_WAIT_ANY_BIT, points, PATIENCE_NS));
}

static void poll_ordinary(const struct signs *signs)
{
    POLL_UNTIL(counter_value(signs->ctx, signs->ordinary) == signs->value);
}

static void wait_for_shared(const struct signs *signs)
{
    timeline_wait(signs->ctx, signs->shared.handle, signs->value);
}

static void poll_shared(const struct signs *signs)
{
    POLL_UNTIL(counter_value(signs->ctx, signs->shared.handle) == signs->value);
}

static void wait_for_queue(const struct signs *signs)
{
    CHECK_VK(vkQueueWaitIdle(signs->ctx->queue));
}

static void wait_for_device(const struct signs *signs)
{
    CHECK_VK(vkDeviceWaitIdle(signs->ctx->device));
}

static const struct {
    const char *name;
    void (*learn)(const struct signs *signs);
} ways[] = {
    {"a_fence_wait", wait_for_fence},
    {"a_wait_for_any_fence", wait_for_any_fence},
    {"a_fence_poll", poll_fence},
    {"a_later_fence", wait_for_later_fence},
    {"an_ordinary_semaphore_wait", wait_for_ordinary},
    {"a_wait_for_any_ordinary_semaphore", wait_for_any_ordinary},
    {"an_ordinary_counter_poll", poll_ordinary},
    {"a_shared_semaphore_wait", wait_for_shared},
    {"a_shared_counter_poll", poll_shared},
    {"an_idle_queue", wait_for_queue},
    {"an_idle_device", wait_for_device},
};

static struct signs signs_create(void)
{
    struct context *ctx = CONTEXT();
    return (struct signs){
        .ctx = ctx,
        .ordinary = timeline_create(ctx, 0, NULL),
        .never = timeline_create(ctx, 0, NULL),
        .shared = shared_timeline(ctx, EXPORTED, 0),
    };
}

/* Every other batch is still waiting for `gate` when the call returns. */
static void submit_round(struct signs *signs, struct shared_semaphore gate,
                         VkCommandBuffer commands, VkSemaphore extra_signal)
{
    const uint64_t value = ++signs->value;
    signs->fence = fence_create(signs->ctx);
    if (value % 2)
        vkmtl_shared_event_set_signaled_value(gate.metal, value);
    SUBMIT_STEP(
        signs->ctx, BY_SUBMIT, signs->fence, .waits = {{gate.handle, value}}, .commands = commands,
        .signals = {
            {signs->ordinary, value}, {signs->shared.handle, value}, {extra_signal, value}});
    vkmtl_shared_event_set_signaled_value(gate.metal, value);
}

CASE_TABLE(VKMETAL, the_events_of_a_batch_are_up_to_date_after, ways)
{
    struct signs signs = signs_create();
    struct context *ctx = signs.ctx;
    struct shared_semaphore gate = shared_timeline(ctx, IMPORTED, 0);
    struct shared_semaphore binary = shared_binary(ctx, IMPORTED);
    struct shared_event event = shared_event(ctx, EXPORTED);
    for (uint64_t round = 1; round <= ROUNDS; round++) {
        VkCommandBuffer commands = commands_begin(ctx);
        commands_barrier(commands);
        (round % 2 ? vkCmdSetEvent : vkCmdResetEvent)(commands, event.handle,
                                                      VK_PIPELINE_STAGE_TRANSFER_BIT);
        submit_round(&signs, gate, ended(commands), binary.handle);
        row->learn(&signs);
        CHECK_VALUE(binary.metal, round);
        CHECK_VALUE(signs.shared.metal, round);
        CHECK_VALUE(event.metal, round);
    }
}

static uint32_t last_texel(vkmtl_texture *texture)
{
    uint32_t texel = 0;
    const vkmtl_region corner = {{SIDE - 1, SIDE - 1, 0}, {1, 1, 1}};
    vkmtl_texture_get_bytes(texture, &texel, sizeof texel, 0, corner, 0, 0);
    return texel;
}

CASE_TABLE(SPEC, the_pixels_of_an_image_with_levels_are_up_to_date_after, ways)
{
    struct signs signs = signs_create();
    struct context *ctx = signs.ctx;
    struct shared_semaphore gate = shared_timeline(ctx, IMPORTED, 0);
    struct image image =
        IMAGE(ctx, .width = SIDE, .height = SIDE, .levels = 2, .next = DECLARE(TEXTURE, NULL));
    vkmtl_texture *texture = export_texture(ctx, image.handle);
    REQUIRE(vkmtl_resource_storage_mode(texture) == VKMTL_STORAGE_MODE_SHARED,
            "exported textures with shared storage");
    for (uint32_t round = 1; round <= ROUNDS; round++) {
        VkCommandBuffer commands = commands_begin(ctx);
        image_clear(commands, &image, round * 0x01020304);
        submit_round(&signs, gate, ended(commands), VK_NULL_HANDLE);
        row->learn(&signs);
        CHECK_EQ(last_texel(texture), round * 0x01020304);
    }
}

CASE_TABLE(SPEC, what_a_batch_used_may_be_destroyed_straight_after, ways)
{
    struct signs signs = signs_create();
    struct context *ctx = signs.ctx;
    for (uint32_t round = 1; round <= ROUNDS; round++) {
        struct shared_semaphore gate = shared_timeline(ctx, EXPORTED, 0);
        struct image image = IMAGE(ctx, .levels = 2, .next = DECLARE(TEXTURE, NULL));
        vkmtl_texture *texture = KEEP(vkmtl_retain(export_texture(ctx, image.handle)));
        struct shared_event event = shared_event(ctx, EXPORTED);
        VkCommandBuffer commands = commands_begin(ctx);
        image_clear(commands, &image, round);
        vkCmdSetEvent(commands, event.handle, VK_PIPELINE_STAGE_TRANSFER_BIT);
        submit_round(&signs, gate, ended(commands), VK_NULL_HANDLE);
        row->learn(&signs);
        vkFreeCommandBuffers(ctx->device, ctx->command_pool, 1, &commands);
        image_destroy(ctx, &image);
        DESTROY(ctx, event.handle);
        DESTROY(ctx, gate.handle);
        struct bytes pixels = texture_read(texture, FIRST);
        CHECK_BYTES(pixels, bytes_repeat(pixels.size, round));
    }
}

CASE(SPEC, what_a_batch_used_may_be_destroyed_once_metal_sees_its_signal)
{
    struct context *ctx = CONTEXT();
    for (uint32_t round = 1; round <= 4 * ROUNDS; round++) {
        struct shared_semaphore done = shared_timeline(ctx, round % 2 ? EXPORTED : IMPORTED, 0);
        struct shared_words words = shared_words(ctx, 2);
        VkCommandBuffer commands = copy_commands(ctx, &words, 0, 1);
        words.at[0] = round;
        SUBMIT(ctx, .commands = commands, .signal = done.handle, .signal_value = 1);
        AWAIT_VALUE(done.metal, 1);
        DESTROY(ctx, done.handle);
        vkFreeCommandBuffers(ctx->device, ctx->command_pool, 1, &commands);
        DESTROY(ctx, words.handle);
        CHECK_EQ(words.at[1], round);
    }
}

static const struct {
    const char *name;
    vkmtl_storage_mode storage;
} storages[] = {{"shared", VKMTL_STORAGE_MODE_SHARED}, {"private", VKMTL_STORAGE_MODE_PRIVATE}};

static void metal_copy_texture(vkmtl_command_queue *queue, vkmtl_texture *from, vkmtl_texture *to,
                               vkmtl_shared_event *turn, uint64_t wait_value)
{
    vkmtl_command_buffer *commands = KEEP(vkmtl_command_queue_new_command_buffer(queue));
    vkmtl_command_buffer_encode_wait_for_event(commands, turn, wait_value);
    vkmtl_blit_encoder *encoder = KEEP(vkmtl_command_buffer_new_blit_encoder(commands));
    vkmtl_blit_encoder_copy_whole_texture(encoder, from, to);
    vkmtl_blit_encoder_end_encoding(encoder);
    vkmtl_command_buffer_encode_signal_event(commands, turn, wait_value + 1);
    vkmtl_command_buffer_commit(commands);
}

CASE_TABLE(SPEC, pixels_go_from_metal_through_a_blocked_batch_and_back, storages)
{
    struct context *ctx = CONTEXT();
    struct shared_semaphore turn = shared_timeline(ctx, EXPORTED, 0);
    vkmtl_texture_descriptor descriptor = {
        .texture_type = VKMTL_TEXTURE_TYPE_2D,
        .pixel_format = VKMTL_PIXEL_FORMAT_RGBA8_UNORM,
        .width = 64,
        .height = 48,
        .mipmap_level_count = 2,
    };
    vkmtl_texture *source = KEEP(vkmtl_device_new_texture(metal_device(), &descriptor));
    vkmtl_texture *result = KEEP(vkmtl_device_new_texture(metal_device(), &descriptor));
    descriptor.storage_mode = row->storage;
    vkmtl_texture *textures[2];
    struct image images[2];
    VkCommandBuffer commands = commands_begin(ctx);
    for (size_t i = 0; i < 2; i++) {
        textures[i] = KEEP(vkmtl_device_new_texture(metal_device(), &descriptor));
        const VkImportMetalTextureInfoEXT import = {
            VK_STRUCTURE_TYPE_IMPORT_METAL_TEXTURE_INFO_EXT,
            NULL,
            VK_IMAGE_ASPECT_PLANE_0_BIT,
            textures[i],
        };
        images[i] = IMAGE(ctx, .levels = 2, .next = &import, .binding = BIND_NOTHING);
        image_set_layout(ctx, &images[i], VK_IMAGE_LAYOUT_GENERAL);
    }
    const VkBufferImageCopy whole = image_region(&images[0], FIRST);
    const VkImageCopy region = {.srcSubresource = whole.imageSubresource,
                                .dstSubresource = whole.imageSubresource,
                                .extent = whole.imageExtent};
    commands_barrier(commands);
    vkCmdCopyImage(commands, images[0].handle, VK_IMAGE_LAYOUT_GENERAL, images[1].handle,
                   VK_IMAGE_LAYOUT_GENERAL, 1, &region);
    ended(commands);
    vkmtl_command_queue *queue = private_queue();
    for (uint64_t value = 0; value < 30; value += 3) {
        SUBMIT(ctx, .wait = turn.handle, .wait_value = value + 1, .commands = commands,
               .signal = turn.handle, .signal_value = value + 2);
        struct bytes pixels = image_pattern(&images[0], FIRST, (uint32_t)value);
        texture_write(source, FIRST, pixels);
        metal_copy_texture(queue, source, textures[0], turn.metal, value);
        metal_copy_texture(queue, textures[1], result, turn.metal, value + 2);
        AWAIT_VALUE(turn.metal, value + 3);
        CHECK_BYTES(texture_read(result, FIRST), pixels);
    }
}
