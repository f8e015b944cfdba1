/*
 * A VkQueue. A submission with nothing shared goes straight to the driver. Any other becomes jobs,
 * which are sent in order: by the caller while they are ready, and otherwise by the queue's worker.
 */
#ifndef LAYER_QUEUE_QUEUE_H
#define LAYER_QUEUE_QUEUE_H

#include "queue/job.h"
#include "queue/signal_log.h"

struct queue {
    struct object object;
    struct device *device;
    struct queue *next;
    uint32_t family;

    pthread_mutex_t driver_lock; /* Around every use of the VkQueue. */
    atomic_bool was_used;
    struct signal_log signals;

    /* Serials. Up to `sent`, jobs are with the driver; up to `finished`, the host's part
     * is done. */
    _Atomic uint64_t last_serial, sent, finished;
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
    bool has_worker;

    /* Metal's queue raises it to an odd value to give Vulkan a turn, and gets the next
     * in return. */
    struct shared_event turn;
    uint64_t last_turn;
};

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
/* Retires an object that jobs may hold. It is destroyed now, unless one of them is unfinished. */
void queues_release(struct device *device, enum object_kind kind, uint64_t handle);

/* Waits until one of the queue's serials reaches a value, or the device is lost. */
VkResult queue_await(const struct queue *queue, const _Atomic uint64_t *serial, uint64_t value);

/* Borrowed, and made on first use. NULL with a report on failure. */
vkmtl_command_queue *queue_export(const struct call *call, struct queue *queue);

#endif
