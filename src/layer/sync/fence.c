#include "sync/fence.h"

#include "util/numbers.h"

bool fence_hold(struct device *device, VkFence fence)
{
    struct hub *hub = device->hub;
    pthread_mutex_lock(&hub->lock);
    const bool added = map_put(&hub->held_fences, device->callbacks, HANDLE_BITS(fence), fence);
    pthread_mutex_unlock(&hub->lock);
    return added;
}

void fence_release(struct device *device, VkFence fence)
{
    pthread_mutex_lock(&device->hub->lock);
    map_remove(&device->hub->held_fences, HANDLE_BITS(fence));
    pthread_mutex_unlock(&device->hub->lock);
}

static uint32_t count_held(const struct device *device, uint32_t count, const VkFence *fences)
{
    uint32_t held = 0;
    for (uint32_t i = 0; i < count; i++)
        held += map_get(&device->hub->held_fences, HANDLE_BITS(fences[i])) != NULL;
    return held;
}

/* The driver must not be asked about a fence while another thread may be submitting it. */
static VkResult await_release(const struct device *device, uint32_t count, const VkFence *fences,
                              uint64_t timeout, uint64_t *remaining)
{
    *remaining = timeout;
    if (!count_held(device, count, fences))
        return device->hub->is_lost ? VK_ERROR_DEVICE_LOST : VK_SUCCESS;
    const uint64_t deadline = deadline_after(timeout);
    VkResult result = VK_SUCCESS;
    while (result == VK_SUCCESS) {
        const uint64_t seen = hub_generation(device->hub);
        if (!count_held(device, count, fences))
            break;
        result = hub_sleep(device->hub, seen, deadline);
    }
    *remaining = time_until(deadline);
    return device->hub->is_lost ? VK_ERROR_DEVICE_LOST : result;
}

VkResult hook_GetFenceStatus(VkDevice handle, VkFence fence)
{
    struct device *device = device_of(handle);
    const bool is_held = count_held(device, 1, &fence);
    if (device->hub->is_lost)
        return VK_ERROR_DEVICE_LOST;
    return is_held ? VK_NOT_READY
                   : device_check(device, "vkGetFenceStatus",
                                  device->next.GetFenceStatus(handle, fence));
}

/* Waits until one fence is signalled or none is held; VK_INCOMPLETE is the second. */
static VkResult await_any_while_held(const struct device *device, uint32_t count,
                                     const VkFence *fences, uint64_t deadline)
{
    /* No call waits for both the hub and the driver, so a mix takes looks that grow rarer. */
    uint64_t pause = NANOSECONDS_PER_MILLISECOND / 16;
    for (;;) {
        const uint64_t seen = hub_generation(device->hub);
        const uint32_t held = count_held(device, count, fences);
        if (!held)
            return VK_INCOMPLETE;
        for (uint32_t i = 0; i < count; i++) {
            const VkResult status = hook_GetFenceStatus(device->handle, fences[i]);
            if (status != VK_NOT_READY)
                return status;
        }
        if (!time_until(deadline))
            return VK_TIMEOUT;
        const uint64_t next_look = held == count ? NO_DEADLINE : deadline_after(pause);
        (void)hub_sleep(device->hub, seen, MIN(deadline, next_look));
        pause = MIN(2 * pause, 32 * NANOSECONDS_PER_MILLISECOND);
    }
}

VkResult hook_WaitForFences(VkDevice handle, uint32_t count, const VkFence *fences,
                            VkBool32 wants_all, uint64_t timeout)
{
    struct device *device = device_of(handle);
    if (!wants_all && count > 1) {
        const uint64_t deadline = deadline_after(timeout);
        const VkResult result = await_any_while_held(device, count, fences, deadline);
        if (result != VK_INCOMPLETE)
            return result;
        timeout = time_until(deadline);
    }
    const VkResult result = await_release(device, count, fences, timeout, &timeout);
    if (result != VK_SUCCESS)
        return result;
    return device_check(device, "vkWaitForFences",
                        device->next.WaitForFences(handle, count, fences, wants_all, timeout));
}

/* A program that saw a batch's shared semaphore may take its fence for done a moment early. */
static void let_finish(const struct device *device, uint32_t count, const VkFence *fences)
{
    uint64_t remaining = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (count_held(device, 1, &fences[i]) &&
            await_release(device, 1, &fences[i], UINT64_MAX, &remaining) == VK_SUCCESS)
            (void)device->next.WaitForFences(device->handle, 1, &fences[i], VK_TRUE, UINT64_MAX);
    }
}

VkResult hook_ResetFences(VkDevice handle, uint32_t count, const VkFence *fences)
{
    const struct device *device = device_of(handle);
    let_finish(device, count, fences);
    return device->next.ResetFences(handle, count, fences);
}

void hook_DestroyFence(VkDevice handle, VkFence fence, const VkAllocationCallbacks *callbacks)
{
    const struct device *device = device_of(handle);
    let_finish(device, 1, &fence);
    device->next.DestroyFence(handle, fence, callbacks);
}

VkResult hook_GetFenceFdKHR(VkDevice handle, const VkFenceGetFdInfoKHR *info, int *descriptor)
{
    const struct device *device = device_of(handle);
    uint64_t remaining = 0;
    const VkResult result = await_release(device, 1, &info->fence, UINT64_MAX, &remaining);
    return result == VK_SUCCESS ? device->next.GetFenceFdKHR(handle, info, descriptor) : result;
}
