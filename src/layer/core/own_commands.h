/* The layer's own command buffers, and its barriers: all of them order everything. */
#ifndef LAYER_CORE_OWN_COMMANDS_H
#define LAYER_CORE_OWN_COMMANDS_H

#include "core/device.h"

#define ANY_ACCESS (VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT)

static inline VkResult driver_commands_allocate(const struct device *device, VkCommandPool pool,
                                                VkCommandBuffer *commands)
{
    const VkCommandBufferAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = pool,
        .commandBufferCount = 1,
    };
    const VkResult result = device->next.AllocateCommandBuffers(device->handle, &info, commands);
    return result == VK_SUCCESS ? device->set_loader_data(device->handle, *commands) : result;
}

static inline VkResult driver_commands_begin(const struct device *device, VkCommandBuffer commands)
{
    const VkCommandBufferBeginInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
    };
    return device->next.BeginCommandBuffer(commands, &info);
}

static inline VkImageMemoryBarrier full_transition(VkImage image, VkImageSubresourceRange range,
                                                   VkImageLayout from, VkImageLayout to)
{
    return (VkImageMemoryBarrier){
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = ANY_ACCESS,
        .oldLayout = from,
        .newLayout = to,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image,
        .subresourceRange = range,
    };
}

/* The host is included, since Metal reads as the host does. */
static inline void record_full_barrier(const struct device *device, VkCommandBuffer commands,
                                       uint32_t count, const VkImageMemoryBarrier *transitions)
{
    const VkMemoryBarrier memory = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = ANY_ACCESS | VK_ACCESS_HOST_READ_BIT,
    };
    device->next.CmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                    VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT,
                                    0, 1, &memory, 0, NULL, count, transitions);
}

#endif
