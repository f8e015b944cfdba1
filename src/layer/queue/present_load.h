/* Metal may write a swapchain's image after the last batch that reads it, and no batch follows. */
#ifndef LAYER_QUEUE_PRESENT_LOAD_H
#define LAYER_QUEUE_PRESENT_LOAD_H

#include "queue/queue.h"

/*
 * If any of the images is exported, runs a batch that loads those, and waits for it. That batch
 * takes the waits from `info`, which must have only ordinary semaphores.
 */
VkResult present_load_images(struct queue *queue, VkPresentInfoKHR *info);

#endif
