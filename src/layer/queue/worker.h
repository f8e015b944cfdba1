/* Moving a queue's jobs along. All but worker_stop need the queue's lock. */
#ifndef LAYER_QUEUE_WORKER_H
#define LAYER_QUEUE_WORKER_H

#include "queue/queue.h"

/* Starts the thread unless it runs. It never allocates through the program's callbacks. */
bool worker_start(struct queue *queue);
/* After the monitor is closing. */
void worker_stop(struct queue *queue);

/* Whether the first unsent job could go to the driver now. */
bool queue_can_send(struct queue *queue);
/* Call it once that job has gone, or is dropped. */
void queue_mark_sent(struct queue *queue);
/* Publishes the effects of the first unfinished job, once it has ended and its stores are made. */
void queue_mark_finished(struct queue *queue);

#endif
