/* Images as IOSurfaces. */
#include <string.h>

#include "harness/format.h"
#include "harness/harness.h"

#define BGRA VK_FORMAT_B8G8R8A8_UNORM

static uint32_t code_of(const char *letters)
{
    return VKMTL_FOURCC(letters[0], letters[1], letters[2], letters[3]);
}

static void check_planes_are_like(vkmtl_iosurface *surface, const struct image_options *options)
{
    const struct format *format = format_find(options->format);
    const uint32_t count = format_plane_count(options->format);
    CHECK_EQ(vkmtl_iosurface_plane_count(surface), count > 1 ? count : 0);
    CHECK_EQ(vkmtl_iosurface_width(surface), image_info(options).extent.width);
    CHECK_EQ(vkmtl_iosurface_height(surface), image_info(options).extent.height);
    for (uint32_t i = 0; i < count; i++) {
        const vkmtl_texture_descriptor expected = texture_descriptor(options, i);
        CHECK_EQ(vkmtl_iosurface_width_of_plane(surface, i), expected.width);
        CHECK_EQ(vkmtl_iosurface_height_of_plane(surface, i), expected.height);
        CHECK_EQ(vkmtl_iosurface_bytes_per_element_of_plane(surface, i),
                 (count > 1 ? format_find(format->planes[i]) : format)->block_bytes);
    }
}

static const struct {
    const char *name;
    struct image_options options;
} surfaces[] = {
    {"bgra", {.format = BGRA}},
    {"bgra_1366_wide", {.format = BGRA, .width = 1366, .height = 3}},
    {"render_target",
     {.format = BGRA, .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT}},
    {"odd_bytes", {.format = VK_FORMAT_R8_UNORM, .width = 853, .height = 5}},
    {"nv12", {.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM}},
    {"i420_disjoint",
     {.format = VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM, .flags = VK_IMAGE_CREATE_DISJOINT_BIT}},
    {"p010", {.format = VK_FORMAT_G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16, .width = 22}},
};

CASE_TABLE(SPEC, an_exported_surface_has_the_images_planes_and_its_textures_bytes, surfaces)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image_options options = row->options;
    options.next = DECLARE(IOSURFACE, DECLARE(TEXTURE, NULL));
    struct image image = image_create(ctx, &options);
    vkmtl_iosurface *surface = export_surface(ctx, image.handle);
    check_surface_shared(ctx, &image, surface);
    check_planes_are_like(surface, &options);
    CHECK(export_surface(ctx, image.handle) == surface);
    check_exports_shared(ctx, &image);
    for (uint32_t i = 0; i < format_plane_count(options.format); i++) {
        vkmtl_texture *texture = export_plane(ctx, image.handle, PLANE(i));
        CHECK(vkmtl_texture_iosurface(texture) == surface);
        CHECK_BYTES(surface_read(surface, i), texture_read(texture, FIRST));
    }
}

CASE(VKMETAL, a_created_surface_has_a_true_pixel_format)
{
    static const struct {
        VkFormat format;
        const char *code;
    } codes[] = {
        {BGRA, "BGRA"},
        {VK_FORMAT_B8G8R8A8_SRGB, "BGRA"},
        {VK_FORMAT_R8G8B8A8_UNORM, "RGBA"},
        {VK_FORMAT_R8_UNORM, "L008"},
        {VK_FORMAT_R8G8_UNORM, "2C08"},
        {VK_FORMAT_R16_UNORM, "L016"},
        {VK_FORMAT_R16_SFLOAT, "L00h"},
        {VK_FORMAT_R32_SFLOAT, "L00f"},
        {VK_FORMAT_R16G16B16A16_SFLOAT, "RGhA"},
        {VK_FORMAT_R32G32B32A32_SFLOAT, "RGfA"},
        {VK_FORMAT_A2R10G10B10_UNORM_PACK32, "l10r"},
        {VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, "420v"},
        {VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM, "y420"},
        {VK_FORMAT_G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16, "x420"},
    };
    struct context *ctx = CONTEXT(0);
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        const struct image_options options = {.format = codes[i].format,
                                              .next = DECLARE(IOSURFACE, NULL)};
        if (!image_supported(ctx, &options))
            continue;
        case_note("%s", format_find(codes[i].format)->name);
        struct image image = image_create(ctx, &options);
        vkmtl_iosurface *surface = export_surface(ctx, image.handle);
        CHECK_EQ(vkmtl_iosurface_pixel_format(surface), code_of(codes[i].code));
        check_planes_are_like(surface, &options);
        check_surface_shared(ctx, &image, surface);
    }
}

CASE(SPEC, declarations_on_one_image_add_up_in_either_order)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const void *chains[] = {DECLARE(TEXTURE, DECLARE(IOSURFACE, NULL)),
                            DECLARE(IOSURFACE, DECLARE(TEXTURE, NULL))};
    for (size_t i = 0; i < COUNT_OF(chains); i++) {
        struct image image = IMAGE(ctx, .format = BGRA, .next = chains[i]);
        check_exports_shared(ctx, &image);
        check_surface_shared(ctx, &image, export_surface(ctx, image.handle));
    }
}

CASE(VKMETAL, an_image_on_an_exported_surface_works_with_no_memory_bound)
{
    struct context *ctx = CONTEXT(0);
    for (uint32_t width = 61; width <= 64; width += 3) {
        struct image image = IMAGE(ctx, .format = BGRA, .width = width,
                                   .next = DECLARE(IOSURFACE, NULL), .binding = BIND_NOTHING);
        check_surface_shared(ctx, &image, export_surface(ctx, image.handle));
    }
}

CASE(SPEC, importing_a_null_surface_creates_one)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const struct image_options options = {.format = BGRA,
                                          .next = IMPORT_SURFACE(NULL, DECLARE(IOSURFACE, NULL))};
    struct image image = image_create(ctx, &options);
    vkmtl_iosurface *surface = export_surface(ctx, image.handle);
    check_surface_shared(ctx, &image, surface);
    check_planes_are_like(surface, &options);
}

static void check_imports_of_any_pitch(uint32_t code, enum image_binding binding)
{
    static const size_t pitches[] = {0, 256, 272, 320, 4096};
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    for (size_t i = 0; i < COUNT_OF(pitches); i++) {
        case_note("pitch %zu", pitches[i]);
        struct image_options options = {.format = BGRA, .height = 7, .binding = binding};
        vkmtl_iosurface *surface = KEEP(surface_new(&options, code, pitches[i]));
        options.next = IMPORT_SURFACE(surface, DECLARE(IOSURFACE, DECLARE(TEXTURE, NULL)));
        struct image image = image_create(ctx, &options);
        check_surface_shared(ctx, &image, surface);
        check_exports_shared(ctx, &image);
        CHECK(export_surface(ctx, image.handle) == surface);
    }
}

CASE(SPEC, a_surface_of_any_pitch_imports_and_exports_as_itself)
{
    check_imports_of_any_pitch(code_of("BGRA"), BIND_OWN_MEMORY);
}

CASE(VKMETAL, a_surface_with_pixel_format_0_imports_with_no_memory_bound)
{
    check_imports_of_any_pitch(0, BIND_NOTHING);
}

CASE(VKMETAL, a_surface_whose_pitch_no_texture_can_have_still_imports)
{
    struct context *ctx = CONTEXT(0);
    struct image_options options = {.format = VK_FORMAT_R8_UNORM, .width = 853, .height = 5};
    vkmtl_iosurface *surface = KEEP(surface_new(&options, 0, 853));
    options.next = IMPORT_SURFACE(surface, NULL);
    struct image image = image_create(ctx, &options);
    check_surface_shared(ctx, &image, surface);
}

CASE(SPEC, an_imported_image_follows_its_producer_frame_after_frame)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image_options options = {.format = BGRA, .width = 70};
    vkmtl_iosurface *surface = KEEP(surface_new(&options, code_of("BGRA"), 0));
    options.next = IMPORT_SURFACE(surface, NULL);
    struct image image = image_create(ctx, &options);
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
    for (int frame = 0; frame < 4; frame++) {
        const struct bytes produced = fresh_pixels(&image, FIRST);
        surface_write(surface, 0, produced);
        CHECK_BYTES(image_read(ctx, &image, FIRST), produced);
    }
}

CASE(SPEC, an_image_on_a_surfaces_texture_exports_that_surface)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const struct image_options options = {.format = BGRA, .next = DECLARE(IOSURFACE, NULL)};
    vkmtl_iosurface *surface = KEEP(surface_new(&options, code_of("BGRA"), 0));
    const vkmtl_texture_descriptor descriptor = texture_descriptor(&options, 0);
    struct image image = image_on_texture(
        ctx, &options,
        KEEP(vkmtl_device_new_texture_with_iosurface(metal_device(), &descriptor, surface, 0)));
    CHECK(export_surface(ctx, image.handle) == surface);
    check_surface_shared(ctx, &image, surface);
}

CASE(SPEC, a_surface_carries_an_image_to_another_instance_and_outlives_both)
{
    struct context *first = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct context *second = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image exported = IMAGE(first, .format = BGRA, .next = DECLARE(IOSURFACE, NULL));
    vkmtl_iosurface *surface =
        KEEP(vkmtl_iosurface_lookup(vkmtl_iosurface_id(export_surface(first, exported.handle))));
    struct image imported = IMAGE(second, .format = BGRA, .next = IMPORT_SURFACE(surface, NULL));
    check_images_shared(first, &exported, second, &imported);
    context_destroy(first);
    const struct bytes written = fresh_pixels(&imported, FIRST);
    image_write(second, &imported, FIRST, written);
    context_destroy(second);
    CHECK_BYTES(surface_read(surface, 0), written);
}

CASE(VKMETAL, writing_an_image_leaves_the_padding_of_its_surface_alone)
{
    enum {
        PITCH = 320,
        ROW = 256,
        ROWS = 6
    };
    struct context *ctx = CONTEXT(0);
    struct image_options options = {.format = BGRA, .height = ROWS};
    vkmtl_iosurface *surface = KEEP(surface_new(&options, 0, PITCH));
    uint8_t *base = vkmtl_iosurface_base_address(surface);
    const struct bytes expected = fresh_bytes(PITCH * ROWS);
    memcpy(base, expected.data, expected.size);
    options.next = IMPORT_SURFACE(surface, NULL);
    struct image image = image_create(ctx, &options);
    const struct bytes written = fresh_bytes(ROW * ROWS);
    image_write(ctx, &image, FIRST, written);
    rows_write(expected.data, PITCH, ROWS, written);
    CHECK_MEMORY(base, expected.data, expected.size);
}

CASE(VKMETAL, an_image_that_no_surface_can_hold_exports_null_but_keeps_its_texture)
{
    static const struct image_options misfits[] = {
        {.levels = 2}, {.layers = 2}, {.depth = 2}, {.format = VK_FORMAT_D32_SFLOAT_S8_UINT}};
    struct context *ctx = CONTEXT(0);
    for (size_t i = 0; i < COUNT_OF(misfits); i++) {
        case_note("image %zu", i);
        struct image_options options = misfits[i];
        options.next = DECLARE(IOSURFACE, DECLARE(TEXTURE, NULL));
        struct image image = image_create(ctx, &options);
        CHECK(!export_surface(ctx, image.handle));
        CHECK(messages_find("vkmetal-unshareable"));
        messages_discard();
        check_exports_shared(ctx, &image);
    }
}
