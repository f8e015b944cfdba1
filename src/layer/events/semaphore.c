#include "events/semaphore.h"

#include "queue/queue.h"
#include "util/numbers.h"

static VkResult prepare(struct semaphore *semaphore, const struct call *call,
                        const struct creation *creation)
{
    const VkSemaphoreTypeCreateInfo *type =
        CHAIN_FIND(creation->chain.first, VkSemaphoreTypeCreateInfo, SEMAPHORE_TYPE_CREATE_INFO);
    const VkExportSemaphoreCreateInfo *export = CHAIN_FIND(
        creation->chain.first, VkExportSemaphoreCreateInfo, EXPORT_SEMAPHORE_CREATE_INFO);
    semaphore->is_timeline = type && type->semaphoreType == VK_SEMAPHORE_TYPE_TIMELINE;
    atomic_init(&semaphore->sent_value, semaphore->is_timeline ? type->initialValue : 0);
    atomic_init(&semaphore->is_external, export && export->handleTypes);
    return shared_event_init(&semaphore->shared, call, &semaphore->object, creation,
                             call->device->share_all && !semaphore->is_external);
}

/* Only once nothing can fail, because an imported event is the program's. */
static void start_counting(struct semaphore *semaphore)
{
    if (semaphore->is_timeline)
        vkmtl_shared_event_set_signaled_value(semaphore->shared.metal, semaphore->sent_value);
    else
        semaphore->last_signal = semaphore->last_wait = shared_event_value(&semaphore->shared);
}

VkResult hook_CreateSemaphore(VkDevice handle, const VkSemaphoreCreateInfo *info,
                              const VkAllocationCallbacks *callbacks, VkSemaphore *out)
{
    struct device *device = device_of(handle);
    struct semaphore *semaphore = OBJECT_NEW(device, SEMAPHORE, semaphore, callbacks);
    *out = VK_NULL_HANDLE;
    if (!semaphore)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const struct call call = call_on(device, "vkCreateSemaphore");
    struct creation creation;
    VkResult result = creation_init(&creation, &call, CREATES_SEMAPHORE, info->pNext);
    if (result == VK_SUCCESS)
        result = prepare(semaphore, &call, &creation);
    if (result == VK_SUCCESS) {
        VkSemaphoreCreateInfo below = *info;
        below.pNext = creation.chain.first;
        result = device->next.CreateSemaphore(handle, &below, callbacks, out);
    }
    creation_finish(&creation);
    OBJECT_PUBLISH(device, semaphore, out, result);
    if (*out && semaphore_is_shared(semaphore))
        start_counting(semaphore);
    return result;
}

void semaphore_finish(struct device *device, struct semaphore *semaphore)
{
    if (semaphore->was_logged)
        signal_logs_forget(
            device, (struct logged_signal){.semaphore = OBJECT_HANDLE(VkSemaphore, semaphore)});
    if (semaphore->object.handle)
        device->next.DestroySemaphore(device->handle, OBJECT_HANDLE(VkSemaphore, semaphore),
                                      semaphore->object.callbacks);
    shared_event_finish(&semaphore->shared);
}

void hook_DestroySemaphore(VkDevice handle, VkSemaphore semaphore,
                           const VkAllocationCallbacks *callbacks)
{
    (void)callbacks;
    queues_release(device_of(handle), OBJECT_SEMAPHORE, HANDLE_BITS(semaphore));
}

struct queue *semaphore_holder(const struct semaphore *semaphore)
{
    struct queue *queue = semaphore ? semaphore->signalled_by : NULL;
    return queue && queue->sent < semaphore->signalled_in ? queue : NULL;
}

void semaphore_note_signal(struct semaphore *semaphore, uint64_t value)
{
    uint64_t known = semaphore->sent_value;
    while (known < value && !atomic_compare_exchange_weak(&semaphore->sent_value, &known, value))
        continue;
}

VkResult hook_SignalSemaphore(VkDevice handle, const VkSemaphoreSignalInfo *info)
{
    struct device *device = device_of(handle);
    struct semaphore *semaphore = find_semaphore(device, info->semaphore);
    if (semaphore_is_shared(semaphore)) {
        shared_event_raise(&semaphore->shared, info->value);
        return VK_SUCCESS;
    }
    pthread_mutex_lock(&device->monitor->signal_lock);
    const VkResult result = device->next.SignalSemaphore(handle, info);
    pthread_mutex_unlock(&device->monitor->signal_lock);
    if (semaphore && result == VK_SUCCESS)
        semaphore_note_signal(semaphore, info->value);
    monitor_wake(device->monitor);
    return device_check(device, "vkSignalSemaphore", result);
}

VkResult hook_GetSemaphoreCounterValue(VkDevice handle, VkSemaphore semaphore_handle,
                                       uint64_t *value)
{
    struct device *device = device_of(handle);
    const struct semaphore *semaphore = find_semaphore(device, semaphore_handle);
    if (!semaphore_is_shared(semaphore))
        return value_below(device, semaphore_handle, value);
    *value = shared_event_value(&semaphore->shared);
    return monitor_catch_up(device->monitor);
}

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
