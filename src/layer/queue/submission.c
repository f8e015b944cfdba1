#include "queue/submission.h"

#include <inttypes.h>
#include <string.h>

#include "core/own_commands.h"
#include "events/event.h"
#include "queue/sparse.h"
#include "queue/submission_steps.h"

#define SWAP(one, other)                                                                           \
    do {                                                                                           \
        const __typeof__(one) kept = one;                                                          \
        (one) = other;                                                                             \
        (other) = kept;                                                                            \
    } while (0)

static VkResult create_progress(struct queue *queue)
{
    const struct device *device = queue->device;
    const VkSemaphoreTypeCreateInfo type = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                            .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE};
    const VkSemaphoreCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO,
                                        .pNext = &type};
    VkSemaphore progress = VK_NULL_HANDLE;
    const VkResult result =
        device->next.CreateSemaphore(device->handle, &info, device->callbacks, &progress);
    if (result == VK_SUCCESS)
        queue->progress = progress;
    return result;
}

void submission_begin(struct submission *submission, struct queue *queue, bool may_stall)
{
    *submission = (struct submission){.queue = queue, .may_stall = may_stall};
    queue_reap(queue);
    if (queue->device->monitor->is_lost)
        submission->result = VK_ERROR_DEVICE_LOST;
    else if (!queue->progress)
        submission->result = create_progress(queue);
}

/* Adds a job at `link`. NULL on failure. */
static struct job *insert_job(struct submission *submission, struct job **link)
{
    struct job *job = is_fine(submission) ? job_new(submission->queue) : NULL;
    if (!check(submission, job != NULL) || !job)
        return NULL;
    job->is_protected = submission->is_protected;
    job->has_counter_pass = submission->counters != NULL;
    job->counter_pass = submission->counters ? submission->counters->counterPassIndex : 0;
    job->next = *link;
    *link = job;
    return job;
}

struct job *open_job(struct submission *submission)
{
    struct job **link = submission->first ? &(*submission->open)->next : &submission->first;
    struct job *job = insert_job(submission, link);
    if (job)
        submission->open = link;
    submission->must_split = false;
    return job;
}

void submission_begin_batch(struct submission *submission, const void *extensions,
                            bool is_protected)
{
    submission->is_protected = is_protected;
    submission->counters =
        CHAIN_FIND(extensions, VkPerformanceQuerySubmitInfoKHR, PERFORMANCE_QUERY_SUBMIT_INFO_KHR);
    (void)open_job(submission);
}

static bool hold(struct submission *submission, struct job *job, struct object *object)
{
    return check(submission, job_hold(job, submission->queue->device, object));
}

static void add_driver_wait(struct submission *submission, struct job *job, VkSemaphore semaphore,
                            uint64_t value)
{
    if (APPEND(&job->stages, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT))
        check(submission,
              semaphore_list_add(&job->waits, submission->queue->device, semaphore, value));
}

void submission_wait(struct submission *submission, VkSemaphore handle, uint64_t value)
{
    struct semaphore *semaphore = find_semaphore(submission->queue->device, handle);
    if (!is_fine(submission) ||
        (semaphore && !hold(submission, *submission->open, &semaphore->object)))
        return;
    struct job *job = *submission->open;
    if (semaphore_is_shared(semaphore)) {
        _Atomic uint64_t *counter = semaphore->is_timeline ? NULL : &semaphore->last_wait;
        if (APPEND(&job->gates, (struct gate){.kind = GATE_VALUE,
                                              .event = &semaphore->shared,
                                              .value = value,
                                              .counter = counter}) &&
            counter)
            job->gates.items[job->gates.count - 1].value = ++*counter;
        return;
    }
    /* The driver must get a binary semaphore's signal before its wait. */
    struct queue *holder = semaphore ? semaphore_holder(semaphore) : NULL;
    if (holder && holder != submission->queue)
        (void)APPEND(&job->gates, (struct gate){.kind = GATE_JOB_SENT,
                                                .queue = holder,
                                                .value = semaphore->signalled_in});
    if (semaphore_lacks_signal(semaphore, value))
        (void)APPEND(
            &job->gates,
            (struct gate){.kind = GATE_SIGNAL_SENT, .semaphore = semaphore, .value = value});
    add_driver_wait(submission, job, handle, value);
}

static VkCommandBuffer begin_own_commands(struct submission *submission)
{
    VkCommandBuffer commands = VK_NULL_HANDLE;
    const bool has_begun =
        is_fine(submission) &&
        take(submission, job_take_commands(submission->queue, *submission->open, &commands)) &&
        take(submission, driver_commands_begin(submission->queue->device, commands));
    return has_begun ? commands : VK_NULL_HANDLE;
}

static void end_own_commands(struct submission *submission, VkCommandBuffer commands,
                             struct job *job, uint32_t position)
{
    if (!take(submission, submission->queue->device->next.EndCommandBuffer(commands)) ||
        !APPEND(&job->commands, commands))
        return;
    VkCommandBuffer *place = &job->commands.items[position];
    memmove(place + 1, place, (job->commands.count - 1 - position) * sizeof(commands));
    *place = commands;
}

/* Records a pass of the open job's transfers, for `job` to run. */
static void add_pass(struct submission *submission, const struct transfer_pass *pass,
                     struct job *job, uint32_t position)
{
    VkCommandBuffer commands = pass->before.count ? begin_own_commands(submission) : VK_NULL_HANDLE;
    if (!commands)
        return;
    transfers_record(&(*submission->open)->transfers, pass, submission->queue->device, commands);
    end_own_commands(submission, commands, job, position);
}

/* The host may load only once the job's waits are met and all before it has ended. */
static void add_leader(struct submission *submission)
{
    struct job *job = *submission->open, *leader = insert_job(submission, submission->open);
    if (!leader)
        return;
    submission->open = &leader->next;
    leader->is_awaited = true;
    SWAP(leader->gates, job->gates);
    SWAP(leader->gates_passed, job->gates_passed);
    SWAP(leader->waits, job->waits);
    SWAP(leader->stages, job->stages);
    add_pass(submission, &job->transfers.read_backs, leader, 0);
}

/* Whether all that Metal writes for the open job is written, and the worker has nothing to do
 * first. */
static bool is_due_now(struct submission *submission)
{
    const struct queue *queue = submission->queue;
    struct job *job = *submission->open;
    return !submission->may_stall && !queue->device->monitor->has_unseen_waits &&
           job == submission->first && queue->finished == queue->last_serial && job_pass_gates(job);
}

/* Puts the backings' copies around the open job's command buffers. */
static void end_run(struct submission *submission)
{
    struct queue *queue = submission->queue;
    struct device *device = queue->device;
    if (!submission->has_run || !is_fine(submission))
        return;
    submission->has_run = false;
    struct job *job = *submission->open;
    struct transfers *transfers = &job->transfers;
    if (!take(submission, transfers_plan(transfers, device, &queue->replay.run, &queue->staging)))
        return;
    replay_end_run(&queue->replay, device);
    check(submission, !queue->replay.out_of_memory);

    add_pass(submission, &transfers->stores, job, job->commands.count);
    if (transfers->host_loads && is_due_now(submission))
        transfers_load_quickly(transfers, device);
    if (!transfers->host_loads) {
        transfers_complete_loads(transfers);
        add_pass(submission, &transfers->loads, job, 0);
        return;
    }
    if (transfers->entrances.count &&
        check(submission, ARRAY_RESERVE(device->callbacks, &job->commands, 1U)))
        (void)take(submission, job_take_commands(queue, job, &job->late_loads));
    add_leader(submission);
}

static void replay(struct submission *submission, const struct command_buffer *commands)
{
    struct device *device = submission->queue->device;
    struct replay *replay = &submission->queue->replay;
    if (!submission->is_replaying)
        pthread_mutex_lock(&device->backings->follow_lock);
    if (!submission->has_run)
        replay_begin_run(replay, device, &submission->queue->driver);
    submission->is_replaying = submission->has_run = true;
    replay_commands(replay, device, commands);
    VkCommandBuffer before = check(submission, !replay->out_of_memory) && replay->transitions.count
                                 ? begin_own_commands(submission)
                                 : VK_NULL_HANDLE;
    if (before) {
        record_full_barrier(device, before, replay->transitions.count, replay->transitions.items);
        end_own_commands(submission, before, *submission->open,
                         (*submission->open)->commands.count);
    }
}

/* Whether the open job's latest change to an event sets it. */
static bool job_sets(const struct job *job, const struct shared_event *event)
{
    for (uint32_t i = job->effects.count; i-- > 0;) {
        if (job->effects.items[i].event == event)
            return job->effects.items[i].kind == EFFECT_SET;
    }
    return false;
}

/* `changed` is the first event that this command buffer changed and that Metal can see. */
static void follow_event(struct submission *submission, const struct use *use,
                         const struct event **changed)
{
    struct device *device = submission->queue->device;
    struct job *job = *submission->open;
    struct event *event = find_shared_event(device, HANDLE_FROM_BITS(VkEvent, use->subject));
    if (!event || !hold(submission, job, &event->object))
        return;
    if (use->kind != USE_EVENT_WAIT) {
        (void)APPEND(&job->effects,
                     (struct effect){.kind = use->kind == USE_EVENT_SET ? EFFECT_SET : EFFECT_RESET,
                                     .event = &event->shared});
        submission->must_split = true;
        if (!*changed && shared_event_is_seen_by_metal(&event->shared))
            *changed = event;
    } else if (!job_sets(job, &event->shared)) {
        const struct call call = call_on(device, "vkQueueSubmit");
        if (*changed && shared_event_is_seen_by_metal(&event->shared))
            report(&call, NOTICE_EVENT_ORDER, &event->object,
                   "a command buffer changes VkEvent 0x%" PRIx64
                   " and then waits for this one, but it waits before it starts and makes "
                   "its changes when it ends; if Metal answers that change, neither goes on, so "
                   "use two command buffers",
                   (*changed)->object.handle);
        (void)APPEND(&job->gates, (struct gate){.kind = GATE_EVENT_SET, .event = &event->shared});
    }
}

void submission_commands(struct submission *submission, VkCommandBuffer handle)
{
    if (!is_fine(submission))
        return;
    const struct device *device = submission->queue->device;
    const struct command_buffer *commands = find_command_buffer(device, handle);
    const bool has_uses = commands && command_buffer_concerns_layer(device, commands);
    /* The host acts on shared events between jobs, so a command buffer's own come at a
     * job's edge. */
    if (submission->must_split || (has_uses && (*submission->open)->commands.count &&
                                   command_buffer_awaits_event(commands))) {
        end_run(submission);
        (void)open_job(submission);
    }
    if (has_uses && is_fine(submission)) {
        const struct event *changed = NULL;
        replay(submission, commands);
        ARRAY_FOR_EACH (use, &commands->uses) {
            if (use_is_of_event(use) && is_fine(submission))
                follow_event(submission, use, &changed);
        }
    }
    if (is_fine(submission))
        (void)APPEND(&(*submission->open)->commands, handle);
}

void submission_binds(struct submission *submission, const VkBindSparseInfo *info)
{
    /* Binds are not ordered with a queue's other work, but progress must be signalled in order. */
    struct job *leader = insert_job(submission, submission->open);
    if (!leader)
        return;
    submission->open = &leader->next;
    struct job *job = leader->next;
    leader->is_awaited = job->is_awaited = true;
    job->sparse = sparse_binds_copy(submission->queue->device, info);
    check(submission, job->sparse != NULL);
}

void submission_signal(struct submission *submission, VkSemaphore handle, uint64_t value)
{
    end_run(submission);
    struct semaphore *semaphore = find_semaphore(submission->queue->device, handle);
    if (!is_fine(submission))
        return;
    struct job *job = *submission->open;
    if (!semaphore_is_shared(semaphore)) {
        check(submission,
              semaphore_list_add(&job->signals, submission->queue->device, handle, value));
        return;
    }
    _Atomic uint64_t *counter = semaphore->is_timeline ? NULL : &semaphore->last_signal;
    if (semaphore->is_timeline)
        semaphore_note_signal(semaphore, value);
    if (hold(submission, job, &semaphore->object) &&
        APPEND(&job->effects, (struct effect){.kind = EFFECT_RAISE,
                                              .event = &semaphore->shared,
                                              .value = value,
                                              .counter = counter}) &&
        counter)
        job->effects.items[job->effects.count - 1].value = ++*counter;
}

void submission_end_batch(struct submission *submission)
{
    end_run(submission);
    if (!is_fine(submission))
        return;
    /* Ordinary signals must not be seen before the host's part, so they get a job after it. */
    struct job *job = *submission->open;
    if (job_has_visible_aftermath(job) && job->signals.handles.count > 1) {
        struct job *trailer = open_job(submission);
        if (!trailer)
            return;
        SWAP(trailer->signals, job->signals);
        job = trailer;
    }
    ARRAY_FOR_EACH (semaphore, &job->signals.records) {
        if (*semaphore)
            (void)hold(submission, job, &(*semaphore)->object);
    }
}
