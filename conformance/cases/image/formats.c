/* Every format with a Metal twin, and those without. */
#include "harness/format.h"
#include "harness/harness.h"

enum family {
    SMALL_COLOUR,
    WORD_COLOUR,
    WIDE_COLOUR,
    DEPTH_STENCIL,
    BLOCKS,
    TWO_PLANES,
    THREE_PLANES,
    NEW_IN_1_4,
};

static const struct family_row {
    const char *name;
    enum family family;
    uint32_t api_version;
} families[] = {
    {"8_and_16_bits", SMALL_COLOUR, 0},
    {"32_bits", WORD_COLOUR, 0},
    {"64_and_128_bits", WIDE_COLOUR, 0},
    {"depth_stencil", DEPTH_STENCIL, 0},
    {"blocks", BLOCKS, 0},
    {"two_planes", TWO_PLANES, 0},
    {"three_planes", THREE_PLANES, 0},
#ifdef VK_VERSION_1_4
    {"new_in_1_4", NEW_IN_1_4, VK_API_VERSION_1_4},
#endif
};

static enum family family_of(const struct format *format)
{
#ifdef VK_VERSION_1_4
    if (format->vulkan == VK_FORMAT_A1B5G5R5_UNORM_PACK16 || format->vulkan == VK_FORMAT_A8_UNORM)
        return NEW_IN_1_4;
#endif
    if (format->planes[0])
        return format->planes[2] ? THREE_PLANES : TWO_PLANES;
    if (format_aspects(format->vulkan) != VK_IMAGE_ASPECT_COLOR_BIT)
        return DEPTH_STENCIL;
    if (format->block_width > 1)
        return BLOCKS;
    if (format->block_bytes == 4)
        return WORD_COLOUR;
    return format->block_bytes < 4 ? SMALL_COLOUR : WIDE_COLOUR;
}

static vkmtl_pixel_format twin_of(const struct format *format, uint32_t plane)
{
    return format->planes[plane] ? format_find(format->planes[plane])->metal : format->metal;
}

static void for_each_format(const struct family_row *row,
                            void (*check)(struct context *ctx, struct image_options options))
{
    struct context *ctx = CONTEXT(.api_version = row->api_version, .metal = METAL_OBJECTS_ONLY);
    /* Drivers pad the rows of the second width, and not those of the first. */
    static const uint32_t widths[] = {128, 26};
    size_t checked = 0;
    for (const struct format *format = formats; format < formats + FORMAT_COUNT; format++) {
        if (family_of(format) != row->family ||
            !vkmtl_device_supports_pixel_format(metal_device(), twin_of(format, 0)))
            continue;
        for (size_t i = 0; i < COUNT_OF(widths); i++) {
            const struct image_options options = {
                .format = format->vulkan, .width = widths[i], .height = 12};
            if (!image_supported(ctx, &options))
                continue;
            case_note("%s, %u wide", format->name, widths[i]);
            check(ctx, options);
            checked++;
        }
    }
    REQUIRE(checked > 0, "a format of this family");
}

static void check_export(struct context *ctx, struct image_options options)
{
    options.next = DECLARE(TEXTURE, NULL);
    struct image image = image_create(ctx, &options);
    for (uint32_t plane = 0; plane < format_plane_count(options.format); plane++)
        CHECK_EQ(vkmtl_texture_pixel_format(export_plane(ctx, image.handle, PLANE(plane))),
                 twin_of(format_find(options.format), plane));
    check_exports_shared(ctx, &image);
    image_destroy(ctx, &image);
}

static void check_import(struct context *ctx, struct image_options options)
{
    vkmtl_texture *planes[3] = {0};
    VkImportMetalTextureInfoEXT imports[3];
    for (uint32_t i = 0; i < format_plane_count(options.format); i++) {
        planes[i] = KEEP(texture_new(&options, i, VKMTL_STORAGE_MODE_SHARED));
        imports[i] = *IMPORT_TEXTURE(i, planes[i], options.next);
        options.next = &imports[i];
    }
    options.binding = BIND_NOTHING;
    struct image image = image_create(ctx, &options);
    check_planes_shared(ctx, &image, planes);
    image_destroy(ctx, &image);
}

CASE_TABLE(SPEC, every_format_makes_the_round_trip_through_an_export, families)
{
    for_each_format(row, check_export);
}

CASE_TABLE(SPEC, every_format_makes_the_round_trip_through_an_import, families)
{
    for_each_format(row, check_import);
}

static void check_unshareable(struct context *ctx, struct image_options options)
{
    CHECK_EQ(image_external_support(ctx, &options, HANDLE_TYPE(TEXTURE)).externalMemoryFeatures, 0);
    options.next = DECLARE(TEXTURE, DECLARE(IOSURFACE, NULL));
    struct image image;
    CHECK_VK(image_try_create(ctx, &options, &image));
    image_bind(ctx, &image, BIND_OWN_MEMORY, NULL);
    CHECK(!export_texture(ctx, image.handle));
    CHECK(!export_surface(ctx, image.handle));
    CHECK(messages_find("vkmetal-unshareable"));
    messages_discard();
}

CASE(VKMETAL, a_format_without_a_twin_exports_null_with_a_message_and_the_query_says_no)
{
    static const VkFormat orphans[] = {VK_FORMAT_R8G8B8_UNORM, VK_FORMAT_A2B10G10R10_SNORM_PACK32,
                                       VK_FORMAT_X8_D24_UNORM_PACK32, VK_FORMAT_R32G32B32_SFLOAT};
    struct context *ctx = CONTEXT(0);
    size_t checked = 0;
    for (size_t i = 0; i < COUNT_OF(orphans); i++) {
        const struct image_options options = {.format = orphans[i]};
        if (image_supported(ctx, &options)) {
            case_note("VkFormat %d", orphans[i]);
            check_unshareable(ctx, options);
            checked++;
        }
    }
    REQUIRE(checked > 0, "a format that Metal lacks");
}

/* No command can copy samples, so only a driver whose memory is Metal's can share them. */
CASE(VKMETAL, a_multisampled_image_is_on_the_drivers_heap_or_is_refused_with_the_cause)
{
    struct context *ctx = CONTEXT(0);
    struct image_options options = {.samples = VK_SAMPLE_COUNT_4_BIT,
                                    .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                    .next = DECLARE(TEXTURE, NULL)};
    vkmtl_texture *texture = export_texture(ctx, image_create(ctx, &options).handle);
    if (texture) {
        CHECK(vkmtl_resource_heap(texture));
        CHECK_EQ(vkmtl_texture_sample_count(texture), 4);
        return;
    }
    EXPECT_MESSAGE_TEXT("vkmetal-unshareable", "multisampled");
    check_unshareable(ctx, options);
}

CASE(VKMETAL, an_image_beyond_metals_limits_exports_null_with_a_message_and_the_query_says_no)
{
    static const struct image_options beyond[] = {
        {.format = VK_FORMAT_D16_UNORM, .depth = 2},
        {.width = 2049, .height = 1, .depth = 2},
        {.width = 1, .height = 1, .layers = 2049},
    };
    struct context *ctx = CONTEXT(0);
    size_t checked = 0;
    for (size_t i = 0; i < COUNT_OF(beyond); i++) {
        if (image_supported(ctx, &beyond[i])) {
            case_note("image %zu", i);
            check_unshareable(ctx, beyond[i]);
            checked++;
        }
    }
    REQUIRE(checked > 0, "an image that Metal cannot have");
}
