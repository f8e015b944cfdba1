/* A VkSemaphore. A shared one lives in its MTLSharedEvent, and the driver's is never used. */
#ifndef LAYER_EVENTS_SEMAPHORE_H
#define LAYER_EVENTS_SEMAPHORE_H

#include "events/shared_event.h"

struct semaphore {
    struct object object;
    struct shared_event shared;
    bool is_timeline;

    /* Of a shared binary semaphore: the values of the latest signal and wait that
     * were submitted. */
    _Atomic uint64_t last_signal, last_wait;

    /* Of an ordinary semaphore. */
    atomic_bool is_external; /* Others can signal it, unseen by the layer. */
    /* Set once it may be in a queue's signal log, to take it out. */
    void (*_Atomic forget)(struct device *device, const struct semaphore *semaphore);
    atomic_uint unsent_signals; /* Timeline signals in jobs that the driver does not have yet. */
    /* The highest that it does have, from a queue or the host. Of a shared one, that was submitted.
     */
    _Atomic uint64_t sent_value;
    /* Its latest binary signal has reached the driver once this queue has sent this job. */
    struct queue *_Atomic signalled_by;
    _Atomic uint64_t signalled_in;
};

static inline bool semaphore_is_shared(const struct semaphore *semaphore)
{
    return semaphore && semaphore->shared.metal;
}

static inline bool semaphore_is_ordinary_timeline(const struct semaphore *semaphore)
{
    return semaphore && semaphore->is_timeline && !semaphore->shared.metal;
}

/* Whether the driver has yet to hear of any signal that would end a wait for `value`. */
static inline bool semaphore_lacks_signal(const struct semaphore *semaphore, uint64_t value)
{
    return semaphore_is_ordinary_timeline(semaphore) && semaphore->sent_value < value &&
           !semaphore->is_external;
}

/* The caller then wakes the monitor. */
void semaphore_note_signal(struct semaphore *semaphore, uint64_t value);

/* The driver's value, and its wait for one value. */
VkResult value_below(struct device *device, VkSemaphore semaphore, uint64_t *value);
VkResult wait_below(struct device *device, VkSemaphore semaphore, uint64_t value, uint64_t timeout);

#endif
