/*
 * The fences and ordinary timeline values that a queue's driver has yet to signal. While the host
 * waits for any of several, a thread waits for these one by one, and wakes the monitor after each.
 */
#ifndef LAYER_QUEUE_SIGNAL_LOG_H
#define LAYER_QUEUE_SIGNAL_LOG_H

#include "core/device.h"
#include "util/array.h"

struct job;

/* A semaphore and its value, or a fence. */
struct logged_signal {
    VkSemaphore semaphore;
    uint64_t value;
    VkFence fence;
    /* Set when this is no signal, but a wait that reached the driver before its signal. */
    struct semaphore *awaited_early;
};

struct signal_log {
    struct device *device;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    ARRAY(struct logged_signal) signals;
    uint32_t first; /* Those before it are known to be made. */
    uint32_t reserved;
    atomic_bool may_have_early_wait;
    int waiters;
    struct logged_signal awaited; /* By the thread, now. */
    pthread_t thread;
    bool has_thread, is_stopping;
};

void signal_log_init(struct signal_log *log, struct device *device);
/* Once the queue is idle. */
void signal_log_stop(struct signal_log *log);
void signal_log_finish(struct signal_log *log);

/* Room is reserved at submission. Each signal is then added once the driver has it,
 * or cancelled. */
bool signal_log_reserve(struct signal_log *log, uint32_t count);
void signal_log_cancel(struct signal_log *log, uint32_t count);
void signal_log_add(struct signal_log *log, struct logged_signal signal);
void signal_log_add_value(struct signal_log *log, struct semaphore *semaphore, uint64_t value);

void signal_log_add_early_wait(struct signal_log *log, struct semaphore *semaphore, uint64_t value);

/* Whether the driver has a wait whose signal it has not been given. */
bool signal_log_has_early_wait(struct signal_log *log);

/*
 * The layer's threads never wait in the driver behind a wait whose signal may not come: nothing
 * could interrupt that, and the Khronos validation layer stalls when the host makes the signal.
 * So this gives a job a gate for each such wait. False when memory ran out.
 */
bool signal_log_gate_early_waits(struct signal_log *log, struct job *job);

/* These act on the logs of all the device's queues. */
/* Before a semaphore or fence is destroyed or reset. The value does not matter. */
void signal_logs_forget(struct device *device, struct logged_signal object);
void signal_logs_count_waiter(struct device *device, int change);
/* Starts the threads that have a signal to wait for. False when one could not start. */
bool signal_logs_watch(struct device *device);

#endif
