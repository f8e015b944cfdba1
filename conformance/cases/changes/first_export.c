/* A declared image needs no Metal texels until they are asked for, and must have them then. */
#include "harness/harness.h"

#define USAGE (USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)

enum route {
    BY_IMAGE,
    BY_VIEW,
    BY_SURFACE,
    BY_HANDLE,
};

struct route_row {
    const char *name;
    enum route route;
};

static const struct route_row routes[] = {
    {"image", BY_IMAGE}, {"view", BY_VIEW}, {"surface", BY_SURFACE}, {"handle", BY_HANDLE}};

struct unasked {
    struct context *ctx;
    enum route route;
    struct image_options options;
    struct image image;
    VkImageView view;
    struct bytes pixels; /* Of the first level. */
};

static struct unasked written_by_vulkan(const struct route_row *row)
{
    struct unasked it = {CONTEXT(.environment = {"VKMETAL_FORCE_MIRROR=1"}), row->route,
                         .options = {.width = 37, .usage = USAGE}};
    it.options.levels = row->route == BY_SURFACE ? 1 : 2;
    const void *const chains[] = {[BY_IMAGE] = DECLARE(TEXTURE, NULL),
                                  [BY_VIEW] = DECLARE(TEXTURE, NULL),
                                  [BY_SURFACE] = DECLARE(IOSURFACE, NULL),
                                  [BY_HANDLE] = EXTERNAL_IMAGE(HANDLE_TYPE(TEXTURE), NULL)};
    const void *exportable = EXPORT_HANDLES(HANDLE_TYPE(TEXTURE), NULL);
    struct image_options options = it.options;
    options.next = chains[row->route];
    options.binding = BIND_DEDICATED;
    options.memory_next = row->route == BY_HANDLE ? exportable : NULL;
    it.image = image_create(it.ctx, &options);
    if (row->route == BY_VIEW)
        it.view = view_create(it.ctx, &it.image, DECLARE(TEXTURE, NULL));
    it.pixels = fresh_pixels(&it.image, FIRST);
    image_write(it.ctx, &it.image, FIRST, it.pixels);
    CHECK_BYTES(image_read(it.ctx, &it.image, FIRST), it.pixels);
    return it;
}

static vkmtl_texture *ask(const struct unasked *it)
{
    if (it->route == BY_IMAGE)
        return export_texture(it->ctx, it->image.handle);
    if (it->route == BY_VIEW)
        return export_view(it->ctx, it->view, PLANE(0));
    if (it->route == BY_HANDLE)
        return export_handle(it->ctx, it->image.memory[0], HANDLE_TYPE(TEXTURE));
    const vkmtl_texture_descriptor descriptor = texture_descriptor(&it->options, 0);
    return KEEP(vkmtl_device_new_texture_with_iosurface(
        metal_device(), &descriptor, export_surface(it->ctx, it->image.handle), 0));
}

CASE_TABLE(SPEC, a_first_export_has_what_vulkan_wrote_before_it, routes)
{
    struct unasked it = written_by_vulkan(row);
    vkmtl_texture *texture = ask(&it);
    CHECK_BYTES(texture_read(texture, FIRST), it.pixels);
    check_texture_shared(it.ctx, &it.image, texture);
}

CASE_TABLE(SPEC, a_batch_that_was_submitted_before_the_first_export_meets_metal, routes)
{
    struct unasked it = written_by_vulkan(row);
    struct context *ctx = it.ctx;
    const struct buffer result = buffer_create(ctx, it.pixels.size, NULL);
    const VkBufferImageCopy whole = image_region(&it.image, FIRST);
    VkSemaphore gate = timeline_create(ctx, 0, NULL);
    VkFence fence = fence_create(ctx);
    VkCommandBuffer commands = commands_begin(ctx);
    vkCmdCopyImageToBuffer(commands, it.image.handle, it.image.layout, result.handle, 1, &whole);
    image_clear(commands, &it.image, 0x1e57ed01);
    commands_barrier(commands);
    CHECK_VK(vkEndCommandBuffer(commands));
    SUBMIT(ctx, .commands = commands, .wait = gate, .wait_value = 1, .fence = fence);

    vkmtl_texture *texture = ask(&it);
    const struct bytes from_metal = fresh_pixels(&it.image, FIRST);
    texture_write(texture, FIRST, from_metal);
    timeline_signal(ctx, gate, 1);
    fence_wait(ctx, fence);
    CHECK_MEMORY(result.data, from_metal.data, from_metal.size);
    CHECK_BYTES(texture_read(texture, FIRST), bytes_repeat(it.pixels.size, 0x1e57ed01));
}
