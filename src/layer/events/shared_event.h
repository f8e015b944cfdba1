/* The MTLSharedEvent under a semaphore, an event or an exported queue. */
#ifndef LAYER_EVENTS_SHARED_EVENT_H
#define LAYER_EVENTS_SHARED_EVENT_H

#include "checks/creation.h"
#include "events/monitor.h"

struct shared_event {
    vkmtl_shared_event *metal; /* NULL when the object is the driver's alone. */
    struct alarm *alarms;      /* Under the monitor's lock. */
    bool is_declared, is_imported;
    atomic_bool was_exported;
};

/* Imports or makes one, if the creation or `unasked` calls for it. Finish it even on failure. */
VkResult shared_event_init(struct shared_event *event, const struct call *call,
                           const struct object *subject, const struct creation *creation,
                           bool unasked);
void shared_event_finish(struct shared_event *event);

static inline uint64_t shared_event_value(const struct shared_event *event)
{
    return vkmtl_shared_event_signaled_value(event->metal);
}

static inline bool shared_event_is_seen_by_metal(const struct shared_event *event)
{
    return event->is_declared || event->is_imported || event->was_exported;
}

void shared_event_raise(const struct shared_event *event, uint64_t value);
/* As a VkEvent: odd is set, and each change adds one. */
void shared_event_switch(const struct shared_event *event, bool on);

/* Wakes the monitor when the event reaches `value`. Returns how long a sleep may last: until
 * `deadline`, or briefly if Metal took no notification. */
uint64_t shared_event_arm(struct shared_event *event, struct monitor *monitor, uint64_t value,
                          uint64_t deadline);
/* VK_SUCCESS, VK_TIMEOUT or VK_ERROR_DEVICE_LOST. */
VkResult shared_event_wait(struct shared_event *event, struct monitor *monitor, uint64_t value,
                           uint64_t deadline);

#endif
