#include "queue/worker.h"

#include <time.h>

#include "queue/fence.h"
#include "queue/quiet_jobs.h"
#include "util/numbers.h"
#include "util/thread.h"

/* Whether what the job shows or reads depends on the effects of those before it. */
static bool needs_drain(const struct job *job)
{
    bool awaits_event = false;
    ARRAY_FOR_EACH (gate, &job->gates)
        awaits_event |= gate->kind == GATE_EVENT_SET;
    return awaits_event || job->signals.handles.count > 1 || job->fence;
}

bool queue_can_send(struct queue *queue)
{
    struct job *job = queue->unsent;
    return job && queue->finished >= queue->last_blocking &&
           !(queue->unfinished && needs_drain(job)) && job_pass_gates(job);
}

/* Finds the first job from `job` on that is sent and has an aftermath. */
static void skip_finished(struct queue *queue, struct job *job)
{
    while (job != queue->unsent && !job_has_aftermath(job))
        job = job->next;
    queue->unfinished = job == queue->unsent ? NULL : job;
    queue->finished = queue->unfinished ? queue->unfinished->serial - 1 : queue->sent;
    monitor_wake(queue->device->monitor);
}

static void note_signals(struct queue *queue, const struct job *job)
{
    struct device *device = queue->device;
    for (uint32_t i = 0; i < job->signals.records.count; i++) {
        struct semaphore *semaphore = job->signals.records.items[i];
        if (!semaphore_is_ordinary_timeline(semaphore))
            continue;
        /* A thread that is already waiting in the driver must wake, to learn of the loss. */
        const VkSemaphoreSignalInfo signal = {VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, NULL,
                                              job->signals.handles.items[i],
                                              job->signals.values.items[i]};
        if (!job->is_dropped)
            signal_log_add_value(&queue->signals, semaphore, signal.value);
        else if (!device->monitor->is_closing)
            (void)device->next.SignalSemaphore(device->handle, &signal);
        semaphore->unsent_signals--;
    }
    if (job->fence && !job->is_dropped)
        signal_log_add(&queue->signals, (struct logged_signal){.fence = job->fence});
    if (job->fence)
        fence_release(device, job->fence);
}

void queue_mark_sent(struct queue *queue)
{
    struct job *job = queue->unsent;
    queue->unsent = job->next;
    queue->sent = job->serial;
    if (job_blocks(job))
        queue->last_blocking = job->serial;
    note_signals(queue, job);
    skip_finished(queue, queue->unfinished ? queue->unfinished : job);
}

void queue_mark_finished(struct queue *queue)
{
    /* Under the lock, so that whoever sees an effect finds the job finished. */
    job_publish(queue->unfinished, queue->device->monitor);
    skip_finished(queue, queue->unfinished->next);
}

/* Nobody is there to take an error, so a step that lacks memory is tried again before giving up. */
static bool should_retry(struct device *device, bool failed, int *attempts, const char *why)
{
    enum {
        MOST_ATTEMPTS = 100
    };
    if (!failed || device->monitor->is_lost)
        return false;
    if (++*attempts == MOST_ATTEMPTS) {
        device_lose(device, "vkQueueSubmit", why);
        return false;
    }
    nanosleep(&(struct timespec){.tv_nsec = NANOSECONDS_PER_MILLISECOND}, NULL);
    return true;
}

static bool record_late_loads(struct queue *queue, struct job *job)
{
    pthread_mutex_lock(&queue->lock);
    const VkResult result = job_record_late_loads(queue, job);
    pthread_mutex_unlock(&queue->lock);
    return result == VK_SUCCESS;
}

static void send(struct queue *queue, struct job *job)
{
    struct device *device = queue->device;
    int attempts = 0;
    while (job->transfers.host_loads &&
           should_retry(device, !transfers_load(&job->transfers, device), &attempts,
                        "Metal could not copy a texture for a batch"))
        continue;
    while (job->late_loads && !device->monitor->is_lost &&
           should_retry(device, !record_late_loads(queue, job), &attempts,
                        "the driver could not record the copies for a batch"))
        continue;
    while (!device->monitor->is_lost &&
           should_retry(device, job_send(queue, job) != VK_SUCCESS, &attempts,
                        "the driver refused a batch that had waited for Metal"))
        continue;
}

static void finish(struct queue *queue, struct job *job)
{
    struct device *device = queue->device;
    int attempts = 0;
    while (!device->monitor->is_lost &&
           should_retry(device,
                        wait_below(device, queue->progress, job->serial, UINT64_MAX) != VK_SUCCESS,
                        &attempts, "the driver could not wait for a batch"))
        continue;
    if (job->has_locks)
        transfers_unlock_surfaces(&job->transfers);
    while (job->transfers.host_stores && !device->monitor->is_lost &&
           should_retry(device, !transfers_store(&job->transfers, device), &attempts,
                        "Metal could not copy a batch's writes to a texture"))
        continue;
}

static VkResult await_gate(struct device *device, struct job *job)
{
    quiet_jobs_suspend(device);
    const VkResult result = job_await_gate(job, device->monitor);
    quiet_jobs_resume(device);
    return result;
}

/* Does one thing, with the lock released while it blocks. A lost device drops its jobs, but still
 * publishes their effects: Metal has no other way to learn that it waits in vain. */
static void step(struct queue *queue)
{
    struct monitor *monitor = queue->device->monitor;
    struct job *next = queue->unsent, *running = queue->unfinished;
    const bool sends = next && (monitor->is_lost ? !running : queue_can_send(queue));
    pthread_mutex_unlock(&queue->lock);
    if (sends && !monitor->is_lost)
        send(queue, next);
    else if (!sends && running)
        finish(queue, running);
    else if (!sends && await_gate(queue->device, next) != VK_SUCCESS)
        monitor->is_lost = true;
    pthread_mutex_lock(&queue->lock);

    if (sends) {
        next->is_dropped = monitor->is_lost;
        queue_mark_sent(queue);
    } else if (running) {
        queue_mark_finished(queue);
    }
}

static void sleep_until_work(struct queue *queue)
{
    queue->is_worker_asleep = true;
    pthread_cond_wait(&queue->has_work, &queue->lock);
    queue->is_worker_asleep = false;
}

static void *work(void *argument)
{
    struct queue *queue = argument;
    pthread_mutex_lock(&queue->lock);
    for (;;) {
        if (queue->unsent || queue->unfinished)
            step(queue);
        else if (queue->device->monitor->is_closing)
            break;
        else
            sleep_until_work(queue);
    }
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

bool worker_start(struct queue *queue)
{
    if (!queue->has_worker)
        queue->has_worker = thread_start(&queue->worker, work, queue);
    return queue->has_worker;
}

void worker_stop(struct queue *queue)
{
    pthread_mutex_lock(&queue->lock);
    pthread_cond_signal(&queue->has_work);
    pthread_mutex_unlock(&queue->lock);
    if (queue->has_worker)
        pthread_join(queue->worker, NULL);
}
