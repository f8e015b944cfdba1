/* Image views as texture views. */
#include "harness/format.h"
#include "harness/harness.h"

#define VIEWABLE (USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT)

static struct image declared_image(struct context *ctx, struct image_options options)
{
    options.usage = VIEWABLE;
    options.next = DECLARE(TEXTURE, NULL);
    return image_create(ctx, &options);
}

static vkmtl_texture *view_texture(struct context *ctx, VkImageViewCreateInfo info)
{
    info.pNext = DECLARE(TEXTURE, info.pNext);
    VkImageView view = view_create_from(ctx, &info);
    vkmtl_texture *texture = export_view(ctx, view, PLANE(0));
    CHECK(vkmtl_is_texture(texture));
    CHECK(export_view(ctx, view, PLANE(0)) == texture);
    return texture;
}

/* Checks that one subresource of the image is one of the texture. */
static void check_part(struct context *ctx, struct image *image, struct subresource in_image,
                       vkmtl_texture *texture, struct subresource in_texture)
{
    const struct bytes from_vulkan = fresh_pixels(image, in_image);
    image_write(ctx, image, in_image, from_vulkan);
    CHECK_BYTES(texture_read(texture, in_texture), from_vulkan);
    const struct bytes from_metal = fresh_pixels(image, in_image);
    texture_write(texture, in_texture, from_metal);
    CHECK_BYTES(image_read(ctx, image, in_image), from_metal);
}

CASE(VKMETAL, a_view_that_changes_nothing_is_the_images_own_texture)
{
    struct context *ctx = CONTEXT(0);
    for (uint32_t count = 1; count <= 3; count += 2) {
        const struct image image =
            declared_image(ctx, (struct image_options){.levels = count, .layers = count});
        VkImageViewCreateInfo info = view_info(&image, NULL);
        CHECK(view_texture(ctx, info) == export_texture(ctx, image.handle));
        info.components = (VkComponentMapping){VK_COMPONENT_SWIZZLE_R, VK_COMPONENT_SWIZZLE_G,
                                               VK_COMPONENT_SWIZZLE_B, VK_COMPONENT_SWIZZLE_A};
        info.subresourceRange.levelCount = VK_REMAINING_MIP_LEVELS;
        info.subresourceRange.layerCount = VK_REMAINING_ARRAY_LAYERS;
        CHECK(view_texture(ctx, info) == export_texture(ctx, image.handle));
    }
}

CASE(SPEC, a_view_in_another_format_has_that_format_and_the_same_bytes)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image image =
        declared_image(ctx, (struct image_options){.flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT});
    static const VkFormat others[] = {VK_FORMAT_R8G8B8A8_SRGB, VK_FORMAT_B8G8R8A8_UNORM,
                                      VK_FORMAT_R32_UINT};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        VkImageViewCreateInfo info = view_info(&image, NULL);
        info.format = others[i];
        vkmtl_texture *texture = view_texture(ctx, info);
        CHECK_EQ(vkmtl_texture_pixel_format(texture), format_find(others[i])->metal);
        check_texture_shared(ctx, &image, texture);
    }
}

CASE(SPEC, a_view_of_some_levels_and_layers_starts_at_them)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image image = declared_image(ctx, (struct image_options){.levels = 4, .layers = 5});
    VkImageViewCreateInfo info = view_info(&image, NULL);
    info.subresourceRange =
        (VkImageSubresourceRange){VK_IMAGE_ASPECT_COLOR_BIT, 1, 2, 2, VK_REMAINING_ARRAY_LAYERS};
    vkmtl_texture *texture = view_texture(ctx, info);
    CHECK_EQ(vkmtl_texture_width(texture), 32);
    CHECK_EQ(vkmtl_texture_mipmap_level_count(texture), 2);
    CHECK_EQ(vkmtl_texture_array_length(texture), 3);
    check_part(ctx, &image, (struct subresource){0, 1, 2}, texture, FIRST);
    check_part(ctx, &image, (struct subresource){0, 2, 4}, texture, (struct subresource){0, 1, 2});
}

CASE(SPEC, a_view_has_the_texture_type_of_its_view_type)
{
    static const struct {
        VkImageViewType vulkan;
        uint32_t layers;
        vkmtl_texture_type metal;
    } types[] = {
        {VK_IMAGE_VIEW_TYPE_2D, 1, VKMTL_TEXTURE_TYPE_2D},
        {VK_IMAGE_VIEW_TYPE_2D_ARRAY, 1, VKMTL_TEXTURE_TYPE_2D_ARRAY},
        {VK_IMAGE_VIEW_TYPE_CUBE, 6, VKMTL_TEXTURE_TYPE_CUBE},
        {VK_IMAGE_VIEW_TYPE_CUBE_ARRAY, 12, VKMTL_TEXTURE_TYPE_CUBE_ARRAY},
    };
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    REQUIRE(ctx->features.imageCubeArray, "imageCubeArray");
    /* Thirteen layers are no whole number of cubes. */
    for (uint32_t layers = 13; layers <= 18; layers += 5) {
        struct image image = declared_image(
            ctx, (struct image_options){.width = 8,
                                        .height = 8,
                                        .layers = layers,
                                        .flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT});
        for (size_t i = 0; i < COUNT_OF(types); i++) {
            case_note("view type %d of %u layers", types[i].vulkan, layers);
            VkImageViewCreateInfo info = view_info(&image, NULL);
            info.viewType = types[i].vulkan;
            info.subresourceRange.baseArrayLayer = 1;
            info.subresourceRange.layerCount = types[i].layers;
            vkmtl_texture *texture = view_texture(ctx, info);
            CHECK_EQ(vkmtl_texture_texture_type(texture), types[i].metal);
            check_part(ctx, &image, (struct subresource){.layer = types[i].layers}, texture,
                       (struct subresource){.layer = types[i].layers - 1});
        }
    }
}

CASE(SPEC, views_of_1d_3d_and_plain_images_share_their_pixels)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image line =
        declared_image(ctx, (struct image_options){.one_dimensional = true, .layers = 3});
    VkImageViewCreateInfo info = view_info(&line, NULL);
    info.viewType = VK_IMAGE_VIEW_TYPE_1D;
    info.subresourceRange.baseArrayLayer = 2;
    info.subresourceRange.layerCount = 1;
    check_part(ctx, &line, (struct subresource){.layer = 2}, view_texture(ctx, info), FIRST);

    struct image volume = declared_image(ctx, (struct image_options){.depth = 4, .levels = 2});
    info = view_info(&volume, NULL);
    info.subresourceRange.baseMipLevel = info.subresourceRange.levelCount = 1;
    check_part(ctx, &volume, (struct subresource){.level = 1}, view_texture(ctx, info), FIRST);

    struct image plain = declared_image(ctx, (struct image_options){0});
    info = view_info(&plain, NULL);
    info.viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY;
    check_part(ctx, &plain, FIRST, view_texture(ctx, info), FIRST);
}

static void check_swizzle(vkmtl_texture *texture, vkmtl_swizzle_channels expected)
{
    const vkmtl_swizzle_channels found = vkmtl_texture_swizzle(texture);
    CHECK_MEMORY(&found, &expected, sizeof(found));
}

CASE(SPEC, a_views_swizzle_is_the_textures)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image image = declared_image(ctx, (struct image_options){0});
    VkImageViewCreateInfo info = view_info(&image, NULL);
    info.components = (VkComponentMapping){VK_COMPONENT_SWIZZLE_B, VK_COMPONENT_SWIZZLE_IDENTITY,
                                           VK_COMPONENT_SWIZZLE_ZERO, VK_COMPONENT_SWIZZLE_ONE};
    vkmtl_texture *texture = view_texture(ctx, info);
    check_swizzle(texture, (vkmtl_swizzle_channels){VKMTL_SWIZZLE_BLUE, VKMTL_SWIZZLE_GREEN,
                                                    VKMTL_SWIZZLE_ZERO, VKMTL_SWIZZLE_ONE});
    check_texture_shared(ctx, &image, texture);
}

CASE(VKMETAL, a_format_whose_twin_has_another_channel_order_is_swizzled_back)
{
    struct context *ctx = CONTEXT(0);
    const struct image image =
        declared_image(ctx, (struct image_options){.format = VK_FORMAT_B4G4R4A4_UNORM_PACK16});
    VkImageViewCreateInfo info = view_info(&image, NULL);
    check_swizzle(view_texture(ctx, info),
                  (vkmtl_swizzle_channels){VKMTL_SWIZZLE_BLUE, VKMTL_SWIZZLE_GREEN,
                                           VKMTL_SWIZZLE_RED, VKMTL_SWIZZLE_ALPHA});
}

CASE(SPEC, a_depth_view_and_a_stencil_view_each_export_a_texture_of_the_image)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image image =
        declared_image(ctx, (struct image_options){.format = VK_FORMAT_D32_SFLOAT_S8_UINT});
    VkImageViewCreateInfo info = view_info(&image, NULL);
    const struct subresource depth = {.aspect = VK_IMAGE_ASPECT_DEPTH_BIT};
    info.subresourceRange.aspectMask = depth.aspect;
    check_part(ctx, &image, depth, view_texture(ctx, info), depth);
    info.subresourceRange.aspectMask = VK_IMAGE_ASPECT_STENCIL_BIT;
    vkmtl_texture *stencil = view_texture(ctx, info);
    CHECK_EQ(vkmtl_texture_pixel_format(stencil), VKMTL_PIXEL_FORMAT_X32_STENCIL8);
    CHECK(vkmtl_texture_parent_texture(stencil) == export_texture(ctx, image.handle));
}

CASE(SPEC, a_declared_view_of_an_undeclared_image_exports_and_keeps_its_pixels)
{
    static const struct image_options kinds[] = {
        {.usage = VIEWABLE},
        {.usage = VIEWABLE, .levels = 2},
        {.usage = VIEWABLE, .tiling = VK_IMAGE_TILING_LINEAR},
        {.usage = VIEWABLE, .tiling = VK_IMAGE_TILING_LINEAR, .width = 37},
    };
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        case_note("image %zu", i);
        struct image image = image_create(ctx, &kinds[i]);
        const struct bytes before = fresh_pixels(&image, FIRST);
        image_write(ctx, &image, FIRST, before);
        vkmtl_texture *texture = view_texture(ctx, view_info(&image, NULL));
        CHECK_BYTES(image_read(ctx, &image, FIRST), before);
        CHECK_BYTES(texture_read(texture, FIRST), before);
        check_texture_shared(ctx, &image, texture);
    }
}

CASE(SPEC, a_view_of_an_imported_texture_is_a_view_of_that_texture)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const struct image_options options = {.levels = 2, .usage = VIEWABLE};
    vkmtl_texture *imported = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_PRIVATE));
    struct image image = image_on_texture(ctx, &options, imported);
    VkImageViewCreateInfo info = view_info(&image, NULL);
    info.subresourceRange.baseMipLevel = info.subresourceRange.levelCount = 1;
    vkmtl_texture *texture = view_texture(ctx, info);
    CHECK(vkmtl_texture_parent_texture(texture) == imported);
    check_part(ctx, &image, (struct subresource){.level = 1}, texture, FIRST);
}

CASE(SPEC, a_retained_view_outlives_its_image_and_instance)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image image = declared_image(ctx, (struct image_options){.levels = 2});
    VkImageViewCreateInfo info = view_info(&image, NULL);
    info.subresourceRange.baseMipLevel = info.subresourceRange.levelCount = 1;
    vkmtl_texture *texture = KEEP(vkmtl_retain(view_texture(ctx, info)));
    const struct subresource second = {.level = 1};
    const struct bytes written = fresh_pixels(&image, second);
    image_write(ctx, &image, second, written);
    context_destroy(ctx);
    CHECK_BYTES(texture_read(texture, FIRST), written);
}

CASE(VKMETAL, views_that_metal_cannot_express_export_null_with_a_message)
{
    static const struct {
        struct image_options image;
        VkFormat format;
    } views[] = {
        {{.depth = 4, .flags = VK_IMAGE_CREATE_2D_ARRAY_COMPATIBLE_BIT}, VK_FORMAT_R8G8B8A8_UNORM},
        {{.flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT}, VK_FORMAT_A2B10G10R10_SNORM_PACK32},
        {{.format = VK_FORMAT_BC1_RGBA_UNORM_BLOCK,
          .flags =
              VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT | VK_IMAGE_CREATE_BLOCK_TEXEL_VIEW_COMPATIBLE_BIT},
         VK_FORMAT_R32G32_UINT},
    };
    struct context *ctx = CONTEXT(0);
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        case_note("view %zu", i);
        struct image_options options = views[i].image;
        options.usage = USAGE_TRANSFER | (options.depth ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
                                                        : VK_IMAGE_USAGE_SAMPLED_BIT);
        options.next = DECLARE(TEXTURE, NULL);
        if (!image_supported(ctx, &(struct image_options){.format = views[i].format}))
            continue;
        struct image image = image_create(ctx, &options);
        VkImageViewCreateInfo info = view_info(&image, DECLARE(TEXTURE, NULL));
        info.viewType = VK_IMAGE_VIEW_TYPE_2D;
        info.format = views[i].format;
        CHECK(!export_view(ctx, view_create_from(ctx, &info), PLANE(0)));
        EXPECT_MESSAGES("vkmetal-unshareable");
        check_exports_shared(ctx, &image);
    }
}

CASE(SPEC, an_image_with_a_format_list_or_a_stencil_usage_of_its_own_exports)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_2, .metal = METAL_OBJECTS_ONLY);
    static const VkFormat both[] = {VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB};
    const VkImageFormatListCreateInfo list = {VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO,
                                              DECLARE(TEXTURE, NULL), COUNT_OF(both), both};
    struct image listed =
        IMAGE(ctx, .usage = VIEWABLE, .flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT, .next = &list);
    VkImageViewCreateInfo info = view_info(&listed, NULL);
    info.format = both[1];
    check_texture_shared(ctx, &listed, view_texture(ctx, info));

    const VkImageStencilUsageCreateInfo stencil = {
        VK_STRUCTURE_TYPE_IMAGE_STENCIL_USAGE_CREATE_INFO, DECLARE(TEXTURE, NULL),
        VK_IMAGE_USAGE_SAMPLED_BIT};
    struct image split =
        IMAGE(ctx, .format = VK_FORMAT_D32_SFLOAT_S8_UINT, .usage = VIEWABLE, .next = &stencil);
    info = view_info(&split, NULL);
    check_part(ctx, &split, FIRST, view_texture(ctx, info), FIRST);
    info.subresourceRange.aspectMask = VK_IMAGE_ASPECT_STENCIL_BIT;
    CHECK_EQ(vkmtl_texture_pixel_format(view_texture(ctx, info)), VKMTL_PIXEL_FORMAT_X32_STENCIL8);
}
