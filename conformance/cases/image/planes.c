/* Images of two and three planes. */
#include "harness/format.h"
#include "harness/harness.h"

#define DISJOINT VK_IMAGE_CREATE_DISJOINT_BIT

static const struct {
    const char *name;
    struct image_options options;
} planar[] = {
    {"nv12", {.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM}},
    {"nv12_disjoint", {.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, .flags = DISJOINT}},
    {"nv12_linear",
     {.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, .width = 54, .tiling = VK_IMAGE_TILING_LINEAR}},
    {"i420", {.format = VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM}},
    {"i420_disjoint",
     {.format = VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM, .width = 22, .height = 6, .flags = DISJOINT}},
    {"p010", {.format = VK_FORMAT_G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16}},
    {"p010_disjoint",
     {.format = VK_FORMAT_G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16, .flags = DISJOINT}},
};

static void check_plane_is_like(vkmtl_texture *texture, const struct image_options *options,
                                uint32_t plane)
{
    const vkmtl_texture_descriptor expected = texture_descriptor(options, plane);
    CHECK_EQ(vkmtl_texture_pixel_format(texture), expected.pixel_format);
    CHECK_EQ(vkmtl_texture_width(texture), expected.width);
    CHECK_EQ(vkmtl_texture_height(texture), expected.height);
}

CASE_TABLE(SPEC, each_plane_exports_a_texture_of_its_own, planar)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image_options options = row->options;
    options.next = DECLARE(TEXTURE, NULL);
    struct image image = image_create(ctx, &options);
    for (uint32_t i = 0; i < format_plane_count(options.format); i++)
        check_plane_is_like(export_plane(ctx, image.handle, PLANE(i)), &options, i);
    check_exports_shared(ctx, &image);
}

CASE_TABLE(SPEC, importing_the_planes_of_a_surface_keeps_the_images_format_and_size, planar)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image_options options = row->options;
    vkmtl_iosurface *surface = KEEP(surface_new(&options, 0, 0));
    options.next = DECLARE(TEXTURE, NULL);
    options.binding = BIND_NOTHING;
    const uint32_t count = format_plane_count(options.format);
    VkImportMetalTextureInfoEXT imports[3];
    for (uint32_t i = count; i-- > 0;) {
        const vkmtl_texture_descriptor descriptor = texture_descriptor(&options, i);
        vkmtl_texture *texture =
            KEEP(vkmtl_device_new_texture_with_iosurface(metal_device(), &descriptor, surface, i));
        imports[i] = *IMPORT_TEXTURE(i, texture, options.next);
        options.next = &imports[i];
    }
    struct image image = image_create(ctx, &options);
    check_surface_shared(ctx, &image, surface);
    for (uint32_t i = 0; i < count; i++)
        CHECK(export_plane(ctx, image.handle, PLANE(i)) == imports[i].mtlTexture);
}

CASE_TABLE(SPEC, a_planar_surface_imports_whole_and_takes_a_later_bind, planar)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image_options options = row->options;
    vkmtl_iosurface *surface = KEEP(surface_new(&options, 0, 0));
    options.next = IMPORT_SURFACE(surface, DECLARE(TEXTURE, DECLARE(IOSURFACE, NULL)));
    struct image image = image_create(ctx, &options);
    check_surface_shared(ctx, &image, surface);
    check_exports_shared(ctx, &image);
    CHECK(export_surface(ctx, image.handle) == surface);
}

CASE(SPEC, a_view_of_one_plane_exports_that_plane)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image image =
        IMAGE(ctx, .format = VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM,
              .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT,
              .flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT, .next = DECLARE(TEXTURE, NULL));
    vkmtl_texture *planes[3];
    for (uint32_t i = 0; i < 3; i++) {
        VkImageViewCreateInfo info = view_info(&image, DECLARE(TEXTURE, NULL));
        info.format = VK_FORMAT_R8_UNORM;
        info.subresourceRange.aspectMask = PLANE(i);
        planes[i] = export_view(ctx, view_create_from(ctx, &info), PLANE(0));
    }
    check_planes_shared(ctx, &image, planes);
}

CASE(SPEC, a_view_of_a_whole_planar_image_exports_each_plane)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    REQUIRE(ctx->features11.samplerYcbcrConversion, "samplerYcbcrConversion");
    struct image image =
        IMAGE(ctx, .format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM,
              .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT, .next = DECLARE(TEXTURE, NULL));
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(ctx->physical_device, image.info.format, &properties);
    const VkChromaLocation location =
        properties.optimalTilingFeatures & VK_FORMAT_FEATURE_COSITED_CHROMA_SAMPLES_BIT
            ? VK_CHROMA_LOCATION_COSITED_EVEN
            : VK_CHROMA_LOCATION_MIDPOINT;
    const VkSamplerYcbcrConversionCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_CREATE_INFO,
        .format = image.info.format,
        .ycbcrModel = VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_709,
        .xChromaOffset = location,
        .yChromaOffset = location};
    VkSamplerYcbcrConversionInfo link = {.sType = VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_INFO};
    CHECK_VK(vkCreateSamplerYcbcrConversion(ctx->device, &info, NULL, &link.conversion));
    VkImageView view = view_create(ctx, &image, DECLARE(TEXTURE, &link));
    vkmtl_texture *planes[3] = {export_view(ctx, view, PLANE(0)), export_view(ctx, view, PLANE(1))};
    check_planes_shared(ctx, &image, planes);
    DESTROY(ctx, view);
    vkDestroySamplerYcbcrConversion(ctx->device, link.conversion, NULL);
}

/* The driver needs no planar format for this. */
CASE(VKMETAL, a_player_imports_one_image_for_each_plane_of_each_frame_and_nothing_piles_up)
{
    struct context *ctx = CONTEXT(0);
    const struct image_options frame = {
        .format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, .width = 854, .height = 18};
    vkmtl_iosurface *pool[3];
    for (size_t i = 0; i < COUNT_OF(pool); i++)
        pool[i] = KEEP(surface_new(&frame, VKMTL_FOURCC('4', '2', '0', 'v'), 0));
    for (uint32_t number = 0; number < 12; number++) {
        vkmtl_iosurface *surface = pool[number % COUNT_OF(pool)];
        for (uint32_t plane = 0; plane < 2; plane++) {
            const vkmtl_texture_descriptor descriptor = texture_descriptor(&frame, plane);
            const struct image_options options = {
                .format = format_find(frame.format)->planes[plane],
                .width = (uint32_t)descriptor.width,
                .height = (uint32_t)descriptor.height,
                .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
            const struct bytes decoded =
                fresh_pixels(&(struct image){.info = image_info(&options)}, FIRST);
            surface_write(surface, plane, decoded);
            vkmtl_texture *texture = vkmtl_device_new_texture_with_iosurface(
                metal_device(), &descriptor, surface, plane);
            struct image image = image_on_texture(ctx, &options, texture);
            vkmtl_release(texture);
            VkImageView view = view_create(ctx, &image, NULL);
            CHECK_BYTES(image_read(ctx, &image, FIRST), decoded);
            DESTROY(ctx, view);
            image_destroy(ctx, &image);
            CHECK_EQ(vkmtl_retain_count(surface), 1);
        }
    }
}

CASE(SPEC, disjoint_planes_have_requirements_of_their_own_and_bind_linear_to_mappings)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_3, .metal = METAL_OBJECTS_ONLY);
    const struct image_options options = {.format = VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM,
                                          .tiling = VK_IMAGE_TILING_LINEAR,
                                          .flags = DISJOINT,
                                          .next = DECLARE(TEXTURE, NULL)};
    struct image image = image_create(ctx, &options);
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
    check_exports_shared(ctx, &image);
    for (uint32_t i = 0; i < 3; i++) {
        const struct subresource part = {.aspect = PLANE(i)};
        const struct bytes pixels = image_read(ctx, &image, part);
        const size_t rows = image_region(&image, part).imageExtent.height;
        VkSubresourceLayout layout;
        vkGetImageSubresourceLayout(ctx->device, image.handle,
                                    &(VkImageSubresource){.aspectMask = part.aspect}, &layout);
        CHECK_BYTES(rows_read(memory_map(ctx, image.memory[i]) + layout.offset, layout.rowPitch,
                              pixels.size / rows, rows),
                    pixels);

        const VkImageCreateInfo info = image_info(&options);
        const VkDeviceImageMemoryRequirements query = {
            VK_STRUCTURE_TYPE_DEVICE_IMAGE_MEMORY_REQUIREMENTS, NULL, &info, PLANE(i)};
        VkMemoryRequirements2 needs = {.sType = VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
        vkGetDeviceImageMemoryRequirements(ctx->device, &query, &needs);
        CHECK(needs.memoryRequirements.size >= pixels.size);
    }
}
