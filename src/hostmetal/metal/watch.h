/* The things that wait for an event, lowest value first, and among equals oldest first. It is a
 * pairing heap, so adding and removing allocate nothing. The event's lock guards it. */
#ifndef HOSTMETAL_METAL_WATCH_H
#define HOSTMETAL_METAL_WATCH_H

#include <stdint.h>

#include "system/latch.h"

struct event;

struct watch {
    uint64_t value;
    /* Runs with the event's lock held, once the watch has left the heap. */
    void (*reached)(struct watch *watch, struct event *event, uint64_t value,
                    struct wakeups *wakeups);
    /* Runs if the event dies first. NULL when the watcher keeps the event alive. */
    void (*abandoned)(struct watch *watch);
    /* The rest is the heap's. `before` is the parent of a first child, else the
     * previous sibling. */
    uint64_t order;
    struct watch *before, *sibling, *child;
};

struct watches {
    struct watch *first;
    uint64_t added;
};

void watches_add(struct watches *watches, struct watch *watch);
bool watches_contain(const struct watches *watches, const struct watch *watch);
void watches_remove(struct watches *watches, struct watch *watch);

#endif
