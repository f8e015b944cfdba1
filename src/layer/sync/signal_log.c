#include "sync/signal_log.h"

#include <string.h>

#include "sync/semaphore.h"
#include "sync/thread.h"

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

/* Drops the signals that are made, and those of `semaphore`. */
static void compact(struct signal_log *log, VkSemaphore semaphore)
{
    uint32_t kept = 0;
    for (uint32_t i = log->first; i < log->signals.count; i++) {
        if (log->signals.items[i].semaphore != semaphore)
            log->signals.items[kept++] = log->signals.items[i];
    }
    log->signals.count = kept;
    log->first = 0;
}

static bool is_made(struct device *device, struct logged_signal signal)
{
    return wait_below(device, signal.semaphore, signal.value, 0) == VK_SUCCESS;
}

bool signal_log_reserve(struct signal_log *log, uint32_t count)
{
    pthread_mutex_lock(&log->lock);
    uint32_t room = log->reserved + count;
    if (log->signals.capacity - log->signals.count < room) {
        while (log->first < log->signals.count &&
               is_made(log->device, log->signals.items[log->first]))
            log->first++;
        compact(log, VK_NULL_HANDLE);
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

void signal_log_add(struct signal_log *log, struct semaphore *semaphore, uint64_t value)
{
    atomic_store_explicit(&semaphore->was_logged, true, memory_order_relaxed);
    pthread_mutex_lock(&log->lock);
    log->reserved--;
    log->signals.items[log->signals.count++] =
        (struct logged_signal){OBJECT_HANDLE(VkSemaphore, semaphore), value};
    if (value > semaphore->sent_value)
        semaphore->sent_value = value;
    pthread_mutex_unlock(&log->lock);
    /* A waiter then starts or wakes the thread. */
    hub_wake(log->device->hub);
}

void signal_log_forget(struct signal_log *log, VkSemaphore semaphore)
{
    pthread_mutex_lock(&log->lock);
    compact(log, semaphore);
    while (log->awaited.semaphore == semaphore)
        pthread_cond_wait(&log->changed, &log->lock);
    pthread_mutex_unlock(&log->lock);
}

void signal_log_count_waiter(struct signal_log *log, int change)
{
    pthread_mutex_lock(&log->lock);
    log->waiters += change;
    pthread_mutex_unlock(&log->lock);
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
        const VkResult result = wait_below(log->device, signal.semaphore, signal.value, UINT64_MAX);
        hub_wake(log->device->hub);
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

bool signal_log_watch(struct signal_log *log)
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
