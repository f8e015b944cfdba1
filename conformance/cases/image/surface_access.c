/* What Apple asks of whoever touches a surface: a write moves its seed, and the CPU stays out of
 * a compressed one. */
#include "harness/format.h"
#include "harness/harness.h"
#include "harness/render.h"

#define BGRA VK_FORMAT_B8G8R8A8_UNORM
#define NV12 VK_FORMAT_G8_B8R8_2PLANE_420_UNORM
#define P010 VK_FORMAT_G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16
#define TARGET (USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT)

enum origin {
    EXPORTED,
    IMPORTED,
    IMPORTED_AS_TEXTURE,
};

static const struct {
    const char *name;
    enum origin origin;
    struct image_options options;
} surfaces[] = {
    {"exported", EXPORTED, {BGRA, .usage = TARGET}},
    {"exported_linear", EXPORTED, {BGRA, .tiling = VK_IMAGE_TILING_LINEAR}},
    {"imported", IMPORTED, {BGRA, .usage = TARGET}},
    {"imported_with_odd_rows", IMPORTED, {BGRA, 37, .usage = TARGET}},
    {"imported_nv12", IMPORTED, {.format = NV12}},
    {"imported_as_a_texture", IMPORTED_AS_TEXTURE, {BGRA, .usage = TARGET}},
};

static vkmtl_texture *texture_on(vkmtl_iosurface *surface, const struct image_options *options,
                                 uint32_t plane)
{
    const vkmtl_texture_descriptor descriptor = texture_descriptor(options, plane);
    return KEEP(
        vkmtl_device_new_texture_with_iosurface(metal_device(), &descriptor, surface, plane));
}

CASE_TABLE(VKMETAL, a_surfaces_seed_moves_when_vulkan_writes_and_only_then, surfaces)
{
    struct context *ctx = CONTEXT(0);
    struct image_options options = row->options;
    vkmtl_iosurface *surface = KEEP(surface_new(&options, 0, 0));
    const void *const chains[] = {[EXPORTED] = DECLARE(IOSURFACE, NULL),
                                  [IMPORTED] = IMPORT_SURFACE(surface, NULL),
                                  [IMPORTED_AS_TEXTURE] =
                                      IMPORT_TEXTURE(0, texture_on(surface, &options, 0), NULL)};
    options.next = chains[row->origin];
    struct image image = image_create(ctx, &options);
    if (row->origin == EXPORTED)
        surface = export_surface(ctx, image.handle);
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);

    for (int frame = 0; frame < 3; frame++) {
        case_note("frame %d", frame);
        uint32_t seed = vkmtl_iosurface_seed(surface);
        if (frame == 1 && (options.usage & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT))
            render_run(ctx, &image, (struct render){.texel = 0x01020304});
        else
            image_write(ctx, &image, FIRST, fresh_pixels(&image, FIRST));
        CHECK(vkmtl_iosurface_seed(surface) != seed);
        seed = vkmtl_iosurface_seed(surface);
        CHECK_BYTES(image_read(ctx, &image, FIRST), surface_read(surface, 0));
        CHECK_EQ(vkmtl_iosurface_seed(surface), seed);
    }
}

CASE(VKMETAL, the_seed_has_moved_by_the_time_that_metal_hears_of_the_write)
{
    struct context *ctx = CONTEXT(0);
    struct image image = IMAGE(ctx, .format = BGRA, .next = DECLARE(IOSURFACE, NULL));
    vkmtl_iosurface *surface = export_surface(ctx, image.handle);
    VkSemaphore done = timeline_create(ctx, 0, DECLARE(SHARED_EVENT, NULL));
    for (uint64_t frame = 1; frame <= 20; frame++) {
        const uint32_t seed = vkmtl_iosurface_seed(surface);
        VkCommandBuffer commands = commands_begin(ctx);
        image_clear(commands, &image, (uint32_t)frame);
        CHECK_VK(vkEndCommandBuffer(commands));
        SUBMIT(ctx, .commands = commands, .signal = done, .signal_value = frame);
        CHECK(vkmtl_shared_event_wait_until_signaled_value(export_semaphore(ctx, done), frame,
                                                           PATIENCE_NS / 1000000));
        CHECK(vkmtl_iosurface_seed(surface) != seed);
    }
}

static const struct {
    const char *name;
    uint32_t code;
    struct image_options options;
} compressed[] = {
    {"lossless_bgra", VKMTL_FOURCC('&', 'B', 'G', 'A'), {BGRA, .usage = TARGET}},
    {"lossless_bgra_linear",
     VKMTL_FOURCC('&', 'B', 'G', 'A'),
     {BGRA, .tiling = VK_IMAGE_TILING_LINEAR}},
    {"lossy_bgra", VKMTL_FOURCC('-', 'B', 'G', 'A'), {BGRA, .width = 37}},
    {"lossless_nv12", VKMTL_FOURCC('&', '8', 'v', '0'), {.format = NV12}},
    {"lossless_p010", VKMTL_FOURCC('&', 'x', 'v', '0'), {.format = P010}},
};

CASE_TABLE(VKMETAL, a_compressed_surface_is_shared_through_metal, compressed)
{
    struct context *ctx = CONTEXT(0);
    struct image_options options = row->options;
    vkmtl_iosurface *surface = KEEP(surface_new(&options, row->code, 0));
    vkmtl_texture *planes[3] = {0};
    VkImportMetalTextureInfoEXT imports[3];
    const void *by_planes = NULL;
    for (uint32_t i = 0; i < format_plane_count(options.format); i++) {
        planes[i] = texture_on(surface, &options, i);
        imports[i] = *IMPORT_TEXTURE(i, planes[i], by_planes);
        by_planes = &imports[i];
    }
    const void *const chains[] = {IMPORT_SURFACE(surface, NULL), by_planes};
    for (size_t i = 0; i < COUNT_OF(chains); i++) {
        case_note(i ? "imported as textures" : "imported as a surface");
        options.next = chains[i];
        struct image image = image_create(ctx, &options);
        check_planes_shared(ctx, &image, planes);
    }
}

static const struct {
    const char *name;
    struct image_options options;
    const char *cause;
} misfits[] = {
    {"depth", {.format = VK_FORMAT_D32_SFLOAT_S8_UINT}, "depth"},
    {"layers", {.layers = 2}, "layer"},
    {"levels", {.levels = 2}, "level"},
};

CASE_TABLE(VKMETAL, the_refusal_of_a_surface_names_its_cause, misfits)
{
    struct context *ctx = CONTEXT(0);
    struct image_options options = row->options;
    options.next = DECLARE(IOSURFACE, NULL);
    struct image image = image_create(ctx, &options);
    CHECK(!export_surface(ctx, image.handle));
    EXPECT_MESSAGE_TEXT("vkmetal-unshareable", row->cause);
    messages_discard();
    const struct bytes pixels = fresh_pixels(&image, FIRST);
    image_write(ctx, &image, FIRST, pixels);
    CHECK_BYTES(image_read(ctx, &image, FIRST), pixels);
}
