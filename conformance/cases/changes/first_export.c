/* A declared image needs no Metal texels until they are asked for, and must have them then. */
#include "cases/sync/support.h"

#define USAGE (USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)

enum request {
    BY_IMAGE,
    BY_VIEW,
    BY_SURFACE,
    BY_HANDLE,
};

struct request_row {
    const char *name;
    enum request request;
};

static const struct request_row requests[] = {
    {"image", BY_IMAGE}, {"view", BY_VIEW}, {"surface", BY_SURFACE}, {"handle", BY_HANDLE}};

struct unasked {
    struct context *ctx;
    enum request request;
    struct image_options options;
    struct image image;
    VkImageView view;
    struct bytes pixels; /* Of the first level. */
};

static struct unasked written_by_vulkan(const struct request_row *row)
{
    struct unasked it = {CONTEXT(.environment = {"VKMETAL_FORCE_MIRROR=1"}), row->request,
                         .options = {.width = 37, .usage = USAGE}};
    it.options.levels = row->request == BY_SURFACE ? 1 : 2;
    const void *const chains[] = {[BY_IMAGE] = DECLARE(TEXTURE, NULL),
                                  [BY_VIEW] = DECLARE(TEXTURE, NULL),
                                  [BY_SURFACE] = DECLARE(IOSURFACE, NULL),
                                  [BY_HANDLE] = EXTERNAL_IMAGE(HANDLE_TYPE(TEXTURE), NULL)};
    const void *exportable = EXPORT_HANDLES(HANDLE_TYPE(TEXTURE), NULL);
    struct image_options options = it.options;
    options.next = chains[row->request];
    options.binding = BIND_DEDICATED;
    options.memory_next = row->request == BY_HANDLE ? exportable : NULL;
    it.image = image_create(it.ctx, &options);
    if (row->request == BY_VIEW)
        it.view = view_create(it.ctx, &it.image, DECLARE(TEXTURE, NULL));
    it.pixels = fresh_pixels(&it.image, FIRST);
    image_write(it.ctx, &it.image, FIRST, it.pixels);
    CHECK_BYTES(image_read(it.ctx, &it.image, FIRST), it.pixels);
    return it;
}

static vkmtl_texture *ask(const struct unasked *it)
{
    if (it->request == BY_IMAGE)
        return export_texture(it->ctx, it->image.handle);
    if (it->request == BY_VIEW)
        return export_view(it->ctx, it->view, PLANE(0));
    if (it->request == BY_HANDLE)
        return export_handle(it->ctx, it->image.memory[0], HANDLE_TYPE(TEXTURE));
    const vkmtl_texture_descriptor descriptor = texture_descriptor(&it->options, 0);
    return KEEP(vkmtl_device_new_texture_with_iosurface(
        metal_device(), &descriptor, export_surface(it->ctx, it->image.handle), 0));
}

CASE_TABLE(SPEC, a_first_export_has_what_vulkan_wrote_before_it, requests)
{
    struct unasked it = written_by_vulkan(row);
    vkmtl_texture *texture = ask(&it);
    CHECK_BYTES(texture_read(texture, FIRST), it.pixels);
    check_texture_shared(it.ctx, &it.image, texture);
}

static void check_export_while_blocked(const struct request_row *row, const void *gate_next)
{
    struct unasked it = written_by_vulkan(row);
    struct context *ctx = it.ctx;
    const struct buffer result = buffer_create(ctx, it.pixels.size, NULL);
    const VkBufferImageCopy whole = image_region(&it.image, FIRST);
    VkSemaphore gate = timeline_create(ctx, 0, gate_next);
    VkFence fence = fence_create(ctx);
    VkCommandBuffer commands = commands_begin(ctx);
    vkCmdCopyImageToBuffer(commands, it.image.handle, it.image.layout, result.handle, 1, &whole);
    image_clear(commands, &it.image, 0x1e57ed01);
    commands_barrier(commands);
    SUBMIT(ctx, .commands = ended(commands), .wait = gate, .wait_value = 1, .fence = fence);

    vkmtl_texture *texture = ask(&it);
    CHECK_BYTES(texture_read(texture, FIRST), it.pixels);
    const struct bytes from_metal = fresh_pixels(&it.image, FIRST);
    texture_write(texture, FIRST, from_metal);
    timeline_signal(ctx, gate, 1);
    fence_wait(ctx, fence);
    CHECK_MEMORY(result.data, from_metal.data, from_metal.size);
    CHECK_BYTES(texture_read(texture, FIRST), bytes_repeat(it.pixels.size, 0x1e57ed01));
}

CASE_TABLE(SPEC, a_batch_that_waits_for_the_host_at_the_first_export_meets_metal, requests)
{
    check_export_while_blocked(row, NULL);
}

CASE_TABLE(SPEC, a_batch_that_waits_for_metal_at_the_first_export_meets_metal, requests)
{
    check_export_while_blocked(row, DECLARE(SHARED_EVENT, NULL));
}

static const struct {
    const char *name;
    bool gate_is_shared, writes_behind_it;
} blocks[] = {{"host", false, false},
              {"metal", true, false},
              {"host_with_a_write_behind", false, true},
              {"metal_with_a_write_behind", true, true}};

CASE_TABLE(SPEC, a_first_export_does_not_wait_for_a_batch_that_leaves_the_image_alone, blocks)
{
    struct unasked it = written_by_vulkan(&requests[BY_IMAGE]);
    struct context *ctx = it.ctx;
    VkSemaphore gate =
        timeline_create(ctx, 0, row->gate_is_shared ? DECLARE(SHARED_EVENT, NULL) : NULL);
    VkFence fence = fence_create(ctx);
    SUBMIT(ctx, .wait = gate, .wait_value = 1);
    VkCommandBuffer commands = commands_begin(ctx);
    if (row->writes_behind_it)
        image_clear(commands, &it.image, 0x1e57ed02);
    SUBMIT(ctx, .commands = ended(commands), .fence = fence);
    vkmtl_texture *texture = ask(&it);
    if (!row->writes_behind_it)
        CHECK_BYTES(texture_read(texture, FIRST), it.pixels);
    timeline_signal(ctx, gate, 1);
    fence_wait(ctx, fence);
    CHECK_BYTES(texture_read(texture, FIRST),
                row->writes_behind_it ? bytes_repeat(it.pixels.size, 0x1e57ed02) : it.pixels);
}

struct race {
    const struct unasked *it;
    vkmtl_texture *texture;
};

static void ask_on_a_thread(void *argument)
{
    struct race *race = argument;
    race->texture = ask(race->it);
}

CASE(SPEC, a_first_export_on_another_thread_loses_no_frame)
{
    struct unasked it = written_by_vulkan(&requests[BY_IMAGE]);
    struct context *ctx = it.ctx;
    for (uint32_t round = 0; round < 40; round++) {
        case_note("round %u", round);
        it.image = IMAGE(ctx, .levels = 2, .next = DECLARE(TEXTURE, NULL));
        struct race race = {.it = &it};
        struct task *asker = NULL;
        const uint32_t frames = 1 + round % 4;
        for (uint32_t frame = 1; frame <= frames; frame++) {
            VkCommandBuffer commands = commands_begin(ctx);
            image_clear(commands, &it.image, round << 8 | frame);
            if (frame == 1 + round / 4 % frames)
                asker = task_start(ask_on_a_thread, &race);
            SUBMIT(ctx, .commands = ended(commands));
        }
        task_join(asker);
        CHECK_VK(vkQueueWaitIdle(ctx->queue));
        CHECK_BYTES(texture_read(race.texture, FIRST),
                    bytes_repeat(image_size(&it.image, FIRST), round << 8 | frames));
    }
}
