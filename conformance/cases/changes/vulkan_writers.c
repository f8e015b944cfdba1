/* Ways in which Vulkan changes a texture, by its first image or by another on the same texture. */
#include "canvas.h"
#include "harness/host_copy.h"
#include "harness/render.h"

void record_noise(struct canvas *canvas, struct user *user, VkCommandBuffer commands,
                  struct patch patch)
{
    const struct buffer source = buffer_create_with(user->ctx, model_write_noise(canvas, patch));
    const VkBufferImageCopy region = patch_region(canvas, patch);
    commands_barrier(commands);
    vkCmdCopyBufferToImage(commands, source.handle, user->image.handle, user->image.layout, 1,
                           &region);
}

static bool copy_by(struct user *user, struct canvas *canvas, struct patch patch)
{
    VkCommandBuffer commands = commands_begin(user->ctx);
    record_noise(canvas, user, commands, patch);
    commands_run(user->ctx, commands);
    return true;
}

static bool copy(struct canvas *canvas, struct patch patch)
{
    return copy_by(canvas_user(canvas, 0), canvas, patch);
}

static bool copy_to_another_image(struct canvas *canvas, struct patch patch)
{
    return copy_by(canvas_user(canvas, 1), canvas, patch);
}

static bool copy_on_another_device(struct canvas *canvas, struct patch patch)
{
    return copy_by(canvas_user(canvas, 2), canvas, patch);
}

static uint32_t fresh_texel(void)
{
    return *(const uint32_t *)fresh_bytes(TEXEL_BYTES).data;
}

static bool clear(struct canvas *canvas, struct patch patch)
{
    (void)patch;
    struct user *user = &canvas->users[0];
    const uint32_t texel = fresh_texel();
    VkCommandBuffer commands = commands_begin(user->ctx);
    image_clear(commands, &user->image, texel);
    commands_run(user->ctx, commands);
    for (size_t i = 0; i < canvas->part_count; i++)
        model_fill(canvas, whole_part(canvas, i), texel);
    return true;
}

static bool discard_and_clear(struct canvas *canvas, struct patch patch)
{
    struct user *user = &canvas->users[0];
    user->image.layout = VK_IMAGE_LAYOUT_UNDEFINED;
    image_set_layout(user->ctx, &user->image, VK_IMAGE_LAYOUT_GENERAL);
    return clear(canvas, patch);
}

static bool render_pass(struct canvas *canvas, struct patch patch)
{
    const struct render render = {.texel = fresh_texel(), .area = patch.area};
    render_run(canvas->users[0].ctx, &canvas->users[0].image, render);
    patch.part = 0;
    model_fill(canvas, patch, render.texel);
    return true;
}

#ifdef VK_VERSION_1_4
static bool host_copy_by(size_t index, struct canvas *canvas, struct patch patch)
{
    if (!(canvas->options.usage & VK_IMAGE_USAGE_HOST_TRANSFER_BIT))
        return false;
    const struct user *user = canvas_user(canvas, index);
    host_write(user->ctx, &user->image, patch_region(canvas, patch),
               model_write_noise(canvas, patch));
    return true;
}

static bool copy_on_the_host(struct canvas *canvas, struct patch patch)
{
    return host_copy_by(0, canvas, patch);
}

static bool copy_on_the_host_to_another_image(struct canvas *canvas, struct patch patch)
{
    return host_copy_by(1, canvas, patch);
}
#endif

const struct writer vulkan_writers[] = {
    {"a copy", copy},
    {"a copy to another image", copy_to_another_image},
    {"a copy on another device", copy_on_another_device},
    {"a clear", clear},
    {"a clear after a discard", discard_and_clear},
    {"a render pass", render_pass},
#ifdef VK_VERSION_1_4
    {"a host copy", copy_on_the_host},
    {"a host copy to another image", copy_on_the_host_to_another_image},
#endif
    {0},
};
