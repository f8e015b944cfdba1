/* A command buffer of the layer's that goes straight to the driver, and is waited for. */
#ifndef LAYER_BACKING_ONE_SHOT_H
#define LAYER_BACKING_ONE_SHOT_H

#include "core/device.h"
#include "core/driver_queue.h"

/* The first member of a record from host_alloc, which holds what the commands use. */
struct one_shot {
    void (*finish)(struct device *device, struct one_shot *shot); /* Frees that. */
    VkCommandBuffer commands;

    struct driver_queue *queue;
    VkCommandPool pool;
    VkFence fence;
    bool is_pending;
    struct one_shot *next; /* Among the abandoned. */
};

/* Starts a recording. It may be called again after a run that succeeded. */
VkResult one_shot_begin(struct one_shot *shot, struct device *device, struct driver_queue *queue);
/* VK_TIMEOUT when the queue waits for something that the layer cannot see. */
VkResult one_shot_run(struct one_shot *shot, struct device *device);
/* Frees the record; after a timeout, only when the device ends. */
void one_shot_end(struct one_shot *shot, struct device *device);
void one_shots_end_abandoned(struct device *device);

#endif
