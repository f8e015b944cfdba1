/*
 * The ordinary timeline signals that a queue has yet to make. While the host waits for any of
 * several semaphores, a thread waits for these one by one, and wakes the hub after each.
 */
#ifndef LAYER_SYNC_SIGNAL_LOG_H
#define LAYER_SYNC_SIGNAL_LOG_H

#include "loader/device.h"
#include "util/array.h"

struct signal_log {
    struct device *device;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    ARRAY(struct logged_signal {
        VkSemaphore semaphore;
        uint64_t value;
    })
    signals;
    uint32_t first; /* Those before it are known to be made. */
    uint32_t reserved;
    int waiters;
    struct logged_signal awaited; /* By the thread, now. */
    pthread_t thread;
    bool has_thread, is_stopping;
};

void signal_log_init(struct signal_log *log, struct device *device);
/* Once the queue is idle. */
void signal_log_stop(struct signal_log *log);
void signal_log_finish(struct signal_log *log);

/* Room is reserved at submission. Each signal is then added once the driver has it, or cancelled.
 */
bool signal_log_reserve(struct signal_log *log, uint32_t count);
void signal_log_cancel(struct signal_log *log, uint32_t count);
void signal_log_add(struct signal_log *log, struct semaphore *semaphore, uint64_t value);
/* Before the semaphore is destroyed. */
void signal_log_forget(struct signal_log *log, VkSemaphore semaphore);

void signal_log_count_waiter(struct signal_log *log, int change);
/* Starts the thread if there is a signal to wait for. False when it could not. */
bool signal_log_watch(struct signal_log *log);

#endif
