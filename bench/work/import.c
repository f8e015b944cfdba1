/* A video player's frame: an image and a view on a decoder's plane, made and destroyed. */
#include <stdlib.h>

#include "probes/process.h"
#include "work.h"

#define HOST_MEMORY VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT
#define PLANE_OPTIONS                                                                              \
    .format = VK_FORMAT_R8_UNORM, .width = 1920, .height = 1080,                                   \
    .usage = VK_IMAGE_USAGE_SAMPLED_BIT, .binding = BIND_NOTHING

enum {
    POOL_SIZE = 4,
    WARM_UP_FRAMES = 10000,
    FRAMES = 1000000,
    HOST_BYTES = 2 << 20,
};

struct player {
    struct context *ctx;
    vkmtl_texture *planes[POOL_SIZE];
    unsigned frame;
};

static void make_view_and_destroy_both(VkDevice device, VkImage image)
{
    const VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = VK_FORMAT_R8_UNORM,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1},
    };
    VkImageView view;
    CHECK_VK(vkCreateImageView(device, &info, NULL, &view));
    vkDestroyImageView(device, view, NULL);
    vkDestroyImage(device, image, NULL);
}

static void run_import(void *state)
{
    struct player *player = state;
    vkmtl_texture *plane = player->planes[player->frame++ % POOL_SIZE];
    const struct image_options options = {PLANE_OPTIONS, .next = IMPORT_TEXTURE(0, plane, NULL)};
    const VkImageCreateInfo info = image_info(&options);
    VkImage image;
    CHECK_VK(vkCreateImage(player->ctx->device, &info, NULL, &image));
    make_view_and_destroy_both(player->ctx->device, image);
}

static struct player *player_create(void)
{
    struct player *player = case_alloc(sizeof *player);
    struct image_options options = {PLANE_OPTIONS};
    const vkmtl_texture_descriptor descriptor = texture_descriptor(&options, 0);
    for (size_t i = 0; i < POOL_SIZE; i++)
        player->planes[i] = KEEP(vkmtl_device_new_texture_with_iosurface(
            metal_device(), &descriptor, KEEP(surface_new(&options, 0, 0)), 0));
    options.next = IMPORT_TEXTURE(0, player->planes[0], NULL);
    require_backing(SHARING, &options, "alias");
    player->ctx = bench_context(SHARING);
    return player;
}

struct bare_player {
    struct context *ctx;
    void *bytes;
    uint32_t memory_type;
};

static void run_bare_import(void *state)
{
    const struct bare_player *player = state;
    VkDevice device = player->ctx->device;
    const struct image_options options = {PLANE_OPTIONS, .tiling = VK_IMAGE_TILING_LINEAR,
                                          .next = EXTERNAL_IMAGE(HOST_MEMORY, NULL)};
    const VkImageCreateInfo info = image_info(&options);
    const VkImportMemoryHostPointerInfoEXT import = {
        VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT, NULL, HOST_MEMORY, player->bytes};
    const VkMemoryAllocateInfo allocation = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, &import,
                                             HOST_BYTES, player->memory_type};
    VkImage image;
    VkDeviceMemory memory;
    VkMemoryRequirements needs;
    CHECK_VK(vkCreateImage(device, &info, NULL, &image));
    vkGetImageMemoryRequirements(device, image, &needs);
    CHECK(needs.size <= HOST_BYTES);
    CHECK_VK(vkAllocateMemory(device, &allocation, NULL, &memory));
    CHECK_VK(vkBindImageMemory(device, image, memory, 0));
    make_view_and_destroy_both(device, image);
    vkFreeMemory(device, memory, NULL);
}

struct figure import_plane(void)
{
    struct bare_player bare = {
        .bytes =
            vkmtl_buffer_contents(KEEP(vkmtl_device_new_buffer(metal_device(), HOST_BYTES, 0))),
        .ctx = CONTEXT(.metal = METAL_NEITHER, .no_validation = true,
                       .device_extensions = {VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME}),
    };
    bare.memory_type = memory_type(bare.ctx, UINT32_MAX);
    return compare((struct arm){run_import, player_create()}, (struct arm){run_bare_import, &bare},
                   1);
}

struct figure import_without_hints(void)
{
    setenv("HOSTMETAL_HINTS", "0", 1);
    return import_plane();
}

static double growth_over_frames(size_t (*count)(void))
{
    struct player *player = player_create();
    for (unsigned i = 0; i < WARM_UP_FRAMES / effort.divisor; i++)
        run_import(player);
    count(); /* The first count allocates for itself. */
    const size_t before = count();
    for (unsigned i = 0; i < FRAMES / effort.divisor; i++)
        run_import(player);
    return (double)count() - (double)before;
}

struct figure frames_resident(void)
{
    return figure_of_value(growth_over_frames(process_resident_bytes) / 1024);
}

struct figure frames_descriptors(void)
{
    return figure_of_value(growth_over_frames(process_descriptors));
}

struct figure frames_mappings(void)
{
    return figure_of_value(growth_over_frames(process_mappings));
}
