/* Drivers with memory of their own, which import few of the host's pages or none. */
#include "layer/support.h"

enum {
    BYTES = 65536,
    MEMORY_TYPES = 3
};

static const struct {
    const char *name;
    struct image_options options;
} surfaces[] = {
    {"bgra", {.format = VK_FORMAT_B8G8R8A8_UNORM}},
    {"linear", {VK_FORMAT_B8G8R8A8_UNORM, .tiling = VK_IMAGE_TILING_LINEAR}},
    {"nv12", {.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM}},
};

CASE_TABLE(VKMETAL, a_surface_whose_pages_the_driver_refuses_is_copied, surfaces)
{
    struct context *ctx = POSED_CONTEXT(POSE_RADV, .metal = METAL_BOTH);
    struct image_options options = row->options;
    vkmtl_iosurface *surface = KEEP(surface_new(&options, 0, 256));
    CHECK(vkmtl_iosurface_id(surface)); /* Other processes can now map it. */
    options.next = IMPORT_SURFACE(surface, NULL);
    struct image imported = image_create(ctx, &options);
    check_surface_shared(ctx, &imported, surface);
    if (options.format == VK_FORMAT_B8G8R8A8_UNORM)
        CHECK(test_driver.refused_imports > 0);

    options.next = DECLARE(IOSURFACE, NULL);
    struct image exported = image_create(ctx, &options);
    check_surface_shared(ctx, &exported, export_surface(ctx, exported.handle));
}

CASE(VKMETAL, a_buffer_whose_pages_the_driver_refuses_is_copied)
{
    struct context *ctx = POSED_CONTEXT(POSE_RADV, .metal = METAL_BOTH);
    vkmtl_buffer *metal = metal_guarded_buffer(BYTES);
    VkDeviceMemory memory = memory_import(ctx, HANDLE_TYPE(BUFFER), metal, BYTES);
    check_buffer_shared(ctx, buffer_place(ctx, memory, 0, BYTES, HANDLE_TYPE(BUFFER)),
                        vkmtl_buffer_contents(metal), BYTES);
    CHECK(test_driver.refused_imports > 0);
}

static const struct {
    const char *name;
    unsigned traits;
} poses[] = {{"radv", POSE_RADV}, {"nvk", POSE_NVK}};

CASE_TABLE(VKMETAL, memory_and_images_are_shared_in_every_memory_type, poses)
{
    struct context *ctx = POSED_CONTEXT(row->traits, .metal = METAL_BOTH);
    for (uint32_t type = 0; type < MEMORY_TYPES; type++) {
        case_note("memory type %u", type);
        VkDeviceMemory memory = memory_allocate(ctx, BYTES, 1U << type, DECLARE(BUFFER, NULL));
        check_buffer_shared(ctx, buffer_place(ctx, memory, 0, BYTES, 0),
                            vkmtl_buffer_contents(export_buffer(ctx, memory)), BYTES);

        struct image image = IMAGE(ctx, .next = DECLARE(TEXTURE, NULL), .binding = BIND_NOTHING);
        const VkMemoryRequirements needs = image_requirements(ctx, &image);
        CHECK_EQ(needs.memoryTypeBits, (1U << MEMORY_TYPES) - 1);
        CHECK_VK(vkBindImageMemory(ctx->device, image.handle,
                                   memory_allocate(ctx, needs.size, 1U << type, NULL), 0));
        check_exports_shared(ctx, &image);
    }
}
