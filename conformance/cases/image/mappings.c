/* A linear image has three faces: the queue's, Metal's and the mapping's. */
#include <string.h>

#include "harness/format.h"
#include "harness/harness.h"

struct placement {
    const char *name;
    struct image_options options;
    bool declared_memory, at_offset, dedicated;
};

struct mapped_image {
    struct context *ctx;
    struct image image;
    VkDeviceSize offset;
    uint8_t *mapping;
    struct subresource part; /* The last one. */
    vkmtl_texture *texture;  /* Of its plane. */
};

static struct mapped_image prepare(struct context *ctx, const struct placement *placement,
                                   const void *next, const void *memory_next)
{
    struct image_options options = placement->options;
    options.tiling = VK_IMAGE_TILING_LINEAR;
    options.initial_layout = VK_IMAGE_LAYOUT_PREINITIALIZED;
    options.next = next;
    options.binding = BIND_NOTHING;
    struct mapped_image mapped = {.ctx = ctx, .image = image_create(ctx, &options)};
    size_t count;
    const struct subresource *parts = image_subresources(&mapped.image, &count);
    mapped.part = parts[count - 1];

    const VkMemoryRequirements needs = image_requirements(ctx, &mapped.image);
    const void *declaration = DECLARE(BUFFER, memory_next);
    memory_next = placement->declared_memory ? declaration : memory_next;
    const void *dedication = DEDICATED_TO(mapped.image.handle, memory_next);
    mapped.offset = placement->at_offset ? round_up(700, needs.alignment) : 0;
    mapped.image.memory[0] = memory_allocate(ctx, mapped.offset + needs.size, needs.memoryTypeBits,
                                             placement->dedicated ? dedication : memory_next);
    return mapped;
}

struct rows {
    uint8_t *first;
    size_t pitch, count;
};

static struct rows rows_of(const struct mapped_image *mapped)
{
    const VkImageSubresource subresource = {mapped->part.aspect, mapped->part.level,
                                            mapped->part.layer};
    VkSubresourceLayout layout;
    vkGetImageSubresourceLayout(mapped->ctx->device, mapped->image.handle, &subresource, &layout);
    return (struct rows){mapped->mapping + mapped->offset + layout.offset, layout.rowPitch,
                         image_region(&mapped->image, mapped->part).imageExtent.height};
}

static struct bytes write_mapping(const struct mapped_image *mapped)
{
    const struct bytes pixels = fresh_pixels(&mapped->image, mapped->part);
    const struct rows rows = rows_of(mapped);
    rows_write(rows.first, rows.pitch, rows.count, pixels);
    return pixels;
}

static struct bytes write_texture(const struct mapped_image *mapped)
{
    const struct bytes pixels = fresh_pixels(&mapped->image, mapped->part);
    texture_write(mapped->texture, mapped->part, pixels);
    return pixels;
}

static void check_host_faces(const struct mapped_image *mapped, struct bytes expected)
{
    const struct rows rows = rows_of(mapped);
    CHECK_BYTES(texture_read(mapped->texture, mapped->part), expected);
    CHECK_BYTES(rows_read(rows.first, rows.pitch, expected.size / rows.count, rows.count),
                expected);
}

static void check_all_faces(struct mapped_image *mapped, struct bytes expected)
{
    CHECK_BYTES(image_read(mapped->ctx, &mapped->image, mapped->part), expected);
    check_host_faces(mapped, expected);
}

/* Takes steps by their letters: export, bind, map, write the mapping, write the texture. */
static struct bytes take_steps(struct mapped_image *mapped, const char *order)
{
    struct context *ctx = mapped->ctx;
    const struct image *image = &mapped->image;
    struct bytes written = {0};
    case_note("order %s", order);
    for (; *order; order++) {
        if (*order == 'e')
            mapped->texture =
                export_plane(ctx, image->handle, PLANE(format_plane_count(image->info.format) - 1));
        else if (*order == 'b')
            CHECK_VK(
                vkBindImageMemory(ctx->device, image->handle, image->memory[0], mapped->offset));
        else if (*order == 'm')
            mapped->mapping = memory_map(ctx, image->memory[0]);
        else
            written = *order == 'w' ? write_mapping(mapped) : write_texture(mapped);
    }
    return written;
}

static void check_order(struct mapped_image mapped, const char *order)
{
    const struct bytes written = take_steps(&mapped, order);
    image_set_layout(mapped.ctx, &mapped.image, VK_IMAGE_LAYOUT_GENERAL);
    check_all_faces(&mapped, written);
    check_all_faces(&mapped, write_texture(&mapped));
    const struct bytes from_queue = fresh_pixels(&mapped.image, mapped.part);
    image_write(mapped.ctx, &mapped.image, mapped.part, from_queue);
    check_host_faces(&mapped, from_queue);
    check_all_faces(&mapped, write_mapping(&mapped));
}

/* Mesa 25.0's lavapipe tells a program that every plane of an unbound image is at offset 0. */
static bool cannot_find_rows(const struct mapped_image *unbound, const char *order)
{
    const char *write = strchr(order, 'w');
    if (!write || write > strchr(order, 'b') || unbound->part.aspect != VK_IMAGE_ASPECT_PLANE_1_BIT)
        return false;
    VkSubresourceLayout layouts[2];
    for (uint32_t i = 0; i < COUNT_OF(layouts); i++)
        vkGetImageSubresourceLayout(unbound->ctx->device, unbound->image.handle,
                                    &(VkImageSubresource){.aspectMask = PLANE(i)}, &layouts[i]);
    return layouts[0].offset == layouts[1].offset;
}

static const struct placement placements[] = {
    {"ordinary_memory", .at_offset = false},
    {"ordinary_memory_at_an_offset", .at_offset = true},
    {"declared_memory_at_an_offset", .declared_memory = true, .at_offset = true},
    {"dedicated_memory", .dedicated = true},
    {"odd_width", {.width = 37}, .at_offset = true},
    {"levels_and_layers", {.levels = 2, .layers = 2}, .at_offset = false},
    {"two_planes", {.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM}, .at_offset = true},
};

CASE_TABLE(VKMETAL, a_linear_image_shows_its_mapping_in_every_order_of_export_bind_map_and_write,
           placements)
{
    static const char *const orders[] = {"bemw", "bmew", "bmwe", "mbew", "mbwe", "mwbe", "ebmw",
                                         "embw", "emwb", "mebw", "mewb", "mweb", "etbm", "betm"};
    struct context *ctx = CONTEXT(0);
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        const struct mapped_image mapped = prepare(ctx, row, DECLARE(TEXTURE, NULL), NULL);
        if (!cannot_find_rows(&mapped, orders[i]))
            check_order(mapped, orders[i]);
    }
}

CASE(SPEC, a_linear_image_its_mapping_and_its_texture_show_the_same_pixels)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    check_order(prepare(ctx, placements, DECLARE(TEXTURE, NULL), NULL), "bmwe");
}

CASE(VKMETAL, a_linear_image_on_a_metal_object_shows_it_through_any_mapping)
{
    static const struct placement memories[] = {
        {.at_offset = true}, {.dedicated = true}, {.dedicated = true, .declared_memory = true}};
    struct context *ctx = CONTEXT(0);
    const struct image_options options = {0};
    const vkmtl_texture_descriptor descriptor = texture_descriptor(&options, 0);
    for (size_t i = 0; i < COUNT_OF(memories); i++) {
        const void *surface = DECLARE(TEXTURE, DECLARE(IOSURFACE, NULL));
        check_order(prepare(ctx, &memories[i], surface, NULL), "bmwe");
        vkmtl_texture *textures[] = {
            KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_SHARED)),
            KEEP(texture_new(&options, 0, VKMTL_STORAGE_MODE_PRIVATE)),
            KEEP(vkmtl_buffer_new_texture(metal_buffer(1 << 16), &descriptor, 0, 256)),
        };
        for (size_t which = 0; which < COUNT_OF(textures); which++) {
            const void *import = IMPORT_TEXTURE(0, textures[which], DECLARE(TEXTURE, NULL));
            check_order(prepare(ctx, &memories[i], import, NULL), "etbm");
        }
    }
}

CASE(VKMETAL, a_linear_image_in_the_programs_own_pages_exports)
{
    struct context *ctx =
        CONTEXT(.device_extensions = {VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME});
    const VkExternalMemoryHandleTypeFlagBits type =
        VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT;
    const VkImportMemoryHostPointerInfoEXT pages = {
        VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT, NULL, type, host_pages(1 << 16)};
    const struct image_options options = {.tiling = VK_IMAGE_TILING_LINEAR,
                                          .next = EXTERNAL_IMAGE(type, DECLARE(TEXTURE, NULL)),
                                          .binding = BIND_NOTHING};
    REQUIRE(image_external_support(ctx, &options, type).externalMemoryFeatures,
            "images in host allocations");
    struct mapped_image mapped = {.ctx = ctx,
                                  .image = image_create(ctx, &options),
                                  .mapping = pages.pHostPointer,
                                  .part.aspect = VK_IMAGE_ASPECT_COLOR_BIT};
    mapped.image.memory[0] =
        memory_allocate(ctx, 1 << 16, host_pointer_types(ctx, pages.pHostPointer), &pages);
    check_order(mapped, "bet");
}

CASE_TABLE(VKMETAL, a_flush_and_an_invalidation_carry_pixels_with_no_batch, placements)
{
    struct context *ctx = CONTEXT(0);
    struct mapped_image mapped = prepare(ctx, row, DECLARE(TEXTURE, NULL), NULL);
    const VkMappedMemoryRange all = {VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, NULL,
                                     mapped.image.memory[0], 0, VK_WHOLE_SIZE};
    struct bytes written = take_steps(&mapped, "ebmw");
    CHECK_VK(vkFlushMappedMemoryRanges(ctx->device, 1, &all));
    check_host_faces(&mapped, written);
    written = write_texture(&mapped);
    CHECK_VK(vkInvalidateMappedMemoryRanges(ctx->device, 1, &all));
    check_host_faces(&mapped, written);
    written = write_mapping(&mapped);
    vkUnmapMemory(ctx->device, all.memory);
    CHECK_BYTES(texture_read(mapped.texture, mapped.part), written);
    written = take_steps(&mapped, "tm");
    check_host_faces(&mapped, written);
}

CASE_TABLE(SPEC, a_declared_view_of_an_undeclared_linear_image_follows_its_mapping, placements)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    struct placement sampled = *row;
    sampled.options.usage = USAGE_TRANSFER | VK_IMAGE_USAGE_SAMPLED_BIT;
    sampled.options.flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT;
    struct mapped_image mapped = prepare(ctx, &sampled, NULL, NULL);
    take_steps(&mapped, "bm");
    VkImageViewCreateInfo info = view_info(&mapped.image, DECLARE(TEXTURE, NULL));
    info.format = format_of_aspect(info.format, mapped.part.aspect)->vulkan;
    info.subresourceRange.aspectMask = mapped.part.aspect;
    mapped.texture = export_view(ctx, view_create_from(ctx, &info), PLANE(0));
    check_order(mapped, "w");
}
