/* One device's image handles, and the commands that translate them. */
#ifndef LAYER_HANDLES_WRAPPER_H
#define LAYER_HANDLES_WRAPPER_H

#include <pthread.h>
#include <stdalign.h>

#include "util/map.h"

/* Each stands for its core, KHR and EXT names. tests/moltenvk holds them against the registry. */
/* clang-format off */
#define WRAPPED_COMMANDS(X) \
    X(DestroyDevice, ) X(CreateImage, ) X(DestroyImage, ) X(GetSwapchainImages, KHR) \
    X(DestroySwapchain, KHR) X(AllocateMemory, ) X(BindImageMemory, ) X(BindImageMemory2, ) \
    X(QueueBindSparse, ) X(CreateImageView, ) X(GetImageMemoryRequirements, ) \
    X(GetImageMemoryRequirements2, ) X(GetImageSparseMemoryRequirements, ) \
    X(GetImageSparseMemoryRequirements2, ) X(GetImageSubresourceLayout, ) \
    X(GetImageSubresourceLayout2, EXT) X(GetImageDrmFormatModifierProperties, EXT) \
    X(GetImageOpaqueCaptureDescriptorData, EXT) X(GetImageOpaqueCaptureData, EXT) \
    X(WriteResourceDescriptors, EXT) X(CopyMemoryToImage, ) X(CopyImageToMemory, ) \
    X(CopyImageToImage, ) X(TransitionImageLayout, ) X(SetPrivateData, ) X(GetPrivateData, ) \
    X(DebugMarkerSetObjectName, EXT) X(DebugMarkerSetObjectTag, EXT) X(EndCommandBuffer, ) \
    X(CmdPipelineBarrier, ) X(CmdPipelineBarrier2, ) X(CmdWaitEvents, ) X(CmdWaitEvents2, ) \
    X(CmdSetEvent2, ) X(CmdClearColorImage, ) X(CmdClearDepthStencilImage, ) X(CmdCopyImage, ) \
    X(CmdCopyImage2, ) X(CmdBlitImage, ) X(CmdBlitImage2, ) X(CmdResolveImage, ) \
    X(CmdResolveImage2, ) X(CmdCopyBufferToImage, ) X(CmdCopyBufferToImage2, ) \
    X(CmdCopyImageToBuffer, ) X(CmdCopyImageToBuffer2, ) X(CmdCopyMemoryToImage, KHR) \
    X(CmdCopyImageToMemory, KHR) X(CmdCopyMemoryToImageIndirect, KHR)

#define WRAPPED_FUNCTION(name, suffix) __typeof__(*(PFN_vk##name##suffix)0) wrapped_##name;
/* NOLINTNEXTLINE(bugprone-macro-parentheses): `name` is declared here. */
#define WRAPPED_MEMBER(name, suffix) _Atomic(PFN_vk##name##suffix) name;
WRAPPED_COMMANDS(WRAPPED_FUNCTION)
/* clang-format on */

/* What a VkImage points to. */
struct wrapped_image {
    uintptr_t loader_table;
    VkImage below;
    VkSwapchainKHR swapchain; /* That owns it, if any. */
};

struct wrapper {
    struct {
        WRAPPED_COMMANDS(WRAPPED_MEMBER)
    } next; /* Each is set when it is first looked up. */
    PFN_vkGetDeviceProcAddr get_next;
    const VkAllocationCallbacks *callbacks;
    pthread_mutex_t lock; /* For changes to `images`, and walks. */
    struct map images;    /* Its address to each struct wrapped_image. */
    /* A command buffer that lacks a command, as memory ran out. With two at once, all fail. */
    _Atomic(VkCommandBuffer) incomplete;
    atomic_bool has_many_incomplete;
};

/* From a VkDevice, VkQueue or VkCommandBuffer. NULL for a device with the driver's handles. */
struct wrapper *wrapper_of(const void *dispatchable);

/* A handle that is not ours stays as it is, for the layers beneath to judge. */
static inline VkImage unwrap(const struct wrapper *wrapper, VkImage image)
{
    const struct wrapped_image *wrapped = map_get(&wrapper->images, HANDLE_BITS(image));
    return wrapped ? wrapped->below : image;
}

static inline uint64_t unwrap_object(const struct wrapper *wrapper, bool is_image, uint64_t handle)
{
    return is_image ? HANDLE_BITS(unwrap(wrapper, HANDLE_FROM_BITS(VkImage, handle))) : handle;
}

/* Writable copies of one command's arrays. It must not move. */
struct scratch {
    const struct wrapper *wrapper;
    bool out_of_memory;
    struct scratch_block *blocks;
    size_t space_used;
    alignas(uint64_t) unsigned char space[1024];
};

void scratch_init(struct scratch *scratch, const void *dispatchable);
void scratch_finish(struct scratch *scratch);
/* NULL for no items, or when memory ran out. */
void *scratch_copy(struct scratch *scratch, const void *items, size_t size);

/* Points `items` to a copy of its `count` structures, with their member `image` translated. */
#define UNWRAP_EACH(scratch, Type, items, count)                                                   \
    do {                                                                                           \
        __typeof__(Type) *copy_ = scratch_copy(scratch, items, (count) * sizeof(Type));            \
        for (uint32_t i_ = 0; copy_ && i_ < (count); i_++)                                         \
            copy_[i_].image = unwrap((scratch)->wrapper, copy_[i_].image);                         \
        (items) = copy_;                                                                           \
    } while (0)

/* Defines a command whose one structure has images in the two members, which may be the same. */
/* NOLINTBEGIN(bugprone-macro-parentheses): these are types and a keyword. */
#define WRAP_STRUCTURE(Result, give, name, Handle, Info, first, second)                            \
    Result wrapped_##name(Handle handle, const Info *info)                                         \
    {                                                                                              \
        const struct wrapper *wrapper = wrapper_of(handle);                                        \
        Info below = *info;                                                                        \
        below.first = unwrap(wrapper, info->first);                                                \
        below.second = unwrap(wrapper, info->second);                                              \
        give wrapper->next.name(handle, &below);                                                   \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
