/*
 * A VkQueue. A submission with nothing shared goes straight to the driver. Any other becomes jobs,
 * which are sent in order: by the caller while they are ready, and otherwise by the queue's worker.
 */
#ifndef LAYER_QUEUE_QUEUE_H
#define LAYER_QUEUE_QUEUE_H

#include "events/semaphore.h"
#include "queue/job.h"
#include "queue/signal_log.h"
#include "recording/replay.h"

struct queue {
    struct object object;
    struct device *device;
    struct driver_queue driver;
    struct signal_log signals;

    /* Serials. Up to `sent`, jobs are with the driver; up to `finished`, the host's part
     * is done. */
    _Atomic uint64_t last_serial, sent, finished;
    /* The last serials of submissions that might wait for something outside Vulkan's queues, and
     * that could not. */
    _Atomic uint64_t last_stalling, last_free;
    vkmtl_command_queue *_Atomic exported;

    pthread_mutex_t lock; /* Guards the rest. */
    VkSemaphore progress;
    VkCommandPool pool;
    struct staging *staging;
    struct replay replay;
    /* One list, oldest first. The middle two are NULL when there is no such job. */
    struct job *oldest, *unfinished, *unsent, *newest;
    uint64_t last_blocking; /* The latest sent job for which job_blocks holds. */
    struct job *spare;
    uint32_t spare_count;

    pthread_cond_t has_work;
    pthread_t worker;
    bool has_worker, is_worker_asleep;

    /* Metal's queue raises it by one to give Vulkan a turn. */
    struct shared_event turn;
    uint64_t last_turn;
};

static inline struct queue *queue_of_driver(struct driver_queue *driver)
{
    return driver ? CONTAINER_OF(driver, struct queue, driver) : NULL;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `item` is declared here. */
#define QUEUE_FOR_EACH(item, device)                                                               \
    for (struct queue *item = queue_of_driver((device)->first_queue); item;                        \
         item = queue_of_driver(item->driver.next))
/* NOLINTEND(bugprone-macro-parentheses) */

/* The queue that still holds back the semaphore's signal, or NULL. */
static inline struct queue *semaphore_holder(const struct semaphore *semaphore)
{
    struct queue *queue = semaphore ? semaphore->signalled_by : NULL;
    return queue && queue->sent < semaphore->signalled_in ? queue : NULL;
}

VkResult queues_create(struct device *device, const VkDeviceCreateInfo *info);
/* Joins their threads, and drops the jobs that are still blocked. */
void queues_stop(struct device *device);

/* Unlocks it after a submission, and only then wakes the worker, which needs the lock. */
void queue_unlock(struct queue *queue);

/* Lets go of what finished jobs hold. */
void queue_reap(struct queue *queue); /* Needs its lock. */
void queues_reap(struct device *device);
/* The same, until no ended job holds `object`, which may be NULL. */
void queues_let_go(struct device *device, const struct object *object);
/* Waits until no job holds `object`, ended or not. False if one still does after `timeout`. */
bool queues_await_holders(struct device *device, const struct object *object, uint64_t timeout);
/* Whether a batch on any queue may be waiting for something outside Vulkan's queues. */
bool queues_may_be_stalled(struct device *device);

/* Waits until one of the queue's serials reaches a value, or the device is lost. */
VkResult queue_await(const struct queue *queue, const _Atomic uint64_t *serial, uint64_t value);

#endif
