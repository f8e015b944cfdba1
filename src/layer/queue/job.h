/*
 * One submission to the driver, with what the host must do around it:
 *
 *     gates open -> host loads -> driver runs it -> host stores -> effects
 */
#ifndef LAYER_QUEUE_JOB_H
#define LAYER_QUEUE_JOB_H

#include "backing/transfers.h"
#include "events/shared_event.h"

struct queue;

struct gate {
    enum {
        GATE_VALUE,
        GATE_EVENT_SET,
        GATE_JOB_SENT,
        GATE_SIGNAL_SENT
    } kind;
    union {
        struct shared_event *event;
        struct queue *queue;
        struct semaphore *semaphore;
    };
    uint64_t value;
    _Atomic uint64_t *counter; /* That gave `value`, to count back if the submission fails. */
};

struct effect {
    enum {
        EFFECT_RAISE,
        EFFECT_SET,
        EFFECT_RESET,
        EFFECT_COMMIT
    } kind;
    union {
        struct shared_event *event;
        vkmtl_command_buffer *commands; /* Released once it is committed. */
    };
    uint64_t value;
    _Atomic uint64_t *counter;
};

struct semaphore_list {
    ARRAY(VkSemaphore) handles;
    ARRAY(uint64_t) values;
    ARRAY(struct semaphore *) records; /* NULL for one that the layer does not know. */
};

/* It keeps its arrays and command buffers from one use to the next. */
struct job {
    struct job *next;
    uint64_t serial; /* What it signals on the queue's progress semaphore. */

    ARRAY(struct gate) gates;
    uint32_t gates_passed;
    struct semaphore_list waits;
    struct semaphore_list signals; /* The first is the queue's progress. */
    ARRAY(VkPipelineStageFlags) stages;
    ARRAY(VkCommandBuffer) commands;
    VkBindSparseInfo *sparse; /* One block. With it the job binds, and has no commands. */
    VkFence fence;
    bool is_protected, has_counter_pass;
    uint32_t counter_pass;
    struct transfers transfers;
    VkCommandBuffer late_loads; /* To record once the host has loaded, and to run first. */
    ARRAY(struct effect) effects;

    bool is_awaited; /* Later jobs wait for its end, though it has no host work. */
    bool has_locks;  /* Of the transfers' surfaces. */
    bool is_dropped; /* The device was lost first. */
    ARRAY(struct object *) held;
    ARRAY(VkCommandBuffer) own_commands;
    uint32_t own_commands_used;
};

/* Whether a later job may not even start before the host has seen this one end. */
static inline bool job_blocks(const struct job *job)
{
    return job->is_awaited || job->transfers.host_stores;
}

/* Whether nothing may show that it has ended before the host has done its part. */
static inline bool job_has_visible_aftermath(const struct job *job)
{
    return job->effects.count || job->transfers.host_stores || job->transfers.surfaces.count;
}

static inline bool job_has_aftermath(const struct job *job)
{
    return job->is_awaited || job_has_visible_aftermath(job);
}

bool semaphore_list_add(struct semaphore_list *list, const struct device *device,
                        VkSemaphore semaphore, uint64_t value);

/* These need the queue's lock, and a thread that is inside a Vulkan call. */
struct job *job_new(struct queue *queue);
/* Keeps an object alive for as long as the job. */
bool job_hold(struct job *job, const struct device *device, struct object *object);
bool job_holds(const struct job *job, const struct object *object);
void job_recycle(struct queue *queue, struct job *job);
/* Also needs the VkQueue to be the caller's, as do the job's own command buffers. */
void job_free(struct queue *queue, struct job *job);
VkResult job_take_commands(struct queue *queue, struct job *job, VkCommandBuffer *commands);
/* The worker records too, so the pool must not use the program's callbacks. */
const VkAllocationCallbacks *pool_callbacks(const struct device *device);
/* Needs the queue's lock, on any thread. It can be tried again if it fails. */
VkResult job_record_late_loads(struct queue *queue, struct job *job);

/* Passes the gates that are open now. True when none is left. */
bool job_pass_gates(struct job *job);
/* Waits until the next gate may have opened. */
VkResult job_await_gate(struct job *job, struct monitor *monitor);
VkResult job_send(struct queue *queue, struct job *job);
void job_publish(const struct job *job, struct monitor *monitor);

#endif
