/*
 * A submission's place on an exported queue: two Metal command buffers. The first gives Vulkan its
 * turn. The second is only enqueued, which holds back all that follows with no wait that could time
 * out, and is committed when the submission has ended.
 */
#ifndef LAYER_QUEUE_TURN_H
#define LAYER_QUEUE_TURN_H

#include <vkmetal/metal.h>

/* All zeroes is none. */
struct turn {
    vkmtl_command_buffer *start, *end;
    struct turn_signal *signal;
};

/* `start` will raise the event to `value`. False without memory. Either way, take or drop it. */
bool turn_init(struct turn *turn, vkmtl_command_queue *queue, vkmtl_shared_event *event,
               uint64_t value);
/* Puts it on the queue. The caller then owns `end`, to commit and release. */
void turn_take(const struct turn *turn);
void turn_drop(const struct turn *turn);

#endif
