/* MTLEvent and MTLSharedEvent. */
#ifndef HOSTMETAL_METAL_EVENT_H
#define HOSTMETAL_METAL_EVENT_H

#include <pthread.h>

#include "metal/device.h"
#include "metal/watch.h"
#include "runtime/tracked.h"
#include "share/doorbell.h"
#include "share/shared_memory.h"

struct event {
    struct tracked tracked;
    pthread_mutex_t lock;
    /* Points at `local_value` until the event goes to another process. Read without the lock. */
    _Atomic uint64_t *_Atomic value;
    _Atomic uint64_t local_value;
    struct watches watches;
    struct shared_memory memory;
    struct doorbell doorbell;
    bool counted_as_watcher;
};

extern struct class_spec event_class, shared_event_class;

/* Raises the value, as an encoded signal does. */
void event_raise(struct event *event, uint64_t value);
/* Runs the watch now if the value has been reached. The caller keeps the event alive meanwhile. */
void event_watch(struct call call, struct event *event, struct watch *watch);

static inline uint64_t event_value(const struct event *event)
{
    return atomic_load(atomic_load(&event->value));
}

mach_port_t event_create_port(struct call call, struct event *event);
struct event *event_from_port(struct call call, mach_port_t port);

struct event *device_new_event(id self, SEL selector);
struct event *device_new_shared_event(id self, SEL selector);

#endif
