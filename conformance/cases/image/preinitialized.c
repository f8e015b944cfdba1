/* Images that leave the preinitialized layout in a render pass, with no barrier. */
#include "harness/harness.h"
#include "harness/render.h"

#define TARGET (USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)

enum sharing {
    BY_TEXTURE,
    BY_SURFACE,
    BY_LATE_VIEW,
};

static const struct {
    const char *name;
    enum sharing sharing;
    uint32_t width;
    bool second_form;
} linear[] = {
    {"texture", BY_TEXTURE, 64, false},      {"texture_2", BY_TEXTURE, 64, true},
    {"odd_width", BY_TEXTURE, 37, false},    {"surface", BY_SURFACE, 37, false},
    {"surface_2", BY_SURFACE, 64, true},     {"late_view", BY_LATE_VIEW, 64, false},
    {"late_view_2", BY_LATE_VIEW, 37, true},
};

CASE_TABLE(VKMETAL, a_render_pass_keeps_what_the_host_put_in_a_preinitialized_image, linear)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_2);
    const void *const chains[] = {[BY_TEXTURE] = DECLARE(TEXTURE, NULL),
                                  [BY_SURFACE] = DECLARE(TEXTURE, DECLARE(IOSURFACE, NULL)),
                                  [BY_LATE_VIEW] = NULL};
    struct image image =
        IMAGE(ctx, .width = row->width, .tiling = VK_IMAGE_TILING_LINEAR, .usage = TARGET,
              .initial_layout = VK_IMAGE_LAYOUT_PREINITIALIZED, .next = chains[row->sharing]);
    VkSubresourceLayout layout;
    vkGetImageSubresourceLayout(ctx->device, image.handle,
                                &(VkImageSubresource){.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT},
                                &layout);
    const struct bytes from_host = fresh_pixels(&image, FIRST);
    rows_write(memory_map(ctx, image.memory[0]) + layout.offset, layout.rowPitch,
               image.info.extent.height, from_host);

    const struct render patch = {0x11223344, {{8, 4}, {24, 16}}, .second_form = row->second_form};
    render_run(ctx, &image, patch);
    vkmtl_texture *texture =
        row->sharing == BY_LATE_VIEW
            ? export_view(ctx, view_create(ctx, &image, DECLARE(TEXTURE, NULL)), PLANE(0))
            : export_texture(ctx, image.handle);
    const struct bytes expected = render_over(&image, from_host, patch);
    CHECK_BYTES(texture_read(texture, FIRST), expected);
    CHECK_BYTES(image_read(ctx, &image, FIRST), expected);
}

static const struct {
    const char *name;
    bool imported;
    struct render render;
} optimal[] = {
    {"exported", false, {.texel = 0x55667788}},
    {"exported_imageless_2", false, {0x55667788, .second_form = true, .imageless = true}},
    {"imported", true, {.texel = 0x55667788}},
};

CASE_TABLE(VKMETAL, a_render_pass_fills_an_optimal_preinitialized_image, optimal)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_2);
    struct image_options options = {.usage = TARGET,
                                    .initial_layout = VK_IMAGE_LAYOUT_PREINITIALIZED};
    const void *declaration = DECLARE(TEXTURE, NULL);
    const void *import =
        IMPORT_TEXTURE(0, KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_SHARED)), declaration);
    options.next = row->imported ? import : declaration;
    struct image image = image_create(ctx, &options);
    render_run(ctx, &image, row->render);
    CHECK_BYTES(texture_read(export_texture(ctx, image.handle), FIRST),
                bytes_repeat(image_size(&image, FIRST), row->render.texel));
    check_exports_shared(ctx, &image);
}
