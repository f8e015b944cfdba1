/* The steps that make a buffer. */
#include <string.h>

#include "program.h"

#define OPAQUE_FD VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT
#define HOST_POINTER VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT

static VkDeviceSize any_size(struct program *program)
{
    return LEAST_BUFFER_SIZE + 4 * (VkDeviceSize)below(program, 30000);
}

static VkBufferUsageFlags usage_on(const struct context *ctx)
{
    return VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
           VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT |
           (ctx->features12.bufferDeviceAddress ? VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT : 0);
}

static struct pool_buffer *create(struct program *program, VkDeviceSize size,
                                  VkBufferCreateFlags flags, VkExternalMemoryHandleTypeFlags type,
                                  VkMemoryRequirements *needs)
{
    struct context *ctx = program->ctx;
    const VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                     .pNext = type ? EXTERNAL_BUFFER(type, NULL) : NULL,
                                     .flags = flags,
                                     .size = size,
                                     .usage = usage_on(ctx)};
    CHECK(program->buffer_count < MAX_RESOURCES);
    struct pool_buffer *buffer = &program->buffers[program->buffer_count++];
    *buffer = (struct pool_buffer){.size = size};
    CHECK_VK(vkCreateBuffer(ctx->device, &info, NULL, &buffer->handle));
    OWN(ctx, buffer->handle);

    VkMemoryDedicatedRequirements dedicated = {.sType =
                                                   VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS};
    VkMemoryRequirements2 answer = {VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2, &dedicated, {0}};
    if (ctx->features13.maintenance4) {
        const VkDeviceBufferMemoryRequirements plan = {
            VK_STRUCTURE_TYPE_DEVICE_BUFFER_MEMORY_REQUIREMENTS, NULL, &info};
        vkGetDeviceBufferMemoryRequirements(ctx->device, &plan, &answer);
        see_needs(program, &answer);
    }
    const VkBufferMemoryRequirementsInfo2 query = {
        VK_STRUCTURE_TYPE_BUFFER_MEMORY_REQUIREMENTS_INFO_2, NULL, buffer->handle};
    vkGetBufferMemoryRequirements2(ctx->device, &query, &answer);
    see_needs(program, &answer);
    *needs = answer.memoryRequirements;
    return buffer;
}

static void bind_to(struct program *program, struct pool_buffer *buffer, struct place place)
{
    VkDevice device = program->ctx->device;
    const VkBindBufferMemoryInfo info = {VK_STRUCTURE_TYPE_BIND_BUFFER_MEMORY_INFO, NULL,
                                         buffer->handle, place.memory, place.offset};
    buffer->place = place;
    CHECK_VK(below(program, 2)
                 ? vkBindBufferMemory2(device, 1, &info)
                 : vkBindBufferMemory(device, buffer->handle, place.memory, place.offset));
}

static bool fill(struct program *program, const struct pool_buffer *buffer)
{
    buffer_write(program->ctx, buffer->handle, 0, noise(program, buffer->size));
    return true;
}

static bool suballocated(struct program *program)
{
    VkMemoryRequirements needs;
    struct pool_buffer *buffer = create(program, any_size(program), 0, 0, &needs);
    bind_to(program, buffer, place_in_arena(program, needs));
    buffer->takes_aliases = true;
    return fill(program, buffer);
}

static bool dedicated(struct program *program)
{
    VkMemoryRequirements needs;
    struct pool_buffer *buffer = create(program, any_size(program), 0, 0, &needs);
    const VkMemoryDedicatedAllocateInfo to = {VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO,
                                              NULL, VK_NULL_HANDLE, buffer->handle};
    bind_to(program, buffer, place_alone(program, needs, 0, &to));
    return fill(program, buffer);
}

static bool alias(struct program *program)
{
    struct pool_buffer *original = any_buffer(program);
    if (!original->takes_aliases && suballocated(program))
        original = &program->buffers[program->buffer_count - 1];
    VkMemoryRequirements needs;
    struct pool_buffer *buffer = create(program, original->size, 0, 0, &needs);
    bind_to(program, buffer, original->place);
    see_buffer(program, buffer);
    return true;
}

static bool zeroed(struct program *program)
{
#ifdef VK_EXT_zero_initialize_device_memory
    if (program->has_zeroing) {
        VkMemoryRequirements needs;
        struct pool_buffer *buffer = create(program, any_size(program), 0, 0, &needs);
        bind_to(program, buffer,
                place_alone(program, needs, VK_MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT, NULL));
        CHECK_BYTES(buffer_read(program->ctx, buffer->handle, 0, buffer->size),
                    bytes_zero(buffer->size));
    }
#endif
    return program->has_zeroing;
}

/* The bytes come through the memory's mapping, which a swapped allocation would not share. */
static bool sparse(struct program *program)
{
    struct context *ctx = program->ctx;
    if (!ctx->features.sparseBinding)
        return false;
    VkMemoryRequirements needs;
    struct pool_buffer *buffer =
        create(program, 2 * any_size(program), VK_BUFFER_CREATE_SPARSE_BINDING_BIT, 0, &needs);
    const struct place place = bind_sparse(program, needs, buffer->handle, VK_NULL_HANDLE);
    if (!place.is_mappable)
        return fill(program, buffer);
    memcpy(memory_map(ctx, place.memory), noise(program, needs.size).data, needs.size);
    see_buffer(program, buffer);
    return true;
}

static bool can_import(const struct context *ctx, VkExternalMemoryHandleTypeFlagBits type)
{
    const VkPhysicalDeviceExternalBufferInfo info = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO, NULL, 0, usage_on(ctx), type};
    VkExternalBufferProperties answer = {.sType = VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES};
    vkGetPhysicalDeviceExternalBufferProperties(ctx->physical_device, &info, &answer);
    return answer.externalMemoryProperties.externalMemoryFeatures &
           VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT;
}

static bool through_a_file_descriptor(struct program *program)
{
    struct context *ctx = program->ctx;
    if (!program->has_fds || !can_import(ctx, OPAQUE_FD))
        return false;
    VkMemoryRequirements needs;
    struct pool_buffer *exported = create(program, any_size(program), 0, OPAQUE_FD, &needs);
    struct pool_buffer *imported = create(program, exported->size, 0, OPAQUE_FD, &needs);
    needs.memoryTypeBits = 1U << memory_type(ctx, needs.memoryTypeBits);
    bind_to(program, exported, place_alone(program, needs, 0, EXPORT_HANDLES(OPAQUE_FD, NULL)));
    const VkMemoryGetFdInfoKHR get = {VK_STRUCTURE_TYPE_MEMORY_GET_FD_INFO_KHR, NULL,
                                      exported->place.memory, OPAQUE_FD};
    VkImportMemoryFdInfoKHR import = {VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR, NULL, OPAQUE_FD,
                                      -1};
    CHECK_VK(DEVICE_FUNCTION(ctx, vkGetMemoryFdKHR)(ctx->device, &get, &import.fd));
    bind_to(program, imported, place_alone(program, needs, 0, &import));
    fill(program, exported);
    see_buffer(program, imported);
    return true;
}

static bool on_a_host_pointer(struct program *program)
{
    struct context *ctx = program->ctx;
    if (!program->has_host_pointers || !can_import(ctx, HOST_POINTER))
        return false;
    VkMemoryRequirements needs;
    struct pool_buffer *buffer = create(program, any_size(program), 0, HOST_POINTER, &needs);
    needs.size = round_up(needs.size, page_size());
    uint8_t *bytes = host_pages(needs.size);
    memcpy(bytes, noise(program, needs.size).data, needs.size);
    needs.memoryTypeBits &= host_pointer_types(ctx, bytes);
    const VkImportMemoryHostPointerInfoEXT import = {
        VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT, NULL, HOST_POINTER, bytes};
    bind_to(program, buffer, place_alone(program, needs, 0, &import));
    see_buffer(program, buffer);
    fill(program, buffer);
    transcript_add_bytes(&program->seen, program->step, (struct bytes){bytes, buffer->size});
    return true;
}

const struct step buffer_steps[] = {
    {"a suballocated buffer", suballocated},
    {"a dedicated buffer", dedicated},
    {"an alias of a buffer", alias},
    {"a zeroed buffer", zeroed},
    {"a sparse buffer", sparse},
    {"buffers that share a file descriptor", through_a_file_descriptor},
    {"a buffer on a host pointer", on_a_host_pointer},
    {0},
};
