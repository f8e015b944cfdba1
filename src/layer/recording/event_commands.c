/*
 * Setting, resetting and awaiting events in a command buffer. For a shared event these become
 * uses, which the queue acts on before and after the command buffer, and barriers for the order
 * within.
 */
#include "core/own_commands.h"
#include "events/event.h"
#include "recording/barriers.h"

/* False for an ordinary event, which is the driver's business. */
static bool follow_change(const struct device *device, VkCommandBuffer commands, VkEvent event,
                          enum use_kind kind)
{
    if (!find_shared_event(device, event))
        return false;
    record_use(device, commands, (struct use){.kind = kind, .subject = HANDLE_BITS(event)});
    /* Here, because the matching wait may be in a render pass, where no barrier can be. */
    if (kind == USE_EVENT_SET)
        record_full_barrier(device, commands, 0, NULL);
    return true;
}

void hook_CmdSetEvent(VkCommandBuffer commands, VkEvent event, VkPipelineStageFlags stages)
{
    const struct device *device = device_of(commands);
    if (!follow_change(device, commands, event, USE_EVENT_SET))
        device->next.CmdSetEvent(commands, event, stages);
}

void hook_CmdSetEvent2(VkCommandBuffer commands, VkEvent event, const VkDependencyInfo *info)
{
    struct device *device = device_of(commands);
    if (follow_change(device, commands, event, USE_EVENT_SET))
        return;
    VkImageMemoryBarrier2 *copy = NULL;
    VkDependencyInfo below = *info;
    below.pImageMemoryBarriers =
        follow_barriers2(device, commands, BARRIER_AT_SET, info->imageMemoryBarrierCount,
                         info->pImageMemoryBarriers, &copy);
    device->next.CmdSetEvent2(commands, event, &below);
    host_free(copy);
}

void hook_CmdResetEvent(VkCommandBuffer commands, VkEvent event, VkPipelineStageFlags stages)
{
    const struct device *device = device_of(commands);
    if (!follow_change(device, commands, event, USE_EVENT_RESET))
        device->next.CmdResetEvent(commands, event, stages);
}

void hook_CmdResetEvent2(VkCommandBuffer commands, VkEvent event, VkPipelineStageFlags2 stages)
{
    const struct device *device = device_of(commands);
    if (!follow_change(device, commands, event, USE_EVENT_RESET))
        device->next.CmdResetEvent2(commands, event, stages);
}

static bool changes_layouts(uint32_t count, const VkImageMemoryBarrier *barriers)
{
    for (uint32_t i = 0; i < count; i++) {
        if (barriers[i].oldLayout != barriers[i].newLayout)
            return true;
    }
    return false;
}

/* Notes the waits for shared events, and returns how many events are ordinary. */
static uint32_t follow_waits(const struct device *device, VkCommandBuffer commands, uint32_t count,
                             const VkEvent *events)
{
    uint32_t ordinary = 0;
    for (uint32_t i = 0; i < count; i++)
        ordinary += !follow_change(device, commands, events[i], USE_EVENT_WAIT);
    if (ordinary && !device->monitor->has_unseen_waits)
        device->monitor->has_unseen_waits = true;
    return ordinary;
}

/* A list of the ordinary events, to free. NULL when memory ran out, which fails the recording. */
static VkEvent *list_ordinary(const struct device *device, VkCommandBuffer handle, uint32_t count,
                              const VkEvent *events)
{
    struct command_buffer *commands = find_command_buffer(device, handle);
    VkEvent *list =
        host_alloc(device->callbacks, count * sizeof(*list), VK_SYSTEM_ALLOCATION_SCOPE_COMMAND);
    if (!list && commands)
        commands->failure = VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0, kept = 0; list && i < count; i++) {
        if (!find_shared_event(device, events[i]))
            list[kept++] = events[i];
    }
    return list;
}

void hook_CmdWaitEvents(VkCommandBuffer commands, uint32_t count, const VkEvent *events,
                        VkPipelineStageFlags from, VkPipelineStageFlags to, uint32_t memory_count,
                        const VkMemoryBarrier *memory, uint32_t buffer_count,
                        const VkBufferMemoryBarrier *buffers, uint32_t image_count,
                        const VkImageMemoryBarrier *images)
{
    struct device *device = device_of(commands);
    const uint32_t ordinary = follow_waits(device, commands, count, events);
    VkImageMemoryBarrier *copy = NULL;
    images = follow_barriers(device, commands, BARRIER_ALONE, image_count, images, &copy);
    if (ordinary == count) {
        device->next.CmdWaitEvents(commands, count, events, from, to, memory_count, memory,
                                   buffer_count, buffers, image_count, images);
    } else if (ordinary) {
        VkEvent *list = list_ordinary(device, commands, count, events);
        if (list)
            device->next.CmdWaitEvents(commands, ordinary, list, from, to, memory_count, memory,
                                       buffer_count, buffers, image_count, images);
        host_free(list);
    } else if (changes_layouts(image_count, images)) {
        device->next.CmdPipelineBarrier(commands, from | VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, to, 0,
                                        memory_count, memory, buffer_count, buffers, image_count,
                                        images);
    }
    host_free(copy);
}

void hook_CmdWaitEvents2(VkCommandBuffer commands, uint32_t count, const VkEvent *events,
                         const VkDependencyInfo *infos)
{
    struct device *device = device_of(commands);
    /* Each event has a dependency of its own, so each can have a command of its own. */
    for (uint32_t i = 0; i < count; i++) {
        const bool is_shared = follow_change(device, commands, events[i], USE_EVENT_WAIT);
        VkImageMemoryBarrier2 *copy = NULL;
        VkDependencyInfo below = infos[i];
        below.pImageMemoryBarriers =
            follow_barriers2(device, commands, is_shared ? BARRIER_ALONE : BARRIER_AT_WAIT,
                             below.imageMemoryBarrierCount, below.pImageMemoryBarriers, &copy);
        bool has_transition = false;
        for (uint32_t n = 0; n < below.imageMemoryBarrierCount; n++)
            has_transition |=
                below.pImageMemoryBarriers[n].oldLayout != below.pImageMemoryBarriers[n].newLayout;
        if (!is_shared)
            device->next.CmdWaitEvents2(commands, 1, &events[i], &below);
        else if (has_transition)
            device->next.CmdPipelineBarrier2(commands, &below);
        host_free(copy);
    }
}
