/*
 * A job is quiet if all that is left to the host is to raise events that Metal has never seen, as
 * under share_all. No worker is woken for it: whoever asks for such a value finishes the job.
 */
#ifndef LAYER_QUEUE_QUIET_JOBS_H
#define LAYER_QUEUE_QUIET_JOBS_H

#include "queue/queue.h"

/* Whether the worker can sleep on. These two need the queue's lock. */
bool queue_is_quiet(const struct queue *queue);
/* Finishes the quiet jobs that have ended, unless the worker is awake to do so. */
void queue_finish_quiet_jobs(struct queue *queue);

/* The value of a semaphore's event, and a wait for one, as shared_event_wait. */
uint64_t queues_event_value(struct device *device, const struct shared_event *event);
VkResult queues_await_event(struct device *device, struct shared_event *event, uint64_t value,
                            uint64_t deadline);

/* Between these two no job is quiet, so the caller may sleep until a worker has done its part.
 * Hold no queue's lock. */
void quiet_jobs_suspend(struct device *device);
void quiet_jobs_resume(struct device *device);
/* Wakes the workers that have work, for one that has just stopped being quiet. */
void quiet_jobs_review(struct device *device);

#endif
