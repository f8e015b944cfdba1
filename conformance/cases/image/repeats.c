/* A player imports the same few planes again and again, each time as if it were the first. */
#include "harness/harness.h"

enum {
    PITCH = 256,
    FRAMES = 3,
};

static const struct home_row {
    const char *name;
    bool is_on_buffer;
    VkImageTiling tiling;
} homes[] = {{"surface", false, VK_IMAGE_TILING_OPTIMAL},
             {"buffer", true, VK_IMAGE_TILING_OPTIMAL},
             {"surface_as_linear", false, VK_IMAGE_TILING_LINEAR}};

/* Owned. A buffer has room for two such textures. */
static vkmtl_object *new_home(const struct home_row *row, const struct image_options *options,
                              size_t pitch)
{
    if (!row->is_on_buffer)
        return surface_new(options, 0, pitch);
    return vkmtl_device_new_buffer(metal_device(), 2 * pitch * options->height + page_size(),
                                   VKMTL_RESOURCE_STORAGE_MODE_SHARED);
}

/* Owned. */
static vkmtl_texture *new_texture(const struct home_row *row, vkmtl_object *home,
                                  const struct image_options *options, size_t offset, size_t pitch)
{
    const vkmtl_texture_descriptor descriptor = texture_descriptor(options, 0);
    return row->is_on_buffer
               ? vkmtl_buffer_new_texture(home, &descriptor, offset, pitch)
               : vkmtl_device_new_texture_with_iosurface(metal_device(), &descriptor, home, 0);
}

/* Takes the texture. */
static void play_frame(struct context *ctx, const struct image_options *options,
                       vkmtl_texture *texture)
{
    struct image image = image_on_texture(ctx, options, texture);
    check_texture_shared(ctx, &image, texture);
    image_destroy(ctx, &image);
    CHECK_EQ(vkmtl_retain_count(texture), 1);
    vkmtl_release(texture);
}

CASE_TABLE(VKMETAL, each_import_from_a_pool_shows_its_own_frame_and_lets_go_of_it, homes)
{
    struct context *ctx = CONTEXT(.metal = METAL_BOTH);
    const struct image_options options = {.width = 64, .height = 48, .tiling = row->tiling};
    vkmtl_object *const pool[] = {KEEP(new_home(row, &options, PITCH)),
                                  KEEP(new_home(row, &options, PITCH))};
    for (size_t frame = 0; frame < 4 * FRAMES; frame++) {
        vkmtl_object *home = pool[frame % 2];
        const size_t offset = frame / 2 % 2 * PITCH * options.height;
        play_frame(ctx, &options, new_texture(row, home, &options, offset, PITCH));
        CHECK_EQ(vkmtl_retain_count(home), 1);
    }
}

/* Its successor often has the same address. */
CASE_TABLE(VKMETAL, an_import_owes_nothing_to_one_whose_bytes_are_gone, homes)
{
    struct context *ctx = CONTEXT(.metal = METAL_BOTH);
    const struct image_options options = {.width = 64, .height = 48, .tiling = row->tiling};
    for (size_t frame = 0; frame < 2 * FRAMES; frame++) {
        const size_t pitch = frame % 3 == 2 ? PITCH + 64 : PITCH;
        vkmtl_object *home = new_home(row, &options, pitch);
        play_frame(ctx, &options, new_texture(row, home, &options, 0, pitch));
        vkmtl_release(home);
    }
}

CASE_TABLE(VKMETAL, the_same_bytes_can_be_imported_as_other_images, homes)
{
    struct context *ctx = CONTEXT(.metal = METAL_BOTH);
    const struct image_options kinds[] = {
        {.width = 64, .height = 48, .tiling = row->tiling},
        {.width = 64, .height = 20, .tiling = row->tiling},
        {.width = 30, .height = 48, .tiling = row->tiling},
        {VK_FORMAT_R32_UINT, .width = 64, .height = 48, .tiling = row->tiling},
    };
    vkmtl_object *home = KEEP(new_home(row, kinds, PITCH));
    for (size_t frame = 0; frame < 2 * COUNT_OF(kinds); frame++) {
        const struct image_options *options = &kinds[frame % COUNT_OF(kinds)];
        play_frame(ctx, options, new_texture(row, home, options, 0, PITCH));
    }
}

CASE_TABLE(VKMETAL, a_misfit_is_refused_though_the_texture_fitted_before, homes)
{
    struct context *ctx = CONTEXT(.metal = METAL_BOTH);
    struct image_options options = {.width = 64, .height = 48, .tiling = row->tiling};
    vkmtl_object *home = KEEP(new_home(row, &options, PITCH));
    vkmtl_texture *whole = KEEP(new_texture(row, home, &options, 0, PITCH)),
                  *half =
                      KEEP(new_texture(row, home, &(struct image_options){.height = 24}, 0, PITCH));
    struct image image = image_on_texture(ctx, &options, whole);

    options.next = IMPORT_TEXTURE(0, half, NULL);
    CHECK_RESULT(image_try_create(ctx, &options, &image), VK_ERROR_INITIALIZATION_FAILED);
    options.next = IMPORT_TEXTURE(0, whole, NULL);
    options.height = 24;
    CHECK_RESULT(image_try_create(ctx, &options, &image), VK_ERROR_INITIALIZATION_FAILED);
    EXPECT_MESSAGES("vkmetal-misfit", "vkmetal-misfit");
}
