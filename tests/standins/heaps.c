/* On a driver whose memory is Metal's heaps, nothing is copied, unless its layout proves another.
 */
#include "harness/render.h"
#include "layer/support.h"

#define HEAP HANDLE_TYPE(HEAP)
#define TARGET (USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT)
#define DEPTH (USAGE_TRANSFER | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT)

enum {
    BYTES = 65536
};

struct shape {
    const char *name;
    struct image_options options;
};

static const struct shape shapes[] = {
    {"render_target", {.width = 256, .height = 256, .usage = TARGET}},
    {"render_target_of_odd_size", {.width = 257, .height = 131, .usage = TARGET}},
    {"dedicated", {.width = 1366, .height = 20, .usage = TARGET, .binding = BIND_DEDICATED}},
    {"depth", {VK_FORMAT_D32_SFLOAT, 45, 23, .usage = DEPTH}},
    {"depth_and_stencil", {VK_FORMAT_D32_SFLOAT_S8_UINT, 45, 23, .usage = DEPTH}},
    {"levels", {.width = 75, .height = 41, .levels = 7, .usage = TARGET}},
    {"layers", {.width = 37, .height = 9, .layers = 3, .usage = TARGET}},
    {"cube",
     {.width = 20,
      .height = 20,
      .levels = 2,
      .layers = 6,
      .flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT}},
    {"volume", {.width = 13, .height = 6, .depth = 5, .levels = 2}},
    {"blocks", {VK_FORMAT_BC1_RGBA_UNORM_BLOCK, 52, 20, .levels = 2}},
};

static struct image declared(struct context *ctx, struct image_options options)
{
    options.next = DECLARE(TEXTURE, NULL);
    return image_create(ctx, &options);
}

static unsigned copies(void)
{
    return test_driver.submitted_uploads + test_driver.submitted_downloads;
}

/* Checks the texels both ways, and gives the copies that this took beyond the check's own. */
static unsigned copies_to_share(struct context *ctx, struct image *image)
{
    vkmtl_texture *texture = export_texture(ctx, image->handle);
    size_t subresources;
    image_subresources(image, &subresources);
    const unsigned before = copies();
    check_texture_shared(ctx, image, texture);
    return copies() - before - 2 * (unsigned)subresources;
}

CASE_TABLE(VKMETAL, an_exported_image_lies_on_the_drivers_heap_and_is_never_copied, shapes)
{
    struct context *ctx = POSED_CONTEXT(POSE_KOSMICKRISP, .metal = METAL_OBJECTS_ONLY);
    struct image image = declared(ctx, row->options);
    CHECK_EQ(copies_to_share(ctx, &image), 0);
    CHECK(vkmtl_is_heap(vkmtl_resource_heap(export_texture(ctx, image.handle))));
}

static const struct {
    const char *name;
    unsigned traits;
} releases[] = {{"with_host_import", POSE_KOSMICKRISP},
                {"without_host_import", POSE_KOSMICKRISP | TRAIT_NO_HOST_MEMORY}};

CASE_TABLE(VKMETAL, frames_reach_metal_with_no_copy_and_no_command_buffer_of_the_layers, releases)
{
    struct context *ctx = POSED_CONTEXT(row->traits, .metal = METAL_BOTH);
    struct image image = declared(ctx, shapes[1].options);
    vkmtl_texture *texture = export_texture(ctx, image.handle);
    const unsigned copies_before = copies(), before = test_driver.submitted_command_buffers;
    for (uint32_t frame = 0; frame < 3; frame++) {
        render_run(ctx, &image, (struct render){.texel = 0xff203040 + frame});
        CHECK_BYTES(texture_read(texture, FIRST),
                    bytes_repeat(image_size(&image, FIRST), 0xff203040 + frame));
    }
    CHECK_EQ(copies(), copies_before);
    CHECK_EQ(test_driver.submitted_command_buffers - before, 3);
}

/* No command reads samples, so they go from image to image by Metal, and are resolved. */
CASE(VKMETAL, metal_moves_the_samples_of_a_multisampled_image)
{
    struct context *ctx = POSED_CONTEXT(POSE_KOSMICKRISP, .metal = METAL_OBJECTS_ONLY);
    const struct image_options options = {
        .width = 45, .height = 23, .samples = VK_SAMPLE_COUNT_4_BIT, .usage = TARGET};
    struct image from = declared(ctx, options), to = declared(ctx, options);
    struct image resolved = IMAGE(ctx, .width = 45, .height = 23);
    vkmtl_texture *source = export_texture(ctx, from.handle);
    CHECK(source);
    CHECK_EQ(vkmtl_texture_sample_count(source), 4);
    CHECK_EQ(vkmtl_texture_texture_type(source), VKMTL_TEXTURE_TYPE_2D_MULTISAMPLE);

    const struct render ground = {.texel = 0x10204080},
                        patch = {0x80402010, .area = {{7, 3}, {30, 11}}};
    render_run(ctx, &from, ground);
    render_run(ctx, &from, patch);
    render_run(ctx, &to, (struct render){.texel = 0});
    const struct blit blit = blit_begin();
    vkmtl_blit_encoder_copy_whole_texture(blit.encoder, source, export_texture(ctx, to.handle));
    blit_run(blit);

    const VkImageSubresourceLayers first = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    const VkImageResolve whole = {first, {0}, first, {0}, to.info.extent};
    VkCommandBuffer commands = commands_begin(ctx);
    image_transition(commands, &resolved, VK_IMAGE_LAYOUT_GENERAL);
    vkCmdResolveImage(commands, to.handle, to.layout, resolved.handle, resolved.layout, 1, &whole);
    commands_run(ctx, commands);
    const struct bytes plain = bytes_repeat(image_size(&resolved, FIRST), ground.texel);
    CHECK_BYTES(image_read(ctx, &resolved, FIRST), render_over(&resolved, plain, patch));
}

CASE(VKMETAL, a_texture_is_made_on_the_programs_own_heap_at_the_images_offset)
{
    struct context *ctx = POSED_CONTEXT(POSE_KOSMICKRISP, .metal = METAL_BOTH);
    struct image image = IMAGE(ctx, .width = 37, .usage = TARGET, .binding = BIND_NOTHING,
                               .next = DECLARE(TEXTURE, EXTERNAL_IMAGE(HEAP, NULL)));
    const VkMemoryRequirements needs = image_requirements(ctx, &image);
    VkDeviceMemory memory =
        memory_allocate(ctx, BYTES + needs.size, needs.memoryTypeBits, EXPORT_HANDLES(HEAP, NULL));
    CHECK_VK(vkBindImageMemory(ctx->device, image.handle, memory, BYTES));
    CHECK_EQ(copies_to_share(ctx, &image), 0);
    vkmtl_texture *texture = export_texture(ctx, image.handle);
    CHECK(vkmtl_resource_heap(texture) == export_handle(ctx, memory, HEAP));
    CHECK_EQ(vkmtl_resource_heap_offset(texture), BYTES);
}

static const struct {
    const char *name;
    bool imported;
} heaps[] = {{"exported", false}, {"imported", true}};

CASE_TABLE(VKMETAL, declared_memory_that_is_the_drivers_heap_has_a_buffer_on_that_heap, heaps)
{
    struct context *ctx = POSED_CONTEXT(POSE_KOSMICKRISP, .metal = METAL_BOTH);
    const void *exported = DECLARE(BUFFER, EXPORT_HANDLES(HEAP, NULL));
    const void *imported =
        IMPORT_HANDLE(HEAP, metal_heap(BYTES, VKMTL_HEAP_TYPE_PLACEMENT), exported);
    VkDeviceMemory memory = memory_allocate(ctx, BYTES, 1, row->imported ? imported : exported);
    vkmtl_buffer *buffer = export_buffer(ctx, memory);
    CHECK(buffer);
    CHECK(vkmtl_resource_heap(buffer) == export_handle(ctx, memory, HEAP));
    CHECK(vkmtl_buffer_contents(buffer) == memory_map(ctx, memory));
    check_buffer_shared(ctx, buffer_place(ctx, memory, 0, BYTES, HEAP),
                        vkmtl_buffer_contents(buffer), BYTES);
}

CASE(VKMETAL, a_kind_of_image_is_probed_once)
{
    struct context *ctx = POSED_CONTEXT(POSE_KOSMICKRISP, .metal = METAL_OBJECTS_ONLY);
    CHECK(export_texture(ctx, declared(ctx, shapes[1].options).handle));
    const unsigned probed = test_driver.submitted_command_buffers;
    CHECK(probed > 0);
    for (int i = 0; i < 5; i++)
        CHECK(export_texture(ctx, declared(ctx, shapes[1].options).handle));
    CHECK_EQ(test_driver.submitted_command_buffers, probed);
}

CASE_TABLE(VKMETAL, an_image_that_does_not_lie_as_metals_does_is_copied, shapes)
{
    struct context *ctx =
        POSED_CONTEXT(POSE_KOSMICKRISP | TRAIT_OTHER_LAYOUT, .metal = METAL_OBJECTS_ONLY);
    struct image image = declared(ctx, row->options);
    CHECK(copies_to_share(ctx, &image) > 0);
}

CASE(VKMETAL, what_the_probe_finds_of_one_kind_of_image_is_not_assumed_of_another)
{
    struct context *ctx =
        POSED_CONTEXT(POSE_KOSMICKRISP | TRAIT_OTHER_TARGET_LAYOUT, .metal = METAL_OBJECTS_ONLY);
    for (int round = 0; round < 2; round++) {
        struct image texture = declared(ctx, (struct image_options){.levels = 2});
        CHECK_EQ(copies_to_share(ctx, &texture), 0);
        struct image drawn = declared(ctx, (struct image_options){.levels = 2, .usage = TARGET});
        CHECK(copies_to_share(ctx, &drawn) > 0);
    }
}

CASE(VKMETAL, a_multisampled_image_that_does_not_lie_as_metals_does_is_refused)
{
    struct context *ctx =
        POSED_CONTEXT(POSE_KOSMICKRISP | TRAIT_OTHER_LAYOUT, .metal = METAL_OBJECTS_ONLY);
    const struct image_options options = {.samples = VK_SAMPLE_COUNT_4_BIT, .usage = TARGET};
    CHECK(!export_texture(ctx, declared(ctx, options).handle));
    EXPECT_MESSAGE_TEXT("vkmetal-unshareable", "multisampled");
    messages_discard();
}
