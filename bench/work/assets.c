/* A game's frame: sixteen large mipmapped textures, of which little or nothing changes. */
#include <stdlib.h>
#include <string.h>

#include "painter.h"
#include "work.h"

enum {
    GRID_SIDE = 4,
    ASSETS = GRID_SIDE * GRID_SIDE,
    ASSET_LEVELS = 12,
    QUICK_ASSET_LEVELS = 10,
    TARGET_SIDE = 512,
    REGION_ORIGIN = 128,
    REGION_SIDE = 256,
    REGION_ROW_BYTES = REGION_SIDE * 4,
    REGION_BYTES = REGION_ROW_BYTES * REGION_SIDE,
};

struct game {
    struct painter *painter;
    struct image assets[ASSETS];
    vkmtl_texture *textures[ASSETS]; /* NULL on a bare device. */
    VkDescriptorSet sets[ASSETS];
    struct bytes region;
    struct buffer staging;
    unsigned frame;
};

static struct game *game_create(enum setup setup)
{
    struct game *game = case_alloc(sizeof *game);
    struct context *ctx = bench_context(setup);
    const struct image canvas =
        IMAGE(ctx, .width = TARGET_SIDE, .height = TARGET_SIDE, .usage = TARGET_USAGE);
    game->painter = painter_create(ctx, &canvas, PAINT_TEXTURED);
    game->region = bytes_pattern(REGION_BYTES, 1);
    game->staging = buffer_create(ctx, REGION_BYTES, NULL);

    const uint32_t levels = effort.divisor > 1 ? QUICK_ASSET_LEVELS : ASSET_LEVELS;
    for (uint32_t i = 0; i < ASSETS; i++) {
        struct image *asset = &game->assets[i];
        *asset = IMAGE(ctx, .width = 1U << (levels - 1), .height = 1U << (levels - 1),
                       .levels = levels, .usage = TEXTURE_USAGE,
                       .next = setup_shares(setup) ? DECLARE(TEXTURE, NULL) : NULL);
        if (setup_shares(setup))
            CHECK(game->textures[i] = export_texture(ctx, asset->handle));
        VkCommandBuffer commands = commands_begin(ctx);
        image_clear(commands, asset, 0xff204080 + i);
        image_transition(commands, asset, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
        commands_run(ctx, commands);
        game->sets[i] = painter_new_set(game->painter);
        painter_set_texture(game->painter, game->sets[i], 0, view_create(ctx, asset, NULL));
    }
    return game;
}

static void run_idle(void *state)
{
    const struct game *game = state;
    painter_begin_frame(game->painter);
    painter_end_frame(game->painter, game->sets, GRID_SIDE);
}

static void upload_region(struct game *game, VkCommandBuffer commands, struct image *asset)
{
    VkBufferImageCopy copy = image_region(asset, FIRST);
    copy.imageOffset = (VkOffset3D){REGION_ORIGIN, REGION_ORIGIN, 0};
    copy.imageExtent = (VkExtent3D){REGION_SIDE, REGION_SIDE, 1};
    memcpy(game->staging.data, game->region.data, REGION_BYTES);
    image_transition(commands, asset, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    vkCmdCopyBufferToImage(commands, game->staging.handle, asset->handle, asset->layout, 1, &copy);
    image_transition(commands, asset, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
}

static void run_region(void *state)
{
    static const vkmtl_region region = {{REGION_ORIGIN, REGION_ORIGIN, 0},
                                        {REGION_SIDE, REGION_SIDE, 1}};
    struct game *game = state;
    const unsigned turn = game->frame++ % ASSETS;
    VkCommandBuffer commands = painter_begin_frame(game->painter);
    if (game->textures[turn])
        vkmtl_texture_replace_region(game->textures[turn], region, 0, 0, game->region.data,
                                     REGION_ROW_BYTES, 0);
    else
        upload_region(game, commands, &game->assets[turn]);
    painter_end_frame(game->painter, game->sets, GRID_SIDE);
}

static struct figure against_unexported(void (*run)(void *state))
{
    struct game *work = game_create(SHARING), *bare = game_create(BARE);
    const struct figure figure =
        compare_placed(TOGETHER, (struct arm){run, work}, (struct arm){run, bare});
    check_same_picture(work->painter, bare->painter);
    CHECK_BYTES(image_read(work->painter->ctx, &work->assets[0], FIRST),
                image_read(bare->painter->ctx, &bare->assets[0], FIRST));
    return figure;
}

struct figure assets_idle(void)
{
    return against_unexported(run_idle);
}

struct figure assets_region(void)
{
    return against_unexported(run_region);
}

struct figure assets_without_hints(void)
{
    setenv("HOSTMETAL_HINTS", "0", 1);
    return against_unexported(run_idle);
}
