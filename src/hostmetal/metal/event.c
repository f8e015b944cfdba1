#include "metal/event.h"

#include "metal/handle.h"
#include "metal/listener.h"

/* Timeouts beyond a century are as good as none, and cannot overflow the clock. */
#define MAX_TIMEOUT_MS (UINT64_C(100) * 365 * 24 * 3600 * 1000)

static const struct shared_description description = {.kind = SHARED_EVENT};

static struct event *event_new(struct call call, const struct class_spec *spec)
{
    struct event *event = tracked_new(call, spec);
    if (event) {
        pthread_mutex_init(&event->lock, NULL);
        atomic_init(&event->value, &event->local_value);
    }
    return event;
}

struct event *device_new_event(id self, SEL selector)
{
    return event_new(THIS_METHOD, &event_class);
}

struct event *device_new_shared_event(id self, SEL selector)
{
    return event_new(THIS_METHOD, &shared_event_class);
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

static void change_value(struct event *event, uint64_t value, bool may_lower)
{
    pthread_mutex_lock(&event->lock);
    uint64_t old = event_value(event);
    while ((may_lower || old < value) && !atomic_compare_exchange_weak(event->value, &old, value))
        continue;
    if (is_shared(event) && event->memory.header->watchers != event->counted_as_watcher)
        doorbell_ring(&event->doorbell);
    run_watches_and_unlock(event, old > value ? old : value);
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

static BOOL wait_until(struct event *self, SELECTOR, uint64_t value, uint64_t timeout_ms)
{
    if (event_value(self) >= value)
        return YES;
    if (timeout_ms == 0)
        return NO;
    const bool is_timed = timeout_ms < MAX_TIMEOUT_MS;
    const struct timespec deadline = is_timed ? deadline_after(timeout_ms) : (struct timespec){0};
    struct waiter waiter = {.watch = {.value = value, .reached = wake_waiter}};
    event_watch(THIS_METHOD, self, &waiter.watch);
    latch_linger(&waiter.latch);
    if (latch_wait(&waiter.latch, is_timed ? &deadline : NULL))
        return YES;

    pthread_mutex_lock(&self->lock);
    const bool is_pending = watches_contain(&self->watches, &waiter.watch);
    if (is_pending)
        watches_remove(&self->watches, &waiter.watch);
    const uint64_t last = event_value(self);
    run_watches_and_unlock(self, last);
    return (BOOL)(!is_pending || last >= value);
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
    struct event *event = event_new(call, &shared_event_class);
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
    change_value(self, value, true);
    object_release(self);
}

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
            METHOD("notifyListener:atValue:block:", event_notify_listener),
            METHOD("newSharedEventHandle", event_new_handle),
            {0},
        },
};
