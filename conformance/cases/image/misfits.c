/* Imports that do not fit their image. The specification leaves these undefined. */
#include "harness/harness.h"

struct misfit {
    const char *name;
    struct image_options image, metal;
    const char *values[2]; /* The message gives both. */
};

#define NV12 VK_FORMAT_G8_B8R8_2PLANE_420_UNORM
#define I420 VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM
#define WIDE VK_FORMAT_R32G32B32A32_SFLOAT

static const struct misfit textures[] = {
    {"narrower", {.width = 91}, {.width = 57}, {"91", "57"}},
    {"taller", {.height = 57}, {.height = 91}, {"57", "91"}},
    {"shallower", {.depth = 13}, {.depth = 11}, {"13", "11"}},
    {"fewer levels", {.levels = 7}, {.levels = 5}, {"7", "5"}},
    {"fewer layers", {.layers = 13}, {.layers = 11}, {"13", "11"}},
    {"smaller texels", {.format = WIDE}, {.format = VK_FORMAT_R8G8_UNORM}, {"16", "2"}},
    {"blocks", {.format = WIDE}, {.format = VK_FORMAT_BC3_UNORM_BLOCK}, {"", ""}},
    {"colour for depth", {.format = VK_FORMAT_D32_SFLOAT}, {0}, {"252", "70"}},
    {"a volume for layers", {.layers = 3}, {.depth = 3}, {"3", "1"}},
    {"multisampled", {0}, {.samples = VK_SAMPLE_COUNT_4_BIT}, {"4", "1"}},
};

static const struct misfit surfaces[] = {
    {"narrower", {.width = 91}, {.width = 57}, {"91", "57"}},
    {"shorter", {.height = 91}, {.height = 57}, {"91", "57"}},
    {"smaller texels", {.format = WIDE}, {.format = VK_FORMAT_R8G8_UNORM}, {"16", "2"}},
    {"no levels", {.levels = 7}, {0}, {"7", "1"}},
    {"no layers", {.layers = 13}, {0}, {"13", "1"}},
    {"more planes", {.format = VK_FORMAT_R8_UNORM}, {.format = I420}, {"1", "3"}},
    {"fewer planes", {.format = I420}, {.format = NV12}, {"3", "2"}},
    {"8 bits for 10",
     {.format = VK_FORMAT_G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16},
     {.format = NV12},
     {"2", "1"}},
};

static void check_told(const struct misfit *misfit, vkmtl_object *refused)
{
    EXPECT_MESSAGE_TEXT("", misfit->values[0]);
    EXPECT_MESSAGE_TEXT("", misfit->values[1]);
    messages_discard();
    CHECK_EQ(vkmtl_retain_count(refused), 1);
}

static void check_creation_fails(struct context *ctx, const struct misfit *misfit,
                                 const void *import, vkmtl_object *object)
{
    case_note("%s", misfit->name);
    struct image_options options = misfit->image;
    options.next = import;
    if (!image_supported(ctx, &options))
        return;
    struct image image;
    CHECK_RESULT(image_try_create(ctx, &options, &image), VK_ERROR_INITIALIZATION_FAILED);
    check_told(misfit, object);
}

static vkmtl_texture *texture_for(const struct misfit *misfit)
{
    return KEEP(texture_new(&misfit->metal, 0, VKMTL_STORAGE_MODE_PRIVATE));
}

CASE(VKMETAL, a_texture_that_does_not_fit_fails_the_creation_with_both_values)
{
    struct context *ctx = CONTEXT(0);
    for (size_t i = 0; i < COUNT_OF(textures); i++) {
        vkmtl_texture *texture = texture_for(&textures[i]);
        check_creation_fails(ctx, &textures[i], IMPORT_TEXTURE(0, texture, NULL), texture);
    }
}

CASE(VKMETAL, a_surface_that_does_not_fit_fails_the_creation_with_both_values)
{
    struct context *ctx = CONTEXT(0);
    for (size_t i = 0; i < COUNT_OF(surfaces); i++) {
        vkmtl_iosurface *surface = KEEP(surface_new(&surfaces[i].metal, 0, 0));
        check_creation_fails(ctx, &surfaces[i], IMPORT_SURFACE(surface, NULL), surface);
    }
}

CASE(VKMETAL, a_texture_that_does_not_fit_fails_the_allocation_with_both_values)
{
    struct context *ctx = CONTEXT(0);
    for (size_t i = 0; i < COUNT_OF(textures); i++) {
        case_note("%s", textures[i].name);
        vkmtl_texture *texture = texture_for(&textures[i]);
        struct image_options options = textures[i].image;
        options.next = EXTERNAL_IMAGE(HANDLE_TYPE(TEXTURE), NULL);
        options.binding = BIND_NOTHING;
        const void *import = IMPORT_HANDLE(HANDLE_TYPE(TEXTURE), texture,
                                           DEDICATED_TO(image_create(ctx, &options).handle, NULL));
        VkDeviceMemory memory;
        CHECK_RESULT(memory_try_allocate(ctx, 0, UINT32_MAX, import, &memory),
                     VK_ERROR_INVALID_EXTERNAL_HANDLE);
        check_told(&textures[i], texture);
    }
}

CASE(VKMETAL, a_second_plane_that_does_not_fit_gives_back_the_first)
{
    struct context *ctx = CONTEXT(0);
    const struct misfit misfit = {"chroma", {.format = NV12, .width = 182}, {0}, {"91", "182"}};
    REQUIRE(image_supported(ctx, &misfit.image), "two-plane images");
    vkmtl_texture *luma = KEEP(texture_new(&misfit.image, 0, VKMTL_STORAGE_MODE_SHARED));
    check_creation_fails(ctx, &misfit, IMPORT_TEXTURE(0, luma, IMPORT_TEXTURE(1, luma, NULL)),
                         luma);
}

CASE(VKMETAL, too_few_or_too_many_textures_fail_the_creation)
{
    struct context *ctx = CONTEXT(0);
    const struct misfit few = {"one of two planes", {.format = NV12}, {0}, {"1", "2"}};
    vkmtl_texture *luma = KEEP(texture_new(&few.image, 0, VKMTL_STORAGE_MODE_SHARED));
    check_creation_fails(ctx, &few, IMPORT_TEXTURE(0, luma, NULL), luma);
    const struct misfit many = {"twice", {.format = VK_FORMAT_R8_UNORM}, {0}, {"1", "2"}};
    check_creation_fails(ctx, &many, IMPORT_TEXTURE(0, luma, IMPORT_TEXTURE(0, luma, NULL)), luma);
}

CASE(VKMETAL, imports_that_contradict_each_other_or_the_image_fail_the_creation)
{
    struct context *ctx = CONTEXT(0);
    const struct misfit apart = {"another surface", {0}, {0}, {"texture", "IOSurface"}};
    vkmtl_texture *texture = texture_for(&apart);
    vkmtl_iosurface *surface = KEEP(surface_new(&apart.image, 0, 0));
    check_creation_fails(ctx, &apart, IMPORT_TEXTURE(0, texture, IMPORT_SURFACE(surface, NULL)),
                         texture);
    const struct misfit samples = {
        "samples",
        {.samples = VK_SAMPLE_COUNT_4_BIT, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT},
        {0},
        {"multisampled", ""}};
    check_creation_fails(ctx, &samples, IMPORT_TEXTURE(0, texture, NULL), texture);
}

CASE(VKMETAL, memory_too_small_for_a_linear_image_is_refused_and_a_second_bind_works)
{
    struct context *ctx = CONTEXT(0);
    struct image image = IMAGE(ctx, .tiling = VK_IMAGE_TILING_LINEAR,
                               .next = DECLARE(TEXTURE, NULL), .binding = BIND_NOTHING);
    VkDeviceMemory small = memory_allocate(ctx, 5000, UINT32_MAX, NULL);
    CHECK(vkBindImageMemory(ctx->device, image.handle, small, 0) < VK_SUCCESS);
    EXPECT_MESSAGE_TEXT("vkmetal-misfit", "5000");
    messages_discard();
    image_bind(ctx, &image, BIND_OWN_MEMORY, NULL);
    check_exports_shared(ctx, &image);
}

CASE(VKMETAL, an_object_that_cannot_hold_an_image_fails_the_creation_and_is_named)
{
    struct context *ctx = CONTEXT(0);
    vkmtl_object *buffer = metal_buffer(1 << 16);
    const struct misfit texture = {"a buffer as a texture", {0}, {0}, {"MTLBuffer", "MTLTexture"}};
    check_creation_fails(ctx, &texture, IMPORT_TEXTURE(0, buffer, NULL), buffer);
    const struct misfit null = {"no texture", {0}, {0}, {"NULL", "MTLTexture"}};
    check_creation_fails(ctx, &null, IMPORT_TEXTURE(0, NULL, NULL), buffer);
    const struct misfit surface = {"a buffer as a surface", {0}, {0}, {"MTLBuffer", "IOSurface"}};
    check_creation_fails(ctx, &surface, IMPORT_SURFACE(buffer, NULL), buffer);

    const struct misfit fleeting = {
        "memoryless", {0}, {.usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT}, {"memoryless", ""}};
    vkmtl_texture *tile = KEEP(texture_new(&fleeting.metal, 0, VKMTL_STORAGE_MODE_MEMORYLESS));
    check_creation_fails(ctx, &fleeting, IMPORT_TEXTURE(0, tile, NULL), tile);
}

CASE(VKMETAL, a_second_texture_for_one_image_fails_the_allocation_and_the_first_still_works)
{
    struct context *ctx = CONTEXT(0);
    const struct misfit misfit = {"second", {0}, {0}, {"another texture", ""}};
    vkmtl_texture *first = texture_for(&misfit);
    vkmtl_texture *second = texture_for(&misfit);
    struct image image = image_on_texture_memory(ctx, &misfit.image, first);
    const void *import =
        IMPORT_HANDLE(HANDLE_TYPE(TEXTURE), second, DEDICATED_TO(image.handle, NULL));
    VkDeviceMemory memory;
    CHECK_RESULT(memory_try_allocate(ctx, 0, UINT32_MAX, import, &memory),
                 VK_ERROR_INVALID_EXTERNAL_HANDLE);
    check_told(&misfit, second);
    check_texture_shared(ctx, &image, first);
}
