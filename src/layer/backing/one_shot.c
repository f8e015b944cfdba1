#include "backing/one_shot.h"

#include "backing/backings.h"
#include "core/own_commands.h"
#include "util/numbers.h"

#define PATIENCE (5 * NANOSECONDS_PER_SECOND)

static void destroy_objects(struct one_shot *shot, struct device *device)
{
    if (shot->pool)
        device->next.DestroyCommandPool(device->handle, shot->pool, device->callbacks);
    if (shot->fence)
        device->next.DestroyFence(device->handle, shot->fence, device->callbacks);
    shot->pool = VK_NULL_HANDLE;
    shot->fence = VK_NULL_HANDLE;
}

VkResult one_shot_begin(struct one_shot *shot, struct device *device, struct driver_queue *queue)
{
    destroy_objects(shot, device);
    shot->queue = queue;
    const VkCommandPoolCreateInfo pool_info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                               .queueFamilyIndex = queue->family};
    VkCommandPool pool = VK_NULL_HANDLE;
    VkResult result =
        device->next.CreateCommandPool(device->handle, &pool_info, device->callbacks, &pool);
    if (result != VK_SUCCESS)
        return result;
    shot->pool = pool;
    result = driver_commands_allocate(device, pool, &shot->commands);
    return result == VK_SUCCESS ? driver_commands_begin(device, shot->commands) : result;
}

VkResult one_shot_run(struct one_shot *shot, struct device *device)
{
    const VkFenceCreateInfo fence_info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    VkFence fence = VK_NULL_HANDLE;
    VkResult result = device->next.EndCommandBuffer(shot->commands);
    if (result == VK_SUCCESS)
        result = device->next.CreateFence(device->handle, &fence_info, device->callbacks, &fence);
    if (result != VK_SUCCESS)
        return result;
    shot->fence = fence;
    const VkSubmitInfo info = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                               .commandBufferCount = 1,
                               .pCommandBuffers = &shot->commands};
    pthread_mutex_lock(&shot->queue->lock);
    result = device->next.QueueSubmit(shot->queue->handle, 1, &info, fence);
    pthread_mutex_unlock(&shot->queue->lock);
    if (result != VK_SUCCESS)
        return result;
    result = device->next.WaitForFences(device->handle, 1, &fence, VK_TRUE, PATIENCE);
    shot->is_pending = result != VK_SUCCESS && result != VK_ERROR_DEVICE_LOST;
    return result;
}

void one_shot_end(struct one_shot *shot, struct device *device)
{
    if (shot->is_pending) {
        shot->next = atomic_exchange(&device->backings->abandoned, shot);
        return;
    }
    destroy_objects(shot, device);
    shot->finish(device, shot);
    host_free(shot);
}

void one_shots_end_abandoned(struct device *device)
{
    for (struct one_shot *shot = device->backings->abandoned, *next; shot; shot = next) {
        next = shot->next;
        (void)device->next.QueueWaitIdle(shot->queue->handle);
        shot->is_pending = false;
        one_shot_end(shot, device);
    }
}
