/* The commands of a command buffer that name an image. */
#include "handles/wrapper.h"

/* clang-format off */
#define WRAP_COPY(name, Info, first, second) WRAP_STRUCTURE(void, , name, VkCommandBuffer, Info, first, second)
WRAP_COPY(CmdCopyImage2, VkCopyImageInfo2, srcImage, dstImage)
WRAP_COPY(CmdBlitImage2, VkBlitImageInfo2, srcImage, dstImage)
WRAP_COPY(CmdResolveImage2, VkResolveImageInfo2, srcImage, dstImage)
WRAP_COPY(CmdCopyBufferToImage2, VkCopyBufferToImageInfo2, dstImage, dstImage)
WRAP_COPY(CmdCopyImageToBuffer2, VkCopyImageToBufferInfo2, srcImage, srcImage)
WRAP_COPY(CmdCopyMemoryToImage, VkCopyDeviceMemoryImageInfoKHR, image, image)
WRAP_COPY(CmdCopyImageToMemory, VkCopyDeviceMemoryImageInfoKHR, image, image)
WRAP_COPY(CmdCopyMemoryToImageIndirect, VkCopyMemoryToImageIndirectInfoKHR, dstImage, dstImage)
/* clang-format on */

void wrapped_CmdClearColorImage(VkCommandBuffer commands, VkImage image, VkImageLayout layout,
                                const VkClearColorValue *color, uint32_t count,
                                const VkImageSubresourceRange *ranges)
{
    const struct wrapper *wrapper = wrapper_of(commands);
    wrapper->next.CmdClearColorImage(commands, unwrap(wrapper, image), layout, color, count,
                                     ranges);
}

void wrapped_CmdClearDepthStencilImage(VkCommandBuffer commands, VkImage image,
                                       VkImageLayout layout, const VkClearDepthStencilValue *value,
                                       uint32_t count, const VkImageSubresourceRange *ranges)
{
    const struct wrapper *wrapper = wrapper_of(commands);
    wrapper->next.CmdClearDepthStencilImage(commands, unwrap(wrapper, image), layout, value, count,
                                            ranges);
}

void wrapped_CmdCopyImage(VkCommandBuffer commands, VkImage source, VkImageLayout source_layout,
                          VkImage target, VkImageLayout target_layout, uint32_t count,
                          const VkImageCopy *regions)
{
    const struct wrapper *wrapper = wrapper_of(commands);
    wrapper->next.CmdCopyImage(commands, unwrap(wrapper, source), source_layout,
                               unwrap(wrapper, target), target_layout, count, regions);
}

void wrapped_CmdBlitImage(VkCommandBuffer commands, VkImage source, VkImageLayout source_layout,
                          VkImage target, VkImageLayout target_layout, uint32_t count,
                          const VkImageBlit *regions, VkFilter filter)
{
    const struct wrapper *wrapper = wrapper_of(commands);
    wrapper->next.CmdBlitImage(commands, unwrap(wrapper, source), source_layout,
                               unwrap(wrapper, target), target_layout, count, regions, filter);
}

void wrapped_CmdResolveImage(VkCommandBuffer commands, VkImage source, VkImageLayout source_layout,
                             VkImage target, VkImageLayout target_layout, uint32_t count,
                             const VkImageResolve *regions)
{
    const struct wrapper *wrapper = wrapper_of(commands);
    wrapper->next.CmdResolveImage(commands, unwrap(wrapper, source), source_layout,
                                  unwrap(wrapper, target), target_layout, count, regions);
}

void wrapped_CmdCopyBufferToImage(VkCommandBuffer commands, VkBuffer buffer, VkImage image,
                                  VkImageLayout layout, uint32_t count,
                                  const VkBufferImageCopy *regions)
{
    const struct wrapper *wrapper = wrapper_of(commands);
    wrapper->next.CmdCopyBufferToImage(commands, buffer, unwrap(wrapper, image), layout, count,
                                       regions);
}

void wrapped_CmdCopyImageToBuffer(VkCommandBuffer commands, VkImage image, VkImageLayout layout,
                                  VkBuffer buffer, uint32_t count, const VkBufferImageCopy *regions)
{
    const struct wrapper *wrapper = wrapper_of(commands);
    wrapper->next.CmdCopyImageToBuffer(commands, unwrap(wrapper, image), layout, buffer, count,
                                       regions);
}

static void mark_incomplete(VkCommandBuffer commands)
{
    struct wrapper *wrapper = wrapper_of(commands);
    VkCommandBuffer earlier = VK_NULL_HANDLE;
    if (!atomic_compare_exchange_strong(&wrapper->incomplete, &earlier, commands) &&
        earlier != commands)
        wrapper->has_many_incomplete = true;
}

/* Ends a function that has a `scratch`: records the command if the copies could be made. */
#define FINISH_WITH(name, ...)                                                                     \
    if (scratch.out_of_memory)                                                                     \
        mark_incomplete(commands);                                                                 \
    else                                                                                           \
        scratch.wrapper->next.name(commands, __VA_ARGS__);                                         \
    scratch_finish(&scratch)

VkResult wrapped_EndCommandBuffer(VkCommandBuffer commands)
{
    struct wrapper *wrapper = wrapper_of(commands);
    const VkResult result = wrapper->next.EndCommandBuffer(commands);
    const bool is_incomplete = wrapper->incomplete == commands;
    if (is_incomplete)
        wrapper->incomplete = VK_NULL_HANDLE;
    return is_incomplete || wrapper->has_many_incomplete ? VK_ERROR_OUT_OF_HOST_MEMORY : result;
}

void wrapped_CmdPipelineBarrier(VkCommandBuffer commands, VkPipelineStageFlags before,
                                VkPipelineStageFlags after, VkDependencyFlags flags,
                                uint32_t memory_count, const VkMemoryBarrier *memories,
                                uint32_t buffer_count, const VkBufferMemoryBarrier *buffers,
                                uint32_t image_count, const VkImageMemoryBarrier *images)
{
    struct scratch scratch;
    scratch_init(&scratch, commands);
    UNWRAP_EACH(&scratch, VkImageMemoryBarrier, images, image_count);
    FINISH_WITH(CmdPipelineBarrier, before, after, flags, memory_count, memories, buffer_count,
                buffers, image_count, images);
}

void wrapped_CmdWaitEvents(VkCommandBuffer commands, uint32_t count, const VkEvent *events,
                           VkPipelineStageFlags before, VkPipelineStageFlags after,
                           uint32_t memory_count, const VkMemoryBarrier *memories,
                           uint32_t buffer_count, const VkBufferMemoryBarrier *buffers,
                           uint32_t image_count, const VkImageMemoryBarrier *images)
{
    struct scratch scratch;
    scratch_init(&scratch, commands);
    UNWRAP_EACH(&scratch, VkImageMemoryBarrier, images, image_count);
    FINISH_WITH(CmdWaitEvents, count, events, before, after, memory_count, memories, buffer_count,
                buffers, image_count, images);
}

static const VkDependencyInfo *
unwrap_dependencies(struct scratch *scratch, const VkDependencyInfo *dependencies, uint32_t count)
{
    VkDependencyInfo *below = scratch_copy(scratch, dependencies, count * sizeof(*below));
    for (uint32_t i = 0; below && i < count; i++)
        UNWRAP_EACH(scratch, VkImageMemoryBarrier2, below[i].pImageMemoryBarriers,
                    below[i].imageMemoryBarrierCount);
    return below;
}

void wrapped_CmdPipelineBarrier2(VkCommandBuffer commands, const VkDependencyInfo *dependency)
{
    struct scratch scratch;
    scratch_init(&scratch, commands);
    dependency = unwrap_dependencies(&scratch, dependency, 1);
    FINISH_WITH(CmdPipelineBarrier2, dependency);
}

void wrapped_CmdSetEvent2(VkCommandBuffer commands, VkEvent event,
                          const VkDependencyInfo *dependency)
{
    struct scratch scratch;
    scratch_init(&scratch, commands);
    dependency = unwrap_dependencies(&scratch, dependency, 1);
    FINISH_WITH(CmdSetEvent2, event, dependency);
}

void wrapped_CmdWaitEvents2(VkCommandBuffer commands, uint32_t count, const VkEvent *events,
                            const VkDependencyInfo *dependencies)
{
    struct scratch scratch;
    scratch_init(&scratch, commands);
    dependencies = unwrap_dependencies(&scratch, dependencies, count);
    FINISH_WITH(CmdWaitEvents2, count, events, dependencies);
}
