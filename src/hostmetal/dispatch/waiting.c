#include "dispatch/waiting.h"

#include <mach/kern_return.h>
#include <stdlib.h>

#include "dispatch/queues.h"
#include "system/clock.h"
#include "system/fork.h"

struct dispatch_semaphore_s {
    struct object object;
    pthread_mutex_t lock;
    pthread_cond_t signalled;
    intptr_t value, initial_value, sleeper_count;
};

struct dispatch_group_s {
    struct object object;
    pthread_mutex_t lock;
    pthread_cond_t emptied;
    size_t count; /* While it is not 0, the group owns itself. */
    size_t times_emptied;
    struct list notifications;
};

dispatch_semaphore_t dispatch_semaphore_create(intptr_t value)
{
    dispatch_semaphore_t semaphore =
        value < 0 ? NULL : object_new(THIS_FUNCTION, &dispatch_semaphore_class);
    if (semaphore) {
        pthread_mutex_init(&semaphore->lock, NULL);
        pthread_cond_init(&semaphore->signalled, NULL);
        semaphore->value = semaphore->initial_value = value;
    }
    return semaphore;
}

intptr_t dispatch_semaphore_wait(dispatch_semaphore_t semaphore, dispatch_time_t deadline)
{
    if (!require_class(THIS_FUNCTION, semaphore, &dispatch_semaphore_class, "the semaphore"))
        return -1;
    pthread_mutex_lock(&semaphore->lock);
    semaphore->sleeper_count++;
    while (!semaphore->value && wait_until(&semaphore->signalled, &semaphore->lock, deadline))
        continue;
    semaphore->sleeper_count--;
    const bool taken = semaphore->value > 0;
    semaphore->value -= taken;
    pthread_mutex_unlock(&semaphore->lock);
    return taken ? 0 : KERN_OPERATION_TIMED_OUT;
}

intptr_t dispatch_semaphore_signal(dispatch_semaphore_t semaphore)
{
    if (!require_class(THIS_FUNCTION, semaphore, &dispatch_semaphore_class, "the semaphore"))
        return 0;
    pthread_mutex_lock(&semaphore->lock);
    const bool wakes = semaphore->value++ < semaphore->sleeper_count;
    pthread_cond_signal(&semaphore->signalled);
    pthread_mutex_unlock(&semaphore->lock);
    return wakes;
}

static void dealloc_semaphore(dispatch_semaphore_t self, SELECTOR)
{
    if (self->value < self->initial_value)
        refuse(THIS_METHOD,
               "the semaphore was created at %ld and released at %ld, which a Mac aborts on",
               (long)self->initial_value, (long)self->value);
    pthread_cond_destroy(&self->signalled);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

struct class_spec dispatch_semaphore_class = {
    .name = "OS_dispatch_semaphore",
    .parent = &dispatch_object_class,
    .size = sizeof(struct dispatch_semaphore_s),
    .protocols = {"OS_dispatch_semaphore"},
    .methods = (const struct method[]){METHOD("dealloc", dealloc_semaphore), {0}},
};

dispatch_group_t dispatch_group_create(void)
{
    dispatch_group_t group = object_new(THIS_FUNCTION, &dispatch_group_class);
    if (group) {
        pthread_mutex_init(&group->lock, NULL);
        pthread_cond_init(&group->emptied, NULL);
        list_init(&group->notifications);
    }
    return group;
}

static bool require_group(struct call call, dispatch_group_t group)
{
    return require_class(call, group, &dispatch_group_class, "the group");
}

void dispatch_group_enter(dispatch_group_t group)
{
    if (!require_group(THIS_FUNCTION, group))
        return;
    pthread_mutex_lock(&group->lock);
    if (group->count++ == 0)
        object_retain(group);
    pthread_mutex_unlock(&group->lock);
}

static void notify_if_empty(dispatch_group_t group)
{
    for (struct list *link; !group->count && (link = list_first(&group->notifications));) {
        list_remove(link);
        item_submit(CONTAINER_OF(link, struct item, link));
    }
}

void dispatch_group_leave(dispatch_group_t group)
{
    if (!require_group(THIS_FUNCTION, group))
        return;
    pthread_mutex_lock(&group->lock);
    const bool empties =
        REQUIRE(THIS_FUNCTION, group->count, "the group was left more often than entered") &&
        --group->count == 0;
    if (empties) {
        group->times_emptied++;
        pthread_cond_broadcast(&group->emptied);
        notify_if_empty(group);
    }
    pthread_mutex_unlock(&group->lock);
    if (empties)
        object_release(group);
}

intptr_t dispatch_group_wait(dispatch_group_t group, dispatch_time_t deadline)
{
    if (!require_group(THIS_FUNCTION, group))
        return -1;
    pthread_mutex_lock(&group->lock);
    const size_t wanted = group->times_emptied + (group->count > 0);
    while (group->times_emptied < wanted && wait_until(&group->emptied, &group->lock, deadline))
        continue;
    const bool emptied = group->times_emptied >= wanted;
    pthread_mutex_unlock(&group->lock);
    return emptied ? 0 : KERN_OPERATION_TIMED_OUT;
}

static void leave(void *group)
{
    dispatch_group_leave(group);
}

static void submit_in_group(struct call call, dispatch_group_t group, dispatch_queue_t queue,
                            struct work work)
{
    struct item *item = require_group(call, group) ? checked_item(call, queue, work) : NULL;
    if (!item)
        return;
    dispatch_group_enter(group);
    item->then = FUNCTION_WORK(leave, group);
    item_submit(item);
}

static void submit_after_group(struct call call, dispatch_group_t group, dispatch_queue_t queue,
                               struct work work)
{
    struct item *item = require_group(call, group) ? checked_item(call, queue, work) : NULL;
    if (!item)
        return;
    pthread_mutex_lock(&group->lock);
    list_append(&group->notifications, &item->link);
    notify_if_empty(group);
    pthread_mutex_unlock(&group->lock);
}

void dispatch_group_async(dispatch_group_t group, dispatch_queue_t queue, dispatch_block_t block)
{
    submit_in_group(THIS_FUNCTION, group, queue, BLOCK_WORK(block));
}

void dispatch_group_async_f(dispatch_group_t group, dispatch_queue_t queue, void *context,
                            dispatch_function_t function)
{
    submit_in_group(THIS_FUNCTION, group, queue, FUNCTION_WORK(function, context));
}

void dispatch_group_notify(dispatch_group_t group, dispatch_queue_t queue, dispatch_block_t block)
{
    submit_after_group(THIS_FUNCTION, group, queue, BLOCK_WORK(block));
}

void dispatch_group_notify_f(dispatch_group_t group, dispatch_queue_t queue, void *context,
                             dispatch_function_t function)
{
    submit_after_group(THIS_FUNCTION, group, queue, FUNCTION_WORK(function, context));
}

static void dealloc_group(dispatch_group_t self, SELECTOR)
{
    pthread_cond_destroy(&self->emptied);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

struct class_spec dispatch_group_class = {
    .name = "OS_dispatch_group",
    .parent = &dispatch_object_class,
    .size = sizeof(struct dispatch_group_s),
    .protocols = {"OS_dispatch_group"},
    .methods = (const struct method[]){METHOD("dealloc", dealloc_group), {0}},
};

/* A token is 0, then the thread that runs the work, then this. */
#define ONCE_IS_DONE (~(intptr_t)0)

static pthread_mutex_t once_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t once_ended = PTHREAD_COND_INITIALIZER;

static void forget_waiters(void)
{
    once_ended = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
}

void once_init(void)
{
    hold_across_fork(&once_lock, forget_waiters);
}

struct attempt {
    atomic_intptr_t *token;
    intptr_t outcome; /* Stays 0 if the work throws, so that the next caller tries. */
};

static void end_attempt(const struct attempt *attempt)
{
    pthread_mutex_lock(&once_lock);
    *attempt->token = attempt->outcome;
    pthread_cond_broadcast(&once_ended);
    pthread_mutex_unlock(&once_lock);
}

static void run_once(struct call call, atomic_intptr_t *token, struct work work)
{
    if (!REQUIRE(call, token && (work.block || work.function), "the token or the work is NULL") ||
        atomic_load_explicit(token, memory_order_acquire) == ONCE_IS_DONE)
        return;
    const intptr_t thread = (intptr_t)pthread_self();
    pthread_mutex_lock(&once_lock);
    while (*token && *token != ONCE_IS_DONE && *token != thread)
        pthread_cond_wait(&once_ended, &once_lock);
    intptr_t seen = 0;
    const bool runs = atomic_compare_exchange_strong(token, &seen, thread);
    pthread_mutex_unlock(&once_lock);
    if (REQUIRE(call, seen != thread, "the work would wait for itself") && runs) {
        struct attempt attempt __attribute__((cleanup(end_attempt))) = {.token = token};
        work_run(work);
        attempt.outcome = ONCE_IS_DONE;
    }
}

void dispatch_once(dispatch_once_t *token, dispatch_block_t block)
{
    run_once(THIS_FUNCTION, (atomic_intptr_t *)token, BLOCK_WORK(block));
}

void dispatch_once_f(dispatch_once_t *token, void *context, dispatch_function_t function)
{
    run_once(THIS_FUNCTION, (atomic_intptr_t *)token, FUNCTION_WORK(function, context));
}
