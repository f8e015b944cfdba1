/* The settings that change how objects are shared, and programs that declare too little. */
#include "harness/harness.h"

static void check_undeclared_objects_export(struct context *ctx)
{
    const struct buffer buffer = buffer_create(ctx, 1000, NULL);
    check_buffer_shared(ctx, buffer.handle,
                        vkmtl_buffer_contents(export_buffer(ctx, buffer.memory)), 1000);
    for (uint32_t levels = 1; levels <= 2; levels++) {
        struct image image =
            IMAGE(ctx, .levels = levels, .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT);
        check_exports_shared(ctx, &image);
        check_texture_shared(ctx, &image,
                             export_view(ctx, view_create(ctx, &image, NULL), PLANE(0)));
    }
    struct image image = IMAGE(ctx, .format = VK_FORMAT_B8G8R8A8_UNORM);
    check_surface_shared(ctx, &image, export_surface(ctx, image.handle));
    messages_discard();
}

CASE(VKMETAL, share_all_exports_what_was_never_declared)
{
    check_undeclared_objects_export(CONTEXT(.environment = {"VKMETAL_SHARE_ALL=1"}));
}

CASE(VKMETAL, share_all_serves_a_device_that_enabled_neither_extension)
{
    struct context *ctx = CONTEXT(.metal = METAL_NEITHER, .environment = {"VKMETAL_SHARE_ALL=1"});
    const struct image_options options = {0};
    vkmtl_texture *texture = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_SHARED));
    struct image image = image_on_texture(ctx, &options, texture);
    check_texture_shared(ctx, &image, texture);
    check_undeclared_objects_export(ctx);
}

CASE(VKMETAL, share_all_leaves_unshareable_images_working_and_says_nothing)
{
    struct context *ctx = CONTEXT(.environment = {"VKMETAL_SHARE_ALL=1"});
    struct image samples = IMAGE(ctx, .samples = VK_SAMPLE_COUNT_4_BIT,
                                 .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    IMAGE(ctx,
          .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT);
    struct image resolved = IMAGE(ctx, 0);
    VkCommandBuffer commands = commands_begin(ctx);
    image_clear(commands, &samples, 0xff00ff00);
    image_transition(commands, &samples, VK_IMAGE_LAYOUT_GENERAL);
    image_transition(commands, &resolved, VK_IMAGE_LAYOUT_GENERAL);
    const VkBufferImageCopy whole = image_region(&resolved, FIRST);
    const VkImageResolve region = {.srcSubresource = whole.imageSubresource,
                                   .dstSubresource = whole.imageSubresource,
                                   .extent = whole.imageExtent};
    vkCmdResolveImage(commands, samples.handle, samples.layout, resolved.handle, resolved.layout, 1,
                      &region);
    commands_run(ctx, commands);
    CHECK_BYTES(image_read(ctx, &resolved, FIRST),
                bytes_repeat(image_size(&resolved, FIRST), 0xff00ff00));
}

/* Whether Metal has a batch's write while that batch is still running, as only an alias can. */
static bool shows_writes_at_once(struct context *ctx)
{
    struct image image = IMAGE(ctx, .next = DECLARE(TEXTURE, NULL));
    vkmtl_texture *texture = export_texture(ctx, image.handle);
    texture_write(texture, FIRST, bytes_zero(image_size(&image, FIRST)));
    VkCommandBuffer commands = commands_begin(ctx);
    image_clear(commands, &image, UINT32_MAX);
    const struct pause pause = pause_submit(ctx, commands);
    const bool shown = texture_read(texture, FIRST).data[0] != 0;
    pause_finish(ctx, pause);
    CHECK_BYTES(texture_read(texture, FIRST), bytes_repeat(image_size(&image, FIRST), UINT32_MAX));
    return shown;
}

CASE(VKMETAL, a_plain_image_is_an_alias_unless_force_mirror_is_set)
{
    CHECK(!shows_writes_at_once(CONTEXT(.environment = {"VKMETAL_FORCE_MIRROR=1"})));
    struct context *ctx = CONTEXT(.environment = {"VKMETAL_FORCE_MIRROR=0"});
    REQUIRE(ctx->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU, "a CPU driver");
    CHECK(shows_writes_at_once(ctx));
}

CASE(VKMETAL, the_planes_that_programs_pass_for_a_single_plane_all_mean_plane_0)
{
    static const VkImageAspectFlagBits planes[] = {VK_IMAGE_ASPECT_COLOR_BIT,
                                                   VK_IMAGE_ASPECT_DEPTH_BIT, VK_IMAGE_ASPECT_NONE};
    struct context *ctx = CONTEXT(.undeclared = METAL_OBJECT(DEVICE));
    const vkmtl_texture_descriptor descriptor = texture_descriptor(&(struct image_options){0}, 0);
    vkmtl_device *device = export_device(ctx);
    for (size_t i = 0; i < COUNT_OF(planes); i++) {
        VkImportMetalTextureInfoEXT import = *IMPORT_TEXTURE(
            0, KEEP(vkmtl_device_new_texture(device, &descriptor)), DECLARE(TEXTURE, NULL));
        import.plane = planes[i];
        struct image image = IMAGE(ctx, .next = &import, .binding = BIND_NOTHING);
        CHECK(export_plane(ctx, image.handle, planes[i]) == import.mtlTexture);
        check_texture_shared(ctx, &image, import.mtlTexture);
        CHECK(messages_discard() > 0);
    }
}
