/* The MTLCommandQueue of a VkQueue, on which each submission takes a turn. */
#ifndef LAYER_QUEUE_EXPORTED_QUEUE_H
#define LAYER_QUEUE_EXPORTED_QUEUE_H

#include "queue/queue.h"

/* Borrowed, and made on first use. NULL with a report on failure. */
vkmtl_command_queue *queue_export(const struct call *call, struct queue *queue);

/* An empty submission. Needs the queue's lock. */
VkResult exported_queue_take_turn(struct queue *queue);

#endif
