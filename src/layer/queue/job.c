#include "queue/job.h"

#include <string.h>

#include "core/own_commands.h"
#include "queue/queue.h"
#include "util/numbers.h"

bool semaphore_list_add(struct semaphore_list *list, const struct device *device,
                        VkSemaphore semaphore, uint64_t value)
{
    return ARRAY_RESERVE(device->callbacks, &list->values, 1U) &&
           ARRAY_RESERVE(device->callbacks, &list->records, 1U) &&
           ARRAY_APPEND(device->callbacks, &list->handles, semaphore) &&
           ARRAY_APPEND(device->callbacks, &list->values, value) &&
           ARRAY_APPEND(device->callbacks, &list->records, find_semaphore(device, semaphore));
}

static void semaphore_list_clear(struct semaphore_list *list)
{
    list->handles.count = list->values.count = list->records.count = 0;
}

static void semaphore_list_finish(struct semaphore_list *list)
{
    ARRAY_FINISH(&list->handles);
    ARRAY_FINISH(&list->values);
    ARRAY_FINISH(&list->records);
}

struct job *job_new(struct queue *queue)
{
    struct job *job = queue->spare;
    if (job) {
        queue->spare = job->next;
        queue->spare_count--;
        job->next = NULL;
    } else {
        job = host_alloc(queue->device->callbacks, sizeof(*job), VK_SYSTEM_ALLOCATION_SCOPE_DEVICE);
    }
    if (!job || semaphore_list_add(&job->signals, queue->device, queue->progress, 0))
        return job;
    job_recycle(queue, job);
    return NULL;
}

bool job_hold(struct job *job, const struct device *device, struct object *object)
{
    if (!ARRAY_APPEND(device->callbacks, &job->held, object))
        return false;
    object_ref(object);
    return true;
}

bool job_holds(const struct job *job, const struct object *object)
{
    bool holds = false;
    ARRAY_FOR_EACH (held, &job->held)
        holds |= *held == object;
    ARRAY_FOR_EACH (image, &job->transfers.images)
        holds |= &(*image)->object == object;
    return holds;
}

void job_recycle(struct queue *queue, struct job *job)
{
    transfers_clear(&job->transfers, queue->device);
    ARRAY_FOR_EACH (object, &job->held)
        object_unref(queue->device, *object);
    host_free(job->sparse);
    job->sparse = NULL;
    job->fence = VK_NULL_HANDLE;
    job->late_loads = VK_NULL_HANDLE;
    job->has_locks = job->is_protected = job->has_counter_pass = job->is_awaited = job->is_dropped =
        false;
    job->gates.count = job->gates_passed = job->effects.count = job->held.count = 0;
    semaphore_list_clear(&job->waits);
    semaphore_list_clear(&job->signals);
    job->stages.count = job->commands.count = job->own_commands_used = 0;
    job->next = queue->spare;
    queue->spare = job;
    queue->spare_count++;
}

void job_free(struct queue *queue, struct job *job)
{
    const struct device *device = queue->device;
    if (job->own_commands.count)
        device->next.FreeCommandBuffers(device->handle, queue->pool, job->own_commands.count,
                                        job->own_commands.items);
    transfers_finish(&job->transfers);
    ARRAY_FINISH(&job->gates);
    semaphore_list_finish(&job->waits);
    semaphore_list_finish(&job->signals);
    ARRAY_FINISH(&job->stages);
    ARRAY_FINISH(&job->commands);
    ARRAY_FINISH(&job->effects);
    ARRAY_FINISH(&job->held);
    ARRAY_FINISH(&job->own_commands);
    host_free(job);
}

const VkAllocationCallbacks *pool_callbacks(const struct device *device)
{
    return device->callbacks ? &libc_callbacks : NULL;
}

static VkResult add_own_commands(struct queue *queue, struct job *job)
{
    const struct device *device = queue->device;
    const VkCommandPoolCreateInfo pool_info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags =
            VK_COMMAND_POOL_CREATE_TRANSIENT_BIT | VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
        .queueFamilyIndex = queue->driver.family,
    };
    VkCommandPool pool = queue->pool;
    VkResult result = pool ? VK_SUCCESS
                           : device->next.CreateCommandPool(device->handle, &pool_info,
                                                            pool_callbacks(device), &pool);
    if (result != VK_SUCCESS)
        return result;
    queue->pool = pool;
    if (!ARRAY_RESERVE(device->callbacks, &job->own_commands, 1U))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkCommandBuffer commands = VK_NULL_HANDLE;
    result = driver_commands_allocate(device, pool, &commands);
    if (result == VK_SUCCESS)
        job->own_commands.items[job->own_commands.count++] = commands;
    return result;
}

VkResult job_take_commands(struct queue *queue, struct job *job, VkCommandBuffer *commands)
{
    const VkResult result = job->own_commands_used == job->own_commands.count
                                ? add_own_commands(queue, job)
                                : VK_SUCCESS;
    if (result == VK_SUCCESS)
        *commands = job->own_commands.items[job->own_commands_used++];
    return result;
}

VkResult job_record_late_loads(struct queue *queue, struct job *job)
{
    const struct device *device = queue->device;
    struct transfers *transfers = &job->transfers;
    transfers_complete_loads(transfers);
    if (!transfers->loads.before.count)
        return VK_SUCCESS;
    VkResult result = driver_commands_begin(device, job->late_loads);
    if (result != VK_SUCCESS)
        return result;
    transfers_record(transfers, &transfers->loads, device, job->late_loads);
    if ((result = device->next.EndCommandBuffer(job->late_loads)) != VK_SUCCESS)
        return result;
    memmove(job->commands.items + 1, job->commands.items,
            job->commands.count++ * sizeof(VkCommandBuffer));
    job->commands.items[0] = job->late_loads;
    return VK_SUCCESS;
}

static bool is_open(const struct gate *gate)
{
    switch (gate->kind) {
    case GATE_VALUE:
        return shared_event_value(gate->event) >= gate->value;
    case GATE_EVENT_SET:
        return shared_event_value(gate->event) % 2;
    case GATE_JOB_SENT:
        return gate->queue->sent >= gate->value;
    default:
        return !semaphore_lacks_signal(gate->semaphore, gate->value);
    }
}

bool job_pass_gates(struct job *job)
{
    while (job->gates_passed < job->gates.count && is_open(&job->gates.items[job->gates_passed]))
        job->gates_passed++;
    return job->gates_passed == job->gates.count;
}

VkResult job_await_gate(struct job *job, struct monitor *monitor)
{
    const struct gate *gate = &job->gates.items[job->gates_passed];
    if (gate->kind != GATE_VALUE && gate->kind != GATE_EVENT_SET) {
        const uint64_t seen = monitor_generation(monitor);
        return is_open(gate) ? VK_SUCCESS : monitor_sleep(monitor, seen, NO_DEADLINE);
    }
    /* An event that is set and at once reset still lets the job through. */
    const uint64_t value =
        gate->kind == GATE_VALUE ? gate->value : shared_event_value(gate->event) | 1;
    const VkResult result = shared_event_wait(gate->event, monitor, value, NO_DEADLINE);
    job->gates_passed += result == VK_SUCCESS;
    return result;
}

static VkResult send_binds(const struct queue *queue, const struct job *job,
                           const VkTimelineSemaphoreSubmitInfo *values)
{
    VkBindSparseInfo info = *job->sparse;
    info.pNext = values;
    info.waitSemaphoreCount = job->waits.handles.count;
    info.pWaitSemaphores = job->waits.handles.items;
    info.signalSemaphoreCount = job->signals.handles.count;
    info.pSignalSemaphores = job->signals.handles.items;
    return queue->device->next.QueueBindSparse(OBJECT_HANDLE(VkQueue, queue), 1, &info, job->fence);
}

/* The first form of the call serves for both, with every stage waiting and signalling. */
static VkResult send_commands(const struct queue *queue, const struct job *job,
                              const VkTimelineSemaphoreSubmitInfo *values)
{
    VkSubmitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .pNext = values,
        .waitSemaphoreCount = job->waits.handles.count,
        .pWaitSemaphores = job->waits.handles.items,
        .pWaitDstStageMask = job->stages.items,
        .commandBufferCount = job->commands.count,
        .pCommandBuffers = job->commands.items,
        .signalSemaphoreCount = job->signals.handles.count,
        .pSignalSemaphores = job->signals.handles.items,
    };
    const VkProtectedSubmitInfo protection = {VK_STRUCTURE_TYPE_PROTECTED_SUBMIT_INFO, info.pNext,
                                              VK_TRUE};
    if (job->is_protected)
        info.pNext = &protection;
    const VkPerformanceQuerySubmitInfoKHR counters = {
        VK_STRUCTURE_TYPE_PERFORMANCE_QUERY_SUBMIT_INFO_KHR, info.pNext, job->counter_pass};
    if (job->has_counter_pass)
        info.pNext = &counters;
    return queue->device->next.QueueSubmit(OBJECT_HANDLE(VkQueue, queue), 1, &info, job->fence);
}

VkResult job_send(struct queue *queue, struct job *job)
{
    job->signals.values.items[0] = job->serial;
    const VkTimelineSemaphoreSubmitInfo values = {
        .sType = VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
        .waitSemaphoreValueCount = job->waits.values.count,
        .pWaitSemaphoreValues = job->waits.values.items,
        .signalSemaphoreValueCount = job->signals.values.count,
        .pSignalSemaphoreValues = job->signals.values.items,
    };
    struct monitor *monitor = queue->device->monitor;
    const bool is_seen = job->signals.handles.count > 1;
    transfers_before_sending(&job->transfers);
    pthread_mutex_lock(&queue->driver.lock);
    if (is_seen)
        pthread_mutex_lock(&monitor->signal_lock);
    const VkResult result =
        job->sparse ? send_binds(queue, job, &values) : send_commands(queue, job, &values);
    if (is_seen)
        pthread_mutex_unlock(&monitor->signal_lock);
    pthread_mutex_unlock(&queue->driver.lock);
    job->has_locks = result == VK_SUCCESS;
    if (job->has_locks)
        transfers_were_sent(&job->transfers);
    else
        transfers_unlock_surfaces(&job->transfers);
    return device_check(queue->device, "vkQueueSubmit", result);
}

void job_publish(const struct job *job, struct monitor *monitor)
{
    const bool has_several = job->effects.count > 1;
    if (has_several) {
        pthread_mutex_lock(&monitor->publish_lock);
        monitor->is_publishing = true;
    }
    ARRAY_FOR_EACH (effect, &job->effects) {
        if (effect->kind == EFFECT_RAISE) {
            shared_event_raise(effect->event, effect->value);
        } else if (effect->kind == EFFECT_COMMIT) {
            vkmtl_command_buffer_commit(effect->commands);
            vkmtl_release(effect->commands);
        } else {
            shared_event_switch(effect->event, effect->kind == EFFECT_SET);
        }
    }
    if (has_several) {
        monitor->is_publishing = false;
        pthread_mutex_unlock(&monitor->publish_lock);
    }
}
