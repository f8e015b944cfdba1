/* MTLCommandQueue. It runs its entries one after another, on a strand. */
#ifndef HOSTMETAL_METAL_COMMAND_QUEUE_H
#define HOSTMETAL_METAL_COMMAND_QUEUE_H

#include <pthread.h>

#include "dispatch/strand.h"
#include "foundation/tracked.h"
#include "metal/device.h"

enum {
    MAX_RESIDENCY_SETS = 32
};

/* What a queue knows of a command buffer. */
struct queue_entry {
    struct list link;
    /* On the strand, for the first in the queue: goes as far as it can. May destroy the queue. */
    void (*run)(struct queue_entry *entry);
};

/* Retained. */
struct residency_sets {
    struct residency_set *sets[MAX_RESIDENCY_SETS];
    size_t count;
};

struct queue {
    struct tracked tracked;
    struct device *device;
    struct strand strand;
    /* Also guards the status and the entry of each command buffer. */
    pthread_mutex_t lock;
    pthread_cond_t slot_freed;
    struct list enqueued;
    size_t free_slots;
    struct residency_sets residency;
};

extern struct class_spec queue_class;
extern const struct category device_queue_methods;

/* Blocks while the queue has its greatest number of command buffers. */
void queue_take_slot(struct queue *queue);
void queue_return_slot(struct queue *queue);
void residency_sets_finish(struct residency_sets *sets);

#endif
