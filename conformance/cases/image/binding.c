/* Binding memory to shared images, in every order and form. */
#include "harness/harness.h"

/* The first can alias, the second has rows that drivers pad, the third has levels. */
static const struct image_options kinds[] = {{0}, {.width = 37, .height = 9}, {.levels = 2}};

static struct image unbound(struct context *ctx, struct image_options options, const void *next)
{
    options.next = next;
    options.binding = BIND_NOTHING;
    return image_create(ctx, &options);
}

static void bind2(struct context *ctx, const struct image *image, VkDeviceMemory memory,
                  VkDeviceSize offset)
{
    const VkBindImageMemoryInfo info = {VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, NULL,
                                        image->handle, memory, offset};
    CHECK_VK(vkBindImageMemory2(ctx->device, 1, &info));
}

static const struct {
    const char *name;
    enum image_binding binding;
} bindings[] = {{"own_memory", BIND_OWN_MEMORY}, {"dedicated", BIND_DEDICATED}};

CASE_TABLE(VKMETAL, a_texture_exported_before_binding_stays_the_images, bindings)
{
    struct context *ctx = CONTEXT(0);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        struct image image = unbound(ctx, kinds[i], DECLARE(TEXTURE, NULL));
        vkmtl_texture *texture = export_texture(ctx, image.handle);
        const struct bytes early = fresh_pixels(&image, FIRST);
        texture_write(texture, FIRST, early);
        image_bind(ctx, &image, row->binding, NULL);
        CHECK(export_texture(ctx, image.handle) == texture);
        CHECK_BYTES(image_read(ctx, &image, FIRST), early);
        check_texture_shared(ctx, &image, texture);
    }
}

CASE_TABLE(SPEC, a_texture_first_exported_after_use_has_the_pixels, bindings)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_1, .metal = METAL_OBJECTS_ONLY);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        struct image image = unbound(ctx, kinds[i], DECLARE(TEXTURE, NULL));
        image_bind(ctx, &image, row->binding, NULL);
        const struct bytes written = fresh_pixels(&image, FIRST);
        image_write(ctx, &image, FIRST, written);
        CHECK_BYTES(texture_read(export_texture(ctx, image.handle), FIRST), written);
    }
}

CASE_TABLE(VKMETAL, an_imported_image_accepts_a_bind_before_or_after_use, bindings)
{
    struct context *ctx = CONTEXT(0);
    for (size_t i = 0; i < 2 * COUNT_OF(kinds); i++) {
        vkmtl_texture *texture = KEEP(texture_new(&kinds[i / 2], 0, VKMTL_STORAGE_MODE_SHARED));
        struct image image = image_on_texture(ctx, &kinds[i / 2], texture);
        if (i % 2)
            check_texture_shared(ctx, &image, texture);
        const struct bytes before = fresh_pixels(&image, FIRST);
        texture_write(texture, FIRST, before);
        image_bind(ctx, &image, row->binding, NULL);
        CHECK_BYTES(image_read(ctx, &image, FIRST), before);
        check_texture_shared(ctx, &image, texture);
    }
}

CASE(SPEC, declared_and_ordinary_images_share_one_allocation_and_one_bind_call)
{
    enum {
        COUNT = 2 * COUNT_OF(kinds)
    };
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_1, .metal = METAL_OBJECTS_ONLY);
    struct image images[COUNT];
    VkBindImageMemoryInfo binds[COUNT];
    VkDeviceSize size = 256;
    uint32_t types = UINT32_MAX;
    for (size_t i = 0; i < COUNT; i++) {
        images[i] = unbound(ctx, kinds[i / 2], i % 2 ? NULL : DECLARE(TEXTURE, NULL));
        const VkMemoryRequirements needs = image_requirements(ctx, &images[i]);
        binds[i] = (VkBindImageMemoryInfo){.sType = VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO,
                                           .image = images[i].handle,
                                           .memoryOffset = round_up(size, needs.alignment)};
        size = binds[i].memoryOffset + needs.size;
        types &= needs.memoryTypeBits;
    }
    VkDeviceMemory memory = memory_allocate(ctx, size, types, NULL);
    for (size_t i = 0; i < COUNT; i++)
        binds[i].memory = memory;
    CHECK_VK(vkBindImageMemory2(ctx->device, COUNT, binds));

    struct bytes written[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        if (i % 2 == 0)
            check_exports_shared(ctx, &images[i]);
        written[i] = fresh_pixels(&images[i], FIRST);
        image_write(ctx, &images[i], FIRST, written[i]);
    }
    for (size_t i = 0; i < COUNT; i++)
        CHECK_BYTES(image_read(ctx, &images[i], FIRST), written[i]);
}

static void check_same_requirements(VkMemoryRequirements found, VkMemoryRequirements expected)
{
    CHECK(expected.size > 0 && expected.alignment > 0 && expected.memoryTypeBits);
    CHECK_EQ(found.size, expected.size);
    CHECK_EQ(found.alignment, expected.alignment);
    CHECK_EQ(found.memoryTypeBits, expected.memoryTypeBits);
}

static void check_requirement_forms(struct context *ctx, struct image_options options,
                                    const void *next, bool dedicated_only)
{
    options.next = next;
    const VkImageCreateInfo info = image_info(&options);
    VkMemoryDedicatedRequirements dedicated = {.sType =
                                                   VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS};
    VkMemoryRequirements2 answer = {.sType = VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2,
                                    .pNext = &dedicated};
    const VkDeviceImageMemoryRequirements early = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_IMAGE_MEMORY_REQUIREMENTS, .pCreateInfo = &info};
    vkGetDeviceImageMemoryRequirements(ctx->device, &early, &answer);
    const struct image image = unbound(ctx, options, next);
    check_same_requirements(answer.memoryRequirements, image_requirements(ctx, &image));
    CHECK(dedicated.requiresDedicatedAllocation || !dedicated_only);
    uint32_t sparse_count = 1;
    vkGetDeviceImageSparseMemoryRequirements(ctx->device, &early, &sparse_count, NULL);
    CHECK_EQ(sparse_count, 0);

    const VkImageMemoryRequirementsInfo2 late = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2,
                                                 NULL, image.handle};
    answer.memoryRequirements = (VkMemoryRequirements){0};
    dedicated.requiresDedicatedAllocation = VK_FALSE;
    vkGetImageMemoryRequirements2(ctx->device, &late, &answer);
    check_same_requirements(answer.memoryRequirements, image_requirements(ctx, &image));
    CHECK(dedicated.requiresDedicatedAllocation || !dedicated_only);
}

CASE(SPEC, every_form_of_the_requirements_query_gives_the_same_answer)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_3);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        case_note("image %zu", i);
        vkmtl_texture *texture = KEEP(texture_new(&kinds[i], 0, VKMTL_STORAGE_MODE_SHARED));
        check_requirement_forms(ctx, kinds[i], DECLARE(TEXTURE, NULL), false);
        check_requirement_forms(ctx, kinds[i], IMPORT_TEXTURE(0, texture, NULL), false);
        check_requirement_forms(ctx, kinds[i], EXTERNAL_IMAGE(HANDLE_TYPE(HEAP), NULL), false);
        check_requirement_forms(ctx, kinds[i], EXTERNAL_IMAGE(HANDLE_TYPE(TEXTURE), NULL), true);
    }
}

struct mapped_image {
    struct image image;
    VkDeviceMemory memory;
    VkDeviceSize offset;
    VkSubresourceLayout layout;
    uint8_t *first_row;
    vkmtl_texture *texture;
};

static struct mapped_image mapped_image(struct context *ctx, uint32_t width, const void *next,
                                        const void *memory_next, bool at_start)
{
    const struct image_options options = {.width = width,
                                          .tiling = VK_IMAGE_TILING_LINEAR,
                                          .initial_layout = VK_IMAGE_LAYOUT_PREINITIALIZED};
    struct mapped_image mapped = {.image = unbound(ctx, options, next)};
    const VkMemoryRequirements needs = image_requirements(ctx, &mapped.image);
    mapped.offset = at_start ? 0 : round_up(700, needs.alignment);
    mapped.memory =
        memory_allocate(ctx, mapped.offset + needs.size, needs.memoryTypeBits, memory_next);
    const VkImageSubresource first = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT};
    vkGetImageSubresourceLayout(ctx->device, mapped.image.handle, &first, &mapped.layout);
    return mapped;
}

static void map(struct context *ctx, struct mapped_image *mapped)
{
    mapped->first_row = memory_map(ctx, mapped->memory) + mapped->offset + mapped->layout.offset;
}

static struct bytes write_mapping(const struct mapped_image *mapped)
{
    const struct bytes pixels = fresh_pixels(&mapped->image, FIRST);
    rows_write(mapped->first_row, mapped->layout.rowPitch, mapped->image.info.extent.height,
               pixels);
    return pixels;
}

static void check_all_three_show(struct context *ctx, struct mapped_image *mapped,
                                 struct bytes expected)
{
    const VkExtent3D extent = mapped->image.info.extent;
    CHECK_BYTES(image_read(ctx, &mapped->image, FIRST), expected);
    CHECK_BYTES(texture_read(mapped->texture, FIRST), expected);
    CHECK_BYTES(
        rows_read(mapped->first_row, mapped->layout.rowPitch, 4 * extent.width, extent.height),
        expected);
}

static void check_all_three_write(struct context *ctx, struct mapped_image *mapped)
{
    const struct bytes from_metal = fresh_pixels(&mapped->image, FIRST);
    texture_write(mapped->texture, FIRST, from_metal);
    check_all_three_show(ctx, mapped, from_metal);
    const struct bytes from_queue = fresh_pixels(&mapped->image, FIRST);
    image_write(ctx, &mapped->image, FIRST, from_queue);
    check_all_three_show(ctx, mapped, from_queue);
    check_all_three_show(ctx, mapped, write_mapping(mapped));
}

/* The letters stand for export, bind, map and write. */
static void check_order(struct context *ctx, const char *order, struct mapped_image mapped)
{
    struct bytes written = {0};
    for (; *order; order++) {
        if (*order == 'e')
            mapped.texture = export_texture(ctx, mapped.image.handle);
        else if (*order == 'b')
            bind2(ctx, &mapped.image, mapped.memory, mapped.offset);
        else if (*order == 'm')
            map(ctx, &mapped);
        else
            written = write_mapping(&mapped);
    }
    image_set_layout(ctx, &mapped.image, VK_IMAGE_LAYOUT_GENERAL);
    check_all_three_show(ctx, &mapped, written);
    check_all_three_write(ctx, &mapped);
}

static const struct {
    const char *name;
    uint32_t width;
    bool declared_memory, at_start;
} placements[] = {
    {"ordinary_memory", 64, false, true},
    {"ordinary_memory_at_an_offset", 64, false, false},
    {"declared_memory_at_an_offset", 64, true, false},
    {"odd_width", 37, false, false},
};

CASE_TABLE(VKMETAL, a_linear_image_shows_its_mapping_in_every_order_of_export_bind_map_and_write,
           placements)
{
    static const char *const orders[] = {"bemw", "bmew", "bmwe", "mbew", "mbwe", "mwbe",
                                         "ebmw", "embw", "emwb", "mebw", "mewb", "mweb"};
    struct context *ctx = CONTEXT(0);
    const void *declaration = DECLARE(BUFFER, NULL);
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        case_note("order %s", orders[i]);
        check_order(ctx, orders[i],
                    mapped_image(ctx, row->width, DECLARE(TEXTURE, NULL),
                                 row->declared_memory ? declaration : NULL, row->at_start));
    }
}

CASE(SPEC, a_linear_image_its_mapping_and_its_texture_show_the_same_pixels)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_1, .metal = METAL_OBJECTS_ONLY);
    check_order(ctx, "bmwe", mapped_image(ctx, 64, DECLARE(TEXTURE, NULL), NULL, true));
}

CASE(VKMETAL, a_linear_image_on_a_surface_shows_the_same_pixels_through_its_mapping)
{
    struct context *ctx = CONTEXT(0);
    check_order(ctx, "bmwe",
                mapped_image(ctx, 64, DECLARE(TEXTURE, DECLARE(IOSURFACE, NULL)), NULL, false));
}

CASE(VKMETAL, a_linear_image_on_an_imported_texture_shows_it_through_its_mapping)
{
    struct context *ctx = CONTEXT(0);
    vkmtl_texture *texture = KEEP(texture_new(&kinds[0], 0, VKMTL_STORAGE_MODE_SHARED));
    struct mapped_image mapped =
        mapped_image(ctx, 64, IMPORT_TEXTURE(0, texture, NULL), NULL, true);
    mapped.texture = texture;
    const struct bytes imported = fresh_pixels(&mapped.image, FIRST);
    texture_write(texture, FIRST, imported);
    bind2(ctx, &mapped.image, mapped.memory, 0);
    map(ctx, &mapped);
    image_set_layout(ctx, &mapped.image, VK_IMAGE_LAYOUT_GENERAL);
    check_all_three_show(ctx, &mapped, imported);
    check_all_three_write(ctx, &mapped);
}
