/* A VkQueue as the driver has it. */
#ifndef LAYER_CORE_DRIVER_QUEUE_H
#define LAYER_CORE_DRIVER_QUEUE_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "util/vulkan.h"

/* Which of the batches that the layer holds back the driver must have first. */
enum catch_up {
    CATCH_UP_NONE,
    CATCH_UP_FREE, /* Those that waited for nothing outside Vulkan's queues. */
    CATCH_UP_ALL,  /* It gives up soon. */
};

struct driver_queue {
    VkQueue handle;
    uint32_t family;
    uint8_t number;            /* From 1. Queues past the 254th share the last. */
    struct driver_queue *next; /* Of the same device. */
    atomic_bool was_used;
    pthread_mutex_t lock; /* Around every use of the handle. */
    /* Waits for such batches. False when work given to the driver now might never run. Call it with
     * none of the queue's locks, nor the follow lock. */
    bool (*catch_up)(struct driver_queue *queue, enum catch_up which);
};

#endif
