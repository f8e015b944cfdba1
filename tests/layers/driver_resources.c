/* The test driver's buffers and images: what they may be, and which memory they may be bound to. */
#include <stdlib.h>

#include "driver_parts.h"

enum {
    MAX_BINDS = 64
};

static void judge_resource(const char *call, VkExternalMemoryHandleTypeFlags types,
                           bool is_optimal_image)
{
    test_driver.handle_types = types;
    for (VkFlags rest = types & ~METAL_HANDLE_TYPES; rest; rest &= rest - 1) {
        if (!takes_handle_type(rest & -rest, is_optimal_image))
            trespass(call, rest & -rest & HOST_HANDLE_TYPE ? "the host handle type"
                                                           : "a file descriptor handle type");
    }
}

static VkBufferCreateInfo translate_buffer(const char *call, const VkBufferCreateInfo *info,
                                           struct real_chain *chain)
{
    VkBufferCreateInfo real = *info;
    real.pNext = translate_chain(call, info->pNext, false, chain);
    judge_resource(call, chain->handle_types, false);
    return real;
}

static VkImageCreateInfo translate_image(const char *call, const VkImageCreateInfo *info,
                                         struct real_chain *chain)
{
    const bool is_linear = info->tiling == VK_IMAGE_TILING_LINEAR;
    VkImageCreateInfo real = *info;
    real.pNext = translate_chain(call, info->pNext, false, chain);
    judge_resource(call, chain->handle_types, !is_linear);
    if (is_linear && has_trait(TRAIT_METAL_LINEAR) &&
        (!takes_linear_image(info->format, info->imageType, info->usage) || info->mipLevels > 1 ||
         info->arrayLayers > 1))
        trespass(call, "such a linear image");
    return real;
}

static VKAPI_ATTR VkResult VKAPI_CALL create_buffer(VkDevice device, const VkBufferCreateInfo *info,
                                                    const VkAllocationCallbacks *allocator,
                                                    VkBuffer *buffer)
{
    if (call_fails())
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    observe(info);
    struct real_chain chain;
    const VkBufferCreateInfo real = translate_buffer("vkCreateBuffer", info, &chain);
    const VkResult result = NEXT(device, CreateBuffer)(device, &real, allocator, buffer);
    if (result == VK_SUCCESS && chain.handle_types)
        record_store(&(struct record){(uint64_t)*buffer, .handle_types = chain.handle_types});
    return result;
}

static bool lies_elsewhere(const VkImageCreateInfo *info)
{
    const bool is_target = info->usage & VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    return info->tiling != VK_IMAGE_TILING_LINEAR &&
           !(info->flags & VK_IMAGE_CREATE_DISJOINT_BIT) &&
           has_trait(TRAIT_OTHER_LAYOUT | (is_target ? TRAIT_OTHER_TARGET_LAYOUT : 0));
}

static VKAPI_ATTR VkResult VKAPI_CALL create_image(VkDevice device, const VkImageCreateInfo *info,
                                                   const VkAllocationCallbacks *allocator,
                                                   VkImage *image)
{
    if (call_fails())
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    observe(info);
    struct real_chain chain;
    const VkImageCreateInfo real = translate_image("vkCreateImage", info, &chain);
    const VkResult result = NEXT(device, CreateImage)(device, &real, allocator, image);
    if (result == VK_SUCCESS && chain.handle_types)
        record_store(&(struct record){(uint64_t)*image, .handle_types = chain.handle_types,
                                      .lies_elsewhere = lies_elsewhere(info)});
    return result;
}

static VKAPI_ATTR void VKAPI_CALL destroy_buffer(VkDevice device, VkBuffer buffer,
                                                 const VkAllocationCallbacks *allocator)
{
    record_take((uint64_t)buffer);
    NEXT(device, DestroyBuffer)(device, buffer, allocator);
}

static VKAPI_ATTR void VKAPI_CALL destroy_image(VkDevice device, VkImage image,
                                                const VkAllocationCallbacks *allocator)
{
    const struct record record = record_take((uint64_t)image);
    NEXT(device, DestroyImage)(device, image, allocator);
    if (record.elsewhere)
        NEXT(device, FreeMemory)(device, record.elsewhere, NULL);
}

/* The real driver sees heaps as host memory and the other Metal types not at all, so the
 * validation layer cannot hold these rules for them. */
static void judge_bind(const char *call, const struct record *resource, const struct record *memory)
{
    if (!((memory->exported_types | memory->imported_type | resource->handle_types) &
          METAL_HANDLE_TYPES))
        return;
    if (memory->exported_types && !(memory->exported_types & resource->handle_types))
        trespass(call, "a resource without a handle type that its memory exports");
    if (memory->imported_type & ~resource->handle_types)
        trespass(call, "a resource without the handle type that its memory was imported from");
}

static void judge_buffer_bind(const VkBindBufferMemoryInfo *bind)
{
    const struct record buffer = record_find((uint64_t)bind->buffer),
                        memory = record_find((uint64_t)bind->memory);
    observe(bind);
    judge_bind("vkBindBufferMemory", &buffer, &memory);
}

/*
 * An image in another layout has the size of Metal's texture and none of its bytes, so only real
 * texels can tell. Here it gets memory of its own in place of the heap.
 */
static VkBindImageMemoryInfo translate_image_bind(VkDevice device, VkBindImageMemoryInfo bind)
{
    struct record image = record_find((uint64_t)bind.image);
    const struct record memory = record_find((uint64_t)bind.memory);
    observe(&bind);
    judge_bind("vkBindImageMemory", &image, &memory);
    if (!image.lies_elsewhere || !memory.heap)
        return bind;
    VkMemoryRequirements needs;
    NEXT(device, GetImageMemoryRequirements)(device, bind.image, &needs);
    const VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, needs.size, 0};
    if (NEXT(device, AllocateMemory)(device, &info, NULL, &image.elsewhere) != VK_SUCCESS)
        abort();
    record_store(&image);
    bind.memory = image.elsewhere;
    bind.memoryOffset = 0;
    return bind;
}

static VKAPI_ATTR VkResult VKAPI_CALL bind_buffer(VkDevice device, VkBuffer buffer,
                                                  VkDeviceMemory memory, VkDeviceSize offset)
{
    if (call_fails())
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    judge_buffer_bind(&(VkBindBufferMemoryInfo){VK_STRUCTURE_TYPE_BIND_BUFFER_MEMORY_INFO, NULL,
                                                buffer, memory, offset});
    return NEXT(device, BindBufferMemory)(device, buffer, memory, offset);
}

static VKAPI_ATTR VkResult VKAPI_CALL bind_buffers(VkDevice device, uint32_t count,
                                                   const VkBindBufferMemoryInfo *binds)
{
    if (call_fails())
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < count; i++)
        judge_buffer_bind(&binds[i]);
    return NEXT(device, BindBufferMemory2)(device, count, binds);
}

static VKAPI_ATTR VkResult VKAPI_CALL bind_image(VkDevice device, VkImage image,
                                                 VkDeviceMemory memory, VkDeviceSize offset)
{
    if (call_fails())
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const VkBindImageMemoryInfo real = translate_image_bind(
        device, (VkBindImageMemoryInfo){VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, NULL, image,
                                        memory, offset});
    return NEXT(device, BindImageMemory)(device, image, real.memory, real.memoryOffset);
}

static VKAPI_ATTR VkResult VKAPI_CALL bind_images(VkDevice device, uint32_t count,
                                                  const VkBindImageMemoryInfo *binds)
{
    if (call_fails())
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkBindImageMemoryInfo real[MAX_BINDS];
    if (count > MAX_BINDS)
        abort();
    for (uint32_t i = 0; i < count; i++)
        real[i] = translate_image_bind(device, binds[i]);
    return NEXT(device, BindImageMemory2)(device, count, count ? real : binds);
}

static void pose_needs(VkMemoryRequirements *needs)
{
    /* What hostmetal asks of a texture on a heap. */
    const VkDeviceSize heap_alignment = 256;
    if (has_trait(TRAIT_METAL_HEAPS) && needs->alignment < heap_alignment) {
        needs->alignment = heap_alignment;
        needs->size = (needs->size + heap_alignment - 1) / heap_alignment * heap_alignment;
    }
    if (has_trait(TRAIT_VIDEO_MEMORY))
        needs->memoryTypeBits = (1 << TYPE_COUNT) - 1;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types. */
#define DEFINE_NEEDS(Kind, translate)                                                              \
    static VKAPI_ATTR void VKAPI_CALL needs_of_##Kind(VkDevice device, Vk##Kind resource,          \
                                                      VkMemoryRequirements *needs)                 \
    {                                                                                              \
        NEXT(device, Get##Kind##MemoryRequirements)(device, resource, needs);                      \
        pose_needs(needs);                                                                         \
    }                                                                                              \
    static VKAPI_ATTR void VKAPI_CALL needs2_of_##Kind(                                            \
        VkDevice device, const Vk##Kind##MemoryRequirementsInfo2 *info,                            \
        VkMemoryRequirements2 *needs)                                                              \
    {                                                                                              \
        NEXT(device, Get##Kind##MemoryRequirements2)(device, info, needs);                         \
        pose_needs(&needs->memoryRequirements);                                                    \
    }                                                                                              \
    static VKAPI_ATTR void VKAPI_CALL needs_of_planned_##Kind(                                     \
        VkDevice device, const VkDevice##Kind##MemoryRequirements *info,                           \
        VkMemoryRequirements2 *needs)                                                              \
    {                                                                                              \
        struct real_chain chain;                                                                   \
        const Vk##Kind##CreateInfo planned =                                                       \
            translate("vkGetDevice" #Kind "MemoryRequirements", info->pCreateInfo, &chain);        \
        VkDevice##Kind##MemoryRequirements real = *info;                                           \
        real.pCreateInfo = &planned;                                                               \
        NEXT(device, GetDevice##Kind##MemoryRequirements)(device, &real, needs);                   \
        pose_needs(&needs->memoryRequirements);                                                    \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
DEFINE_NEEDS(Buffer, translate_buffer)
DEFINE_NEEDS(Image, translate_image)

#ifdef VK_VERSION_1_4
static VKAPI_ATTR void VKAPI_CALL layout_of_planned_image(VkDevice device,
                                                          const VkDeviceImageSubresourceInfo *info,
                                                          VkSubresourceLayout2 *layout)
{
    struct real_chain chain;
    const VkImageCreateInfo planned =
        translate_image("vkGetDeviceImageSubresourceLayout", info->pCreateInfo, &chain);
    VkDeviceImageSubresourceInfo real = *info;
    real.pCreateInfo = &planned;
    NEXT(device, GetDeviceImageSubresourceLayout)(device, &real, layout);
}
#endif

PFN_vkVoidFunction resource_hook(const char *name)
{
    static const struct hook hooks[] = {
        HOOK(BindBufferMemory, bind_buffer),
        HOOK(BindBufferMemory2, bind_buffers),
        HOOK(BindImageMemory, bind_image),
        HOOK(BindImageMemory2, bind_images),
        HOOK(CreateBuffer, create_buffer),
        HOOK(CreateImage, create_image),
        HOOK(DestroyBuffer, destroy_buffer),
        HOOK(DestroyImage, destroy_image),
        HOOK(GetBufferMemoryRequirements, needs_of_Buffer),
        HOOK(GetBufferMemoryRequirements2, needs2_of_Buffer),
        HOOK(GetDeviceBufferMemoryRequirements, needs_of_planned_Buffer),
        HOOK(GetImageMemoryRequirements, needs_of_Image),
        HOOK(GetImageMemoryRequirements2, needs2_of_Image),
        HOOK(GetDeviceImageMemoryRequirements, needs_of_planned_Image),
#ifdef VK_VERSION_1_4
        HOOK(GetDeviceImageSubresourceLayout, layout_of_planned_image),
#endif
    };
    return find_hook(hooks, COUNT_OF(hooks), name);
}
