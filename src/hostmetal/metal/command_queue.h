/* MTLCommandQueue. It runs its command buffers one after another, on a strand. */
#ifndef HOSTMETAL_METAL_COMMAND_QUEUE_H
#define HOSTMETAL_METAL_COMMAND_QUEUE_H

#include <pthread.h>

#include "metal/device.h"
#include "runtime/tracked.h"
#include "system/strand.h"

struct queue {
    struct tracked tracked;
    struct strand strand;
    /* Also guards the status and the link of each command buffer. */
    pthread_mutex_t lock;
    pthread_cond_t slot_freed;
    struct list enqueued;
    size_t free_slots;
};

extern struct class_spec queue_class;

void queue_return_slot(struct queue *queue);

struct queue *device_new_queue(id self, SEL selector);
struct queue *device_new_queue_with_count(id self, SEL selector, NSUInteger count);

#endif
