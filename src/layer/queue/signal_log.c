#include "queue/signal_log.h"

#include <string.h>

#include "queue/queue.h"
#include "util/numbers.h"
#include "util/thread.h"

void signal_log_init(struct signal_log *log, struct device *device)
{
    log->device = device;
    pthread_mutex_init(&log->lock, NULL);
    pthread_cond_init(&log->changed, NULL);
}

void signal_log_stop(struct signal_log *log)
{
    pthread_mutex_lock(&log->lock);
    log->is_stopping = true;
    pthread_cond_broadcast(&log->changed);
    pthread_mutex_unlock(&log->lock);
    if (log->has_thread)
        pthread_join(log->thread, NULL);
}

void signal_log_finish(struct signal_log *log)
{
    ARRAY_FINISH(&log->signals);
    pthread_cond_destroy(&log->changed);
    pthread_mutex_destroy(&log->lock);
}

static bool is_same_object(struct logged_signal one, struct logged_signal other)
{
    return one.semaphore == other.semaphore && one.fence == other.fence;
}

/* Drops the signals before `first`, and those of one object. */
static void compact(struct signal_log *log, struct logged_signal object)
{
    uint32_t kept = 0;
    for (uint32_t i = log->first; i < log->signals.count; i++) {
        if (!is_same_object(log->signals.items[i], object))
            log->signals.items[kept++] = log->signals.items[i];
    }
    log->signals.count = kept;
    log->first = 0;
}

static VkResult await(struct device *device, struct logged_signal signal, uint64_t timeout)
{
    while (signal.awaited_early) {
        const uint64_t seen = monitor_generation(device->monitor);
        if (!semaphore_lacks_signal(signal.awaited_early, signal.value))
            return VK_SUCCESS;
        const VkResult result = monitor_sleep(device->monitor, seen, deadline_after(timeout));
        if (result != VK_SUCCESS)
            return result;
    }
    if (signal.semaphore)
        return wait_below(device, signal.semaphore, signal.value, timeout);
    return device_check(
        device, "vkWaitForFences",
        device->next.WaitForFences(device->handle, 1, &signal.fence, VK_TRUE, timeout));
}

bool signal_log_reserve(struct signal_log *log, uint32_t count)
{
    pthread_mutex_lock(&log->lock);
    uint32_t room = log->reserved + count;
    if (log->signals.capacity - log->signals.count < room) {
        while (log->first < log->signals.count &&
               await(log->device, log->signals.items[log->first], 0) == VK_SUCCESS)
            log->first++;
        compact(log, (struct logged_signal){0});
        /* Room for as many again, so that this is not done on every submission. */
        room += room + log->signals.count;
    }
    const bool has_room = ARRAY_RESERVE(log->device->callbacks, &log->signals, room);
    log->reserved += has_room ? count : 0;
    pthread_mutex_unlock(&log->lock);
    return has_room;
}

void signal_log_cancel(struct signal_log *log, uint32_t count)
{
    pthread_mutex_lock(&log->lock);
    log->reserved -= count;
    pthread_mutex_unlock(&log->lock);
}

void signal_log_add(struct signal_log *log, struct logged_signal signal)
{
    pthread_mutex_lock(&log->lock);
    log->reserved--;
    log->signals.items[log->signals.count++] = signal;
    pthread_mutex_unlock(&log->lock);
    /* A waiter then starts or wakes the thread. */
    monitor_wake(log->device->monitor);
}

static void forget_semaphore(struct device *device, const struct semaphore *semaphore)
{
    signal_logs_forget(device,
                       (struct logged_signal){.semaphore = OBJECT_HANDLE(VkSemaphore, semaphore)});
}

void signal_log_add_value(struct signal_log *log, struct semaphore *semaphore, uint64_t value)
{
    atomic_store_explicit(&semaphore->forget, forget_semaphore, memory_order_relaxed);
    semaphore_note_signal(semaphore, value);
    signal_log_add(log, (struct logged_signal){.semaphore = OBJECT_HANDLE(VkSemaphore, semaphore),
                                               .value = value});
}

void signal_log_add_early_wait(struct signal_log *log, struct semaphore *semaphore, uint64_t value)
{
    atomic_store_explicit(&semaphore->forget, forget_semaphore, memory_order_relaxed);
    signal_log_add(log, (struct logged_signal){OBJECT_HANDLE(VkSemaphore, semaphore), value,
                                               .awaited_early = semaphore});
    log->may_have_early_wait = true;
}

bool signal_log_has_early_wait(struct signal_log *log)
{
    if (!log->may_have_early_wait)
        return false;
    bool found = false;
    pthread_mutex_lock(&log->lock);
    for (uint32_t i = log->first; !found && i < log->signals.count; i++)
        found = semaphore_lacks_signal(log->signals.items[i].awaited_early,
                                       log->signals.items[i].value);
    pthread_mutex_unlock(&log->lock);
    return found;
}

bool signal_log_gate_early_waits(struct signal_log *log, struct job *job)
{
    if (!log->may_have_early_wait)
        return true;
    bool had_memory = true, found = false;
    pthread_mutex_lock(&log->lock);
    for (uint32_t i = log->first; had_memory && i < log->signals.count; i++) {
        const struct logged_signal *wait = &log->signals.items[i];
        if (!semaphore_lacks_signal(wait->awaited_early, wait->value))
            continue;
        found = true;
        had_memory = job_hold(job, log->device, &wait->awaited_early->object) &&
                     ARRAY_APPEND(log->device->callbacks, &job->gates,
                                  (struct gate){.kind = GATE_SIGNAL_SENT,
                                                .semaphore = wait->awaited_early,
                                                .value = wait->value});
    }
    log->may_have_early_wait = found;
    pthread_mutex_unlock(&log->lock);
    return had_memory;
}

void signal_logs_forget(struct device *device, struct logged_signal object)
{
    QUEUE_FOR_EACH (queue, device) {
        struct signal_log *log = &queue->signals;
        pthread_mutex_lock(&log->lock);
        compact(log, object);
        while (is_same_object(log->awaited, object))
            pthread_cond_wait(&log->changed, &log->lock);
        pthread_mutex_unlock(&log->lock);
    }
}

void signal_logs_count_waiter(struct device *device, int change)
{
    QUEUE_FOR_EACH (queue, device) {
        pthread_mutex_lock(&queue->signals.lock);
        queue->signals.waiters += change;
        pthread_mutex_unlock(&queue->signals.lock);
    }
}

static void *watch(void *argument)
{
    struct signal_log *log = argument;
    pthread_mutex_lock(&log->lock);
    while (!log->is_stopping) {
        if (!log->waiters || log->first == log->signals.count) {
            pthread_cond_wait(&log->changed, &log->lock);
            continue;
        }
        const struct logged_signal signal = log->awaited = log->signals.items[log->first];
        pthread_mutex_unlock(&log->lock);
        const VkResult result = await(log->device, signal, UINT64_MAX);
        monitor_wake(log->device->monitor);
        pthread_mutex_lock(&log->lock);
        log->awaited = (struct logged_signal){0};
        const bool is_over = result == VK_SUCCESS || result == VK_ERROR_DEVICE_LOST;
        if (is_over && log->first < log->signals.count &&
            memcmp(&log->signals.items[log->first], &signal, sizeof(signal)) == 0)
            log->first++;
        pthread_cond_broadcast(&log->changed);
    }
    pthread_mutex_unlock(&log->lock);
    return NULL;
}

static bool start_watching(struct signal_log *log)
{
    pthread_mutex_lock(&log->lock);
    const bool has_work = log->first < log->signals.count;
    if (has_work && !log->has_thread)
        log->has_thread = thread_start(&log->thread, watch, log);
    else if (has_work)
        pthread_cond_broadcast(&log->changed);
    const bool is_watched = log->has_thread || !has_work;
    pthread_mutex_unlock(&log->lock);
    return is_watched;
}

bool signal_logs_watch(struct device *device)
{
    bool are_watched = true;
    QUEUE_FOR_EACH (queue, device)
        are_watched &= start_watching(&queue->signals);
    return are_watched;
}
