/* No write is missed, though a texture that seems unchanged need not be copied again. */
#include "canvas.h"

enum {
    STEPS = 120,
    MANY_WRITES = 300,
};

static const struct canvas_row canvases[] = {
    {"exported", .origin = EXPORTED},
    {"exported_as_vkmetal_chooses", EXPORTED, .is_left_to_choose = true},
    {"frame", .origin = EXPORTED_FRAME},
    {"frame_alone", EXPORTED_FRAME, .is_alone = true},
    {"frame_alone_with_host_copies", EXPORTED_FRAME, .has_host_copies = true, .is_alone = true},
    {"exported_surface", .origin = EXPORTED_SURFACE},
    {"exported_with_host_copies", EXPORTED, .has_host_copies = true},
    {"late_view", .origin = LATE_VIEW},
    {"imported", .origin = IMPORTED},
    {"imported_private", .origin = IMPORTED_PRIVATE},
    {"imported_private_with_host_copies", IMPORTED_PRIVATE, .has_host_copies = true},
    {"imported_as_memory", .origin = IMPORTED_AS_MEMORY},
    {"on_a_buffer", .origin = ON_BUFFER},
    {"on_a_heap", .origin = ON_HEAP},
    {"on_a_surface", .origin = ON_SURFACE},
    {"shareable", .origin = SHAREABLE},
};

static const struct writer *const lists[] = {metal_writers, vulkan_writers};

CASE_TABLE(VKMETAL, every_way_of_writing_an_idle_texture_reaches_both_sides, canvases)
{
    struct canvas *canvas = canvas_create(row);
    uint64_t random = target.seed;
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (const struct writer *writer = lists[i]; writer->name; writer++) {
            case_note("seed %u, %s", target.seed, writer->name);
            if (!writer->write(canvas, random_patch(canvas, &random)))
                continue;
            check_vulkan_agrees(canvas, &canvas->users[0]);
            check_metal_agrees(canvas);
        }
    }
}

static const struct writer *random_writer(uint64_t *random)
{
    const struct writer *list = lists[random_next(random) % COUNT_OF(lists)];
    size_t count = 1;
    while (list[count].name)
        count++;
    return &list[random_next(random) % count];
}

/* A batch reads one part, so the others stay behind by any number of writes. */
CASE_TABLE(VKMETAL, random_writes_and_reads_of_single_parts_agree_with_a_model, canvases)
{
    struct canvas *canvas = canvas_create(row);
    uint64_t random = target.seed;
    for (unsigned step = 0; step < STEPS; step++) {
        const struct patch patch = random_patch(canvas, &random);
        const struct subresource part = canvas->parts[patch.part];
        const struct writer *writer = random_next(&random) % 2 ? random_writer(&random) : NULL;
        const uint32_t reader = random_next(&random) % (USERS + 1);
        case_note("seed %u, step %u: %s", target.seed, step, writer ? writer->name : "a read");
        if (writer) {
            writer->write(canvas, patch);
        } else if (reader == USERS) {
            CHECK_BYTES(texture_read(canvas->texture, part), canvas->model[patch.part]);
        } else {
            struct user *user = canvas_user(canvas, reader);
            CHECK_BYTES(image_read(user->ctx, &user->image, part), canvas->model[patch.part]);
        }
    }
    for (size_t i = 0; i < USERS; i++)
        check_vulkan_agrees(canvas, canvas_user(canvas, i));
    check_metal_agrees(canvas);
}

static const struct canvas_row counted[] = {
    {"exported", .origin = EXPORTED},
    {"frame", .origin = EXPORTED_FRAME},
    {"late_view", .origin = LATE_VIEW},
    {"imported_private", .origin = IMPORTED_PRIVATE},
};

static struct patch one_texel(const struct canvas *canvas, uint64_t *random)
{
    struct patch patch = random_patch(canvas, random);
    patch.area.extent = (VkExtent2D){1, 1};
    return patch;
}

CASE_TABLE(VKMETAL, an_image_that_lies_idle_through_many_small_writes_gets_them_all, counted)
{
    struct canvas *canvas = canvas_create(row);
    uint64_t random = target.seed;
    for (unsigned i = 0; i < MANY_WRITES; i++) {
        blit_noise(canvas, one_texel(canvas, &random));
        if (i % 40 == 0)
            check_vulkan_agrees(canvas, canvas_user(canvas, 1));
    }
    check_vulkan_agrees(canvas, &canvas->users[0]);
}

CASE_TABLE(VKMETAL, what_metal_writes_while_a_batch_runs_reaches_the_next_batch, counted)
{
    struct canvas *canvas = canvas_create(row);
    struct user *user = &canvas->users[0];
    const size_t last = canvas->part_count - 1;
    VkCommandBuffer commands = commands_begin(user->ctx);
    record_noise(canvas, user, commands, (struct patch){0, {{2, 3}, {9, 5}}});
    const struct pause pause = pause_submit(user->ctx, commands);
    blit_noise(canvas, (struct patch){0, {{20, 12}, {7, 9}}});
    blit_noise(canvas, last ? whole_part(canvas, last) : (struct patch){0, {{30, 1}, {5, 5}}});
    pause_finish(user->ctx, pause);
    check_vulkan_agrees(canvas, user);
    check_metal_agrees(canvas);
}

/* The texture looks unchanged when the batches are submitted, and changes between them. */
CASE_TABLE(VKMETAL, each_of_several_pending_batches_sees_the_writes_before_its_wait, counted)
{
    enum {
        BATCHES = 4
    };
    struct canvas *canvas = canvas_create(row);
    const struct user *user = &canvas->users[0];
    struct context *ctx = user->ctx;
    const struct buffer result = buffer_create(ctx, canvas->model[0].size, NULL);
    const VkBufferImageCopy whole = image_region(&user->image, FIRST);
    VkSemaphore go = timeline_create(ctx, 0, DECLARE(SHARED_EVENT, NULL));
    VkSemaphore done = timeline_create(ctx, 0, NULL);
    VkCommandBuffer commands = commands_begin(ctx);
    commands_barrier(commands);
    vkCmdCopyImageToBuffer(commands, user->image.handle, user->image.layout, result.handle, 1,
                           &whole);
    commands_barrier(commands);
    CHECK_VK(vkEndCommandBuffer(commands));
    for (uint64_t turn = 1; turn <= BATCHES; turn++)
        SUBMIT(ctx, commands, go, turn, done, .signal_value = turn);
    for (uint32_t turn = 1; turn <= BATCHES; turn++) {
        case_note("batch %u", turn);
        if (turn != 2)
            blit_noise(canvas, (struct patch){0, {{(int32_t)(8 * turn), 4}, {6, turn}}});
        vkmtl_shared_event_set_signaled_value(export_semaphore(ctx, go), turn);
        timeline_wait(ctx, done, turn);
        CHECK_MEMORY(result.data, canvas->model[0].data, result.size);
    }
}
