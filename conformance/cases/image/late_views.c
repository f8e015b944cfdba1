/* A view that is declared for export when its ordinary image is already in use. */
#include "harness/harness.h"

#define VIEWABLE (USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT)

static const struct {
    const char *name;
    struct image_options options;
    VkImageLayout layout; /* When the view is declared. */
} images[] = {
    {"general", {.width = 200, .height = 120, .usage = VIEWABLE}, VK_IMAGE_LAYOUT_GENERAL},
    {"read_only", {.width = 37, .usage = VIEWABLE}, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL},
    {"linear",
     {.width = 37, .tiling = VK_IMAGE_TILING_LINEAR, .usage = VIEWABLE},
     VK_IMAGE_LAYOUT_GENERAL},
    {"dedicated",
     {.usage = VIEWABLE, .binding = BIND_DEDICATED},
     VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL},
    {"levels_and_layers",
     {.levels = 3, .layers = 2, .usage = VIEWABLE},
     VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL},
    {"depth",
     {VK_FORMAT_D32_SFLOAT, .usage = VIEWABLE | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT},
     VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL},
    {"never_read_by_a_copy",
     {.usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_SAMPLED_BIT},
     VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL},
};

static vkmtl_texture *declare_view(struct context *ctx, const struct image *image)
{
    return export_view(ctx, view_create(ctx, image, DECLARE(TEXTURE, NULL)), PLANE(0));
}

CASE_TABLE(VKMETAL, a_late_view_has_the_earlier_texels_at_once, images)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image image = image_create(ctx, &row->options);
    size_t count;
    const struct subresource *all = image_subresources(&image, &count);
    struct bytes *earlier = case_alloc(count * sizeof(*earlier));
    for (size_t i = 0; i < count; i++) {
        earlier[i] = fresh_pixels(&image, all[i]);
        image_write(ctx, &image, all[i], earlier[i]);
    }
    image_set_layout(ctx, &image, row->layout);
    vkmtl_texture *texture = declare_view(ctx, &image);
    for (size_t i = 0; i < count; i++)
        CHECK_BYTES(texture_read(texture, all[i]), earlier[i]);
    if (image.info.usage & VK_IMAGE_USAGE_TRANSFER_SRC_BIT)
        check_texture_shared(ctx, &image, texture);
}

CASE(VKMETAL, a_view_declared_while_a_batch_is_held_up_is_reported_and_catches_up)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image image = IMAGE(ctx, .usage = VIEWABLE);
    image_write(ctx, &image, FIRST, fresh_pixels(&image, FIRST));
    VkSemaphore gate = timeline_create(ctx, 0, NULL);
    VkFence fence = fence_create(ctx);
    VkCommandBuffer commands = commands_begin(ctx);
    image_clear(commands, &image, 0x1a7e1a7e);
    CHECK_VK(vkEndCommandBuffer(commands));
    SUBMIT(ctx, .commands = commands, .wait = gate, .wait_value = 1, .fence = fence);
    vkmtl_texture *texture = declare_view(ctx, &image);
    EXPECT_MESSAGE_TEXT("vkmetal-unshareable", "next batch");
    EXPECT_MESSAGES("vkmetal-unshareable");
    timeline_signal(ctx, gate, 1);
    fence_wait(ctx, fence);
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
    CHECK_BYTES(texture_read(texture, FIRST), bytes_repeat(image_size(&image, FIRST), 0x1a7e1a7e));
}

CASE(VKMETAL, a_late_view_of_one_image_leaves_its_neighbours_in_the_memory_alone)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image neighbours[3];
    struct bytes earlier[3];
    VkDeviceMemory memory = VK_NULL_HANDLE;
    for (size_t i = 0; i < 3; i++) {
        neighbours[i] = IMAGE(ctx, .width = 37, .usage = VIEWABLE, .binding = BIND_NOTHING);
        const VkMemoryRequirements needs = image_requirements(ctx, &neighbours[i]);
        const VkDeviceSize stride = round_up(needs.size, needs.alignment);
        if (!memory)
            memory = memory_allocate(ctx, 3 * stride, needs.memoryTypeBits, NULL);
        CHECK_VK(vkBindImageMemory(ctx->device, neighbours[i].handle, memory, i * stride));
        earlier[i] = fresh_pixels(&neighbours[i], FIRST);
        image_write(ctx, &neighbours[i], FIRST, earlier[i]);
    }
    vkmtl_texture *texture = declare_view(ctx, &neighbours[1]);
    CHECK_BYTES(texture_read(texture, FIRST), earlier[1]);
    check_texture_shared(ctx, &neighbours[1], texture);
    CHECK_BYTES(image_read(ctx, &neighbours[0], FIRST), earlier[0]);
    CHECK_BYTES(image_read(ctx, &neighbours[2], FIRST), earlier[2]);
}
