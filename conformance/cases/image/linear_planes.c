/* Linear images of several planes. Some drivers give a plane's offset only once it is bound. */
#include "harness/format.h"
#include "harness/harness.h"

#define LINEAR(name, ...)                                                                          \
    {                                                                                              \
        VK_FORMAT_##name, __VA_ARGS__, .tiling = VK_IMAGE_TILING_LINEAR                            \
    }

static const struct {
    const char *name;
    struct image_options options;
} linear[] = {
    {"nv12", LINEAR(G8_B8R8_2PLANE_420_UNORM, 64, 48)},
    {"nv12_of_whole_pages", LINEAR(G8_B8R8_2PLANE_420_UNORM, 256, 64)},
    {"nv12_of_odd_rows", LINEAR(G8_B8R8_2PLANE_420_UNORM, 70, 18)},
    {"nv12_dedicated", LINEAR(G8_B8R8_2PLANE_420_UNORM, 128, 32, .binding = BIND_DEDICATED)},
    {"nv16", LINEAR(G8_B8R8_2PLANE_422_UNORM, 64, 48)},
    {"p010", LINEAR(G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16, 64, 48)},
    {"i420", LINEAR(G8_B8_R8_3PLANE_420_UNORM, 128, 48)},
};

static void check_planes_lie_where_vulkan_says(struct context *ctx, struct image *image)
{
    const uint32_t count = format_plane_count(image->info.format);
    struct bytes written[3];
    for (uint32_t i = 0; i < count; i++) {
        const struct subresource plane = {.aspect = PLANE(i)};
        written[i] = fresh_pixels(image, plane);
        image_write(ctx, image, plane, written[i]);
    }
    const uint8_t *base = memory_map(ctx, image->memory[0]);
    for (uint32_t i = 0; i < count; i++) {
        case_note("plane %u", i);
        VkSubresourceLayout layout;
        vkGetImageSubresourceLayout(ctx->device, image->handle,
                                    &(VkImageSubresource){.aspectMask = PLANE(i)}, &layout);
        const size_t rows =
            image_region(image, (struct subresource){.aspect = PLANE(i)}).imageExtent.height;
        CHECK_BYTES(rows_read(base + layout.offset, layout.rowPitch, written[i].size / rows, rows),
                    written[i]);
    }
}

CASE_TABLE(SPEC, each_plane_of_a_linear_image_reaches_its_texture_and_its_mapping, linear)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image_options options = row->options;
    options.next = DECLARE(TEXTURE, NULL);
    struct image image = image_create(ctx, &options);
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
    check_exports_shared(ctx, &image);
    check_planes_lie_where_vulkan_says(ctx, &image);
}

CASE_TABLE(SPEC, each_plane_of_a_linear_image_reaches_its_surface, linear)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image_options options = row->options;
    options.next = DECLARE(IOSURFACE, NULL);
    struct image exported = image_create(ctx, &options);
    check_surface_shared(ctx, &exported, export_surface(ctx, exported.handle));
    vkmtl_iosurface *surface = KEEP(surface_new(&options, 0, 0));
    options.next = IMPORT_SURFACE(surface, NULL);
    struct image imported = image_create(ctx, &options);
    check_surface_shared(ctx, &imported, surface);
}

CASE(SPEC, the_planes_of_a_linear_image_count_from_where_it_is_bound)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image_options options = linear[0].options;
    options.next = DECLARE(TEXTURE, NULL);
    options.binding = BIND_NOTHING;
    struct image image = image_create(ctx, &options);
    const VkMemoryRequirements needs = image_requirements(ctx, &image);
    const VkDeviceSize offset = round_up(20000, needs.alignment);
    VkDeviceMemory memory =
        memory_allocate(ctx, offset + needs.size, needs.memoryTypeBits, DECLARE(BUFFER, NULL));
    CHECK_VK(vkBindImageMemory(ctx->device, image.handle, memory, offset));
    uint8_t *before_image = vkmtl_buffer_contents(export_buffer(ctx, memory));
    const struct bytes guard = fresh_bytes(offset);
    rows_write(before_image, offset, 1, guard);
    check_exports_shared(ctx, &image);
    CHECK_MEMORY(before_image, guard.data, guard.size);
}
