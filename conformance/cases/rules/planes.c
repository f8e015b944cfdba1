/* Rules about the plane of an imported or exported texture. */
#include "harness/format.h"
#include "rule.h"

#define ONE_PLANE VK_FORMAT_R8G8B8A8_UNORM
#define TWO_PLANES VK_FORMAT_G8_B8R8_2PLANE_420_UNORM
#define THREE_PLANES VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM
#define COLOR VK_IMAGE_ASPECT_COLOR_BIT
#define TWO_BITS (VK_IMAGE_ASPECT_PLANE_0_BIT | VK_IMAGE_ASPECT_PLANE_1_BIT)
#define SAMPLED (USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT)

enum outcome {
    PLANE_ZERO,
    REFUSED,
};

struct plane_row {
    RULE_ROW;
    VkFormat format;
    VkImageAspectFlags wrong;
    enum outcome outcome;
};

static const struct plane_row imports[] = {
    {"VkImageCreateInfo-pNext-06784", {NULL}, TWO_PLANES, COLOR, PLANE_ZERO},
    {"VkImageCreateInfo-pNext-06784:no_bit", {"06785"}, ONE_PLANE, 0, PLANE_ZERO},
    {"VkImageCreateInfo-pNext-06785", {"06784"}, ONE_PLANE, COLOR, PLANE_ZERO},
    {"VkImageCreateInfo-pNext-06785:plane_1", {NULL}, ONE_PLANE, PLANE(1), REFUSED},
    {"VkImageCreateInfo-pNext-06785:plane_2", {NULL}, ONE_PLANE, PLANE(2), REFUSED},
    {"VkImageCreateInfo-pNext-06786", {NULL}, TWO_PLANES, PLANE(2), REFUSED},
    {"VkImportMetalTextureInfoEXT-plane-parameter",
     {"06784", "06785"},
     ONE_PLANE,
     TWO_BITS,
     PLANE_ZERO},
};

RULE_TABLE(a_wrong_import_plane_means_plane_0_or_fails, imports)
{
    struct context *ctx = CONTEXT();
    struct image_options options = {.format = row->format};
    REQUIRE(image_supported(ctx, &options), "two-plane images");
    vkmtl_texture *first = KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_SHARED));
    const bool planar = row->format == TWO_PLANES;
    vkmtl_texture *second =
        planar ? KEEP(texture_new(&options, 1, VKMTL_STORAGE_MODE_SHARED)) : NULL;
    const VkImportMetalTextureInfoEXT import = {
        VK_STRUCTURE_TYPE_IMPORT_METAL_TEXTURE_INFO_EXT,
        planar ? IMPORT_TEXTURE(1, second, NULL) : NULL,
        broken ? (VkImageAspectFlagBits)row->wrong : PLANE(0), first};
    options.next = DECLARE(TEXTURE, &import);

    struct image image;
    const bool refused = broken && row->outcome == REFUSED;
    CHECK_RESULT(image_try_create(ctx, &options, &image),
                 refused ? VK_ERROR_INITIALIZATION_FAILED : VK_SUCCESS);
    if (refused)
        CHECK_EQ(vkmtl_retain_count(first), 1);
    else
        CHECK(export_texture(ctx, image.handle) == first);
}

static struct image declared_image(struct context *ctx, VkFormat format)
{
    return IMAGE(ctx, .format = format, .usage = SAMPLED, .next = DECLARE(TEXTURE, NULL));
}

/* The nearest correct program asks for the same plane of a format that has it. */
static VkFormat format_for(const struct plane_row *row, bool broken)
{
    return !broken && row->format == TWO_PLANES && row->wrong == PLANE(2) ? THREE_PLANES
                                                                          : row->format;
}

static VkImageAspectFlagBits plane_for(const struct plane_row *row, bool broken)
{
    return broken || format_for(row, broken) == THREE_PLANES ? (VkImageAspectFlagBits)row->wrong
                                                             : PLANE(0);
}

static void check_outcome(const struct plane_row *row, bool broken, vkmtl_texture *found,
                          vkmtl_texture *plane_zero)
{
    CHECK(vkmtl_is_texture(plane_zero));
    if (format_for(row, broken) == THREE_PLANES)
        CHECK_EQ(vkmtl_texture_width(found), vkmtl_texture_width(plane_zero) / 2);
    else
        CHECK(found == (broken && row->outcome == REFUSED ? NULL : plane_zero));
}

static const struct plane_row image_exports[] = {
    {EXPORT_RULE("06798"), {NULL}, TWO_PLANES, COLOR, PLANE_ZERO},
    {EXPORT_RULE("06798:no_bit"), {"06799"}, ONE_PLANE, 0, PLANE_ZERO},
    {EXPORT_RULE("06799"), {"06798"}, ONE_PLANE, COLOR, PLANE_ZERO},
    {EXPORT_RULE("06799:plane_1"), {NULL}, ONE_PLANE, PLANE(1), REFUSED},
    {EXPORT_RULE("06799:plane_2"), {NULL}, ONE_PLANE, PLANE(2), REFUSED},
    {EXPORT_RULE("06800"), {NULL}, TWO_PLANES, PLANE(2), REFUSED},
    {"VkExportMetalTextureInfoEXT-plane-parameter",
     {"06798", "06799"},
     ONE_PLANE,
     TWO_BITS,
     PLANE_ZERO},
};

RULE_TABLE(a_wrong_plane_of_an_image_gives_plane_0_or_null, image_exports)
{
    struct context *ctx = CONTEXT();
    VkImage image = declared_image(ctx, format_for(row, broken)).handle;
    vkmtl_texture *found = export_plane(ctx, image, plane_for(row, broken));
    check_outcome(row, broken, found, export_texture(ctx, image));
}

static VkImageView planar_view(struct context *ctx, const struct image *image)
{
    REQUIRE(ctx->features11.samplerYcbcrConversion, "samplerYcbcrConversion");
    const VkSamplerYcbcrConversionCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_CREATE_INFO,
        .format = image->info.format,
        .ycbcrModel = VK_SAMPLER_YCBCR_MODEL_CONVERSION_YCBCR_709,
    };
    VkSamplerYcbcrConversionInfo conversion = {.sType =
                                                   VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_INFO};
    CHECK_VK(vkCreateSamplerYcbcrConversion(ctx->device, &info, NULL, &conversion.conversion));
    VkImageView view = view_create(ctx, image, DECLARE(TEXTURE, &conversion));
    vkDestroySamplerYcbcrConversion(ctx->device, conversion.conversion, NULL);
    return view;
}

static const struct plane_row view_exports[] = {
    {EXPORT_RULE("06801"), {"06798"}, ONE_PLANE, COLOR, PLANE_ZERO},
    {EXPORT_RULE("06801:plane_1"), {NULL}, ONE_PLANE, PLANE(1), REFUSED},
    {EXPORT_RULE("06801:plane_2"), {NULL}, ONE_PLANE, PLANE(2), REFUSED},
    {EXPORT_RULE("06802"), {NULL}, TWO_PLANES, PLANE(2), REFUSED},
};

RULE_TABLE(a_wrong_plane_of_a_view_gives_plane_0_or_null, view_exports)
{
    struct context *ctx = CONTEXT();
    const struct image image = declared_image(ctx, format_for(row, broken));
    VkImageView view = format_plane_count(image.info.format) > 1
                           ? planar_view(ctx, &image)
                           : view_create(ctx, &image, DECLARE(TEXTURE, NULL));
    vkmtl_texture *found = export_view(ctx, view, plane_for(row, broken));
    check_outcome(row, broken, found, export_view(ctx, view, PLANE(0)));
}

RULE(a_buffer_view_ignores_a_wrong_plane, EXPORT_RULE("06798:buffer_view"))
{
    struct context *ctx = CONTEXT();
    VkBufferView view =
        buffer_view_create(ctx, buffer_create(ctx, 1024, DECLARE(BUFFER, NULL)).handle, ONE_PLANE,
                           0, VK_WHOLE_SIZE, DECLARE(TEXTURE, NULL));
    VkExportMetalTextureInfoEXT info = {.sType = VK_STRUCTURE_TYPE_EXPORT_METAL_TEXTURE_INFO_EXT,
                                        .bufferView = view,
                                        .plane = broken ? COLOR : PLANE(0)};
    export_chain(ctx, &info);
    CHECK(info.mtlTexture && info.mtlTexture == export_buffer_view(ctx, view));
}
