#include "queue/fence.h"

#include "queue/queue.h"
#include "util/numbers.h"

bool fence_hold(struct device *device, VkFence fence)
{
    struct monitor *monitor = device->monitor;
    pthread_mutex_lock(&monitor->lock);
    const bool added = map_put(&monitor->held_fences, device->callbacks, HANDLE_BITS(fence), fence);
    pthread_mutex_unlock(&monitor->lock);
    return added;
}

void fence_release(struct device *device, VkFence fence)
{
    pthread_mutex_lock(&device->monitor->lock);
    map_remove(&device->monitor->held_fences, HANDLE_BITS(fence));
    pthread_mutex_unlock(&device->monitor->lock);
}

static uint32_t count_held(const struct device *device, uint32_t count, const VkFence *fences)
{
    uint32_t held = 0;
    for (uint32_t i = 0; i < count; i++)
        held += map_get(&device->monitor->held_fences, HANDLE_BITS(fences[i])) != NULL;
    return held;
}

/* The driver must not be asked about a fence while another thread may be submitting it. */
static VkResult await_release(const struct device *device, uint32_t count, const VkFence *fences,
                              uint64_t timeout, uint64_t *remaining)
{
    *remaining = timeout;
    if (!count_held(device, count, fences))
        return device->monitor->is_lost ? VK_ERROR_DEVICE_LOST : VK_SUCCESS;
    const uint64_t deadline = deadline_after(timeout);
    VkResult result = VK_SUCCESS;
    while (result == VK_SUCCESS) {
        const uint64_t seen = monitor_generation(device->monitor);
        if (!count_held(device, count, fences))
            break;
        result = monitor_sleep(device->monitor, seen, deadline);
    }
    *remaining = time_until(deadline);
    return device->monitor->is_lost ? VK_ERROR_DEVICE_LOST : result;
}

VkResult hook_GetFenceStatus(VkDevice handle, VkFence fence)
{
    struct device *device = device_of(handle);
    const bool is_held = count_held(device, 1, &fence);
    if (device->monitor->is_lost)
        return VK_ERROR_DEVICE_LOST;
    return is_held ? VK_NOT_READY
                   : device_check(device, "vkGetFenceStatus",
                                  device->next.GetFenceStatus(handle, fence));
}

static VkResult look_at_all(VkDevice device, uint32_t count, const VkFence *fences)
{
    VkResult status = VK_NOT_READY;
    for (uint32_t i = 0; status == VK_NOT_READY && i < count; i++)
        status = hook_GetFenceStatus(device, fences[i]);
    return status == VK_NOT_READY ? VK_TIMEOUT : status;
}

/* The driver cannot wait for a held fence, and lavapipe's wait for any spins. */
static VkResult wait_for_any(struct device *device, uint32_t count, const VkFence *fences,
                             uint64_t deadline)
{
    VkResult result = look_at_all(device->handle, count, fences);
    if (result != VK_TIMEOUT || !time_until(deadline))
        return result;
    signal_logs_count_waiter(device, 1);
    while (result == VK_TIMEOUT && time_until(deadline)) {
        const uint64_t seen = monitor_generation(device->monitor);
        result = look_at_all(device->handle, count, fences);
        if (result == VK_TIMEOUT && !signal_logs_watch(device))
            result = VK_ERROR_OUT_OF_HOST_MEMORY;
        /* Nothing tells of a signal from a swapchain or another process. */
        const uint64_t next_look = device->monitor->has_outside_fences
                                       ? deadline_after(NANOSECONDS_PER_MILLISECOND)
                                       : NO_DEADLINE;
        if (result == VK_TIMEOUT &&
            monitor_sleep(device->monitor, seen, MIN(deadline, next_look)) == VK_ERROR_DEVICE_LOST)
            result = VK_ERROR_DEVICE_LOST;
    }
    signal_logs_count_waiter(device, -1);
    return result;
}

VkResult hook_WaitForFences(VkDevice handle, uint32_t count, const VkFence *fences,
                            VkBool32 wants_all, uint64_t timeout)
{
    struct device *device = device_of(handle);
    if (!wants_all && count > 1 &&
        (!device->monitor->has_outside_fences || count_held(device, count, fences)))
        return wait_for_any(device, count, fences, deadline_after(timeout));
    const VkResult result = await_release(device, count, fences, timeout, &timeout);
    if (result != VK_SUCCESS)
        return result;
    return device_check(device, "vkWaitForFences",
                        device->next.WaitForFences(handle, count, fences, wants_all, timeout));
}

/* Before a fence loses its state. A program that saw a batch's shared semaphore may take the fence
 * for done a moment early. */
static void let_go(struct device *device, uint32_t count, const VkFence *fences)
{
    uint64_t remaining = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (count_held(device, 1, &fences[i]) &&
            await_release(device, 1, &fences[i], UINT64_MAX, &remaining) == VK_SUCCESS)
            (void)device->next.WaitForFences(device->handle, 1, &fences[i], VK_TRUE, UINT64_MAX);
        if (fences[i])
            signal_logs_forget(device, (struct logged_signal){.fence = fences[i]});
    }
}

VkResult hook_ResetFences(VkDevice handle, uint32_t count, const VkFence *fences)
{
    struct device *device = device_of(handle);
    let_go(device, count, fences);
    return device->next.ResetFences(handle, count, fences);
}

void hook_DestroyFence(VkDevice handle, VkFence fence, const VkAllocationCallbacks *callbacks)
{
    struct device *device = device_of(handle);
    let_go(device, 1, &fence);
    device->next.DestroyFence(handle, fence, callbacks);
}

VkResult hook_GetFenceFdKHR(VkDevice handle, const VkFenceGetFdInfoKHR *info, int *descriptor)
{
    struct device *device = device_of(handle);
    uint64_t remaining = 0;
    const VkResult result = await_release(device, 1, &info->fence, UINT64_MAX, &remaining);
    /* Taking a sync file resets the fence, so the log must not go on waiting for it. */
    device->monitor->has_outside_fences = true;
    if (result == VK_SUCCESS && info->handleType == VK_EXTERNAL_FENCE_HANDLE_TYPE_SYNC_FD_BIT)
        let_go(device, 1, &info->fence);
    return result == VK_SUCCESS ? device->next.GetFenceFdKHR(handle, info, descriptor) : result;
}

VkResult hook_ImportFenceFdKHR(VkDevice handle, const VkImportFenceFdInfoKHR *info)
{
    struct device *device = device_of(handle);
    device->monitor->has_outside_fences = true;
    let_go(device, 1, &info->fence);
    return device->next.ImportFenceFdKHR(handle, info);
}
