/* A batch runs, and the host learns of it: through Metal, or through Vulkan alone. */
#include "painter.h"
#include "work.h"

#define TEXEL UINT32_C(0x80402010)

struct handoff {
    struct context *ctx;
    VkCommandBuffer commands;
    VkSemaphore gate, done;
    vkmtl_shared_event *metal_gate, *metal_done; /* NULL on a bare device. */
    uint64_t value;
};

static struct handoff *handoff_create(enum setup setup)
{
    struct handoff *handoff = case_alloc(sizeof *handoff);
    struct context *ctx = handoff->ctx = bench_context(setup);
    const void *declaration = setup_shares(setup) ? DECLARE(SHARED_EVENT, NULL) : NULL;
    handoff->gate = timeline_create(ctx, 0, declaration);
    handoff->done = timeline_create(ctx, 0, declaration);
    if (setup_shares(setup)) {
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
    JUST_WAIT,
    READ_BACK,
};

enum contents {
    CLEARED,
    DRAWN,
};

static struct arm frame_arm(enum setup setup, enum contents contents, enum ending ending)
{
    struct handoff *handoff = handoff_create(setup);
    struct context *ctx = handoff->ctx;
    const struct image_options options = {FRAME_SIZE, .usage = contents == DRAWN ? TARGET_USAGE : 0,
                                          .next =
                                              setup_shares(setup) ? DECLARE(TEXTURE, NULL) : NULL};
    if (setup == SHARING || setup == SHARING_ON_HEAPS)
        require_backing(setup, &options, setup == SHARING ? "alias" : "heap");
    struct image image = image_create(ctx, &options);
    vkmtl_texture *texture = setup_shares(setup) ? export_texture(ctx, image.handle) : NULL;
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);

    VkCommandBuffer commands = handoff->commands = commands_begin(ctx);
    if (contents == DRAWN)
        painter_paint(painter_create(ctx, &image, PAINT_GRADIENT), commands, NULL, 1);
    else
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
    if (setup_shares(setup)) {
        /* The gradient ends in full red and green. */
        uint32_t corner = 0;
        vkmtl_texture_get_bytes(texture, &corner, sizeof corner, 0,
                                (vkmtl_region){{FRAME_WIDTH - 1, FRAME_HEIGHT - 1, 0}, {1, 1, 1}},
                                0, 0);
        CHECK_EQ(corner, contents == DRAWN ? 0xff40ffff : TEXEL);
    }
    return (struct arm){run_frame, handoff};
}

struct figure draw_alias(void)
{
    const struct image_options linear_target = {FRAME_SIZE, .usage = TARGET_USAGE,
                                                .tiling = VK_IMAGE_TILING_LINEAR};
    REQUIRE(image_supported(CONTEXT(.no_validation = true, .no_vkmetal = true, .no_device = true),
                            &linear_target),
            "linear render targets");
    return compare_placed(TOGETHER, frame_arm(SHARING, DRAWN, JUST_WAIT),
                          frame_arm(BARE, DRAWN, JUST_WAIT));
}

struct figure draw_heap(void)
{
    /* The stand-in's heaps are hostmetal's, which lays textures out as llvmpipe does. */
    REQUIRE(CONTEXT(.no_validation = true, .no_device = true)->properties.vendorID ==
                VK_VENDOR_ID_MESA,
            "lavapipe");
    return compare_placed(TOGETHER, frame_arm(SHARING_ON_HEAPS, DRAWN, JUST_WAIT),
                          frame_arm(BARE_ON_HEAPS, DRAWN, JUST_WAIT));
}

struct figure draw_copied(void)
{
    return compare_placed(TOGETHER, frame_arm(MIRRORING, DRAWN, JUST_WAIT),
                          frame_arm(BARE, DRAWN, READ_BACK));
}

struct figure draw_copied_against_draw(void)
{
    return compare_placed(TOGETHER, frame_arm(MIRRORING, DRAWN, JUST_WAIT),
                          frame_arm(BARE, DRAWN, JUST_WAIT));
}

struct figure draw_read_back(void)
{
    return compare_placed(TOGETHER, frame_arm(BARE, DRAWN, READ_BACK),
                          frame_arm(BARE, DRAWN, JUST_WAIT));
}

struct figure handoff_alias(void)
{
    return compare_placed(TOGETHER, frame_arm(SHARING, CLEARED, JUST_WAIT),
                          frame_arm(BARE, CLEARED, JUST_WAIT));
}

struct figure handoff_added(void)
{
    const struct arm shared = frame_arm(SHARING, CLEARED, JUST_WAIT),
                     bare = frame_arm(BARE, CLEARED, JUST_WAIT),
                     read_back = frame_arm(BARE, CLEARED, READ_BACK);
    threads_place(TOGETHER);
    /* In pairs, as a frame's time depends on what the one before it left in the cache. */
    const double work = time_added(shared, bare), baseline = time_added(read_back, bare);
    return (struct figure){work / baseline, work, baseline};
}

struct figure handoff_mirror(void)
{
    return compare_placed(TOGETHER, frame_arm(MIRRORING, CLEARED, JUST_WAIT),
                          frame_arm(BARE, CLEARED, READ_BACK));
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

static struct figure compare_round_trips(enum placement placement)
{
    return compare_placed(placement, (struct arm){run_round_trip, handoff_create(SHARING)},
                          (struct arm){run_round_trip, handoff_create(BARE)});
}

struct figure round_trip(void)
{
    return compare_round_trips(TOGETHER);
}

struct figure round_trip_apart(void)
{
    return compare_round_trips(APART);
}
