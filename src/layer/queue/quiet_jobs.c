#include "queue/quiet_jobs.h"

#include "queue/worker.h"
#include "util/numbers.h"

/* A program that never asks must not pile them up. */
enum {
    MOST_QUIET_JOBS = 16
};

static bool job_is_quiet(const struct job *job)
{
    bool is_quiet = !job_blocks(job) && !job->transfers.surfaces.count;
    ARRAY_FOR_EACH (effect, &job->effects)
        is_quiet &= effect->kind == EFFECT_RAISE && !shared_event_is_seen_by_metal(effect->event);
    return is_quiet;
}

bool queue_is_quiet(const struct queue *queue)
{
    const struct monitor *monitor = queue->device->monitor;
    bool is_quiet = !queue->unsent && queue->last_serial - queue->finished <= MOST_QUIET_JOBS &&
                    is_zero(&monitor->worker_demands) && !monitor->is_lost;
    for (const struct job *job = queue->unfinished; is_quiet && job; job = job->next)
        is_quiet = job_is_quiet(job);
    return is_quiet;
}

void queue_finish_quiet_jobs(struct queue *queue)
{
    while (queue->is_worker_asleep && queue->unfinished && job_is_quiet(queue->unfinished) &&
           wait_below(queue->device, queue->progress, queue->unfinished->serial, 0) == VK_SUCCESS)
        queue_mark_finished(queue);
}

/* The serial of the first job that raises the event that far, or 0. */
static uint64_t find_raiser(const struct queue *queue, const struct shared_event *event,
                            uint64_t value)
{
    for (const struct job *job = queue->unfinished; job; job = job->next) {
        ARRAY_FOR_EACH (effect, &job->effects) {
            if (effect->event == event && effect->value >= value)
                return job->serial;
        }
    }
    return 0;
}

/* Finishes the jobs that have ended, after waiting for a quiet one that raises the event that far.
 */
static void finish_for(struct device *device, const struct shared_event *event, uint64_t value,
                       uint64_t deadline)
{
    QUEUE_FOR_EACH (queue, device) {
        if (shared_event_is_seen_by_metal(event) || queue->finished == queue->last_serial)
            continue;
        pthread_mutex_lock(&queue->lock);
        const uint64_t serial = queue_is_quiet(queue) ? find_raiser(queue, event, value) : 0;
        if (serial && time_until(deadline)) {
            pthread_mutex_unlock(&queue->lock);
            (void)wait_below(device, queue->progress, serial, time_until(deadline));
            pthread_mutex_lock(&queue->lock);
        }
        queue_finish_quiet_jobs(queue);
        queue_unlock(queue);
    }
}

void quiet_jobs_review(struct device *device)
{
    QUEUE_FOR_EACH (queue, device) {
        pthread_mutex_lock(&queue->lock);
        queue_unlock(queue);
    }
}

void quiet_jobs_suspend(struct device *device)
{
    device->monitor->worker_demands++;
    if (device->share_all)
        quiet_jobs_review(device);
}

void quiet_jobs_resume(struct device *device)
{
    device->monitor->worker_demands--;
}

uint64_t queues_event_value(struct device *device, const struct shared_event *event)
{
    finish_for(device, event, 0, 0);
    return shared_event_value(event);
}

VkResult queues_await_event(struct device *device, struct shared_event *event, uint64_t value,
                            uint64_t deadline)
{
    if (shared_event_value(event) < value)
        finish_for(device, event, value, deadline);
    if (shared_event_value(event) >= value || !time_until(deadline))
        return shared_event_wait(event, device->monitor, value, deadline);
    quiet_jobs_suspend(device);
    const VkResult result = shared_event_wait(event, device->monitor, value, deadline);
    quiet_jobs_resume(device);
    return result;
}
