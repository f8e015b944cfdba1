/* A batch runs, and the host learns of it: through Metal, or through Vulkan alone. */
#include "work.h"

#define TEXEL UINT32_C(0x80402010)

struct handoff {
    struct context *ctx;
    VkCommandBuffer commands;
    VkSemaphore gate, done;
    vkmtl_shared_event *metal_gate, *metal_done; /* NULL on a bare device. */
    uint64_t value;
    vkmtl_texture *texture;
};

static struct handoff *handoff_create(enum setup setup)
{
    struct handoff *handoff = case_alloc(sizeof *handoff);
    struct context *ctx = handoff->ctx = bench_context(setup);
    const void *declaration = setup == BARE ? NULL : DECLARE(SHARED_EVENT, NULL);
    handoff->gate = timeline_create(ctx, 0, declaration);
    handoff->done = timeline_create(ctx, 0, declaration);
    if (setup != BARE) {
        handoff->metal_gate = export_semaphore(ctx, handoff->gate);
        handoff->metal_done = export_semaphore(ctx, handoff->done);
    }
    return handoff;
}

static void await_done(const struct handoff *handoff)
{
    if (handoff->metal_done)
        CHECK(vkmtl_shared_event_wait_until_signaled_value(handoff->metal_done, handoff->value,
                                                           PATIENCE_NS / 1000000));
    else
        timeline_wait(handoff->ctx, handoff->done, handoff->value);
}

static void run_frame(void *state)
{
    struct handoff *handoff = state;
    SUBMIT(handoff->ctx, .commands = handoff->commands, .signal = handoff->done,
           .signal_value = ++handoff->value);
    await_done(handoff);
}

enum ending {
    JUST_CLEAR,
    READ_BACK,
};

static struct arm frame_arm(enum setup setup, enum ending ending)
{
    struct handoff *handoff = handoff_create(setup);
    struct context *ctx = handoff->ctx;
    const struct image_options options = {FRAME_SIZE,
                                          .next = setup == BARE ? NULL : DECLARE(TEXTURE, NULL)};
    if (setup == SHARING)
        require_alias_path(&options);
    struct image image = image_create(ctx, &options);
    if (setup != BARE)
        handoff->texture = export_texture(ctx, image.handle);
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);

    VkCommandBuffer commands = handoff->commands = commands_begin(ctx);
    image_clear(commands, &image, TEXEL);
    commands_barrier(commands);
    if (ending == READ_BACK) {
        const VkBufferImageCopy region = image_region(&image, FIRST);
        vkCmdCopyImageToBuffer(commands, image.handle, image.layout,
                               buffer_create(ctx, FRAME_BYTES, NULL).handle, 1, &region);
        commands_barrier(commands);
    }
    CHECK_VK(vkEndCommandBuffer(commands));

    run_frame(handoff);
    if (handoff->texture)
        CHECK_BYTES(texture_read(handoff->texture, FIRST), bytes_repeat(FRAME_BYTES, TEXEL));
    return (struct arm){run_frame, handoff};
}

struct figure handoff_alias(void)
{
    return compare(frame_arm(SHARING, JUST_CLEAR), frame_arm(BARE, JUST_CLEAR), 1);
}

struct figure handoff_added(void)
{
    const struct arm arms[] = {frame_arm(SHARING, JUST_CLEAR), frame_arm(BARE, READ_BACK),
                               frame_arm(BARE, JUST_CLEAR)};
    struct samples samples[COUNT_OF(arms)];
    time_arms(arms, COUNT_OF(arms), samples);
    for (unsigned round = 0; round < effort.rounds; round++) {
        samples[0].at[round] -= samples[2].at[round];
        samples[1].at[round] -= samples[2].at[round];
    }
    return figure_of_ratios(&samples[0], &samples[1], 1);
}

struct figure handoff_mirror(void)
{
    return compare(frame_arm(MIRRORING, JUST_CLEAR), frame_arm(BARE, READ_BACK), 1);
}

/* The batch is submitted before its signal, so it really waits. */
static void run_round_trip(void *state)
{
    struct handoff *handoff = state;
    const uint64_t value = ++handoff->value;
    SUBMIT(handoff->ctx, .wait = handoff->gate, .wait_value = value, .signal = handoff->done,
           .signal_value = value);
    if (handoff->metal_gate)
        vkmtl_shared_event_set_signaled_value(handoff->metal_gate, value);
    else
        timeline_signal(handoff->ctx, handoff->gate, value);
    await_done(handoff);
}

struct figure round_trip(void)
{
    return compare((struct arm){run_round_trip, handoff_create(SHARING)},
                   (struct arm){run_round_trip, handoff_create(BARE)}, 1);
}
