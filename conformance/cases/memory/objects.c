/* Device memory as an MTLBuffer, with VK_EXT_metal_objects. */
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "harness/harness.h"

static struct context *objects_context(void)
{
    return CONTEXT(.metal = METAL_OBJECTS_ONLY);
}

CASE(SPEC, an_exported_buffer_has_the_bytes_of_memory_of_any_size)
{
    static const size_t sizes[] = {1, 255, 4095, 4096, 4097, 16384, 1000003};
    struct context *ctx = objects_context();
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        case_note("%zu bytes", sizes[i]);
        const struct buffer buffer = buffer_create(ctx, sizes[i], DECLARE(BUFFER, NULL));
        vkmtl_buffer *metal = export_buffer(ctx, buffer.memory);
        CHECK(vkmtl_is_buffer(metal));
        CHECK(export_buffer(ctx, buffer.memory) == metal);
        CHECK(vkmtl_buffer_length(metal) >= sizes[i]);
        check_buffer_shared(ctx, buffer.handle, vkmtl_buffer_contents(metal), sizes[i]);
        CHECK_MEMORY(buffer.data, vkmtl_buffer_contents(metal), sizes[i]);
    }
}

CASE(SPEC, memory_of_every_type_exports_without_being_mapped)
{
    struct context *ctx = objects_context();
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(ctx->device, buffer_create_unbound(ctx, 1024, NULL), &needs);
    for (uint32_t rest = needs.memoryTypeBits; rest; rest &= rest - 1) {
        VkDeviceMemory memory = memory_allocate(ctx, 8192, rest & -rest, DECLARE(BUFFER, NULL));
        VkBuffer buffer = buffer_place(ctx, memory, 4096, 1024, 0);
        const struct bytes written = fresh_bytes(1024);
        buffer_write(ctx, buffer, 0, written);

        vkmtl_buffer *copy = metal_buffer(1024);
        const struct blit blit = blit_begin();
        vkmtl_blit_encoder_copy_buffer_to_buffer(blit.encoder, export_buffer(ctx, memory), 4096,
                                                 copy, 0, 1024);
        vkmtl_blit_encoder_fill_buffer(blit.encoder, export_buffer(ctx, memory),
                                       (vkmtl_range){4096, 1024}, 0x77);
        blit_run(blit);
        CHECK_MEMORY(vkmtl_buffer_contents(copy), written.data, 1024);
        CHECK_BYTES(buffer_read(ctx, buffer, 0, 1024), bytes_repeat(1024, 0x77777777));
    }
}

CASE(SPEC, a_mapping_at_an_offset_shows_the_exported_bytes_again_after_unmapping)
{
    struct context *ctx = objects_context();
    VkDeviceMemory memory = memory_allocate(ctx, 20000, UINT32_MAX, DECLARE(BUFFER, NULL));
    uint8_t *contents = vkmtl_buffer_contents(export_buffer(ctx, memory));
    CHECK(contents);
    for (size_t offset = 0; offset < 15000; offset += 4352) {
        void *mapping;
        CHECK_VK(vkMapMemory(ctx->device, memory, offset, 1024, 0, &mapping));
        const struct bytes written = fresh_bytes(1024);
        memcpy(mapping, written.data, written.size);
        const VkMappedMemoryRange range = {VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, NULL, memory,
                                           offset, VK_WHOLE_SIZE};
        CHECK_VK(vkFlushMappedMemoryRanges(ctx->device, 1, &range));
        CHECK_VK(vkInvalidateMappedMemoryRanges(ctx->device, 1, &range));
        vkUnmapMemory(ctx->device, memory);
        CHECK_MEMORY(contents + offset, written.data, written.size);
    }
}

CASE(SPEC, memory_dedicated_to_a_buffer_exports)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_1, .metal = METAL_OBJECTS_ONLY);
    const VkMemoryDedicatedAllocateInfo dedicated = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO,
        .buffer = buffer_create_unbound(ctx, 1000, NULL)};
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(ctx->device, dedicated.buffer, &needs);
    VkDeviceMemory memory =
        memory_allocate(ctx, needs.size, needs.memoryTypeBits, DECLARE(BUFFER, &dedicated));
    const VkBindBufferMemoryInfo bind = {VK_STRUCTURE_TYPE_BIND_BUFFER_MEMORY_INFO, NULL,
                                         dedicated.buffer, memory, 0};
    CHECK_VK(vkBindBufferMemory2(ctx->device, 1, &bind));
    check_buffer_shared(ctx, dedicated.buffer, vkmtl_buffer_contents(export_buffer(ctx, memory)),
                        1000);
}

CASE(SPEC, a_retained_buffer_outlives_its_memory_device_and_instance)
{
    struct context *ctx = objects_context();
    const struct buffer buffer = buffer_create(ctx, 5000, DECLARE(BUFFER, NULL));
    const struct bytes written = fresh_bytes(5000);
    buffer_write(ctx, buffer.handle, 0, written);
    vkmtl_buffer *metal = KEEP(vkmtl_retain(export_buffer(ctx, buffer.memory)));
    buffer_destroy(ctx, &buffer);
    CHECK_MEMORY(vkmtl_buffer_contents(metal), written.data, written.size);
    context_destroy(ctx);
    CHECK_MEMORY(vkmtl_buffer_contents(metal), written.data, written.size);
}

CASE(VKMETAL, an_unretained_buffer_goes_with_its_memory)
{
    struct context *ctx = objects_context();
    const size_t before = vkmtl_device_current_allocated_size(metal_device());
    VkDeviceMemory memory = memory_allocate(ctx, 1 << 20, UINT32_MAX, DECLARE(BUFFER, NULL));
    CHECK(export_buffer(ctx, memory));
    CHECK(vkmtl_device_current_allocated_size(metal_device()) >= before + (1 << 20));
    DESTROY(ctx, memory);
    CHECK_EQ(vkmtl_device_current_allocated_size(metal_device()), before);
}

/* Imports the whole buffer, and checks the mapping, the queue and the way back out. */
static void check_import(struct context *ctx, vkmtl_buffer *metal)
{
    const size_t size = vkmtl_buffer_length(metal);
    const struct bytes before = fresh_bytes(size);
    memcpy(vkmtl_buffer_contents(metal), before.data, size);
    VkDeviceMemory memory =
        memory_allocate(ctx, size, UINT32_MAX, IMPORT_BUFFER(metal, DECLARE(BUFFER, NULL)));
    uint8_t *mapping = memory_map(ctx, memory);
    CHECK_MEMORY(mapping, before.data, size);
    CHECK(export_buffer(ctx, memory) == metal);

    /* A driver may want more memory than a buffer is long. */
    const size_t length = size - size % 256;
    VkBuffer buffer = buffer_place(ctx, memory, 0, length, 0);
    check_buffer_shared(ctx, buffer, vkmtl_buffer_contents(metal), length);
    check_buffer_shared(ctx, buffer, mapping, length);
    CHECK_MEMORY(vkmtl_buffer_contents(metal), mapping, size);
}

CASE(SPEC, an_imported_buffer_of_any_length_is_mappable_and_exports_as_itself)
{
    static const size_t sizes[] = {256, 1000, 4096, 70001};
    struct context *ctx = objects_context();
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        case_note("%zu bytes", sizes[i]);
        check_import(ctx, metal_buffer(sizes[i]));
    }
}

CASE(SPEC, a_no_copy_buffer_between_forbidden_pages_is_usable_to_its_last_byte)
{
    check_import(objects_context(), metal_guarded_buffer(2 * page_size()));
}

CASE(SPEC, heap_buffers_that_start_inside_a_page_import_and_spare_their_neighbours)
{
    struct context *ctx = objects_context();
    vkmtl_heap *heap = metal_heap(4 * page_size(), VKMTL_HEAP_TYPE_PLACEMENT);
    const vkmtl_resource_options options = vkmtl_heap_resource_options(heap);
    const size_t step =
        vkmtl_device_heap_buffer_size_and_align(metal_device(), 1024, options).align;
    const size_t offsets[] = {step, page_size() - step, page_size() + 3 * step};
    uint8_t *all = heap_bytes(heap);
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        case_note("offset %zu", offsets[i]);
        const struct bytes expected = fresh_bytes(vkmtl_heap_size(heap));
        memcpy(all, expected.data, expected.size);
        vkmtl_buffer *metal =
            KEEP(vkmtl_heap_new_buffer_at_offset(heap, 1024, options, offsets[i]));
        check_import(ctx, metal);
        memcpy(expected.data + offsets[i], vkmtl_buffer_contents(metal), 1024);
        CHECK_MEMORY(all, expected.data, expected.size);
    }
}

CASE(SPEC, buffers_of_an_automatic_heap_import)
{
    struct context *ctx = objects_context();
    vkmtl_heap *heap = metal_heap(1 << 16, VKMTL_HEAP_TYPE_AUTOMATIC);
    for (size_t i = 0; i < 3; i++)
        check_import(ctx,
                     KEEP(vkmtl_heap_new_buffer(heap, 768, vkmtl_heap_resource_options(heap))));
}

CASE(SPEC, mapped_ranges_of_a_buffer_that_starts_inside_a_page_are_its_own)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_1, .metal = METAL_OBJECTS_ONLY);
    vkmtl_heap *heap = metal_heap(1 << 16, VKMTL_HEAP_TYPE_AUTOMATIC);
    KEEP(vkmtl_heap_new_buffer(heap, 256, vkmtl_heap_resource_options(heap)));
    vkmtl_buffer *metal =
        KEEP(vkmtl_heap_new_buffer(heap, 2048, vkmtl_heap_resource_options(heap)));
    VkDeviceMemory memory = memory_allocate(ctx, 2048, UINT32_MAX, IMPORT_BUFFER(metal, NULL));
    const VkBindBufferMemoryInfo bind = {VK_STRUCTURE_TYPE_BIND_BUFFER_MEMORY_INFO, NULL,
                                         buffer_create_unbound(ctx, 512, NULL), memory, 1024};
    CHECK_VK(vkBindBufferMemory2(ctx->device, 1, &bind));
    void *mapping;
    CHECK_VK(vkMapMemory(ctx->device, memory, 1024, 512, 0, &mapping));
    check_buffer_shared(ctx, bind.buffer, mapping, 512);
    const VkMappedMemoryRange ranges[] = {
        {VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, NULL, memory, 1024, 256},
        {VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE, NULL, memory, 1280, VK_WHOLE_SIZE},
    };
    CHECK_VK(vkFlushMappedMemoryRanges(ctx->device, 2, ranges));
    CHECK_VK(vkInvalidateMappedMemoryRanges(ctx->device, 2, ranges));
    CHECK_MEMORY((uint8_t *)vkmtl_buffer_contents(metal) + 1024, mapping, 512);
}

static void free_and_count(void *bytes, size_t length, void *count)
{
    (void)length;
    free(bytes);
    atomic_fetch_add((atomic_int *)count, 1);
}

CASE(VKMETAL, an_import_holds_its_buffer_until_the_memory_is_freed)
{
    static atomic_int deallocations;
    struct context *ctx = objects_context();
    uint8_t *bytes = aligned_alloc(page_size(), page_size());
    vkmtl_buffer *metal = vkmtl_device_new_buffer_with_bytes_no_copy(
        metal_device(), bytes, page_size(), VKMTL_RESOURCE_STORAGE_MODE_SHARED, free_and_count,
        &deallocations);
    const struct buffer buffer = buffer_create(ctx, 1024, IMPORT_BUFFER(metal, NULL));
    vkmtl_release(metal);
    CHECK_EQ(deallocations, 0);
    check_buffer_shared(ctx, buffer.handle, bytes, 1024);
    buffer_destroy(ctx, &buffer);
    CHECK_EQ(deallocations, 1);
}

CASE(SPEC, a_buffer_exported_by_one_instance_imports_into_another)
{
    struct context *first = objects_context();
    struct context *second = objects_context();
    const struct buffer exported = buffer_create(first, 4096, DECLARE(BUFFER, NULL));
    const struct buffer imported =
        buffer_create(second, 4096, IMPORT_BUFFER(export_buffer(first, exported.memory), NULL));
    check_buffer_shared(first, exported.handle, imported.data, 4096);
    const struct bytes last = bytes_copy(exported.data, 4096);
    context_destroy(first);
    CHECK_BYTES(buffer_read(second, imported.handle, 0, 4096), last);
}

CASE(VKMETAL, declared_memory_on_the_programs_own_pages_exports_a_buffer_on_them)
{
    struct context *ctx =
        CONTEXT(.device_extensions = {VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME});
    const VkImportMemoryHostPointerInfoEXT pages = {
        VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT, NULL,
        VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT, host_pages(1 << 16)};
    VkDeviceMemory memory = memory_allocate(
        ctx, 1 << 16, host_pointer_types(ctx, pages.pHostPointer), DECLARE(BUFFER, &pages));
    CHECK(vkmtl_buffer_contents(export_buffer(ctx, memory)) == pages.pHostPointer);
    check_buffer_shared(ctx, buffer_place(ctx, memory, 0, 1024, pages.handleType),
                        pages.pHostPointer, 1024);
}
