#include "events/semaphore.h"

#include <inttypes.h>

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

/* Only once nothing else can fail, because an imported event is the program's. */
static VkResult start_counting(struct semaphore *semaphore, const struct call *call)
{
    if (!semaphore->is_timeline) {
        semaphore->last_signal = semaphore->last_wait = shared_event_value(&semaphore->shared);
        return VK_SUCCESS;
    }
    const uint64_t before = shared_event_value(&semaphore->shared), wanted = semaphore->sent_value;
    if (wanted != before)
        vkmtl_shared_event_set_signaled_value(semaphore->shared.metal, wanted);
    /* Apple says that a value only rises. If so, every wait up to it would end at once. */
    if (wanted >= before || shared_event_value(&semaphore->shared) < before)
        return VK_SUCCESS;
    report(call, NOTICE_MISFIT, &semaphore->object,
           "initialValue is %" PRIu64 ", and Metal keeps the imported event at %" PRIu64
           "; pass the event's signaledValue",
           wanted, before);
    return VK_ERROR_INITIALIZATION_FAILED;
}

static void semaphore_finish(struct device *device, struct object *object)
{
    struct semaphore *semaphore = (struct semaphore *)object;
    if (semaphore->forget)
        semaphore->forget(device, semaphore);
    if (semaphore->object.handle)
        device->next.DestroySemaphore(device->handle, OBJECT_HANDLE(VkSemaphore, semaphore),
                                      semaphore->object.callbacks);
    shared_event_finish(&semaphore->shared);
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
    if (*out && semaphore_is_shared(semaphore) &&
        (result = start_counting(semaphore, &call)) != VK_SUCCESS) {
        object_retire(device, OBJECT_SEMAPHORE, HANDLE_BITS(*out));
        *out = VK_NULL_HANDLE;
    }
    return result;
}

void semaphore_note_signal(struct semaphore *semaphore, uint64_t value)
{
    uint64_t known = semaphore->sent_value;
    while (known < value && !atomic_compare_exchange_weak(&semaphore->sent_value, &known, value))
        continue;
}

VkResult value_below(struct device *device, VkSemaphore semaphore, uint64_t *value)
{
    pthread_mutex_lock(&device->monitor->signal_lock);
    const VkResult result = device->next.GetSemaphoreCounterValue(device->handle, semaphore, value);
    pthread_mutex_unlock(&device->monitor->signal_lock);
    return device_check(device, "vkGetSemaphoreCounterValue", result);
}

VkResult wait_below(struct device *device, VkSemaphore semaphore, uint64_t value, uint64_t timeout)
{
    const VkSemaphoreWaitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO,
        .semaphoreCount = 1,
        .pSemaphores = &semaphore,
        .pValues = &value,
    };
    return device_check(device, "vkWaitSemaphores",
                        device->next.WaitSemaphores(device->handle, &info, timeout));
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
