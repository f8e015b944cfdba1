/* Faults while images are shared and used. */
#include "sweep.h"

#define TEXEL UINT32_C(0xff4080c0)
#define USAGE (USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT)

enum sharing {
    DECLARED,
    DECLARED_SURFACE,
    EXPORTED_BEFORE_BINDING,
    IMPORTED_TEXTURE,
    IMPORTED_PRIVATE_TEXTURE,
    IMPORTED_SURFACE,
    EXPORTED_AS_MEMORY,
    IMPORTED_AS_MEMORY,
    LINEAR_ON_MAPPED_MEMORY,
};

static const struct image_row {
    const char *name;
    enum sharing sharing;
    uint32_t width, levels;
} images[] = {
    {"declared", DECLARED, 64, 1},
    {"declared_with_levels", DECLARED, 64, 3},
    {"declared_surface", DECLARED_SURFACE, 64, 1},
    {"exported_before_binding", EXPORTED_BEFORE_BINDING, 64, 1},
    {"imported_texture", IMPORTED_TEXTURE, 64, 1},
    {"imported_private_texture", IMPORTED_PRIVATE_TEXTURE, 64, 2},
    {"imported_surface", IMPORTED_SURFACE, 64, 1},
    {"imported_surface_of_odd_pitch", IMPORTED_SURFACE, 37, 1},
    {"exported_as_memory", EXPORTED_AS_MEMORY, 64, 1},
    {"imported_as_memory", IMPORTED_AS_MEMORY, 64, 1},
    {"linear_on_mapped_memory", LINEAR_ON_MAPPED_MEMORY, 37, 1},
};
static const struct image_row *chosen;

static void step_bind(struct context *ctx, struct image *image, const void *next, bool imports)
{
    const VkMemoryRequirements needs = image_requirements(ctx, image);
    STEP(memory_try_allocate(ctx, imports ? 0 : needs.size, needs.memoryTypeBits, next,
                             &image->memory[0]));
    const VkBindImageMemoryInfo bind = {VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, NULL,
                                        image->handle, image->memory[0], 0};
    STEP(next ? vkBindImageMemory2(ctx->device, 1, &bind)
              : vkBindImageMemory(ctx->device, image->handle, image->memory[0], 0));
}

/* Returns the image's texture, owned. */
static vkmtl_texture *step_share(struct context *ctx, struct image *image)
{
    const enum sharing sharing = chosen->sharing;
    struct image_options options = {
        .width = chosen->width, .levels = chosen->levels, .usage = USAGE};
    if (sharing == LINEAR_ON_MAPPED_MEMORY)
        options.tiling = VK_IMAGE_TILING_LINEAR;
    vkmtl_iosurface *surface = sharing == IMPORTED_SURFACE ? surface_new(&options, 0, 256) : NULL;
    vkmtl_texture *texture =
        texture_new(&options, 0,
                    sharing == IMPORTED_PRIVATE_TEXTURE ? VKMTL_STORAGE_MODE_PRIVATE
                                                        : VKMTL_STORAGE_MODE_SHARED);
    const void *chains[] = {
        [DECLARED] = NULL,
        [DECLARED_SURFACE] = DECLARE(IOSURFACE, NULL),
        [IMPORTED_TEXTURE] = IMPORT_TEXTURE(0, texture, NULL),
        [IMPORTED_PRIVATE_TEXTURE] = IMPORT_TEXTURE(0, texture, NULL),
        [IMPORTED_SURFACE] = IMPORT_SURFACE(surface, NULL),
        [EXPORTED_AS_MEMORY] = EXTERNAL_IMAGE(HANDLE_TYPE(TEXTURE), NULL),
        [IMPORTED_AS_MEMORY] = EXTERNAL_IMAGE(HANDLE_TYPE(TEXTURE), NULL),
        [LINEAR_ON_MAPPED_MEMORY] = NULL,
    };
    options.next = DECLARE(TEXTURE, chains[sharing]);
    STEP(image_try_create(ctx, &options, image));

    vkmtl_texture *exported;
    const void *dedicated = DEDICATED_TO(image->handle, NULL);
    if (sharing == EXPORTED_BEFORE_BINDING)
        EXPORT_STEP(exported, export_texture(ctx, image->handle));
    if (sharing == EXPORTED_AS_MEMORY)
        step_bind(ctx, image, EXPORT_HANDLES(HANDLE_TYPE(TEXTURE), dedicated), false);
    else if (sharing == IMPORTED_AS_MEMORY)
        step_bind(ctx, image, IMPORT_HANDLE(HANDLE_TYPE(TEXTURE), texture, dedicated), true);
    else if (sharing != IMPORTED_TEXTURE && sharing != IMPORTED_SURFACE)
        step_bind(ctx, image, NULL, false);
    if (sharing == LINEAR_ON_MAPPED_MEMORY)
        STEP(vkMapMemory(ctx->device, image->memory[0], 0, VK_WHOLE_SIZE, 0, &(void *){NULL}));
    EXPORT_STEP(exported, export_texture(ctx, image->handle));
    vkmtl_release(surface);
    vkmtl_release(texture);
    return vkmtl_retain(exported);
}

static VkResult record_clear(VkCommandBuffer commands, struct image image)
{
    const VkResult result = begin_commands(commands);
    if (result != VK_SUCCESS)
        return result;
    image_transition(commands, &image, VK_IMAGE_LAYOUT_GENERAL);
    image_clear(commands, &image, TEXEL);
    return vkEndCommandBuffer(commands);
}

static VkResult record_read(VkCommandBuffer commands, const struct image *image, VkBuffer buffer)
{
    const VkResult result = begin_commands(commands);
    if (result != VK_SUCCESS)
        return result;
    const VkBufferImageCopy region = image_region(image, FIRST);
    commands_barrier(commands);
    vkCmdCopyImageToBuffer(commands, image->handle, VK_IMAGE_LAYOUT_GENERAL, buffer, 1, &region);
    commands_barrier(commands);
    return vkEndCommandBuffer(commands);
}

static VkResult record_call(VkCommandBuffer commands, VkCommandBuffer secondary)
{
    const VkResult result = begin_commands(commands);
    if (result != VK_SUCCESS)
        return result;
    vkCmdExecuteCommands(commands, 1, &secondary);
    return vkEndCommandBuffer(commands);
}

static void share_and_use_an_image(struct context *ctx)
{
    struct image image;
    vkmtl_texture *texture = step_share(ctx, &image);
    VkImageViewCreateInfo info = view_info(&image, DECLARE(TEXTURE, NULL));
    info.components.r = VK_COMPONENT_SWIZZLE_ONE;
    VkImageView view;
    CREATE_STEP(ctx, vkCreateImageView, &info, view);
    vkmtl_texture *view_texture;
    EXPORT_STEP(view_texture, export_view(ctx, view, PLANE(0)));
    CHECK_EQ(vkmtl_texture_swizzle(view_texture).red, VKMTL_SWIZZLE_ONE);

    VkCommandBuffer commands = step_new_commands(ctx, VK_COMMAND_BUFFER_LEVEL_PRIMARY);
    STEP(record_clear(commands, image));
    step_run(ctx, commands);
    const struct bytes pixels = image_pattern(&image, FIRST, 1);
    CHECK_BYTES(texture_read(texture, FIRST), bytes_repeat(pixels.size, TEXEL));

    texture_write(texture, FIRST, pixels);
    const struct buffer staging = buffer_create(ctx, pixels.size, NULL);
    VkCommandBuffer secondary = step_new_commands(ctx, VK_COMMAND_BUFFER_LEVEL_SECONDARY);
    STEP(record_read(secondary, &image, staging.handle));
    STEP(record_call(commands, secondary));
    step_run(ctx, commands);
    CHECK_MEMORY(staging.data, pixels.data, pixels.size);
    vkmtl_release(texture);
}

CASE_TABLE(VKMETAL, sharing_and_using_an_image_survives_each_fault, images)
{
    chosen = row;
    sweep(&(const struct context_options){0}, share_and_use_an_image);
}

static void import_twice(struct context *ctx)
{
    struct image_options options = {.usage = USAGE};
    vkmtl_iosurface *surface = surface_new(&options, 0, 256);
    const vkmtl_texture_descriptor descriptor = texture_descriptor(&options, 0);
    vkmtl_texture *texture =
        vkmtl_device_new_texture_with_iosurface(metal_device(), &descriptor, surface, 0);
    options.next = IMPORT_TEXTURE(0, texture, NULL);
    for (int i = 0; i < 2; i++) {
        struct image image;
        STEP(image_try_create(ctx, &options, &image));
        CHECK_EQ(vkmtl_retain_count(texture), 2);
        image_destroy(ctx, &image);
    }
    CHECK_EQ(vkmtl_retain_count(texture), 1);
    vkmtl_release(texture);
    vkmtl_release(surface);
}

CASE(VKMETAL, importing_a_plane_again_survives_each_fault)
{
    sweep(&(const struct context_options){0}, import_twice);
}
