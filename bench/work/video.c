/* A player's frame: the two planes of a decoder's 4K P010 surface, drawn to a 4K target. */
#include <string.h>

#include "painter.h"
#include "work.h"

#define P010 UINT32_C(0x78663230) /* 'xf20' */

enum {
    PLANES = 2
};

struct plane {
    struct image_options options;
    struct bytes pixels;
    vkmtl_texture *texture; /* The decoder's, where it is imported. */
    struct image image;
    VkImageView view;
    struct buffer staging;
};

struct player {
    struct painter *painter;
    VkDescriptorSet set;
    struct plane planes[PLANES];
};

static struct player *player_create(enum setup setup)
{
    static const VkFormat plane_formats[PLANES] = {VK_FORMAT_R16_UNORM, VK_FORMAT_R16G16_UNORM};
    struct player *player = case_alloc(sizeof *player);
    struct context *ctx = bench_context(setup);
    /* A quick run decodes a smaller film. */
    const uint32_t shrink = effort.divisor > 1 ? 4 : 1;
    const uint32_t width = FRAME_WIDTH / shrink, height = FRAME_HEIGHT / shrink;
    const struct image canvas = IMAGE(ctx, .width = width, .height = height, .usage = TARGET_USAGE);
    player->painter = painter_create(ctx, &canvas, PAINT_P010);
    player->set = painter_new_set(player->painter);
    for (uint32_t i = 0; i < PLANES; i++) {
        struct plane *plane = &player->planes[i];
        plane->options = (struct image_options){.format = plane_formats[i],
                                                .width = width >> i,
                                                .height = height >> i,
                                                .usage = VK_IMAGE_USAGE_SAMPLED_BIT};
        plane->pixels = bytes_pattern(((size_t)width * height * 2) >> i, i);
    }
    return player;
}

static void draw_planes(struct player *player, VkCommandBuffer commands)
{
    for (uint32_t i = 0; i < PLANES; i++) {
        struct plane *plane = &player->planes[i];
        if (plane->image.layout != VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL)
            image_transition(commands, &plane->image, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
        painter_set_texture(player->painter, player->set, i, plane->view);
    }
    painter_end_frame(player->painter, &player->set, 1);
}

static void run_import(void *state)
{
    struct player *player = state;
    struct context *ctx = player->painter->ctx;
    for (struct plane *plane = player->planes; plane < player->planes + PLANES; plane++) {
        struct image_options options = plane->options;
        options.next = IMPORT_TEXTURE(0, plane->texture, NULL);
        CHECK_VK(image_try_create(ctx, &options, &plane->image));
        plane->view = view_create(ctx, &plane->image, NULL);
    }
    draw_planes(player, painter_begin_frame(player->painter));
    for (struct plane *plane = player->planes; plane < player->planes + PLANES; plane++) {
        DESTROY(ctx, plane->view);
        image_destroy(ctx, &plane->image);
    }
}

static struct player *importing_player(void)
{
    struct player *player = player_create(SHARING);
    struct image_options whole = player->planes[0].options;
    whole.format = VK_FORMAT_G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16;
    vkmtl_iosurface *surface = KEEP(surface_new(&whole, P010, 0));
    for (uint32_t i = 0; i < PLANES; i++) {
        struct plane *plane = &player->planes[i];
        const vkmtl_texture_descriptor descriptor = texture_descriptor(&plane->options, 0);
        surface_write(surface, i, plane->pixels);
        plane->texture =
            KEEP(vkmtl_device_new_texture_with_iosurface(metal_device(), &descriptor, surface, i));
    }
    return player;
}

static void run_resident(void *state)
{
    struct player *player = state;
    draw_planes(player, painter_begin_frame(player->painter));
}

static void run_upload(void *state)
{
    struct player *player = state;
    VkCommandBuffer commands = painter_begin_frame(player->painter);
    for (struct plane *plane = player->planes; plane < player->planes + PLANES; plane++) {
        const VkBufferImageCopy region = image_region(&plane->image, FIRST);
        memcpy(plane->staging.data, plane->pixels.data, plane->pixels.size);
        image_transition(commands, &plane->image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
        vkCmdCopyBufferToImage(commands, plane->staging.handle, plane->image.handle,
                               plane->image.layout, 1, &region);
    }
    draw_planes(player, commands);
}

static struct player *bare_player(void)
{
    struct player *player = player_create(BARE);
    struct context *ctx = player->painter->ctx;
    for (struct plane *plane = player->planes; plane < player->planes + PLANES; plane++) {
        plane->options.usage = TEXTURE_USAGE;
        plane->image = image_create(ctx, &plane->options);
        plane->view = view_create(ctx, &plane->image, NULL);
        plane->staging = buffer_create(ctx, plane->pixels.size, NULL);
    }
    run_upload(player);
    return player;
}

static struct figure against_resident(void (*run)(void *state), struct player *player)
{
    struct player *resident = bare_player();
    const struct figure figure =
        compare_placed(TOGETHER, (struct arm){run, player}, (struct arm){run_resident, resident});
    check_same_picture(player->painter, resident->painter);
    return figure;
}

struct figure video_import(void)
{
    return against_resident(run_import, importing_player());
}

struct figure video_upload(void)
{
    return against_resident(run_upload, bare_player());
}
