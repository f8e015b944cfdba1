/* The forms that Vulkan 1.4 adds for mapping, for binding and for a buffer's usage. */
#include "harness/harness.h"

#ifdef VK_VERSION_1_4

enum {
    SIZE = 16384,
    OFFSET = 4096,
};

static const struct {
    const char *name;
    bool imported;
} origins[] = {{"exported", false}, {"imported", true}};

static VkDeviceMemory shared_memory(struct context *ctx, bool imported, vkmtl_buffer **metal)
{
    if (imported) {
        *metal = metal_buffer(SIZE);
        return memory_allocate(ctx, SIZE, UINT32_MAX, IMPORT_BUFFER(*metal, NULL));
    }
    VkDeviceMemory memory = memory_allocate(ctx, SIZE, UINT32_MAX, DECLARE(BUFFER, NULL));
    *metal = export_buffer(ctx, memory);
    return memory;
}

CASE_TABLE(SPEC, the_second_form_of_mapping_shows_metals_bytes_at_its_offset, origins)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_4, .metal = METAL_OBJECTS_ONLY);
    vkmtl_buffer *metal;
    VkDeviceMemory memory = shared_memory(ctx, row->imported, &metal);
    VkBuffer buffer = buffer_place(ctx, memory, OFFSET, SIZE - OFFSET, 0);
    for (int round = 0; round < 2; round++) {
        uint8_t *mapping = memory_map2(ctx, memory, OFFSET);
        check_buffer_shared(ctx, buffer, mapping, SIZE - OFFSET);
        CHECK_MEMORY((uint8_t *)vkmtl_buffer_contents(metal) + OFFSET, mapping, SIZE - OFFSET);
        memory_unmap2(ctx, memory);
    }
}

CASE_TABLE(SPEC, a_buffer_with_its_usage_in_a_structure_has_a_texture_buffer, origins)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_4, .metal = METAL_OBJECTS_ONLY);
    const VkBufferUsageFlags2CreateInfo usage = {
        VK_STRUCTURE_TYPE_BUFFER_USAGE_FLAGS_2_CREATE_INFO, NULL,
        VK_BUFFER_USAGE_2_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_2_TRANSFER_DST_BIT |
            VK_BUFFER_USAGE_2_STORAGE_TEXEL_BUFFER_BIT};
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .pNext = &usage, .size = SIZE - OFFSET};
    VkBuffer buffer;
    CHECK_VK(vkCreateBuffer(ctx->device, &info, ctx->allocator, &buffer));
    OWN(ctx, buffer);
    vkmtl_buffer *metal;
    CHECK_VK(
        vkBindBufferMemory(ctx->device, buffer, shared_memory(ctx, row->imported, &metal), OFFSET));
    vkmtl_texture *texture =
        export_buffer_view(ctx, buffer_view_create(ctx, buffer, VK_FORMAT_R32_UINT, 0,
                                                   VK_WHOLE_SIZE, DECLARE(TEXTURE, NULL)));
    CHECK(texture && (vkmtl_texture_usage(texture) & VKMTL_TEXTURE_USAGE_SHADER_WRITE));
    const struct bytes from_vulkan = fresh_bytes(info.size), from_metal = fresh_bytes(info.size);
    buffer_write(ctx, buffer, 0, from_vulkan);
    CHECK_BYTES(texture_read(texture, FIRST), from_vulkan);
    texture_write(texture, FIRST, from_metal);
    CHECK_BYTES(buffer_read(ctx, buffer, 0, info.size), from_metal);
}

CASE_TABLE(SPEC, each_bind_of_a_buffer_gets_its_status, origins)
{
    struct context *ctx = CONTEXT(.api_version = VK_API_VERSION_1_4, .metal = METAL_OBJECTS_ONLY);
    vkmtl_buffer *metal;
    VkDeviceMemory memories[] = {shared_memory(ctx, row->imported, &metal),
                                 memory_allocate(ctx, SIZE, UINT32_MAX, NULL)};
    VkResult results[] = {VK_ERROR_UNKNOWN, VK_ERROR_UNKNOWN};
    VkBindMemoryStatus statuses[2];
    VkBindBufferMemoryInfo binds[2];
    for (size_t i = 0; i < COUNT_OF(binds); i++) {
        statuses[i] = (VkBindMemoryStatus){VK_STRUCTURE_TYPE_BIND_MEMORY_STATUS, NULL, &results[i]};
        binds[i] = (VkBindBufferMemoryInfo){VK_STRUCTURE_TYPE_BIND_BUFFER_MEMORY_INFO, &statuses[i],
                                            buffer_create_unbound(ctx, SIZE, NULL), memories[i], 0};
    }
    CHECK_VK(vkBindBufferMemory2(ctx->device, COUNT_OF(binds), binds));
    CHECK_VK(results[0]);
    CHECK_VK(results[1]);
    check_buffer_shared(ctx, binds[0].buffer, vkmtl_buffer_contents(metal), SIZE);
    check_buffer_shared(ctx, binds[1].buffer, memory_map(ctx, memories[1]), SIZE);
}

#endif
