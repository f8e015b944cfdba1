/* Acquiring and presenting with shared semaphores. Both wait on the host, as Vulkan allows. */
#include "core/swapchain.h"
#include "queue/present_load.h"
#include "queue/quiet_jobs.h"
#include "util/numbers.h"

static VkResult acquire_below(const struct device *device, const VkAcquireNextImageInfoKHR *info,
                              bool is_second_form, uint32_t *index)
{
    const VkResult result =
        is_second_form
            ? device->next.AcquireNextImage2KHR(device->handle, info, index)
            : device->next.AcquireNextImageKHR(device->handle, info->swapchain, info->timeout,
                                               info->semaphore, info->fence, index);
    if (result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR)
        swapchain_set_acquired(device, info->swapchain, *index, true);
    return result;
}

static VkResult acquire(VkDevice handle, VkAcquireNextImageInfoKHR info, bool is_second_form,
                        uint32_t *index)
{
    struct device *device = device_of(handle);
    struct semaphore *semaphore = find_semaphore(device, info.semaphore);
    if (info.fence)
        device->monitor->has_outside_fences = true;
    if (!semaphore_is_shared(semaphore))
        return device_check(device, "vkAcquireNextImageKHR",
                            acquire_below(device, &info, is_second_form, index));

    /* The host cannot wait for a binary semaphore, so a fence tells when the image is ready. */
    const bool needs_fence = !info.fence;
    const VkFenceCreateInfo fence_info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    VkResult result =
        needs_fence ? device->next.CreateFence(handle, &fence_info, device->callbacks, &info.fence)
                    : VK_SUCCESS;
    if (result != VK_SUCCESS)
        return result;
    info.semaphore = VK_NULL_HANDLE;
    result = acquire_below(device, &info, is_second_form, index);
    if (result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR) {
        if (device->next.WaitForFences(handle, 1, &info.fence, VK_TRUE, UINT64_MAX) ==
            VK_ERROR_DEVICE_LOST)
            result = VK_ERROR_DEVICE_LOST;
        shared_event_raise(&semaphore->shared, ++semaphore->last_signal);
    }
    if (needs_fence)
        device->next.DestroyFence(handle, info.fence, device->callbacks);
    return device_check(device, "vkAcquireNextImageKHR", result);
}

VkResult hook_AcquireNextImageKHR(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout,
                                  VkSemaphore semaphore, VkFence fence, uint32_t *index)
{
    return acquire(
        device,
        (VkAcquireNextImageInfoKHR){
            .swapchain = swapchain, .timeout = timeout, .semaphore = semaphore, .fence = fence},
        false, index);
}

VkResult hook_AcquireNextImage2KHR(VkDevice device, const VkAcquireNextImageInfoKHR *info,
                                   uint32_t *index)
{
    return acquire(device, *info, true, index);
}

/* Waits for the shared semaphores, and for the driver to have the signals of the others. Those
 * go in `ordinary`, unless it is NULL. */
static VkResult meet_waits(struct device *device, const VkPresentInfoKHR *info,
                           VkSemaphore *ordinary)
{
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; result == VK_SUCCESS && i < info->waitSemaphoreCount; i++) {
        struct semaphore *semaphore = find_semaphore(device, info->pWaitSemaphores[i]);
        const struct queue *holder = semaphore ? semaphore_holder(semaphore) : NULL;
        if (holder)
            result = queue_await(holder, &holder->sent, semaphore->signalled_in);
        if (semaphore_is_shared(semaphore))
            result =
                queues_await_event(device, &semaphore->shared, ++semaphore->last_wait, NO_DEADLINE);
        else if (ordinary)
            *ordinary++ = info->pWaitSemaphores[i];
    }
    return result;
}

VkResult hook_QueuePresentKHR(VkQueue handle, const VkPresentInfoKHR *info)
{
    struct device *device = device_of(handle);
    struct queue *queue = find_queue(device, handle);
    VkPresentInfoKHR below = *info;
    for (uint32_t i = 0; i < info->waitSemaphoreCount; i++)
        below.waitSemaphoreCount -=
            semaphore_is_shared(find_semaphore(device, info->pWaitSemaphores[i]));
    VkSemaphore *ordinary = NULL;
    if (below.waitSemaphoreCount && below.waitSemaphoreCount < info->waitSemaphoreCount) {
        below.pWaitSemaphores = ordinary =
            host_alloc(device->callbacks, below.waitSemaphoreCount * sizeof(*ordinary),
                       VK_SYSTEM_ALLOCATION_SCOPE_COMMAND);
        if (!ordinary)
            return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    VkResult result = queue_await(queue, &queue->sent, queue->last_serial);
    if (result == VK_SUCCESS)
        result = meet_waits(device, info, ordinary);
    if (result == VK_SUCCESS)
        result = present_load_images(queue, &below);
    if (result == VK_SUCCESS) {
        for (uint32_t i = 0; i < info->swapchainCount; i++)
            swapchain_set_acquired(device, info->pSwapchains[i], info->pImageIndices[i], false);
        pthread_mutex_lock(&queue->driver.lock);
        result = device->next.QueuePresentKHR(handle, &below);
        pthread_mutex_unlock(&queue->driver.lock);
    }
    host_free(ordinary);
    return device_check(device, "vkQueuePresentKHR", result);
}
