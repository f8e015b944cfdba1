#include "harness/memory.h"

#include <string.h>

#include "harness/commands.h"

uint32_t memory_type(const struct context *ctx, uint32_t type_bits)
{
    VkPhysicalDeviceMemoryProperties properties;
    vkGetPhysicalDeviceMemoryProperties(ctx->physical_device, &properties);
    for (uint32_t i = 0; i < properties.memoryTypeCount; i++)
        if ((type_bits >> i & 1) &&
            (properties.memoryTypes[i].propertyFlags & MEMORY_MAPPABLE) == MEMORY_MAPPABLE)
            return i;
    for (uint32_t i = 0; i < properties.memoryTypeCount; i++)
        if (type_bits >> i & 1)
            return i;
    FAIL("no memory type among 0x%x", type_bits);
}

VkResult memory_try_allocate(struct context *ctx, VkDeviceSize size, uint32_t type_bits,
                             const void *next, VkDeviceMemory *memory)
{
    const VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, next, size,
                                       memory_type(ctx, type_bits)};
    const VkResult result = vkAllocateMemory(ctx->device, &info, ctx->allocator, memory);
    if (result == VK_SUCCESS)
        OWN(ctx, *memory);
    return result;
}

VkDeviceMemory memory_allocate(struct context *ctx, VkDeviceSize size, uint32_t type_bits,
                               const void *next)
{
    VkDeviceMemory memory;
    CHECK_VK(memory_try_allocate(ctx, size, type_bits, next, &memory));
    CHECK(memory);
    return memory;
}

uint8_t *memory_map(struct context *ctx, VkDeviceMemory memory)
{
    void *data = NULL;
    CHECK_VK(vkMapMemory(ctx->device, memory, 0, VK_WHOLE_SIZE, 0, &data));
    CHECK(data);
    return data;
}

#ifdef VK_VERSION_1_4
uint8_t *memory_map2(struct context *ctx, VkDeviceMemory memory, VkDeviceSize offset)
{
    const VkMemoryMapInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_MAP_INFO,
                                  .memory = memory,
                                  .offset = offset,
                                  .size = VK_WHOLE_SIZE};
    void *data = NULL;
    CHECK_VK(DEVICE_FUNCTION(ctx, vkMapMemory2)(ctx->device, &info, &data));
    CHECK(data);
    return data;
}

void memory_unmap2(struct context *ctx, VkDeviceMemory memory)
{
    const VkMemoryUnmapInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_UNMAP_INFO, .memory = memory};
    CHECK_VK(DEVICE_FUNCTION(ctx, vkUnmapMemory2)(ctx->device, &info));
}
#endif

VkBuffer buffer_create_unbound(struct context *ctx, VkDeviceSize size, const void *next)
{
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .pNext = next,
        .size = size,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                 VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT |
                 VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT,
    };
    VkBuffer buffer;
    CHECK_VK(vkCreateBuffer(ctx->device, &info, ctx->allocator, &buffer));
    OWN(ctx, buffer);
    return buffer;
}

struct buffer buffer_create(struct context *ctx, VkDeviceSize size, const void *memory_next)
{
    struct buffer buffer = {.handle = buffer_create_unbound(ctx, size, NULL), .size = size};
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(ctx->device, buffer.handle, &needs);
    buffer.memory = memory_allocate(ctx, needs.size, needs.memoryTypeBits, memory_next);
    CHECK_VK(vkBindBufferMemory(ctx->device, buffer.handle, buffer.memory, 0));
    buffer.data = memory_map(ctx, buffer.memory);
    return buffer;
}

struct buffer buffer_create_with(struct context *ctx, struct bytes contents)
{
    const struct buffer buffer = buffer_create(ctx, contents.size, NULL);
    memcpy(buffer.data, contents.data, contents.size);
    return buffer;
}

void buffer_destroy(struct context *ctx, const struct buffer *buffer)
{
    DESTROY(ctx, buffer->handle);
    DESTROY(ctx, buffer->memory);
}

VkBufferView buffer_view_create(struct context *ctx, VkBuffer buffer, VkFormat format,
                                VkDeviceSize offset, VkDeviceSize range, const void *next)
{
    const VkBufferViewCreateInfo info = {
        VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO, next, 0, buffer, format, offset, range};
    VkBufferView view;
    CHECK_VK(vkCreateBufferView(ctx->device, &info, ctx->allocator, &view));
    OWN(ctx, view);
    return view;
}

struct addressed_buffer addressed_buffer_create(struct context *ctx, VkDeviceSize size,
                                                VkBufferUsageFlags usage)
{
    struct addressed_buffer buffer;
    const VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                     .size = size,
                                     .usage = usage | VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT};
    CHECK_VK(vkCreateBuffer(ctx->device, &info, ctx->allocator, &buffer.handle));
    OWN(ctx, buffer.handle);
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(ctx->device, buffer.handle, &needs);
    const VkMemoryAllocateFlagsInfo flags = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                             .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
    VkDeviceMemory memory = memory_allocate(ctx, needs.size, needs.memoryTypeBits, &flags);
    CHECK_VK(vkBindBufferMemory(ctx->device, buffer.handle, memory, 0));
    buffer.data = memory_map(ctx, memory);
    const VkBufferDeviceAddressInfo query = {VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO, NULL,
                                             buffer.handle};
    buffer.address = vkGetBufferDeviceAddress(ctx->device, &query);
    return buffer;
}

static void copy(struct context *ctx, VkBuffer source, VkBuffer destination, VkBufferCopy region)
{
    VkCommandBuffer commands = commands_begin(ctx);
    vkCmdCopyBuffer(commands, source, destination, 1, &region);
    commands_run(ctx, commands);
}

void buffer_write(struct context *ctx, VkBuffer buffer, VkDeviceSize offset, struct bytes contents)
{
    const struct buffer staging = buffer_create_with(ctx, contents);
    copy(ctx, staging.handle, buffer, (VkBufferCopy){0, offset, contents.size});
    buffer_destroy(ctx, &staging);
}

struct bytes buffer_read(struct context *ctx, VkBuffer buffer, VkDeviceSize offset, size_t size)
{
    const struct buffer staging = buffer_create(ctx, size, NULL);
    copy(ctx, buffer, staging.handle, (VkBufferCopy){offset, 0, size});
    const struct bytes contents = bytes_copy(staging.data, size);
    buffer_destroy(ctx, &staging);
    return contents;
}
