#include "metal/listener.h"

#include <stdlib.h>

#include "dispatch/queues.h"
#include "dispatch/strand.h"

struct listener {
    struct object object;
    struct strand strand;
    pthread_mutex_t lock;
    struct list due;
    dispatch_queue_t _Atomic queue; /* NULL until the program gives one, or asks for it. */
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
    struct item *item; /* Made early for a dispatch queue, so that delivery cannot fail. */
};

static void notification_free(struct notification *notification)
{
    struct listener *listener = notification->listener;
    struct block *block = notification->block;
    object_release(notification->event);
    free(notification);
    block_release(block);
    object_release(listener);
}

/* Without an event it was abandoned. */
static void deliver(void *argument)
{
    struct notification *notification = argument;
    struct block *block = notification->block;
    if (notification->event)
        ((void (*)(struct block *, struct event *, uint64_t))block->invoke)(
            block, notification->event, notification->value);
    notification_free(notification);
}

static void abandon(struct watch *watch)
{
    struct notification *notification = CONTAINER_OF(watch, struct notification, watch);
    if (notification->item)
        item_submit(notification->item);
    else
        notification_free(notification);
}

static void make_due(struct watch *watch, struct event *event, uint64_t value,
                     struct wakeups *wakeups)
{
    struct notification *notification = CONTAINER_OF(watch, struct notification, watch);
    struct listener *listener = notification->listener;
    notification->event = object_retain(event);
    notification->value = value;
    if (notification->item) {
        item_submit(notification->item);
        return;
    }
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
    if (listener->queue)
        dispatch_async_f(listener->queue, notification, deliver);
    else
        deliver(notification);
}

static void event_notify_listener(struct event *self, SEL selector, struct listener *listener,
                                  uint64_t value, const struct block *block)
{
    const struct call call = THIS_METHOD;
    if (!require_class(call, listener, &listener_class, "the listener") ||
        !REQUIRE(call, listener->strand.run, "the listener has not been sent init") ||
        (!listener->queue && !strand_start(call, &listener->strand)))
        return;
    struct block *copy = block_copy(call, block);
    struct notification *notification = copy ? allocate(call, sizeof(*notification)) : NULL;
    dispatch_queue_t queue = listener->queue;
    if (notification && queue)
        notification->item = checked_item(call, queue, FUNCTION_WORK(deliver, notification));
    if (!notification || (queue && !notification->item)) {
        free(notification);
        block_release(copy);
        return;
    }
    notification->watch = (struct watch){.value = value, .reached = make_due, .abandoned = abandon};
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

static struct listener *init_with_queue(struct listener *self, SELECTOR, dispatch_queue_t queue)
{
    init(self, selector);
    if (!require_class(THIS_METHOD, queue, &dispatch_queue_class, "the queue")) {
        object_release(self);
        return NULL;
    }
    self->queue = object_retain(queue);
    return self;
}

static dispatch_queue_t get_queue(struct listener *self, SELECTOR)
{
    dispatch_queue_t made = self->queue ? NULL : dispatch_queue_create("listener", NULL),
                     none = NULL;
    if (made && !atomic_compare_exchange_strong(&self->queue, &none, made))
        object_release(made);
    return self->queue;
}

static void dealloc(struct listener *self, SELECTOR)
{
    strand_finish(&self->strand);
    pthread_mutex_destroy(&self->lock);
    object_release(self->queue);
    free(self);
}

PUBLIC_CLASS(MTLSharedEventListener);
struct class_spec listener_class = {
    .name = "MTLSharedEventListener",
    .parent = &object_class,
    .size = sizeof(struct listener),
    .methods =
        (const struct method[]){
            METHOD("init", init),
            METHOD("initWithDispatchQueue:", init_with_queue),
            METHOD("dispatchQueue", get_queue),
            METHOD("dealloc", dealloc),
            {0},
        },
};

const struct category event_listener_methods = {
    .target = &shared_event_class,
    .methods =
        (const struct method[]){
            METHOD("notifyListener:atValue:block:", event_notify_listener),
            {0},
        },
};
