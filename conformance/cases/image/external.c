/* Images in external memory: heaps, buffers and textures. */
#include "harness/harness.h"

enum {
    PAYLOAD_SIZE = 1 << 18
};

static const struct handle_row {
    const char *name;
    VkExternalMemoryHandleTypeFlagBits type;
} payloads[] = {{"buffer", HANDLE_TYPE(BUFFER)}, {"heap", HANDLE_TYPE(HEAP)}};

static struct context *external_context(void)
{
    return CONTEXT(.api_version = VK_API_VERSION_1_1, .metal = METAL_EXTERNAL_MEMORY_ONLY);
}

/* Binds a new image at the first fitting offset from `*offset`, and leaves that offset there. */
static struct image place(struct context *ctx, struct image_options options,
                          VkExternalMemoryHandleTypeFlagBits type, VkDeviceMemory memory,
                          VkDeviceSize *offset)
{
    REQUIRE(image_external_support(ctx, &options, type).externalMemoryFeatures &
                VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT,
            "images in this kind of handle");
    const void *external = EXTERNAL_IMAGE(type, options.next);
    options.next = external;
    options.binding = BIND_NOTHING;
    const struct image image = image_create(ctx, &options);
    *offset = round_up(*offset, image_requirements(ctx, &image).alignment);
    CHECK_VK(vkBindImageMemory(ctx->device, image.handle, memory, *offset));
    return image;
}

CASE_TABLE(SPEC, two_devices_share_images_and_mapped_memory_in_one_payload, payloads)
{
    static const struct image_options kinds[] = {
        {.tiling = VK_IMAGE_TILING_LINEAR},
        {.width = 37, .usage = USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT},
        {.levels = 2, .layers = 2},
    };
    struct context *first = external_context();
    struct context *second = external_context();
    VkDeviceMemory exported =
        memory_allocate(first, PAYLOAD_SIZE, UINT32_MAX, EXPORT_HANDLES(row->type, NULL));
    VkDeviceMemory imported =
        memory_import(second, row->type, export_handle(first, exported, row->type), PAYLOAD_SIZE);
    uint8_t *mapping = memory_map(second, imported);
    check_buffer_shared(first, buffer_place(first, exported, 0, 512, row->type), mapping, 512);
    const struct bytes header = bytes_copy(mapping, 512);

    VkDeviceSize offset = header.size;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        case_note("image %zu", i);
        struct image here = place(first, kinds[i], row->type, exported, &offset);
        struct image there = place(second, kinds[i], row->type, imported, &offset);
        check_images_shared(first, &here, second, &there);
        offset += image_requirements(first, &here).size;
    }
    CHECK_MEMORY(mapping, header.data, header.size);
}

static void check_rows_in_payload(struct context *ctx, struct image *image, const uint8_t *start)
{
    const VkImageSubresource first = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT};
    VkSubresourceLayout layout;
    vkGetImageSubresourceLayout(ctx->device, image->handle, &first, &layout);
    image_set_layout(ctx, image, VK_IMAGE_LAYOUT_GENERAL);
    const struct bytes written = fresh_pixels(image, FIRST);
    image_write(ctx, image, FIRST, written);
    CHECK_BYTES(rows_read(start + layout.offset, layout.rowPitch, 4 * image->info.extent.width,
                          image->info.extent.height),
                written);
}

CASE(SPEC, a_linear_image_lies_at_its_offset_in_an_imported_heap)
{
    struct context *ctx = external_context();
    vkmtl_heap *heap = metal_heap(PAYLOAD_SIZE, VKMTL_HEAP_TYPE_PLACEMENT);
    VkDeviceSize offset = 5000;
    struct image image =
        place(ctx, (struct image_options){.tiling = VK_IMAGE_TILING_LINEAR}, HANDLE_TYPE(HEAP),
              memory_import(ctx, HANDLE_TYPE(HEAP), heap, PAYLOAD_SIZE), &offset);
    check_rows_in_payload(ctx, &image, heap_bytes(heap) + offset);
}

CASE(SPEC, a_linear_image_lies_at_its_offset_in_a_buffer_that_starts_inside_a_page)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    vkmtl_heap *heap = metal_heap(PAYLOAD_SIZE, VKMTL_HEAP_TYPE_AUTOMATIC);
    const vkmtl_resource_options options = vkmtl_heap_resource_options(heap);
    KEEP(vkmtl_heap_new_buffer(heap, 256, options));
    vkmtl_buffer *buffer = KEEP(vkmtl_heap_new_buffer(heap, PAYLOAD_SIZE / 2, options));
    VkDeviceMemory memory =
        memory_allocate(ctx, PAYLOAD_SIZE / 2, UINT32_MAX, IMPORT_BUFFER(buffer, NULL));
    const void *declarations[] = {NULL, DECLARE(TEXTURE, NULL)};
    for (size_t i = 0; i < COUNT_OF(declarations); i++) {
        struct image image = IMAGE(ctx, .tiling = VK_IMAGE_TILING_LINEAR, .next = declarations[i],
                                   .binding = BIND_NOTHING);
        const size_t offset = 32768 * (i + 1);
        CHECK_VK(vkBindImageMemory(ctx->device, image.handle, memory, offset));
        check_rows_in_payload(ctx, &image, (uint8_t *)vkmtl_buffer_contents(buffer) + offset);
        if (declarations[i])
            check_exports_shared(ctx, &image);
    }
}

CASE(SPEC, a_declared_image_in_a_heap_shares_with_its_texture_and_with_another_device)
{
    static const struct image_options kinds[] = {
        {0},
        {.tiling = VK_IMAGE_TILING_LINEAR, .width = 37},
        {.levels = 2, .layers = 2},
        {.format = VK_FORMAT_D32_SFLOAT_S8_UINT},
    };
    struct context *first = CONTEXT(0);
    struct context *second = external_context();
    vkmtl_heap *heap = metal_heap(PAYLOAD_SIZE, VKMTL_HEAP_TYPE_PLACEMENT);
    const VkExternalMemoryHandleTypeFlagBits type = HANDLE_TYPE(HEAP);
    VkDeviceMemory first_memory = memory_import(first, type, heap, PAYLOAD_SIZE);
    VkDeviceMemory second_memory = memory_import(second, type, heap, PAYLOAD_SIZE);
    VkDeviceSize offset = 4096;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        case_note("image %zu", i);
        struct image_options declared = kinds[i];
        declared.next = DECLARE(TEXTURE, NULL);
        struct image here = place(first, declared, type, first_memory, &offset);
        struct image there = place(second, kinds[i], type, second_memory, &offset);
        check_exports_shared(first, &here);
        check_images_shared(first, &here, second, &there);
        check_exports_shared(first, &here);
        offset += image_requirements(first, &here).size;
    }
}

CASE_TABLE(VKMETAL, an_image_dedicated_to_an_imported_payload_can_also_have_a_surface, payloads)
{
    struct context *ctx = CONTEXT(0);
    vkmtl_object *payload = metal_heap(PAYLOAD_SIZE, VKMTL_HEAP_TYPE_PLACEMENT);
    uint8_t *bytes = heap_bytes(payload);
    if (row->type == HANDLE_TYPE(BUFFER)) {
        payload = metal_buffer(PAYLOAD_SIZE);
        bytes = vkmtl_buffer_contents(payload);
    }
    struct image image = IMAGE(ctx, .tiling = VK_IMAGE_TILING_LINEAR, .binding = BIND_DEDICATED,
                               .next = EXTERNAL_IMAGE(row->type, DECLARE(IOSURFACE, NULL)),
                               .memory_next = IMPORT_HANDLE(row->type, payload, NULL));
    check_rows_in_payload(ctx, &image, bytes);
    check_surface_shared(ctx, &image, export_surface(ctx, image.handle));
}

CASE(SPEC, drawing_reaches_the_very_texture_that_was_imported_as_memory)
{
    static const vkmtl_storage_mode modes[] = {VKMTL_STORAGE_MODE_SHARED,
                                               VKMTL_STORAGE_MODE_PRIVATE};
    struct context *ctx = external_context();
    const struct image_options options = {.usage =
                                              USAGE_TRANSFER | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        vkmtl_texture *texture = KEEP(texture_new(&options, 0, modes[i]));
        struct image image = image_on_texture_memory(ctx, &options, texture);
        VkCommandBuffer commands = commands_begin(ctx);
        image_clear(commands, &image, 0x80604020);
        commands_run(ctx, commands);
        CHECK_BYTES(texture_read(texture, FIRST),
                    bytes_repeat(image_size(&image, FIRST), 0x80604020));
    }
}

CASE(VKMETAL, a_texture_on_a_surface_imported_as_memory_exports_as_itself_by_both_extensions)
{
    struct context *ctx = CONTEXT(0);
    const VkExternalMemoryHandleTypeFlagBits type = HANDLE_TYPE(TEXTURE);
    const struct image_options options = {.next = EXTERNAL_IMAGE(type, DECLARE(TEXTURE, NULL)),
                                          .binding = BIND_NOTHING};
    vkmtl_iosurface *surface = KEEP(surface_new(&options, 0, 0));
    const vkmtl_texture_descriptor descriptor = texture_descriptor(&options, 0);
    vkmtl_texture *texture =
        KEEP(vkmtl_device_new_texture_with_iosurface(metal_device(), &descriptor, surface, 0));
    struct image image = image_create(ctx, &options);
    VkDeviceMemory memory = memory_allocate(
        ctx, 0, handle_memory_types(ctx, type, texture),
        IMPORT_HANDLE(type, texture, EXPORT_HANDLES(type, DEDICATED_TO(image.handle, NULL))));
    CHECK_VK(vkBindImageMemory(ctx->device, image.handle, memory, 0));
    CHECK(export_handle(ctx, memory, type) == texture);
    CHECK(export_texture(ctx, image.handle) == texture);
    check_surface_shared(ctx, &image, surface);
}

CASE(VKMETAL, a_texture_handle_taken_before_binding_is_the_images)
{
    struct context *ctx = external_context();
    const VkExternalMemoryHandleTypeFlagBits type = HANDLE_TYPE(TEXTURE);
    struct image image = IMAGE(ctx, .next = EXTERNAL_IMAGE(type, NULL), .binding = BIND_NOTHING);
    const VkMemoryRequirements needs = image_requirements(ctx, &image);
    VkDeviceMemory memory = memory_allocate(ctx, needs.size, needs.memoryTypeBits,
                                            EXPORT_HANDLES(type, DEDICATED_TO(image.handle, NULL)));
    vkmtl_texture *texture = export_handle(ctx, memory, type);
    CHECK_VK(vkBindImageMemory(ctx->device, image.handle, memory, 0));
    check_texture_shared(ctx, &image, texture);
    DESTROY(ctx, image.handle);
    CHECK(export_handle(ctx, memory, type) == texture);
    CHECK_EQ(vkmtl_texture_width(texture), 64);
}

CASE(VKMETAL, an_image_takes_several_handle_types_and_uses_any_one_of_them)
{
    struct context *ctx = external_context();
    const void *all =
        EXTERNAL_IMAGE(HANDLE_TYPE(TEXTURE) | HANDLE_TYPE(HEAP) | HANDLE_TYPE(BUFFER), NULL);
    struct image dedicated = IMAGE(ctx, .next = all, .binding = BIND_DEDICATED,
                                   .memory_next = EXPORT_HANDLES(HANDLE_TYPE(TEXTURE), NULL));
    check_texture_shared(ctx, &dedicated,
                         export_handle(ctx, dedicated.memory[0], HANDLE_TYPE(TEXTURE)));

    vkmtl_heap *heap = metal_heap(PAYLOAD_SIZE, VKMTL_HEAP_TYPE_PLACEMENT);
    const void *import = IMPORT_HANDLE(HANDLE_TYPE(HEAP), heap, NULL);
    struct image first = IMAGE(ctx, .next = all, .memory_next = import);
    struct image second = IMAGE(ctx, .next = all, .memory_next = import);
    check_images_shared(ctx, &first, ctx, &second);

    struct image ordinary = IMAGE(ctx, .next = all);
    const struct bytes written = fresh_pixels(&ordinary, FIRST);
    image_write(ctx, &ordinary, FIRST, written);
    CHECK_BYTES(image_read(ctx, &ordinary, FIRST), written);
}

CASE(SPEC, a_declared_image_and_its_alias_in_the_same_memory_share_their_pixels)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_1, .metal = METAL_OBJECTS_ONLY);
    for (uint32_t levels = 1; levels <= 2; levels++) {
        case_note("%u levels", levels);
        struct image_options options = {
            .levels = levels, .flags = VK_IMAGE_CREATE_ALIAS_BIT, .next = DECLARE(TEXTURE, NULL)};
        struct image first = image_create(ctx, &options);
        options.binding = BIND_NOTHING;
        struct image second = image_create(ctx, &options);
        CHECK_VK(vkBindImageMemory(ctx->device, second.handle, first.memory[0], 0));
        image_set_layout(ctx, &first, VK_IMAGE_LAYOUT_GENERAL);
        check_images_shared(ctx, &first, ctx, &second);
        check_texture_shared(ctx, &second, export_texture(ctx, first.handle));
    }
}

static const struct {
    const char *name;
    bool declared_binds_first, exports_between;
} siblings[] = {{"bound_earlier", false, false},
                {"bound_later", true, false},
                {"bound_after_the_export", true, true}};

CASE_TABLE(SPEC, an_undeclared_alias_shares_its_pixels_with_the_declared_images_texture, siblings)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_1, .metal = METAL_OBJECTS_ONLY);
    static const struct image_options shapes[] = {
        {.levels = 1}, {.levels = 2}, {.width = 37, .tiling = VK_IMAGE_TILING_LINEAR}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        case_note("shape %zu", i);
        struct image_options options = shapes[i];
        options.flags = VK_IMAGE_CREATE_ALIAS_BIT;
        options.binding = BIND_NOTHING;
        struct image plain = image_create(ctx, &options);
        options.next = DECLARE(TEXTURE, NULL);
        struct image declared = image_create(ctx, &options);
        struct image *first = row->declared_binds_first ? &declared : &plain;
        struct image *second = row->declared_binds_first ? &plain : &declared;
        image_bind(ctx, first, BIND_OWN_MEMORY, NULL);
        if (row->exports_between)
            CHECK(export_texture(ctx, declared.handle));
        CHECK_VK(vkBindImageMemory(ctx->device, second->handle, first->memory[0], 0));
        image_set_layout(ctx, &declared, VK_IMAGE_LAYOUT_GENERAL);
        image_set_layout(ctx, &plain, VK_IMAGE_LAYOUT_GENERAL);
        check_texture_shared(ctx, &plain, export_texture(ctx, declared.handle));
    }
}
