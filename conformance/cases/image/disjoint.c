/* Disjoint images, whose planes are bound one by one. */
#include "harness/format.h"
#include "harness/harness.h"

static const struct {
    const char *name;
    VkFormat format;
    uint32_t width;
} planar[] = {
    {"nv12", VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, 128},
    {"nv12_odd_width", VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, 54},
    {"i420", VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM, 256},
};

static VkMemoryRequirements plane_requirements(const struct context *ctx, VkImage image,
                                               uint32_t index)
{
    const VkImagePlaneMemoryRequirementsInfo plane = {
        VK_STRUCTURE_TYPE_IMAGE_PLANE_MEMORY_REQUIREMENTS_INFO, NULL, PLANE(index)};
    const VkImageMemoryRequirementsInfo2 query = {
        VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2, &plane, image};
    VkMemoryRequirements2 needs = {.sType = VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
    vkGetImageMemoryRequirements2(ctx->device, &query, &needs);
    return needs.memoryRequirements;
}

/* Binds the planes to one allocation, last first and with gaps. Fills `offsets`, by plane. */
static VkDeviceMemory bind_backwards(struct context *ctx, const struct image *image,
                                     const void *memory_next, VkDeviceSize offsets[3])
{
    const uint32_t count = format_plane_count(image->info.format);
    VkDeviceSize end = 0;
    uint32_t types = UINT32_MAX;
    for (uint32_t i = count; i-- > 0;) {
        const VkMemoryRequirements needs = plane_requirements(ctx, image->handle, i);
        offsets[i] = round_up(end + 700, needs.alignment);
        end = offsets[i] + needs.size;
        types &= needs.memoryTypeBits;
    }
    VkDeviceMemory memory = memory_allocate(ctx, end, types, memory_next);
    VkBindImagePlaneMemoryInfo planes[3];
    VkBindImageMemoryInfo binds[3];
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t plane = count - 1 - i;
        planes[i] = (VkBindImagePlaneMemoryInfo){VK_STRUCTURE_TYPE_BIND_IMAGE_PLANE_MEMORY_INFO,
                                                 NULL, PLANE(plane)};
        binds[i] = (VkBindImageMemoryInfo){VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, &planes[i],
                                           image->handle, memory, offsets[plane]};
    }
    CHECK_VK(vkBindImageMemory2(ctx->device, count, binds));
    return memory;
}

CASE_TABLE(SPEC, disjoint_planes_may_lie_in_one_allocation_in_any_order, planar)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image image = IMAGE(ctx, .format = row->format, .width = row->width,
                               .flags = VK_IMAGE_CREATE_DISJOINT_BIT,
                               .next = DECLARE(TEXTURE, NULL), .binding = BIND_NOTHING);
    bind_backwards(ctx, &image, NULL, (VkDeviceSize[3]){0});
    check_exports_shared(ctx, &image);
}

CASE_TABLE(SPEC, linear_disjoint_planes_lie_at_their_offsets_in_the_memorys_buffer, planar)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct image image = IMAGE(
        ctx, .format = row->format, .width = row->width, .flags = VK_IMAGE_CREATE_DISJOINT_BIT,
        .tiling = VK_IMAGE_TILING_LINEAR, .next = DECLARE(TEXTURE, NULL), .binding = BIND_NOTHING);
    VkDeviceSize offsets[3] = {0};
    VkDeviceMemory memory = bind_backwards(ctx, &image, DECLARE(BUFFER, NULL), offsets);
    const uint8_t *bytes = vkmtl_buffer_contents(export_buffer(ctx, memory));
    image_set_layout(ctx, &image, VK_IMAGE_LAYOUT_GENERAL);
    check_exports_shared(ctx, &image);
    for (uint32_t i = 0; i < format_plane_count(row->format); i++) {
        const struct subresource part = {.aspect = PLANE(i)};
        const struct bytes pixels = fresh_pixels(&image, part);
        image_write(ctx, &image, part, pixels);
        VkSubresourceLayout layout;
        vkGetImageSubresourceLayout(ctx->device, image.handle,
                                    &(VkImageSubresource){.aspectMask = part.aspect}, &layout);
        const size_t rows = image_region(&image, part).imageExtent.height;
        case_note("plane %u", i);
        CHECK_BYTES(rows_read(bytes + offsets[i] + layout.offset, layout.rowPitch,
                              pixels.size / rows, rows),
                    pixels);
    }
}
