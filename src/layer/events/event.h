/* A VkEvent. A shared one lives in its MTLSharedEvent, and the driver's is never used. */
#ifndef LAYER_EVENTS_EVENT_H
#define LAYER_EVENTS_EVENT_H

#include "events/shared_event.h"

struct event {
    struct object object;
    struct shared_event shared;
};

/* NULL unless it is shared. */
static inline struct event *find_shared_event(const struct device *device, VkEvent handle)
{
    struct event *event =
        is_zero(&device->monitor->shared_event_count) ? NULL : find_event(device, handle);
    return event && event->shared.metal ? event : NULL;
}

#endif
