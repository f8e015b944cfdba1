/* Images of every shape, by each way in and out of Metal. */
#include "harness/harness.h"

#define SAMPLED (USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT)
#define DEPTH_TARGET (USAGE_TRANSFER | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT)
#define CUBE .width = 8, .height = 8, .flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT

static const struct {
    const char *name;
    struct image_options options;
} shapes[] = {
    {"sampled", {.usage = SAMPLED}},
    {"linear", {.tiling = VK_IMAGE_TILING_LINEAR}},
    {"one_texel", {.width = 1, .height = 1}},
    {"odd_bytes", {.format = VK_FORMAT_R8_UNORM, .width = 853, .height = 7}},
    {"1366_wide", {.width = 1366, .height = 5, .usage = SAMPLED}},
    {"render_target", {.usage = SAMPLED | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT}},
    {"storage", {.usage = USAGE_TRANSFER | VK_IMAGE_USAGE_STORAGE_BIT}},
    {"levels", {.width = 37, .height = 11, .levels = 6}},
    {"layers_and_levels", {.format = VK_FORMAT_R8_UNORM, .width = 19, .levels = 2, .layers = 3}},
    {"cube", {CUBE, .layers = 6, .levels = 2}},
    {"cube_array", {CUBE, .layers = 12}},
    {"1d", {.one_dimensional = true, .width = 33}},
    {"1d_array", {.one_dimensional = true, .layers = 3}},
    {"3d", {.width = 9, .height = 6, .depth = 5, .levels = 3}},
    {"depth", {.format = VK_FORMAT_D32_SFLOAT, .usage = DEPTH_TARGET}},
    {"depth_layers", {.format = VK_FORMAT_D16_UNORM, .width = 31, .height = 3, .layers = 2}},
    {"depth_stencil",
     {.format = VK_FORMAT_D32_SFLOAT_S8_UINT, .width = 21, .levels = 2, .usage = DEPTH_TARGET}},
    {"compressed",
     {.format = VK_FORMAT_BC1_RGBA_UNORM_BLOCK, .width = 22, .height = 10, .levels = 5}},
};

static size_t slice_count(vkmtl_texture *texture)
{
    const vkmtl_texture_type type = vkmtl_texture_texture_type(texture);
    const bool cube = type == VKMTL_TEXTURE_TYPE_CUBE || type == VKMTL_TEXTURE_TYPE_CUBE_ARRAY;
    return vkmtl_texture_array_length(texture) * (cube ? 6 : 1);
}

static void check_texture_is_like(vkmtl_texture *texture, const struct image_options *options)
{
    const vkmtl_texture_descriptor expected = texture_descriptor(options, 0);
    CHECK(vkmtl_is_texture(texture));
    CHECK_EQ(vkmtl_texture_pixel_format(texture), expected.pixel_format);
    CHECK_EQ(vkmtl_texture_width(texture), expected.width);
    CHECK_EQ(vkmtl_texture_height(texture), expected.height);
    CHECK_EQ(vkmtl_texture_depth(texture), expected.depth);
    CHECK_EQ(vkmtl_texture_mipmap_level_count(texture), expected.mipmap_level_count);
    CHECK_EQ(slice_count(texture), image_info(options).arrayLayers);
}

CASE_TABLE(SPEC, an_exported_texture_has_the_images_shape_and_pixels, shapes)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image_options options = row->options;
    options.next = DECLARE(TEXTURE, NULL);
    struct image image = image_create(ctx, &options);
    vkmtl_texture *texture = export_texture(ctx, image.handle);
    check_texture_is_like(texture, &options);
    check_texture_shared(ctx, &image, texture);
    CHECK(export_texture(ctx, image.handle) == texture);
}

CASE_TABLE(SPEC, a_shared_or_private_texture_imports_with_no_memory_bound, shapes)
{
    static const vkmtl_storage_mode modes[] = {VKMTL_STORAGE_MODE_SHARED,
                                               VKMTL_STORAGE_MODE_PRIVATE};
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image_options options = row->options;
    options.next = DECLARE(TEXTURE, NULL);
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        case_note("storage mode %d", modes[i]);
        vkmtl_texture *texture = KEEP(texture_new(&options, 0, modes[i]));
        struct image image = image_on_texture(ctx, &options, texture);
        check_texture_shared(ctx, &image, texture);
        CHECK(export_texture(ctx, image.handle) == texture);
    }
}

CASE_TABLE(SPEC, a_texture_handle_exports_and_imports_as_the_query_says, shapes)
{
    struct context *ctx =
        CONTEXT(.api_version = VK_API_VERSION_1_1, .metal = METAL_EXTERNAL_MEMORY_ONLY);
    const VkExternalMemoryProperties support =
        image_external_support(ctx, &row->options, HANDLE_TYPE(TEXTURE));
    REQUIRE(support.externalMemoryFeatures & VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT,
            "texture handles for this image");
    CHECK(support.externalMemoryFeatures & VK_EXTERNAL_MEMORY_FEATURE_DEDICATED_ONLY_BIT);
    CHECK(support.compatibleHandleTypes & HANDLE_TYPE(TEXTURE));

    struct image_options options = row->options;
    options.next = EXTERNAL_IMAGE(HANDLE_TYPE(TEXTURE), NULL);
    options.binding = BIND_DEDICATED;
    options.memory_next = EXPORT_HANDLES(HANDLE_TYPE(TEXTURE), NULL);
    struct image exported = image_create(ctx, &options);
    vkmtl_texture *texture = export_handle(ctx, exported.memory[0], HANDLE_TYPE(TEXTURE));
    check_texture_is_like(texture, &options);
    check_texture_shared(ctx, &exported, texture);

    REQUIRE(support.externalMemoryFeatures & VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT,
            "texture imports for this image");
    struct image imported = image_on_texture_memory(ctx, &row->options, texture);
    check_images_shared(ctx, &exported, ctx, &imported);
}

CASE(VKMETAL, every_shape_that_the_driver_has_can_be_a_texture_handle)
{
    const struct context *ctx = CONTEXT(.no_device = true);
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        case_note("%s", shapes[i].name);
        const VkExternalMemoryFeatureFlags all = VK_EXTERNAL_MEMORY_FEATURE_DEDICATED_ONLY_BIT |
                                                 VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT |
                                                 VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT;
        CHECK_EQ(image_external_support(ctx, &shapes[i].options, HANDLE_TYPE(TEXTURE))
                     .externalMemoryFeatures,
                 image_supported(ctx, &shapes[i].options) ? all : 0);
    }
}

CASE(VKMETAL, exported_textures_have_shared_storage_and_the_type_of_their_shape)
{
    struct context *ctx = CONTEXT(0);
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        case_note("%s", shapes[i].name);
        struct image_options options = shapes[i].options;
        options.next = DECLARE(TEXTURE, NULL);
        if (!image_supported(ctx, &options))
            continue;
        vkmtl_texture *texture = export_texture(ctx, image_create(ctx, &options).handle);
        CHECK_EQ(vkmtl_resource_storage_mode(texture), VKMTL_STORAGE_MODE_SHARED);
        /* Only views are cubes. */
        options.flags = 0;
        CHECK_EQ(vkmtl_texture_texture_type(texture), texture_descriptor(&options, 0).texture_type);
    }
}

CASE(SPEC, a_textures_usage_allows_what_the_images_does)
{
    static const struct {
        struct image_options options;
        vkmtl_texture_usage_flags metal;
    } usages[] = {
        {{.usage = VK_IMAGE_USAGE_SAMPLED_BIT}, VKMTL_TEXTURE_USAGE_SHADER_READ},
        {{.usage = VK_IMAGE_USAGE_STORAGE_BIT},
         VKMTL_TEXTURE_USAGE_SHADER_READ | VKMTL_TEXTURE_USAGE_SHADER_WRITE},
        {{.usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT}, VKMTL_TEXTURE_USAGE_RENDER_TARGET},
        {{.usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT},
         VKMTL_TEXTURE_USAGE_RENDER_TARGET | VKMTL_TEXTURE_USAGE_SHADER_READ},
        {{.format = VK_FORMAT_D16_UNORM, .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT},
         VKMTL_TEXTURE_USAGE_RENDER_TARGET},
        {{.usage = VK_IMAGE_USAGE_SAMPLED_BIT, .flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT},
         VKMTL_TEXTURE_USAGE_PIXEL_FORMAT_VIEW},
    };
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    for (size_t i = 0; i < COUNT_OF(usages); i++) {
        case_note("usage 0x%x", usages[i].options.usage);
        struct image_options options = usages[i].options;
        options.next = DECLARE(TEXTURE, NULL);
        vkmtl_texture *texture = export_texture(ctx, image_create(ctx, &options).handle);
        CHECK(texture);
        const vkmtl_texture_usage_flags usage = vkmtl_texture_usage(texture);
        CHECK(usage == VKMTL_TEXTURE_USAGE_UNKNOWN || (usage & usages[i].metal) == usages[i].metal);
    }
}
