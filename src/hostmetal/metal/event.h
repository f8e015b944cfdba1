/* MTLEvent and MTLSharedEvent. */
#ifndef HOSTMETAL_METAL_EVENT_H
#define HOSTMETAL_METAL_EVENT_H

#include <pthread.h>

#include "foundation/tracked.h"
#include "metal/device.h"
#include "metal/watch.h"
#include "share/doorbell.h"
#include "share/shared_memory.h"

struct event {
    struct tracked tracked;
    struct device *device;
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
extern const struct category device_event_methods;

struct event *event_new(struct call call, struct device *device, const struct class_spec *spec);
/* Blocks the thread. False when the time runs out. */
bool event_wait(struct call call, struct event *event, uint64_t value, uint64_t timeout_ms);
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

#endif
