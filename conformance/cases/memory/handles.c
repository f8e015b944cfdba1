/* Buffers and heaps as external memory handles. */
#include <string.h>

#include "harness/harness.h"

enum {
    SIZE = 1 << 18
};

static const struct handle_row {
    const char *name;
    VkExternalMemoryHandleTypeFlagBits type;
} kinds[] = {{"buffer", HANDLE_TYPE(BUFFER)}, {"heap", HANDLE_TYPE(HEAP)}};

static VkExternalMemoryProperties buffer_support(const struct context *ctx,
                                                 VkExternalMemoryHandleTypeFlagBits type)
{
    const VkPhysicalDeviceExternalBufferInfo info = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
        .handleType = type};
    VkExternalBufferProperties answer = {.sType = VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES};
    vkGetPhysicalDeviceExternalBufferProperties(ctx->physical_device, &info, &answer);
    return answer.externalMemoryProperties;
}

/* Skips the case unless the query promises export and import. */
static struct context *context_for(const struct handle_row *row)
{
    struct context *ctx =
        CONTEXT(.api_version = VK_API_VERSION_1_1, .metal = METAL_EXTERNAL_MEMORY_ONLY);
    const VkExternalMemoryProperties support = buffer_support(ctx, row->type);
    if (support.externalMemoryFeatures !=
        (VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT | VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT))
        case_skip("needs %s handles", row->name);
    CHECK(support.compatibleHandleTypes & row->type);
    return ctx;
}

static vkmtl_object *new_payload(const struct handle_row *row)
{
    if (row->type == HANDLE_TYPE(HEAP))
        return metal_heap(SIZE, VKMTL_HEAP_TYPE_PLACEMENT);
    return metal_buffer(SIZE);
}

static uint8_t *payload_bytes(vkmtl_object *payload)
{
    return vkmtl_is_buffer(payload) ? vkmtl_buffer_contents(payload) : heap_bytes(payload);
}

static void check_placed_buffers(struct context *ctx, VkDeviceMemory memory,
                                 VkExternalMemoryHandleTypeFlags types, uint8_t *bytes)
{
    static const size_t offsets[] = {0, 256, 70 * 256, SIZE - 512};
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        case_note("offset %zu", offsets[i]);
        VkBuffer buffer = buffer_place(ctx, memory, offsets[i], 512, types);
        check_buffer_shared(ctx, buffer, bytes + offsets[i], 512);
        DESTROY(ctx, buffer);
    }
}

CASE(VKMETAL, buffers_can_use_buffer_and_heap_handles_but_not_textures)
{
    const struct context *ctx = CONTEXT(.no_device = true);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const VkExternalMemoryProperties support = buffer_support(ctx, kinds[i].type);
        CHECK_EQ(support.externalMemoryFeatures, VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT |
                                                     VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT);
        /* A GPU driver may have one of the types itself, and that mixes with no other. */
        if (support.compatibleHandleTypes != kinds[i].type ||
            ctx->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU)
            CHECK_EQ(support.compatibleHandleTypes, HANDLE_TYPE(BUFFER) | HANDLE_TYPE(HEAP));
        CHECK(support.exportFromImportedHandleTypes & kinds[i].type);
    }
    CHECK_EQ(buffer_support(ctx, HANDLE_TYPE(TEXTURE)).externalMemoryFeatures, 0);
}

CASE_TABLE(SPEC, an_exported_handle_has_the_bytes_of_every_buffer_in_it, kinds)
{
    struct context *ctx = context_for(row);
    VkDeviceMemory memory = memory_allocate(ctx, SIZE, UINT32_MAX, EXPORT_HANDLES(row->type, NULL));
    vkmtl_object *handle = export_handle(ctx, memory, row->type);
    CHECK(row->type == HANDLE_TYPE(HEAP) ? vkmtl_is_heap(handle) : vkmtl_is_buffer(handle));
    CHECK(export_handle(ctx, memory, row->type) == handle);
    check_placed_buffers(ctx, memory, row->type, payload_bytes(handle));
    CHECK_MEMORY(memory_map(ctx, memory), payload_bytes(handle), SIZE);
}

CASE_TABLE(SPEC, an_imported_handle_keeps_its_bytes_and_takes_buffers_at_offsets, kinds)
{
    struct context *ctx = context_for(row);
    vkmtl_object *payload = new_payload(row);
    const struct bytes before = fresh_bytes(SIZE);
    memcpy(payload_bytes(payload), before.data, SIZE);
    VkDeviceMemory memory = memory_import(ctx, row->type, payload, SIZE);
    CHECK_MEMORY(memory_map(ctx, memory), before.data, SIZE);
    check_placed_buffers(ctx, memory, row->type, payload_bytes(payload));
}

CASE_TABLE(SPEC, an_imported_handle_exports_as_itself, kinds)
{
    struct context *ctx = context_for(row);
    REQUIRE(buffer_support(ctx, row->type).exportFromImportedHandleTypes & row->type,
            "export from imported handles");
    vkmtl_object *payload = new_payload(row);
    VkDeviceMemory memory =
        memory_allocate(ctx, SIZE, handle_memory_types(ctx, row->type, payload),
                        IMPORT_HANDLE(row->type, payload, EXPORT_HANDLES(row->type, NULL)));
    CHECK(export_handle(ctx, memory, row->type) == payload);
}

CASE_TABLE(SPEC, one_payload_imports_many_times_and_is_freed_in_any_order, kinds)
{
    static const char *const orders[] = {"0123", "3210", "1302", "2031"};
    struct context *first = context_for(row);
    struct context *owners[] = {
        first, first, CONTEXT(.share_instance = first, .metal = METAL_EXTERNAL_MEMORY_ONLY),
        context_for(row)};
    for (size_t order = 0; order < COUNT_OF(orders); order++) {
        case_note("order %s", orders[order]);
        struct buffer users[COUNT_OF(owners)];
        users[0].memory = memory_allocate(first, SIZE, UINT32_MAX, EXPORT_HANDLES(row->type, NULL));
        vkmtl_object *handle = export_handle(first, users[0].memory, row->type);
        for (size_t i = 0; i < COUNT_OF(owners); i++) {
            if (i > 0)
                users[i].memory = memory_import(owners[i], row->type, handle, SIZE);
            users[i].handle = buffer_place(owners[i], users[i].memory, 4096, 1024, row->type);
        }
        for (const char *next = orders[order]; *next; next++) {
            const int writer = *next - '0';
            const struct bytes written = fresh_bytes(1024);
            buffer_write(owners[writer], users[writer].handle, 0, written);
            buffer_destroy(owners[writer], &users[writer]);
            for (const char *rest = next + 1; *rest; rest++)
                CHECK_BYTES(buffer_read(owners[*rest - '0'], users[*rest - '0'].handle, 0, 1024),
                            written);
        }
    }
}

CASE_TABLE(SPEC, a_retained_handle_outlives_its_instance, kinds)
{
    struct context *ctx = context_for(row);
    VkDeviceMemory memory = memory_allocate(ctx, SIZE, UINT32_MAX, EXPORT_HANDLES(row->type, NULL));
    const struct bytes written = fresh_bytes(SIZE);
    buffer_write(ctx, buffer_place(ctx, memory, 0, SIZE, row->type), 0, written);
    vkmtl_object *handle = KEEP(vkmtl_retain(export_handle(ctx, memory, row->type)));
    context_destroy(ctx);
    CHECK_MEMORY(payload_bytes(handle), written.data, SIZE);
}

CASE_TABLE(VKMETAL, freeing_imported_memory_gives_back_every_reference, kinds)
{
    struct context *ctx = context_for(row);
    vkmtl_object *payload = new_payload(row);
    const size_t before = vkmtl_retain_count(payload);
    VkDeviceMemory memory = memory_import(ctx, row->type, payload, SIZE);
    CHECK(vkmtl_retain_count(payload) > before);
    DESTROY(ctx, memory);
    CHECK_EQ(vkmtl_retain_count(payload), before);
}

CASE(VKMETAL, several_handle_types_and_a_declaration_give_the_same_bytes)
{
    struct context *ctx = CONTEXT(0);
    const VkExternalMemoryHandleTypeFlags both = HANDLE_TYPE(BUFFER) | HANDLE_TYPE(HEAP);
    VkDeviceMemory memory =
        memory_allocate(ctx, SIZE, UINT32_MAX, EXPORT_HANDLES(both, DECLARE(BUFFER, NULL)));
    vkmtl_buffer *buffer = export_handle(ctx, memory, HANDLE_TYPE(BUFFER));
    CHECK(export_buffer(ctx, memory) == buffer);
    check_placed_buffers(ctx, memory, both, vkmtl_buffer_contents(buffer));
    check_placed_buffers(ctx, memory, both,
                         heap_bytes(export_handle(ctx, memory, HANDLE_TYPE(HEAP))));
}

CASE(VKMETAL, an_imported_heap_exports_a_buffer_across_it)
{
    struct context *ctx = CONTEXT(0);
    vkmtl_heap *heap = metal_heap(SIZE, VKMTL_HEAP_TYPE_PLACEMENT);
    VkDeviceMemory memory = memory_allocate(
        ctx, SIZE, UINT32_MAX, IMPORT_HANDLE(HANDLE_TYPE(HEAP), heap, DECLARE(BUFFER, NULL)));
    vkmtl_buffer *buffer = export_buffer(ctx, memory);
    CHECK(vkmtl_resource_heap(buffer) == heap);
    check_placed_buffers(ctx, memory, HANDLE_TYPE(HEAP), vkmtl_buffer_contents(buffer));
}

CASE(SPEC, a_no_copy_buffer_over_shared_pages_imports_as_mappable_memory)
{
    struct context *ctx = context_for(&kinds[0]);
    vkmtl_buffer *metal = metal_guarded_buffer(SIZE);
    VkDeviceMemory memory = memory_import(ctx, HANDLE_TYPE(BUFFER), metal, SIZE);
    check_placed_buffers(ctx, memory, HANDLE_TYPE(BUFFER), memory_map(ctx, memory));
    check_placed_buffers(ctx, memory, HANDLE_TYPE(BUFFER), vkmtl_buffer_contents(metal));
}

CASE(SPEC, requirements_of_an_external_buffer_are_known_before_it_exists)
{
    struct context *ctx =
        CONTEXT(.api_version = VK_API_VERSION_1_3, .metal = METAL_EXTERNAL_MEMORY_ONLY);
    const VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                     .pNext = EXTERNAL_BUFFER(HANDLE_TYPE(HEAP), NULL),
                                     .size = 1000,
                                     .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT};
    const VkDeviceBufferMemoryRequirements query = {
        VK_STRUCTURE_TYPE_DEVICE_BUFFER_MEMORY_REQUIREMENTS, NULL, &info};
    VkMemoryRequirements2 early = {.sType = VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2};
    vkGetDeviceBufferMemoryRequirements(ctx->device, &query, &early);
    VkBuffer buffer;
    CHECK_VK(vkCreateBuffer(ctx->device, &info, NULL, &buffer));
    OWN(ctx, buffer);
    VkMemoryRequirements late;
    vkGetBufferMemoryRequirements(ctx->device, buffer, &late);
    CHECK_EQ(early.memoryRequirements.size, late.size);
    CHECK_EQ(early.memoryRequirements.alignment, late.alignment);
    CHECK_EQ(early.memoryRequirements.memoryTypeBits, late.memoryTypeBits);
}

static void check_refused(struct context *ctx, const void *import, VkResult expected,
                          const char *text)
{
    VkDeviceMemory memory;
    CHECK_RESULT(memory_try_allocate(ctx, SIZE, UINT32_MAX, import, &memory), expected);
    EXPECT_MESSAGE_TEXT("", text);
    messages_discard();
}

CASE(VKMETAL, a_payload_shorter_than_the_memory_is_refused_with_both_lengths)
{
    struct context *ctx = CONTEXT(0);
    vkmtl_buffer *buffer = metal_guarded_buffer(65536);
    vkmtl_heap *heap = metal_heap(65536, VKMTL_HEAP_TYPE_PLACEMENT);
    const void *imports[] = {IMPORT_BUFFER(buffer, NULL),
                             IMPORT_HANDLE(HANDLE_TYPE(BUFFER), buffer, NULL),
                             IMPORT_HANDLE(HANDLE_TYPE(HEAP), heap, NULL)};
    for (size_t i = 0; i < COUNT_OF(imports); i++) {
        check_refused(ctx, imports[i], VK_ERROR_INVALID_EXTERNAL_HANDLE, "65536");
        check_refused(ctx, imports[i], VK_ERROR_INVALID_EXTERNAL_HANDLE, "262144");
    }
}

CASE(VKMETAL, two_imports_for_one_memory_are_refused)
{
    struct context *ctx =
        CONTEXT(.device_extensions = {VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME});
    vkmtl_buffer *buffer = metal_guarded_buffer(SIZE);
    check_refused(ctx, IMPORT_BUFFER(buffer, IMPORT_HANDLE(HANDLE_TYPE(BUFFER), buffer, NULL)),
                  VK_ERROR_INVALID_EXTERNAL_HANDLE, "2 Metal imports");
    const VkImportMemoryHostPointerInfoEXT pages = {
        VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT, NULL,
        VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT, vkmtl_buffer_contents(buffer)};
    check_refused(ctx, IMPORT_BUFFER(buffer, &pages), VK_ERROR_INVALID_EXTERNAL_HANDLE,
                  "another kind");
    CHECK_EQ(vkmtl_retain_count(buffer), 1);
}

CASE(VKMETAL, memory_larger_than_a_metal_buffer_is_refused_with_its_size)
{
    struct context *ctx = CONTEXT(0);
    VkDeviceMemory memory;
    CHECK_RESULT(
        memory_try_allocate(ctx, UINT64_MAX - 1, UINT32_MAX, DECLARE(BUFFER, NULL), &memory),
        VK_ERROR_OUT_OF_DEVICE_MEMORY);
    EXPECT_MESSAGE_TEXT("vkmetal-failure", "18446744073709551614");
    messages_discard();
}

CASE_TABLE(VKMETAL, an_import_of_size_0_takes_the_whole_payload, kinds)
{
    struct context *ctx = context_for(row);
    vkmtl_object *payload = new_payload(row);
    check_placed_buffers(ctx, memory_import(ctx, row->type, payload, 0), row->type,
                         payload_bytes(payload));
}
