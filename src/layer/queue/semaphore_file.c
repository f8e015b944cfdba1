/* Semaphores as file descriptors, which must not overtake the signals that a queue holds back. */
#include "queue/queue.h"

static VkResult refuse_descriptor(struct device *device, const char *name,
                                  const struct semaphore *semaphore)
{
    const struct call call = call_on(device, name);
    report(&call, NOTICE_MISFIT, &semaphore->object,
           "the semaphore is an MTLSharedEvent, and cannot be a file descriptor too");
    return VK_ERROR_INVALID_EXTERNAL_HANDLE;
}

VkResult hook_ImportSemaphoreFdKHR(VkDevice handle, const VkImportSemaphoreFdInfoKHR *info)
{
    struct device *device = device_of(handle);
    struct semaphore *semaphore = find_semaphore(device, info->semaphore);
    if (semaphore && (semaphore->shared.is_declared || semaphore->shared.is_imported))
        return refuse_descriptor(device, "vkImportSemaphoreFdKHR", semaphore);
    const VkResult result = device->next.ImportSemaphoreFdKHR(handle, info);
    if (semaphore && result == VK_SUCCESS) {
        /* Any event is from share_all alone, and gives way to what the program asks for. */
        queues_reap(device);
        shared_event_finish(&semaphore->shared);
        semaphore->is_external = true;
        monitor_wake(device->monitor);
    }
    return result;
}

VkResult hook_GetSemaphoreFdKHR(VkDevice handle, const VkSemaphoreGetFdInfoKHR *info,
                                int *descriptor)
{
    struct device *device = device_of(handle);
    const struct semaphore *semaphore = find_semaphore(device, info->semaphore);
    if (semaphore_is_shared(semaphore))
        return refuse_descriptor(device, "vkGetSemaphoreFdKHR", semaphore);
    /* A sync file is a copy of a signal that the driver has. */
    struct queue *holder = info->handleType == VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT
                               ? semaphore_holder(semaphore)
                               : NULL;
    const VkResult result =
        holder ? queue_await(holder, &holder->sent, semaphore->signalled_in) : VK_SUCCESS;
    return result == VK_SUCCESS ? device->next.GetSemaphoreFdKHR(handle, info, descriptor) : result;
}
