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
    uint32_t sparse_count = 0;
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
