/* The commands of a device or a queue that name an image. */
#include "handles/wrapper.h"
#include "util/chain.h"

/* Defines a command whose second parameter is an image. */
/* NOLINTBEGIN(bugprone-macro-parentheses): these are types, parameters and a keyword. */
#define WRAP_IMAGE(Result, give, name, first, second, ...)                                         \
    Result wrapped_##name(VkDevice device, VkImage image, __VA_ARGS__)                             \
    {                                                                                              \
        const struct wrapper *wrapper = wrapper_of(device);                                        \
        give wrapper->next.name(device, unwrap(wrapper, image), first, second);                    \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

/* clang-format off */
WRAP_IMAGE(VkResult, return, BindImageMemory, memory, offset,
           VkDeviceMemory memory, VkDeviceSize offset)
WRAP_IMAGE(void, , GetImageSparseMemoryRequirements, count, answers,
           uint32_t *count, VkSparseImageMemoryRequirements *answers)
WRAP_IMAGE(void, , GetImageSubresourceLayout, subresource, layout,
           const VkImageSubresource *subresource, VkSubresourceLayout *layout)
WRAP_IMAGE(void, , GetImageSubresourceLayout2, subresource, layout,
           const VkImageSubresource2EXT *subresource, VkSubresourceLayout2EXT *layout)

WRAP_STRUCTURE(VkResult, return, CopyMemoryToImage, VkDevice, VkCopyMemoryToImageInfo, dstImage, dstImage)
WRAP_STRUCTURE(VkResult, return, CopyImageToMemory, VkDevice, VkCopyImageToMemoryInfo, srcImage, srcImage)
WRAP_STRUCTURE(VkResult, return, CopyImageToImage, VkDevice, VkCopyImageToImageInfo, srcImage, dstImage)
/* clang-format on */

void wrapped_GetImageMemoryRequirements(VkDevice device, VkImage image,
                                        VkMemoryRequirements *answer)
{
    const struct wrapper *wrapper = wrapper_of(device);
    wrapper->next.GetImageMemoryRequirements(device, unwrap(wrapper, image), answer);
}

VkResult wrapped_GetImageDrmFormatModifierProperties(VkDevice device, VkImage image,
                                                     VkImageDrmFormatModifierPropertiesEXT *answer)
{
    const struct wrapper *wrapper = wrapper_of(device);
    return wrapper->next.GetImageDrmFormatModifierProperties(device, unwrap(wrapper, image),
                                                             answer);
}

void wrapped_GetImageMemoryRequirements2(VkDevice device,
                                         const VkImageMemoryRequirementsInfo2 *info,
                                         VkMemoryRequirements2 *answer)
{
    const struct wrapper *wrapper = wrapper_of(device);
    VkImageMemoryRequirementsInfo2 below = *info;
    below.image = unwrap(wrapper, info->image);
    wrapper->next.GetImageMemoryRequirements2(device, &below, answer);
}

void wrapped_GetImageSparseMemoryRequirements2(VkDevice device,
                                               const VkImageSparseMemoryRequirementsInfo2 *info,
                                               uint32_t *count,
                                               VkSparseImageMemoryRequirements2 *answers)
{
    const struct wrapper *wrapper = wrapper_of(device);
    VkImageSparseMemoryRequirementsInfo2 below = *info;
    below.image = unwrap(wrapper, info->image);
    wrapper->next.GetImageSparseMemoryRequirements2(device, &below, count, answers);
}

VkResult wrapped_GetImageOpaqueCaptureDescriptorData(
    VkDevice device, const VkImageCaptureDescriptorDataInfoEXT *info, void *data)
{
    const struct wrapper *wrapper = wrapper_of(device);
    VkImageCaptureDescriptorDataInfoEXT below = *info;
    below.image = unwrap(wrapper, info->image);
    return wrapper->next.GetImageOpaqueCaptureDescriptorData(device, &below, data);
}

VkResult wrapped_CreateImageView(VkDevice device, const VkImageViewCreateInfo *info,
                                 const VkAllocationCallbacks *callbacks, VkImageView *view)
{
    const struct wrapper *wrapper = wrapper_of(device);
    VkImageViewCreateInfo below = *info;
    below.image = unwrap(wrapper, info->image);
    return wrapper->next.CreateImageView(device, &below, callbacks, view);
}

VkResult wrapped_AllocateMemory(VkDevice device, const VkMemoryAllocateInfo *info,
                                const VkAllocationCallbacks *callbacks, VkDeviceMemory *memory)
{
    const struct wrapper *wrapper = wrapper_of(device);
    struct chain chain;
    chain_init(&chain, info->pNext, wrapper->callbacks);
    VkMemoryDedicatedAllocateInfo *dedicated =
        CHAIN_EDIT(&chain, VkMemoryDedicatedAllocateInfo, MEMORY_DEDICATED_ALLOCATE_INFO);
    if (dedicated)
        dedicated->image = unwrap(wrapper, dedicated->image);
    VkMemoryAllocateInfo below = *info;
    below.pNext = chain.first;
    const VkResult result = chain.out_of_memory
                                ? VK_ERROR_OUT_OF_HOST_MEMORY
                                : wrapper->next.AllocateMemory(device, &below, callbacks, memory);
    chain_finish(&chain);
    return result;
}

/* Ends a function that has a `scratch`: makes the call below if the copies could be made. */
#define FINISH_WITH(name, ...)                                                                     \
    const VkResult result = scratch.out_of_memory ? VK_ERROR_OUT_OF_HOST_MEMORY                    \
                                                  : scratch.wrapper->next.name(__VA_ARGS__);       \
    scratch_finish(&scratch);                                                                      \
    return result

VkResult wrapped_BindImageMemory2(VkDevice device, uint32_t count,
                                  const VkBindImageMemoryInfo *binds)
{
    struct scratch scratch;
    scratch_init(&scratch, device);
    UNWRAP_EACH(&scratch, VkBindImageMemoryInfo, binds, count);
    FINISH_WITH(BindImageMemory2, device, count, binds);
}

VkResult wrapped_TransitionImageLayout(VkDevice device, uint32_t count,
                                       const VkHostImageLayoutTransitionInfo *transitions)
{
    struct scratch scratch;
    scratch_init(&scratch, device);
    UNWRAP_EACH(&scratch, VkHostImageLayoutTransitionInfo, transitions, count);
    FINISH_WITH(TransitionImageLayout, device, count, transitions);
}

VkResult wrapped_QueueBindSparse(VkQueue queue, uint32_t count, const VkBindSparseInfo *batches,
                                 VkFence fence)
{
    struct scratch scratch;
    scratch_init(&scratch, queue);
    VkBindSparseInfo *below = scratch_copy(&scratch, batches, count * sizeof(*below));
    for (uint32_t i = 0; below && i < count; i++) {
        UNWRAP_EACH(&scratch, VkSparseImageOpaqueMemoryBindInfo, below[i].pImageOpaqueBinds,
                    below[i].imageOpaqueBindCount);
        UNWRAP_EACH(&scratch, VkSparseImageMemoryBindInfo, below[i].pImageBinds,
                    below[i].imageBindCount);
    }
    FINISH_WITH(QueueBindSparse, queue, count, below, fence);
}

VkResult wrapped_GetImageOpaqueCaptureData(VkDevice device, uint32_t count, const VkImage *images,
                                           VkHostAddressRangeEXT *data)
{
    struct scratch scratch;
    scratch_init(&scratch, device);
    VkImage *below = scratch_copy(&scratch, images, count * sizeof(VkImage));
    for (uint32_t i = 0; below && i < count; i++)
        below[i] = unwrap(scratch.wrapper, images[i]);
    FINISH_WITH(GetImageOpaqueCaptureData, device, count, below, data);
}

static bool describes_image(VkDescriptorType type)
{
    return type == VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE || type == VK_DESCRIPTOR_TYPE_STORAGE_IMAGE ||
           type == VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT ||
           type == VK_DESCRIPTOR_TYPE_SAMPLE_WEIGHT_IMAGE_QCOM ||
           type == VK_DESCRIPTOR_TYPE_BLOCK_MATCH_IMAGE_QCOM;
}

VkResult wrapped_WriteResourceDescriptors(VkDevice device, uint32_t count,
                                          const VkResourceDescriptorInfoEXT *resources,
                                          const VkHostAddressRangeEXT *descriptors)
{
    struct scratch scratch;
    scratch_init(&scratch, device);
    VkResourceDescriptorInfoEXT *below = scratch_copy(&scratch, resources, count * sizeof(*below));
    for (uint32_t i = 0; below && i < count; i++) {
        if (!describes_image(below[i].type))
            continue;
        VkImageDescriptorInfoEXT *image =
            scratch_copy(&scratch, below[i].data.pImage, sizeof(*image));
        if (image)
            UNWRAP_EACH(&scratch, VkImageViewCreateInfo, image->pView, 1);
        below[i].data.pImage = image;
    }
    FINISH_WITH(WriteResourceDescriptors, device, count, below, descriptors);
}

VkResult wrapped_SetPrivateData(VkDevice device, VkObjectType type, uint64_t handle,
                                VkPrivateDataSlot slot, uint64_t data)
{
    const struct wrapper *wrapper = wrapper_of(device);
    return wrapper->next.SetPrivateData(
        device, type, unwrap_object(wrapper, type == VK_OBJECT_TYPE_IMAGE, handle), slot, data);
}

void wrapped_GetPrivateData(VkDevice device, VkObjectType type, uint64_t handle,
                            VkPrivateDataSlot slot, uint64_t *data)
{
    const struct wrapper *wrapper = wrapper_of(device);
    wrapper->next.GetPrivateData(
        device, type, unwrap_object(wrapper, type == VK_OBJECT_TYPE_IMAGE, handle), slot, data);
}

#define WRAP_MARKER(Kind)                                                                          \
    VkResult wrapped_DebugMarkerSetObject##Kind(VkDevice device,                                   \
                                                const VkDebugMarkerObject##Kind##InfoEXT *info)    \
    {                                                                                              \
        const struct wrapper *wrapper = wrapper_of(device);                                        \
        VkDebugMarkerObject##Kind##InfoEXT below = *info;                                          \
        below.object = unwrap_object(                                                              \
            wrapper, info->objectType == VK_DEBUG_REPORT_OBJECT_TYPE_IMAGE_EXT, info->object);     \
        return wrapper->next.DebugMarkerSetObject##Kind(device, &below);                           \
    }
WRAP_MARKER(Name)
WRAP_MARKER(Tag)
