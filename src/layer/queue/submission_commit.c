/* Handing a submission's jobs to its queue, or undoing them. */
#include "queue/fence.h"
#include "queue/submission_steps.h"
#include "queue/turn.h"
#include "queue/worker.h"

/* Lavapipe shows a submission's fence before its timeline values. */
static bool must_precede_fence(const struct job *job)
{
    bool must = job_has_visible_aftermath(job);
    ARRAY_FOR_EACH (semaphore, &job->signals.records)
        must |= semaphore_is_ordinary_timeline(*semaphore);
    return must;
}

static void add_fence(struct submission *submission, VkFence fence)
{
    if (!submission->first || (fence && must_precede_fence(*submission->open)))
        (void)open_job(submission);
    if (fence && is_fine(submission) &&
        check(submission, fence_hold(submission->queue->device, fence)))
        (*submission->open)->fence = fence;
}

/* On an exported queue the submission starts when Metal gives it a turn, and ends by committing
 * `turn->end`. */
static void add_turn(struct submission *submission, struct turn *turn)
{
    struct queue *queue = submission->queue;
    const uint64_t value = queue->last_turn + 1;
    if (!queue->exported || !is_fine(submission) ||
        !check(submission, turn_init(turn, queue->exported, queue->turn.metal, value)))
        return;
    if (APPEND(&submission->first->gates,
               (struct gate){.kind = GATE_VALUE, .event = &queue->turn, .value = value}))
        (void)APPEND(&(*submission->open)->effects,
                     (struct effect){.kind = EFFECT_COMMIT, .commands = turn->end});
}

static bool needs_worker(const struct submission *submission)
{
    bool needs = false;
    for (struct job *job = submission->first; job && !needs; job = job->next)
        needs = job_has_aftermath(job) || !job_pass_gates(job);
    return needs;
}

static void undo(struct submission *submission)
{
    struct queue *queue = submission->queue;
    while (submission->first) {
        struct job *job = submission->first;
        submission->first = job->next;
        ARRAY_FOR_EACH (gate, &job->gates) {
            if (gate->counter)
                --*gate->counter;
        }
        ARRAY_FOR_EACH (effect, &job->effects) {
            if (effect->counter)
                --*effect->counter;
        }
        if (job->fence)
            fence_release(queue->device, job->fence);
        job_recycle(queue, job);
    }
}

/* Sends the first job if it is ready. Only that one's failure can still be undone. */
static bool try_first(struct submission *submission)
{
    struct queue *queue = submission->queue;
    uint64_t serial = queue->last_serial;
    for (struct job *job = submission->first; job; job = job->next)
        job->serial = ++serial;
    if (queue->unsent)
        return false;
    queue->unsent = submission->first;
    const bool is_sent =
        queue_can_send(queue) && take(submission, job_send(queue, submission->first));
    queue->unsent = NULL;
    return is_sent;
}

static void enqueue(struct submission *submission, bool first_is_sent)
{
    struct queue *queue = submission->queue;
    for (const struct job *job = submission->first; job; job = job->next) {
        ARRAY_FOR_EACH (record, &job->signals.records) {
            struct semaphore *semaphore = *record;
            if (semaphore_is_ordinary_timeline(semaphore)) {
                semaphore->unsent_signals++;
            } else if (semaphore) {
                semaphore->signalled_in = job->serial;
                semaphore->signalled_by = queue;
            }
        }
    }
    *(queue->newest ? &queue->newest->next : &queue->oldest) = submission->first;
    queue->newest = *submission->open;
    queue->last_serial = queue->newest->serial;
    *(submission->may_stall ? &queue->last_stalling : &queue->last_free) = queue->last_serial;
    if (!queue->unsent)
        queue->unsent = submission->first;

    for (bool is_sent = first_is_sent; is_sent;) {
        queue_mark_sent(queue);
        is_sent = queue_can_send(queue) && !queue->unsent->transfers.host_loads &&
                  job_send(queue, queue->unsent) == VK_SUCCESS;
    }
    if ((queue->unsent || queue->unfinished) && !worker_start(queue))
        device_lose(queue->device, "vkQueueSubmit",
                    "no thread could be started to finish a submission");
}

VkResult submission_commit(struct submission *submission, VkFence fence)
{
    struct queue *queue = submission->queue;
    add_fence(submission, fence);
    /* Unsent jobs have those gates already. */
    if (is_fine(submission) && !queue->unsent)
        check(submission, signal_log_gate_early_waits(&queue->signals, submission->first));
    struct turn turn = {0};
    add_turn(submission, &turn);
    if (is_fine(submission) && !queue->has_worker && needs_worker(submission))
        check(submission, worker_start(queue));
    const bool first_is_sent = is_fine(submission) && try_first(submission);

    if (submission->is_replaying) {
        replay_conclude(&queue->replay, is_fine(submission));
        pthread_mutex_unlock(&queue->device->backings->follow_lock);
    }
    if (!is_fine(submission)) {
        undo(submission);
        turn_drop(&turn);
        return submission->result;
    }
    if (turn.start) {
        queue->last_turn++;
        turn_take(&turn);
    }
    enqueue(submission, first_is_sent);
    return VK_SUCCESS;
}
