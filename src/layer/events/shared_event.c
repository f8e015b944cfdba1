#include "events/shared_event.h"

#include <stdlib.h>

#include "checks/metal_handle.h"
#include "util/numbers.h"

/* One notification. Metal cannot cancel it, so waits that time out share it rather than
 * add more. */
struct alarm {
    atomic_uint references;
    atomic_bool has_rung;
    struct monitor *monitor;
    uint64_t value;
    struct alarm *next; /* Of the same event. */
};

static void alarm_unref(struct alarm *alarm)
{
    if (!alarm || atomic_fetch_sub(&alarm->references, 1) != 1)
        return;
    monitor_unref(alarm->monitor);
    free(alarm);
}

static void alarm_ring(vkmtl_shared_event *event, uint64_t value, void *context)
{
    (void)event, (void)value;
    struct alarm *alarm = context;
    alarm->has_rung = true;
    monitor_wake(alarm->monitor);
}

static void alarm_dispose(void *context)
{
    alarm_unref(context);
}

VkResult shared_event_init(struct shared_event *event, const struct call *call,
                           const struct object *subject, const struct creation *creation,
                           bool unasked)
{
    event->is_declared = creation->declared != 0;
    event->is_imported = creation->event != NULL;
    if (creation->event) {
        vkmtl_shared_event *imported = creation->event->mtlSharedEvent;
        if (!vkmtl_is_shared_event(imported)) {
            report(call, NOTICE_MISFIT, subject,
                   "mtlSharedEvent is %s, and an MTLSharedEvent is needed",
                   metal_object_description(imported));
            return VK_ERROR_INITIALIZATION_FAILED;
        }
        event->metal = vkmtl_retain(imported);
        trace(call, subject, "imported an MTLSharedEvent");
    } else if (event->is_declared || unasked) {
        event->metal = vkmtl_device_new_shared_event(call->device->metal);
        if (!event->metal)
            return VK_ERROR_OUT_OF_HOST_MEMORY;
    }
    return VK_SUCCESS;
}

void shared_event_finish(struct shared_event *event)
{
    vkmtl_release(event->metal);
    for (struct alarm *alarm = event->alarms, *next; alarm; alarm = next) {
        next = alarm->next;
        alarm_unref(alarm);
    }
    *event = (struct shared_event){0};
}

void shared_event_raise(const struct shared_event *event, uint64_t value)
{
    if (value > shared_event_value(event))
        vkmtl_shared_event_set_signaled_value(event->metal, value);
}

void shared_event_switch(const struct shared_event *event, bool on)
{
    const uint64_t value = shared_event_value(event);
    if (value % 2 != on)
        vkmtl_shared_event_set_signaled_value(event->metal, value + 1);
}

/* Needs the monitor's lock. */
static bool set_alarm(struct shared_event *event, struct monitor *monitor, uint64_t value)
{
    for (struct alarm **link = &event->alarms; *link;) {
        struct alarm *alarm = *link;
        if (alarm->has_rung) {
            *link = alarm->next;
            alarm_unref(alarm);
        } else if (alarm->value <= value) {
            return true;
        } else {
            link = &alarm->next;
        }
    }
    if (!monitor->listener)
        monitor->listener = vkmtl_shared_event_listener_new();
    struct alarm *alarm = monitor->listener ? calloc(1, sizeof(*alarm)) : NULL;
    if (!alarm)
        return false;
    atomic_init(&alarm->references, 2);
    alarm->monitor = monitor;
    alarm->value = value;
    monitor->references++;
    if (!vkmtl_shared_event_notify_listener(event->metal, monitor->listener, value, alarm_ring,
                                            alarm, alarm_dispose)) {
        alarm_unref(alarm); /* NOLINT(clang-analyzer-unix.Malloc): it had two references. */
        return false;
    }
    alarm->next = event->alarms;
    event->alarms = alarm;
    return true;
}

uint64_t shared_event_arm(struct shared_event *event, struct monitor *monitor, uint64_t value,
                          uint64_t deadline)
{
    pthread_mutex_lock(&monitor->lock);
    const bool is_armed = set_alarm(event, monitor, value);
    pthread_mutex_unlock(&monitor->lock);
    if (is_armed)
        return deadline;
    const uint64_t soon = deadline_after(10 * NANOSECONDS_PER_MILLISECOND);
    return MIN(deadline, soon);
}

VkResult shared_event_wait(struct shared_event *event, struct monitor *monitor, uint64_t value,
                           uint64_t deadline)
{
    /* Metal's own wait has the fewest wake-ups, but a lost device cannot interrupt it. */
    enum {
        LONGEST_DIRECT_WAIT_MS = 100
    };
    if (shared_event_value(event) >= value)
        return VK_SUCCESS;
    const uint64_t direct =
        monitor->is_lost ? 0 : time_until(deadline) / NANOSECONDS_PER_MILLISECOND;
    if (direct && vkmtl_shared_event_wait_until_signaled_value(event->metal, value,
                                                               MIN(direct, LONGEST_DIRECT_WAIT_MS)))
        return VK_SUCCESS;
    for (;;) {
        const uint64_t seen = monitor_generation(monitor);
        if (shared_event_value(event) >= value)
            return VK_SUCCESS;
        if (!time_until(deadline))
            return monitor->is_lost ? VK_ERROR_DEVICE_LOST : VK_TIMEOUT;
        if (monitor_sleep(monitor, seen, shared_event_arm(event, monitor, value, deadline)) ==
            VK_ERROR_DEVICE_LOST)
            return VK_ERROR_DEVICE_LOST;
    }
}
