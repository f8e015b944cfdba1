/* vkWaitSemaphores and vkGetSemaphoreCounterValue. */
#include "queue/queue.h"
#include "queue/quiet_jobs.h"
#include "util/numbers.h"

#define CALL "vkWaitSemaphores"

/* The driver is not asked to wait for a signal that it has yet to be given; see the monitor's
 * signal lock. */
static VkResult wait_for_ordinary(struct device *device, VkSemaphore handle, uint64_t value,
                                  uint64_t deadline)
{
    const struct semaphore *semaphore = find_semaphore(device, handle);
    for (;;) {
        const uint64_t seen = monitor_generation(device->monitor);
        if (!semaphore_lacks_signal(semaphore, value))
            return wait_below(device, handle, value, time_until(deadline));
        uint64_t reached = 0;
        VkResult result = value_below(device, handle, &reached);
        if (result != VK_SUCCESS || reached >= value ||
            (result = monitor_sleep(device->monitor, seen, deadline)) != VK_SUCCESS)
            return result;
    }
}

static VkResult wait_for_all(struct device *device, const VkSemaphoreWaitInfo *info,
                             uint64_t deadline)
{
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < info->semaphoreCount; i++) {
        struct semaphore *semaphore = find_semaphore(device, info->pSemaphores[i]);
        if (semaphore_is_shared(semaphore))
            result = queues_await_event(device, &semaphore->shared, info->pValues[i], deadline);
        else
            result = wait_for_ordinary(device, info->pSemaphores[i], info->pValues[i], deadline);
    }
    return result;
}

/* VK_SUCCESS when one has its value, VK_TIMEOUT when none has. */
static VkResult look_at_all(struct device *device, const VkSemaphoreWaitInfo *info)
{
    VkResult result = VK_TIMEOUT;
    for (uint32_t i = 0; result == VK_TIMEOUT && i < info->semaphoreCount; i++) {
        const struct semaphore *semaphore = find_semaphore(device, info->pSemaphores[i]);
        uint64_t value = 0;
        if (semaphore_is_shared(semaphore))
            value = queues_event_value(device, &semaphore->shared);
        else
            result = value_below(device, info->pSemaphores[i], &value);
        if (result >= VK_SUCCESS)
            result = value >= info->pValues[i] ? VK_SUCCESS : VK_TIMEOUT;
    }
    return result;
}

/* Returns when the sleep must end at the latest. */
static uint64_t arm_all(struct device *device, const VkSemaphoreWaitInfo *info, uint64_t deadline)
{
    for (uint32_t i = 0; i < info->semaphoreCount; i++) {
        struct semaphore *semaphore = find_semaphore(device, info->pSemaphores[i]);
        if (semaphore_is_shared(semaphore)) {
            deadline =
                shared_event_arm(&semaphore->shared, device->monitor, info->pValues[i], deadline);
        } else if (semaphore && semaphore->is_external) {
            /* Nothing tells of a signal from another process. */
            const uint64_t soon = deadline_after(NANOSECONDS_PER_MILLISECOND);
            deadline = MIN(deadline, soon);
        }
    }
    return deadline;
}

/* Lavapipe's own wait for any spins. Here host signals, Metal and each queue wake the monitor. */
static VkResult wait_for_any(struct device *device, const VkSemaphoreWaitInfo *info,
                             uint64_t deadline, bool has_ordinary)
{
    VkResult result = look_at_all(device, info);
    if (result != VK_TIMEOUT || !time_until(deadline))
        return result;
    quiet_jobs_suspend(device);
    if (has_ordinary)
        signal_logs_count_waiter(device, 1);
    while (result == VK_TIMEOUT && time_until(deadline)) {
        const uint64_t seen = monitor_generation(device->monitor);
        result = look_at_all(device, info);
        if (result == VK_TIMEOUT && has_ordinary && !signal_logs_watch(device))
            result = VK_ERROR_OUT_OF_HOST_MEMORY;
        if (result == VK_TIMEOUT &&
            monitor_sleep(device->monitor, seen, arm_all(device, info, deadline)) ==
                VK_ERROR_DEVICE_LOST)
            result = VK_ERROR_DEVICE_LOST;
    }
    if (has_ordinary)
        signal_logs_count_waiter(device, -1);
    quiet_jobs_resume(device);
    return result;
}

VkResult hook_WaitSemaphores(VkDevice handle, const VkSemaphoreWaitInfo *info, uint64_t timeout)
{
    struct device *device = device_of(handle);
    uint32_t shared = 0;
    bool has_external = false, has_unsent = false;
    for (uint32_t i = 0; i < info->semaphoreCount; i++) {
        const struct semaphore *semaphore = find_semaphore(device, info->pSemaphores[i]);
        shared += semaphore_is_shared(semaphore);
        has_external |= semaphore && semaphore->is_external;
        has_unsent |=
            semaphore_lacks_signal(semaphore, info->pValues[i]) && semaphore->unsent_signals;
    }
    const bool wants_any = (info->flags & VK_SEMAPHORE_WAIT_ANY_BIT) && info->semaphoreCount > 1;
    VkResult result;
    if (device->monitor->is_lost)
        result = VK_ERROR_DEVICE_LOST;
    else if (!shared && !has_unsent && (!wants_any || has_external))
        result = device_check(device, CALL, device->next.WaitSemaphores(handle, info, timeout));
    else if (wants_any)
        result = wait_for_any(device, info, deadline_after(timeout), shared < info->semaphoreCount);
    else
        result = wait_for_all(device, info, deadline_after(timeout));
    return monitor_catch_up(device->monitor) == VK_SUCCESS ? result : VK_ERROR_DEVICE_LOST;
}

VkResult hook_GetSemaphoreCounterValue(VkDevice handle, VkSemaphore semaphore_handle,
                                       uint64_t *value)
{
    struct device *device = device_of(handle);
    const struct semaphore *semaphore = find_semaphore(device, semaphore_handle);
    if (!semaphore_is_shared(semaphore))
        return value_below(device, semaphore_handle, value);
    *value = queues_event_value(device, &semaphore->shared);
    return monitor_catch_up(device->monitor);
}
