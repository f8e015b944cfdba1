/*
 * A video player's inner loop. For each NV12 IOSurface from the decoder, Vulkan imports one texture
 * per plane and converts them to RGB, so the driver needs no multi-planar format.
 */
#include <stdio.h>
#include <stdlib.h>

#include "common/pass.h"
#include "common/program.h"
#include "decoder.h"

#include "nv12_frag.h"

#define SCREEN_FORMAT VK_FORMAT_R8G8B8A8_UNORM

enum {
    PLANE_COUNT = 2,
};

static const struct {
    vkmtl_pixel_format metal;
    VkFormat vulkan;
} plane_formats[PLANE_COUNT] = {
    {VKMTL_PIXEL_FORMAT_R8_UNORM, VK_FORMAT_R8_UNORM},
    {VKMTL_PIXEL_FORMAT_RG8_UNORM, VK_FORMAT_R8G8_UNORM},
};

struct player {
    struct gpu gpu;
    struct image screen;
    struct pass pass;
    struct timeline shown;
    VkCommandBuffer commands;
};

static struct image import_plane(const struct gpu *gpu, vkmtl_iosurface *surface, uint32_t plane)
{
    vkmtl_texture_descriptor descriptor = {
        .texture_type = VKMTL_TEXTURE_TYPE_2D,
        .pixel_format = plane_formats[plane].metal,
        .width = vkmtl_iosurface_width_of_plane(surface, plane),
        .height = vkmtl_iosurface_height_of_plane(surface, plane),
        .usage = VKMTL_TEXTURE_USAGE_SHADER_READ,
    };
    vkmtl_texture *texture =
        vkmtl_device_new_texture_with_iosurface(gpu->metal, &descriptor, surface, plane);
    if (!texture)
        fail("cannot make a texture of plane %u", plane);
    struct image image = image_import(gpu, plane_formats[plane].vulkan, texture);
    vkmtl_release(texture);
    return image;
}

static void show_frame(struct player *player, vkmtl_iosurface *surface, uint32_t frame)
{
    const struct gpu *gpu = &player->gpu;
    struct image planes[PLANE_COUNT];
    gpu_begin(gpu, &player->commands);
    for (uint32_t plane = 0; plane < PLANE_COUNT; plane++) {
        planes[plane] = import_plane(gpu, surface, plane);
        /* Imported pixels survive the change from the undefined layout. */
        image_prepare_for_sampling(player->commands, planes[plane]);
        pass_set_input(&player->pass, plane, planes[plane]);
    }
    pass_record(&player->pass, player->commands, frame);

    /* The decoder sees this signal as an MTLSharedEvent, and takes the surface back. */
    struct moment shown = {player->shown.semaphore, frame};
    gpu_submit(gpu, player->commands, (struct moment){0}, shown);
    gpu_wait(gpu, shown);
    for (uint32_t plane = 0; plane < PLANE_COUNT; plane++)
        image_destroy(gpu, planes[plane]);
}

static void save_screen(const struct player *player, uint32_t frame, const char *path)
{
    struct picture picture = picture_new(VIDEO_WIDTH, VIDEO_HEIGHT);
    vkmtl_texture_get_bytes(image_export_texture(&player->gpu, player->screen), picture.pixels,
                            VIDEO_WIDTH * sizeof(struct pixel), 0,
                            (vkmtl_region){.size = {VIDEO_WIDTH, VIDEO_HEIGHT, 1}}, 0, 0);
    struct picture expected = decoder_expected_picture(frame);
    picture_check(picture, expected);
    picture_write(picture, path);
    free(expected.pixels);
    free(picture.pixels);
}

int main(int argc, char **argv)
{
    struct options options = {.output = "player.png", .frames = 60};
    parse_options(argc, argv, &options);

    struct player player = {0};
    struct gpu *gpu = &player.gpu;
    gpu_init(gpu);
    player.screen = image_create(gpu, SCREEN_FORMAT, (VkExtent2D){VIDEO_WIDTH, VIDEO_HEIGHT},
                                 VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                 VK_EXPORT_METAL_OBJECT_TYPE_METAL_TEXTURE_BIT_EXT);
    pass_init(&player.pass, gpu, (struct shader){nv12_frag, sizeof nv12_frag, PLANE_COUNT},
              player.screen, SCREEN_FORMAT);
    player.shown = gpu_create_timeline(gpu);

    struct decoder decoder;
    decoder_init(&decoder, gpu->metal, player.shown.event, options.frames);
    for (uint32_t frame = 1; frame <= options.frames; frame++)
        show_frame(&player, decoder_get_frame(&decoder, frame), frame);
    decoder_finish(&decoder);

    save_screen(&player, options.frames, options.output);
    printf("Played %u NV12 frames on %s: the last matches the CPU's.\nWrote %s\n", options.frames,
           gpu->properties.deviceName, options.output);

    CHECK(vkDeviceWaitIdle(gpu->device));
    vkDestroySemaphore(gpu->device, player.shown.semaphore, NULL);
    pass_finish(&player.pass);
    image_destroy(gpu, player.screen);
    gpu_finish(gpu);
    return EXIT_SUCCESS;
}
