/* Where the program's resources live. */
#include <inttypes.h>

#include "program.h"

enum {
    ARENA_SIZE = 400000 /* Not whole pages. */
};

void see_needs(struct program *program, const VkMemoryRequirements2 *needs)
{
    const VkMemoryRequirements *plain = &needs->memoryRequirements;
    const VkMemoryDedicatedRequirements *dedicated = needs->pNext;
    transcript_add(&program->seen,
                   "%s: needs %" PRIu64 " bytes at %" PRIu64 ", types 0x%x, dedicated %u %u",
                   program->step, plain->size, plain->alignment, plain->memoryTypeBits,
                   dedicated->prefersDedicatedAllocation, dedicated->requiresDedicatedAllocation);
}

static bool is_mappable(const struct context *ctx, uint32_t type_bits)
{
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(ctx->physical_device, &memory);
    const VkMemoryPropertyFlags flags =
        memory.memoryTypes[memory_type(ctx, type_bits)].propertyFlags;
    return (flags & MEMORY_MAPPABLE) == MEMORY_MAPPABLE;
}

static struct place allocate(struct program *program, VkDeviceSize size, uint32_t type_bits,
                             VkFlags flags, const void *next)
{
    struct context *ctx = program->ctx;
    const VkMemoryPriorityAllocateInfoEXT priority = {
        VK_STRUCTURE_TYPE_MEMORY_PRIORITY_ALLOCATE_INFO_EXT, next, 0.75F};
    if (below(program, 3) == 0 && program->has_priorities)
        next = &priority;
    if (ctx->features12.bufferDeviceAddress)
        flags |= VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT;
    const VkMemoryAllocateFlagsInfo with_flags = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                                  next, flags, 0};
    return (struct place){
        .memory = memory_allocate(ctx, size, type_bits, flags ? &with_flags : next),
        .is_mappable = is_mappable(ctx, type_bits),
        .is_sole = true,
    };
}

struct place place_alone(struct program *program, VkMemoryRequirements needs, VkFlags flags,
                         const void *next)
{
    const uint32_t some_types = needs.memoryTypeBits & 1U << below(program, 3);
    return allocate(program, needs.size, some_types ? some_types : needs.memoryTypeBits, flags,
                    next);
}

struct place place_in_arena(struct program *program, VkMemoryRequirements needs)
{
    const VkDeviceSize granularity = program->ctx->properties.limits.bufferImageGranularity;
    struct place place = program->arena;
    place.offset =
        round_up(round_up(place.offset + below(program, 300), needs.alignment), granularity);
    if (!place.memory || place.offset + needs.size > ARENA_SIZE) {
        CHECK(needs.size <= ARENA_SIZE);
        place = allocate(program, ARENA_SIZE, needs.memoryTypeBits, 0, NULL);
        place.is_sole = false;
    }
    program->arena = place;
    program->arena.offset += needs.size;
    return place;
}

struct place bind_sparse(struct program *program, VkMemoryRequirements needs, VkBuffer buffer,
                         VkImage image)
{
    const struct place place = place_alone(program, needs, 0, NULL);
    const VkDeviceSize first = needs.size / needs.alignment / 2 * needs.alignment;
    const VkDeviceSize second = needs.size - first;
    const VkSparseMemoryBind halves[] = {{first, second, place.memory, 0, 0},
                                         {0, first, place.memory, second, 0}};
    const uint32_t count = first ? 2 : 1;
    const VkBindSparseInfo info = {
        .sType = VK_STRUCTURE_TYPE_BIND_SPARSE_INFO,
        .bufferBindCount = buffer != VK_NULL_HANDLE,
        .pBufferBinds = &(VkSparseBufferMemoryBindInfo){buffer, count, halves},
        .imageOpaqueBindCount = image != VK_NULL_HANDLE,
        .pImageOpaqueBinds = &(VkSparseImageOpaqueMemoryBindInfo){image, count, halves}};
    VkFence fence = fence_create(program->ctx);
    CHECK_VK(vkQueueBindSparse(program->ctx->queue, 1, &info, fence));
    fence_wait(program->ctx, fence);
    return place;
}
