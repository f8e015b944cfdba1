#include "metal/event.h"

#include <inttypes.h>

/* Timeouts beyond a century are as good as none, and cannot overflow the clock. */
#define MAX_TIMEOUT_MS (UINT64_C(100) * 365 * 24 * 3600 * 1000)

static const struct shared_description description = {.kind = SHARED_EVENT};

struct event *event_new(struct call call, struct device *device, const struct class_spec *spec)
{
    struct event *event = tracked_new(call, spec);
    if (event) {
        event->device = device;
        pthread_mutex_init(&event->lock, NULL);
        atomic_init(&event->value, &event->local_value);
    }
    return event;
}

static struct event *device_new_event(struct device *self, SEL selector)
{
    return event_new(THIS_METHOD, self, &event_class);
}

static struct event *device_new_shared_event(struct device *self, SEL selector)
{
    return event_new(THIS_METHOD, self, &shared_event_class);
}

static bool is_shared(const struct event *event)
{
    return event->value != &event->local_value;
}

/* Peers ring only while somebody listens. */
static void update_watcher_count(struct event *event)
{
    const bool watches = is_shared(event) && event->watches.first;
    if (watches != event->counted_as_watcher)
        event->memory.header->watchers += watches ? 1 : UINT64_MAX;
    event->counted_as_watcher = watches;
}

/* Takes the lock that the caller holds. */
static void run_watches_and_unlock(struct event *event, uint64_t value)
{
    struct wakeups wakeups = {0};
    for (struct watch *watch; (watch = event->watches.first) && watch->value <= value;) {
        watches_remove(&event->watches, watch);
        watch->reached(watch, event, value, &wakeups);
    }
    update_watcher_count(event);
    pthread_mutex_unlock(&event->lock);
    wakeups_flush(&wakeups);
}

/* Returns the value that the event had. */
static uint64_t change_value(struct event *event, uint64_t value, bool may_lower)
{
    pthread_mutex_lock(&event->lock);
    uint64_t old = event_value(event);
    while ((may_lower || old < value) && !atomic_compare_exchange_weak(event->value, &old, value))
        continue;
    if (is_shared(event) && event->memory.header->watchers != event->counted_as_watcher)
        doorbell_ring(&event->doorbell);
    run_watches_and_unlock(event, old > value ? old : value);
    return old;
}

void event_raise(struct event *event, uint64_t value)
{
    change_value(event, value, false);
}

void event_watch(struct call call, struct event *event, struct watch *watch)
{
    if (is_shared(event))
        doorbells_resume(call);
    pthread_mutex_lock(&event->lock);
    watches_add(&event->watches, watch);
    /* Counting ourselves before reading the value means that a peer's change is seen or rung. */
    update_watcher_count(event);
    run_watches_and_unlock(event, event_value(event));
}

static void answer_doorbell(struct object *owner)
{
    struct event *event = (struct event *)owner;
    pthread_mutex_lock(&event->lock);
    run_watches_and_unlock(event, event_value(event));
}

struct waiter {
    struct watch watch;
    struct latch latch;
};

static void wake_waiter(struct watch *watch, struct event *event UNUSED, uint64_t value UNUSED,
                        struct wakeups *wakeups)
{
    latch_open(&CONTAINER_OF(watch, struct waiter, watch)->latch, wakeups);
}

static struct timespec deadline_after(uint64_t milliseconds)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    const uint64_t nanoseconds = (uint64_t)now.tv_nsec + milliseconds * 1000000;
    return (struct timespec){now.tv_sec + (time_t)(nanoseconds / 1000000000),
                             (long)(nanoseconds % 1000000000)};
}

bool event_wait(struct call call, struct event *event, uint64_t value, uint64_t timeout_ms)
{
    if (event_value(event) >= value)
        return true;
    if (timeout_ms == 0)
        return false;
    const bool is_timed = timeout_ms < MAX_TIMEOUT_MS;
    const struct timespec deadline = is_timed ? deadline_after(timeout_ms) : (struct timespec){0};
    struct waiter waiter = {.watch = {.value = value, .reached = wake_waiter}};
    event_watch(call, event, &waiter.watch);
    latch_linger(&waiter.latch);
    if (latch_wait(&waiter.latch, is_timed ? &deadline : NULL))
        return true;

    pthread_mutex_lock(&event->lock);
    const bool is_pending = watches_contain(&event->watches, &waiter.watch);
    if (is_pending)
        watches_remove(&event->watches, &waiter.watch);
    const uint64_t last = event_value(event);
    run_watches_and_unlock(event, last);
    return !is_pending || last >= value;
}

static BOOL wait_until(struct event *self, SELECTOR, uint64_t value, uint64_t timeout_ms)
{
    return (BOOL)event_wait(THIS_METHOD, self, value, timeout_ms);
}

/* With the lock held. Takes `doorbell_file`, or makes a doorbell for -1. */
static bool use_shared_value(struct call call, struct event *event, int doorbell_file)
{
    if (!doorbell_init(call, &event->doorbell, doorbell_file, &event->tracked.object,
                       answer_doorbell))
        return false;
    event->value = &event->memory.header->value;
    update_watcher_count(event);
    return true;
}

static bool share(struct call call, struct event *event)
{
    if (is_shared(event))
        return true;
    if (shared_memory_init(call, &event->memory, 0) &&
        shared_memory_share(call, &event->memory, description)) {
        event->memory.header->value = event->local_value;
        if (use_shared_value(call, event, -1))
            return true;
    }
    shared_memory_finish(&event->memory);
    return false;
}

mach_port_t event_create_port(struct call call, struct event *event)
{
    pthread_mutex_lock(&event->lock);
    const bool shared = share(call, event);
    pthread_mutex_unlock(&event->lock);
    return shared ? event_files_pack(call,
                                     (struct event_files){event->memory.file, event->doorbell.file})
                  : MACH_PORT_NULL;
}

struct event *event_from_port(struct call call, mach_port_t port)
{
    struct event_files files;
    if (!event_files_unpack(call, port, &files))
        return NULL;
    struct event *event = event_new(call, default_device(), &shared_event_class);
    bool opened = event && shared_memory_open(call, &event->memory, files.memory, description);
    file_close(files.memory);
    if (opened) {
        pthread_mutex_lock(&event->lock);
        opened = use_shared_value(call, event, files.doorbell);
        pthread_mutex_unlock(&event->lock);
    } else {
        file_close(files.doorbell);
    }
    if (opened)
        return event;
    object_release(event);
    return NULL;
}

static void dealloc(struct event *self, SELECTOR)
{
    doorbell_finish(&self->doorbell);
    for (struct watch *watch; (watch = self->watches.first);) {
        watches_remove(&self->watches, watch);
        watch->abandoned(watch);
    }
    update_watcher_count(self);
    shared_memory_finish(&self->memory);
    pthread_mutex_destroy(&self->lock);
    tracked_free(&self->tracked);
}

static void set_value(struct event *self, SELECTOR, uint64_t value)
{
    /* A thread that sees the value may release the event before this call has returned. */
    object_retain(self);
    static atomic_flag warned = ATOMIC_FLAG_INIT;
    const bool may_lower = !metal_settings()->events_only_rise;
    const uint64_t old = change_value(self, value, may_lower);
    if (may_lower && old > value)
        warn_once(THIS_METHOD, &warned,
                  "a Mac may differ: the value fell from %" PRIu64 " to %" PRIu64
                  ", and Apple documents that it only rises",
                  old, value);
    object_release(self);
}

GETTER(get_device, event, struct device *, self->device)
GETTER(get_value, event, uint64_t, event_value(self))

struct class_spec event_class = {
    .name = "HostMTLEvent",
    .parent = &tracked_class,
    .size = sizeof(struct event),
    .protocols = {"MTLEvent"},
    .methods =
        (const struct method[]){METHOD("device", get_device), METHOD("dealloc", dealloc), {0}},
};

struct class_spec shared_event_class = {
    .name = "HostMTLSharedEvent",
    .parent = &event_class,
    .size = sizeof(struct event),
    .protocols = {"MTLSharedEvent"},
    .methods =
        (const struct method[]){
            PROPERTY_ROWS("signaledValue", "setSignaledValue:", value),
            METHOD("waitUntilSignaledValue:timeoutMS:", wait_until),
            {0},
        },
};

const struct category device_event_methods = {
    .target = &device_class,
    .methods =
        (const struct method[]){
            METHOD("newEvent", device_new_event),
            METHOD("newSharedEvent", device_new_shared_event),
            {0},
        },
};
