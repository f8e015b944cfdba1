/* Images with host-transfer usage, which are copied and moved between layouts with no queue. */
#include "harness/format.h"
#include "harness/harness.h"
#include "harness/host_copy.h"

#ifdef VK_VERSION_1_4

#define USAGE (USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_HOST_TRANSFER_BIT)
#define NV12 VK_FORMAT_G8_B8R8_2PLANE_420_UNORM

enum origin {
    EXPORTED_TEXTURE,
    EXPORTED_SURFACE,
    IMPORTED_TEXTURE,
    IMPORTED_PRIVATE_TEXTURE,
    IMPORTED_SURFACE,
    TEXTURE_MEMORY,
    LATE_VIEW,
};

struct subject_row {
    const char *name;
    enum origin origin;
    struct image_options options;
};

static const struct subject_row subjects[] = {
    {"exported", EXPORTED_TEXTURE, {.usage = USAGE}},
    {"exported_linear", EXPORTED_TEXTURE, {.usage = USAGE, .tiling = VK_IMAGE_TILING_LINEAR}},
    {"exported_levels_and_layers",
     EXPORTED_TEXTURE,
     {.width = 37, .levels = 3, .layers = 2, .usage = USAGE}},
    {"exported_volume", EXPORTED_TEXTURE, {.width = 37, .depth = 3, .usage = USAGE}},
    {"exported_surface", EXPORTED_SURFACE, {.width = 37, .usage = USAGE}},
    {"imported", IMPORTED_TEXTURE, {.usage = USAGE}},
    {"imported_private", IMPORTED_PRIVATE_TEXTURE, {.levels = 2, .usage = USAGE}},
    {"imported_surface", IMPORTED_SURFACE, {VK_FORMAT_B8G8R8A8_UNORM, .usage = USAGE}},
    {"imported_nv12_surface", IMPORTED_SURFACE, {NV12, 70, 18, .usage = USAGE}},
    {"texture_memory", TEXTURE_MEMORY, {.usage = USAGE}},
    {"late_view", LATE_VIEW, {.usage = USAGE}},
};

struct subject {
    struct context *ctx;
    struct image image;
    vkmtl_texture *planes[3];
};

static struct bytes host_fill(struct context *ctx, const struct image *image, struct subresource at)
{
    const struct bytes pixels = fresh_pixels(image, at);
    host_write(ctx, image, image_region(image, at), pixels);
    return pixels;
}

/* The image is in the general layout, and no queue has touched it. */
static struct subject subject_create(const struct subject_row *row)
{
    /* Validation 1.4.341 aborts at a transition of several planes on the host. */
    struct subject subject = {.ctx = CONTEXT(.api_version = VK_API_VERSION_1_4,
                                             .no_validation = row->options.format == NV12)};
    struct context *ctx = subject.ctx;
    struct image_options options = row->options;
    REQUIRE(image_supported(ctx, &options), "host copies of this image");
    if (row->origin == IMPORTED_TEXTURE || row->origin == IMPORTED_PRIVATE_TEXTURE ||
        row->origin == TEXTURE_MEMORY)
        subject.planes[0] =
            KEEP(texture_new(&options, 0,
                             row->origin == IMPORTED_PRIVATE_TEXTURE ? VKMTL_STORAGE_MODE_PRIVATE
                                                                     : VKMTL_STORAGE_MODE_SHARED));
    vkmtl_iosurface *surface =
        row->origin == IMPORTED_SURFACE ? KEEP(surface_new(&options, 0, 0)) : NULL;
    const void *const chains[LATE_VIEW + 1] = {
        [EXPORTED_TEXTURE] = DECLARE(TEXTURE, NULL),
        [EXPORTED_SURFACE] = DECLARE(TEXTURE, DECLARE(IOSURFACE, NULL)),
        [IMPORTED_SURFACE] = DECLARE(TEXTURE, IMPORT_SURFACE(surface, NULL)),
    };
    options.next = chains[row->origin];
    if (row->origin == TEXTURE_MEMORY)
        subject.image = image_on_texture_memory(ctx, &options, subject.planes[0]);
    else if (subject.planes[0])
        subject.image = image_on_texture(ctx, &options, subject.planes[0]);
    else
        subject.image = image_create(ctx, &options);
    host_transition(ctx, &subject.image, VK_IMAGE_LAYOUT_GENERAL);

    for (uint32_t i = 0; options.next && i < format_plane_count(subject.image.info.format); i++)
        subject.planes[i] = export_plane(ctx, subject.image.handle, PLANE(i));
    if (row->origin == LATE_VIEW) {
        const struct bytes earlier = host_fill(ctx, &subject.image, FIRST);
        subject.planes[0] =
            export_view(ctx, view_create(ctx, &subject.image, DECLARE(TEXTURE, NULL)), PLANE(0));
        CHECK_BYTES(texture_read(subject.planes[0], FIRST), earlier);
    }
    return subject;
}

static vkmtl_texture *texture_of(const struct subject *subject, struct subresource at)
{
    return subject->planes[at.aspect == PLANE(1) ? 1 : 0];
}

static struct bytes metal_write(const struct subject *subject, struct subresource at)
{
    const struct bytes pixels = fresh_pixels(&subject->image, at);
    texture_write(texture_of(subject, at), at, pixels);
    return pixels;
}

CASE_TABLE(SPEC, each_host_copy_and_metal_see_each_others_writes, subjects)
{
    const struct subject subject = subject_create(row);
    struct context *ctx = subject.ctx;
    struct image plain = image_create(ctx, &row->options);
    host_transition(ctx, &plain, VK_IMAGE_LAYOUT_GENERAL);
    size_t count;
    const struct subresource *all = image_subresources(&subject.image, &count);
    for (const struct subresource *at = all; at < all + count; at++) {
        case_note("aspect 0x%x, level %u, layer %u", at->aspect, at->level, at->layer);
        struct bytes written = host_fill(ctx, &subject.image, *at);
        CHECK_BYTES(texture_read(texture_of(&subject, *at), *at), written);
        written = metal_write(&subject, *at);
        CHECK_BYTES(host_read(ctx, &subject.image, *at), written);

        written = host_fill(ctx, &plain, *at);
        host_copy(ctx, &plain, &subject.image, *at);
        CHECK_BYTES(texture_read(texture_of(&subject, *at), *at), written);
        written = metal_write(&subject, *at);
        host_copy(ctx, &subject.image, &plain, *at);
        CHECK_BYTES(host_read(ctx, &plain, *at), written);
    }
}

CASE_TABLE(SPEC, a_host_copy_of_a_patch_spares_what_metal_wrote_around_it, subjects)
{
    struct subject subject = subject_create(row);
    const struct bytes expected = metal_write(&subject, FIRST);
    VkBufferImageCopy patch = image_region(&subject.image, FIRST);
    const size_t pitch = expected.size / patch.imageExtent.depth / patch.imageExtent.height;
    const size_t texel = pitch / patch.imageExtent.width;
    patch.imageOffset = (VkOffset3D){8, 4, 0};
    patch.imageExtent = (VkExtent3D){24, 10, 1};
    struct bytes pixels = fresh_pixels(&subject.image, FIRST);
    pixels.size = 24 * 10 * texel;
    host_write(subject.ctx, &subject.image, patch, pixels);
    rows_write(expected.data + 4 * pitch + 8 * texel, pitch, 10, pixels);
    CHECK_BYTES(texture_read(subject.planes[0], FIRST), expected);
    CHECK_BYTES(image_read(subject.ctx, &subject.image, FIRST), expected);
}

/* The validation layer fails the case if a copy of vkmetal's takes the layout for another. */
CASE_TABLE(SPEC, the_queue_and_the_host_take_up_each_others_layouts, subjects)
{
    struct subject subject = subject_create(row);
    struct context *ctx = subject.ctx;
    host_transition(ctx, &subject.image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    const struct bytes from_metal = metal_write(&subject, FIRST);
    const struct buffer result = buffer_create(ctx, from_metal.size, NULL);
    const VkBufferImageCopy whole = image_region(&subject.image, FIRST);
    VkCommandBuffer commands = commands_begin(ctx);
    vkCmdCopyImageToBuffer(commands, subject.image.handle, subject.image.layout, result.handle, 1,
                           &whole);
    commands_run(ctx, commands);
    CHECK_MEMORY(result.data, from_metal.data, from_metal.size);

    image_set_layout(ctx, &subject.image, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    const struct bytes from_host = host_fill(ctx, &subject.image, FIRST);
    CHECK_BYTES(texture_read(subject.planes[0], FIRST), from_host);
    host_transition(ctx, &subject.image, VK_IMAGE_LAYOUT_GENERAL);
    check_planes_shared(ctx, &subject.image, subject.planes);
}

CASE(SPEC, a_host_copy_goes_from_one_shared_image_to_another)
{
    const struct subject from = subject_create(&subjects[0]);
    vkmtl_texture *texture = KEEP(texture_new(&subjects[0].options, 0, VKMTL_STORAGE_MODE_PRIVATE));
    struct image to = image_on_texture(from.ctx, &subjects[0].options, texture);
    host_transition(from.ctx, &to, VK_IMAGE_LAYOUT_GENERAL);
    const struct bytes written = metal_write(&from, FIRST);
    host_copy(from.ctx, &from.image, &to, FIRST);
    CHECK_BYTES(texture_read(texture, FIRST), written);
}

CASE(SPEC, a_host_copy_does_not_wait_for_a_batch_that_is_held_up)
{
    const struct subject subject =
        subject_create(&(struct subject_row){"", IMPORTED_PRIVATE_TEXTURE, {.usage = USAGE}});
    struct context *ctx = subject.ctx;
    VkSemaphore gate = timeline_create(ctx, 0, NULL);
    SUBMIT(ctx, .wait = gate, .wait_value = 1);
    const struct bytes written = host_fill(ctx, &subject.image, FIRST);
    CHECK_BYTES(texture_read(subject.planes[0], FIRST), written);
    timeline_signal(ctx, gate, 1);
}

CASE(SPEC, queries_about_an_import_with_host_transfer_usage_are_quiet_and_come_true)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_4);
    struct image_options options = {.usage = USAGE | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                    .binding = BIND_NOTHING};
    REQUIRE(image_supported(ctx, &options), "host copies of a render target");
    CHECK(image_external_support(ctx, &options, HANDLE_TYPE(TEXTURE)).externalMemoryFeatures &
          VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT);
    const void *const chains[] = {
        IMPORT_SURFACE(KEEP(surface_new(&options, 0, 0)), NULL),
        IMPORT_TEXTURE(0, KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_SHARED)), NULL),
        EXTERNAL_IMAGE(HANDLE_TYPE(TEXTURE), NULL),
        DECLARE(IOSURFACE, NULL),
    };
    for (size_t i = 0; i < COUNT_OF(chains); i++) {
        case_note("chain %zu", i);
        options.next = chains[i];
        const VkImageCreateInfo info = image_info(&options);
        const VkDeviceImageMemoryRequirements query = {
            .sType = VK_STRUCTURE_TYPE_DEVICE_IMAGE_MEMORY_REQUIREMENTS, .pCreateInfo = &info};
        VkMemoryRequirements2 foreseen = {.sType = VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
        vkGetDeviceImageMemoryRequirements(ctx->device, &query, &foreseen);
        EXPECT_NO_MESSAGES();
        const struct image image = image_create(ctx, &options);
        const VkMemoryRequirements needs = image_requirements(ctx, &image);
        CHECK_EQ(foreseen.memoryRequirements.size, needs.size);
        CHECK_EQ(foreseen.memoryRequirements.memoryTypeBits, needs.memoryTypeBits);
    }
}

#endif
