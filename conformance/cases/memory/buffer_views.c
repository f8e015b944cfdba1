/* Buffer views as texture buffers. */
#include <string.h>

#include "harness/format.h"
#include "harness/harness.h"

enum {
    MEMORY_SIZE = 16384,
    BIND_OFFSET = 4096,
    BUFFER_SIZE = 8192,
};

static void check_view(struct context *ctx, VkBuffer buffer, VkFormat format, VkDeviceSize offset,
                       VkDeviceSize range)
{
    const struct format *facts = format_find(format);
    case_note("%s at %u", facts->name, (unsigned)offset);
    const size_t size = range == VK_WHOLE_SIZE ? BUFFER_SIZE - offset : range;
    const struct bytes expected = fresh_bytes(BUFFER_SIZE);
    buffer_write(ctx, buffer, 0, expected);

    VkBufferView view =
        buffer_view_create(ctx, buffer, format, offset, range, DECLARE(TEXTURE, NULL));
    vkmtl_texture *texture = export_buffer_view(ctx, view);
    CHECK(texture && export_buffer_view(ctx, view) == texture);
    CHECK_EQ(vkmtl_texture_texture_type(texture), VKMTL_TEXTURE_TYPE_TEXTURE_BUFFER);
    CHECK_EQ(vkmtl_texture_pixel_format(texture), facts->metal);
    CHECK_BYTES(texture_read(texture, FIRST), bytes_copy(expected.data + offset, size));

    const struct bytes from_metal = fresh_bytes(size);
    texture_write(texture, FIRST, from_metal);
    memcpy(expected.data + offset, from_metal.data, size);
    CHECK_BYTES(buffer_read(ctx, buffer, 0, BUFFER_SIZE), expected);
}

static void check_views(struct context *ctx, VkDeviceMemory memory)
{
    VkBuffer buffer = buffer_place(ctx, memory, BIND_OFFSET, BUFFER_SIZE, 0);
    check_view(ctx, buffer, VK_FORMAT_R8G8B8A8_UNORM, 0, VK_WHOLE_SIZE);
    check_view(ctx, buffer, VK_FORMAT_R32_UINT, 256, 1000);
    check_view(ctx, buffer, VK_FORMAT_R8_UINT, 512, 77);
    check_view(ctx, buffer, VK_FORMAT_R32G32B32A32_SFLOAT, 7936, VK_WHOLE_SIZE);
}

CASE(SPEC, a_buffer_view_on_declared_memory_is_a_texture_buffer_at_its_offset)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    check_views(ctx, memory_allocate(ctx, MEMORY_SIZE, UINT32_MAX, DECLARE(BUFFER, NULL)));
}

CASE(SPEC, a_buffer_view_on_undeclared_memory_is_a_texture_buffer_at_its_offset)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    check_views(ctx, memory_allocate(ctx, MEMORY_SIZE, UINT32_MAX, NULL));
}

CASE(SPEC, a_buffer_view_on_imported_memory_is_a_texture_buffer_at_its_offset)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    vkmtl_heap *heap = metal_heap(2 * MEMORY_SIZE, VKMTL_HEAP_TYPE_AUTOMATIC);
    const vkmtl_resource_options options = vkmtl_heap_resource_options(heap);
    /* Pushes the second buffer off the start of a page. */
    KEEP(vkmtl_heap_new_buffer(heap, 256, options));
    vkmtl_buffer *metal = KEEP(vkmtl_heap_new_buffer(heap, MEMORY_SIZE, options));
    check_views(ctx, memory_allocate(ctx, MEMORY_SIZE, UINT32_MAX, IMPORT_BUFFER(metal, NULL)));
}

CASE(SPEC, a_retained_texture_buffer_on_undeclared_memory_follows_the_mapping_and_outlives_it)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const struct buffer buffer = buffer_create(ctx, 1024, NULL);
    VkBufferView view = buffer_view_create(ctx, buffer.handle, VK_FORMAT_R32_UINT, 0, VK_WHOLE_SIZE,
                                           DECLARE(TEXTURE, NULL));
    vkmtl_texture *texture = KEEP(vkmtl_retain(export_buffer_view(ctx, view)));
    const struct bytes written = fresh_bytes(1024);
    memcpy(buffer.data, written.data, written.size);
    CHECK_BYTES(texture_read(texture, FIRST), written);
    context_destroy(ctx);
    CHECK_BYTES(texture_read(texture, FIRST), written);
}

CASE(SPEC, a_buffer_view_that_ends_with_memory_of_an_odd_size_exports)
{
    struct context *ctx = CONTEXT(.metal = METAL_OBJECTS_ONLY);
    const void *declarations[] = {DECLARE(BUFFER, NULL), NULL};
    for (size_t i = 0; i < COUNT_OF(declarations); i++) {
        const struct buffer buffer = buffer_create(ctx, 5001, declarations[i]);
        const struct bytes written = fresh_bytes(buffer.size);
        buffer_write(ctx, buffer.handle, 0, written);
        VkBufferView view = buffer_view_create(ctx, buffer.handle, VK_FORMAT_R8_UINT, 0,
                                               VK_WHOLE_SIZE, DECLARE(TEXTURE, NULL));
        CHECK_BYTES(texture_read(export_buffer_view(ctx, view), FIRST), written);
    }
}

CASE(VKMETAL, a_buffer_view_that_metal_cannot_have_exports_null_with_a_message)
{
    struct context *ctx = CONTEXT(0);
    const struct buffer buffer = buffer_create(ctx, 1200, DECLARE(BUFFER, NULL));
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(ctx->physical_device, VK_FORMAT_R32G32B32_SFLOAT,
                                        &properties);
    REQUIRE(properties.bufferFeatures & VK_FORMAT_FEATURE_UNIFORM_TEXEL_BUFFER_BIT,
            "texel buffers of three floats");
    CHECK(
        !export_buffer_view(ctx, buffer_view_create(ctx, buffer.handle, VK_FORMAT_R32G32B32_SFLOAT,
                                                    0, VK_WHOLE_SIZE, DECLARE(TEXTURE, NULL))));
    EXPECT_MESSAGES("vkmetal-unshareable");
}
