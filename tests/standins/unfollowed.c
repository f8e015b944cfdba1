/* Extensions through which a copied image could change unseen. */
#include "layer/support.h"

#define REPORT "vkmetal-unfollowed"

static const struct {
    const char *name;
    const char *extension;
} unfollowed[] = {{"known", "VK_NVX_image_view_handle"},
                  {"newer_than_the_layer", TEST_DRIVER_FUTURE_EXTENSION_NAME}};

CASE_TABLE(VKMETAL, an_unfollowed_extension_draws_one_warning_once_a_copied_image_is_used,
           unfollowed)
{
    struct context *ctx =
        POSED_CONTEXT(TRAIT_UNFOLLOWED_EXTENSIONS, .device_extensions = {row->extension});
    struct image aliased = IMAGE(ctx, .next = DECLARE(TEXTURE, NULL));
    check_exports_shared(ctx, &aliased);
    EXPECT_NO_MESSAGES();
    for (int i = 0; i < 2; i++) {
        const struct image_options options = {.levels = 2};
        vkmtl_texture *texture = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_PRIVATE));
        struct image copied = image_on_texture(ctx, &options, texture);
        check_texture_shared(ctx, &copied, texture);
    }
    EXPECT_MESSAGE_TEXT(REPORT, row->extension);
    EXPECT_MESSAGES(REPORT);
}
