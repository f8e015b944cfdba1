#include "metal/listener.h"

#include <stdlib.h>

#include "dispatch/strand.h"

struct listener {
    struct object object;
    struct strand strand;
    pthread_mutex_t lock;
    struct list due;
};

/* Owns its listener and block. It owns its event only once it is due, so that an event that is
 * never signalled can die. */
struct notification {
    struct watch watch;
    struct list link;
    struct listener *listener;
    struct block *block;
    struct event *event;
    uint64_t value;
};

static void notification_free(struct watch *watch)
{
    struct notification *notification = CONTAINER_OF(watch, struct notification, watch);
    struct listener *listener = notification->listener;
    struct block *block = notification->block;
    object_release(notification->event);
    free(notification);
    block_release(block);
    object_release(listener);
}

static void make_due(struct watch *watch, struct event *event, uint64_t value,
                     struct wakeups *wakeups)
{
    struct notification *notification = CONTAINER_OF(watch, struct notification, watch);
    struct listener *listener = notification->listener;
    notification->event = object_retain(event);
    notification->value = value;
    /* Scheduling under the lock keeps a run that is under way from freeing the listener first. */
    pthread_mutex_lock(&listener->lock);
    list_append(&listener->due, &notification->link);
    strand_schedule(&listener->strand, wakeups);
    pthread_mutex_unlock(&listener->lock);
}

static void run_due(struct strand *strand)
{
    struct listener *listener = CONTAINER_OF(strand, struct listener, strand);
    struct wakeups wakeups = {0};
    pthread_mutex_lock(&listener->lock);
    struct list *link = list_first(&listener->due);
    if (link)
        list_remove(link);
    /* One at a time, so that a busy listener takes turns with other strands. */
    if (list_first(&listener->due))
        strand_schedule(strand, &wakeups);
    pthread_mutex_unlock(&listener->lock);
    if (!link)
        return;
    struct notification *notification = CONTAINER_OF(link, struct notification, link);
    struct block *block = notification->block;
    ((void (*)(struct block *, struct event *, uint64_t))block->invoke)(block, notification->event,
                                                                        notification->value);
    notification_free(&notification->watch);
}

static void event_notify_listener(struct event *self, SEL selector, struct listener *listener,
                                  uint64_t value, const struct block *block)
{
    const struct call call = THIS_METHOD;
    if (!require_class(call, listener, &listener_class, "the listener") ||
        !REQUIRE(call, listener->strand.run, "the listener has not been sent init") ||
        !strand_start(call, &listener->strand))
        return;
    struct block *copy = block_copy(call, block);
    struct notification *notification = copy ? allocate(call, sizeof(*notification)) : NULL;
    if (!notification) {
        block_release(copy);
        return;
    }
    notification->watch =
        (struct watch){.value = value, .reached = make_due, .abandoned = notification_free};
    notification->listener = object_retain(listener);
    notification->block = copy;
    event_watch(call, self, &notification->watch);
}

static struct listener *init(struct listener *self, SELECTOR)
{
    self->strand.run = run_due;
    pthread_mutex_init(&self->lock, NULL);
    list_init(&self->due);
    return self;
}

static void dealloc(struct listener *self, SELECTOR)
{
    strand_finish(&self->strand);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

PUBLIC_CLASS(MTLSharedEventListener);
struct class_spec listener_class = {
    .name = "MTLSharedEventListener",
    .parent = &object_class,
    .size = sizeof(struct listener),
    .methods = (const struct method[]){METHOD("init", init), METHOD("dealloc", dealloc), {0}},
};

const struct category event_listener_methods = {
    .target = &shared_event_class,
    .methods =
        (const struct method[]){
            METHOD("notifyListener:atValue:block:", event_notify_listener),
            {0},
        },
};
