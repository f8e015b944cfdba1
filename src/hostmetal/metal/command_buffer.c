#include "metal/command_buffer.h"

#include <stdlib.h>
#include <string.h>

#include "foundation/error.h"
#include "foundation/string.h"
#include "metal/clock.h"
#include "runtime/autorelease.h"

STRING_CONSTANT(NSString *, MTLCommandBufferErrorDomain, "MTLCommandBufferErrorDomain");

struct handler {
    struct list link;
    struct block *block;
};

/* A thread in waitUntilScheduled or waitUntilCompleted. */
struct waiter {
    struct list link;
    struct latch latch;
};

bool command_buffer_record(struct call call, struct command_buffer *commands,
                           const struct command *command)
{
    struct command *copy = allocate(call, command->type->size);
    if (!copy) {
        commands->error = MTLCommandBufferErrorOutOfMemory;
        return false;
    }
    memcpy(copy, command, command->type->size);
    /* Even without retained references, so that a program's slip is an error and not a crash. */
    object_retain(copy->resources[0]);
    object_retain(copy->resources[1]);
    object_retain(copy->object);
    *commands->end = copy;
    commands->end = &copy->next;
    return true;
}

static void drop_first(struct command_buffer *commands)
{
    struct command *command = commands->first;
    commands->first = command->next;
    object_release(command->resources[0]);
    object_release(command->resources[1]);
    object_release(command->object);
    free(command);
}

static void tell_observers(const struct command *command, bool begins)
{
    for (size_t i = 0; i < 2; i++) {
        struct use_observer *observer =
            command->resources[i] ? command->resources[i]->observer : NULL;
        if (observer)
            (begins ? observer->begin : observer->end)(observer);
    }
}

static void drop_handlers(struct command_buffer *commands, struct stage *stage, bool runs)
{
    for (struct list *link = stage->handlers.next, *next; link != &stage->handlers; link = next) {
        struct handler *handler = CONTAINER_OF(link, struct handler, link);
        next = link->next;
        if (runs)
            ((void (*)(struct block *, struct command_buffer *))handler->block->invoke)(
                handler->block, commands);
        block_release(handler->block);
        free(handler);
    }
    list_init(&stage->handlers);
}

/* With the queue's lock held. */
static void reach_stage(struct stage *stage, struct wakeups *wakeups)
{
    stage->reached = true;
    /* The last waiter may free the stage as soon as it is let go. */
    for (struct list *link = list_first(&stage->waiters), *next; link; link = next) {
        list_remove(link);
        next = list_first(&stage->waiters);
        latch_open(&CONTAINER_OF(link, struct waiter, link)->latch, wakeups);
    }
}

static void schedule(struct command_buffer *commands)
{
    commands->start_time = media_time();
    commands->status = MTLCommandBufferStatusScheduled;
    drop_handlers(commands, &commands->scheduled, true);
    struct wakeups wakeups = {0};
    pthread_mutex_lock(&commands->queue->lock);
    reach_stage(&commands->scheduled, &wakeups);
    pthread_mutex_unlock(&commands->queue->lock);
    wakeups_flush(&wakeups);
}

static void complete(struct command_buffer *commands)
{
    struct queue *queue = commands->queue;
    commands->end_time = media_time();
    commands->status =
        commands->error ? MTLCommandBufferStatusError : MTLCommandBufferStatusCompleted;
    queue_return_slot(queue);
    drop_handlers(commands, &commands->completed, true);

    struct wakeups wakeups = {0};
    pthread_mutex_lock(&queue->lock);
    list_remove(&commands->entry.link);
    if (list_first(&queue->enqueued))
        strand_schedule(&queue->strand, &wakeups);
    /* Whoever waits holds a reference. Dropping ours first makes theirs the last, so that the queue
     * and its thread are gone when their release returns. */
    const bool released = list_first(&commands->completed.waiters) &&
                          object_release_unless_last(&commands->tracked.object);
    reach_stage(&commands->completed, &wakeups);
    pthread_mutex_unlock(&queue->lock);
    wakeups_flush(&wakeups);
    if (!released)
        object_release(commands);
}

static void unblock(struct watch *watch, struct event *event UNUSED, uint64_t value UNUSED,
                    struct wakeups *wakeups)
{
    struct command_buffer *commands = CONTAINER_OF(watch, struct command_buffer, watch);
    struct queue *queue = commands->queue;
    /* The lock keeps a run that is under way from finishing, and freeing the queue, meanwhile. */
    pthread_mutex_lock(&queue->lock);
    commands->is_blocked = false;
    strand_schedule(&queue->strand, wakeups);
    pthread_mutex_unlock(&queue->lock);
}

/* False when the command buffer must sleep. Having slept, it passes whatever the value is
 * by now. */
static bool pass_wait(struct command_buffer *commands, const struct command *command)
{
    const struct call call = {.function = "-[MTLCommandBuffer encodeWaitForEvent:value:]"};
    if (commands->watch.reached) {
        commands->watch.reached = NULL;
        return true;
    }
    if (event_value(command->awaited) >= command->value)
        return true;
    const size_t timeout_ms = metal_settings()->event_timeout_ms;
    if (timeout_ms) {
        if (!event_wait(call, command->awaited, command->value, timeout_ms))
            commands->error = MTLCommandBufferErrorTimeout;
        return true;
    }
    commands->is_blocked = true;
    commands->watch = (struct watch){.value = command->value, .reached = unblock};
    event_watch(call, command->awaited, &commands->watch);
    return false;
}

static void check_unretained(struct command_buffer *commands, const struct command *command)
{
    for (size_t i = 0; i < 2; i++) {
        const struct resource *resource = command->resources[i];
        if (resource && CFGetRetainCount(resource) == 1) {
            refuse((struct call){.function =
                                     "-[MTLCommandQueue commandBufferWithUnretainedReferences]"},
                   "a %s was released before the command that uses it had run",
                   public_class_name(resource));
            if (!commands->error)
                commands->error = MTLCommandBufferErrorInvalidResource;
        }
    }
}

static bool has_timed_out(const struct command_buffer *commands)
{
    return commands->error == MTLCommandBufferErrorTimeout;
}

static void run(struct queue_entry *entry)
{
    struct command_buffer *commands = CONTAINER_OF(entry, struct command_buffer, entry);
    if (commands->status < MTLCommandBufferStatusCommitted || commands->is_blocked)
        return;
    if (commands->status == MTLCommandBufferStatusCommitted)
        schedule(commands);
    for (const struct command *command; (command = commands->first); drop_first(commands)) {
        if (command->awaited && !has_timed_out(commands) && !pass_wait(commands, command))
            return;
        if (!commands->retains_references)
            check_unretained(commands, command);
        if (command->type->run && (!has_timed_out(commands) || command->type->runs_after_timeout))
            command->type->run(command);
        tell_observers(command, false);
    }
    complete(commands);
}

struct command_buffer *command_buffer_new(struct call call, struct queue *queue, bool retains)
{
    /* Here a failure can be returned; in commit it could not. */
    struct command_buffer *commands =
        strand_start(call, &queue->strand) ? tracked_new(call, &command_buffer_class) : NULL;
    if (!commands)
        return NULL;
    commands->queue = object_retain(queue);
    commands->entry.run = run;
    commands->retains_references = retains;
    commands->end = &commands->first;
    list_init(&commands->scheduled.waiters);
    list_init(&commands->scheduled.handlers);
    list_init(&commands->completed.waiters);
    list_init(&commands->completed.handlers);
    queue_take_slot(queue);
    return autorelease(commands);
}

bool require_uncommitted(struct call call, const struct command_buffer *commands)
{
    return REQUIRE(call, commands->status < MTLCommandBufferStatusCommitted,
                   "the command buffer has been committed");
}

bool require_idle(struct call call, const struct command_buffer *commands)
{
    return require_uncommitted(call, commands) &&
           REQUIRE(call, !commands->is_encoding,
                   "an encoder is still open: send it endEncoding first");
}

static void advance(struct command_buffer *commands, MTLCommandBufferStatus status)
{
    struct queue *queue = commands->queue;
    struct wakeups wakeups = {0};
    pthread_mutex_lock(&queue->lock);
    if (commands->status == MTLCommandBufferStatusNotEnqueued)
        list_append(&queue->enqueued,
                    &((struct command_buffer *)object_retain(commands))->entry.link);
    commands->status = status;
    if (status == MTLCommandBufferStatusCommitted &&
        list_first(&queue->enqueued) == &commands->entry.link)
        strand_schedule(&queue->strand, &wakeups);
    pthread_mutex_unlock(&queue->lock);
    wakeups_flush(&wakeups);
}

static void enqueue(struct command_buffer *self, SELECTOR)
{
    if (REQUIRE(THIS_METHOD, self->status == MTLCommandBufferStatusNotEnqueued,
                "the command buffer is already in the queue"))
        advance(self, MTLCommandBufferStatusEnqueued);
}

static void defer_last_commands(struct command_buffer *commands)
{
    struct command *deferred = NULL, **deferred_end = &deferred, **link = &commands->first;
    for (struct command *command = *link; command; command = command->next) {
        struct command ***end = command->type->runs_last ? &deferred_end : &link;
        **end = command;
        *end = &command->next;
    }
    *deferred_end = NULL;
    *link = deferred;
}

static void commit(struct command_buffer *self, SELECTOR)
{
    if (!require_idle(THIS_METHOD, self))
        return;
    defer_last_commands(self);
    for (struct command *command = self->first; command; command = command->next) {
        tell_observers(command, true);
        if (command->type->commit)
            command->type->commit(command, self->queue);
    }
    self->commit_time = media_time();
    advance(self, MTLCommandBufferStatusCommitted);
}

static void wait_for_stage(struct call call, struct command_buffer *commands, struct stage *stage)
{
    /* Another thread may be about to commit one that has been enqueued. */
    if (!REQUIRE(call, commands->status != MTLCommandBufferStatusNotEnqueued,
                 "the command buffer has not been committed, so the wait would never end"))
        return;
    struct waiter waiter = {0};
    pthread_mutex_lock(&commands->queue->lock);
    const bool reached = stage->reached;
    const bool is_own_thread = !reached && strand_is_current(&commands->queue->strand);
    if (!reached && !is_own_thread)
        list_append(&stage->waiters, &waiter.link);
    pthread_mutex_unlock(&commands->queue->lock);
    if (!reached && REQUIRE(call, !is_own_thread, "a handler cannot wait for its own queue"))
        latch_wait(&waiter.latch, NULL);
}

static void wait_until_scheduled(struct command_buffer *self, SELECTOR)
{
    wait_for_stage(THIS_METHOD, self, &self->scheduled);
}

static void wait_until_completed(struct command_buffer *self, SELECTOR)
{
    wait_for_stage(THIS_METHOD, self, &self->completed);
}

static bool require_event(struct call call, const struct command_buffer *commands,
                          const struct event *event)
{
    return require_idle(call, commands) && require_class(call, event, &event_class, "the event") &&
           (object_is(event, &shared_event_class) ||
            require_same_device(call, commands->queue->device, event->device, "the event"));
}

static void encode_wait(struct command_buffer *self, SELECTOR, struct event *event, uint64_t value)
{
    static const struct command_type wait = {.size = sizeof(struct command)};
    if (require_event(THIS_METHOD, self, event))
        command_buffer_record(THIS_METHOD, self,
                              &(struct command){&wait, .object = &event->tracked.object,
                                                .awaited = event, .value = value});
}

static void run_signal(const struct command *command)
{
    event_raise((struct event *)command->object, command->value);
}

static void encode_signal(struct command_buffer *self, SELECTOR, struct event *event,
                          uint64_t value)
{
    static const struct command_type signal = {sizeof(struct command), .run = run_signal};
    if (require_event(THIS_METHOD, self, event))
        command_buffer_record(
            THIS_METHOD, self,
            &(struct command){&signal, .object = &event->tracked.object, .value = value});
}

static void add_handler(struct call call, struct command_buffer *commands, struct stage *stage,
                        const struct block *block)
{
    struct block *copy = require_uncommitted(call, commands) ? block_copy(call, block) : NULL;
    struct handler *handler = copy ? allocate(call, sizeof(*handler)) : NULL;
    if (handler) {
        handler->block = copy;
        list_append(&stage->handlers, &handler->link);
    } else if (copy) {
        commands->error = MTLCommandBufferErrorOutOfMemory;
        block_release(copy);
    }
}

static void add_scheduled_handler(struct command_buffer *self, SELECTOR, const struct block *block)
{
    add_handler(THIS_METHOD, self, &self->scheduled, block);
}

static void add_completed_handler(struct command_buffer *self, SELECTOR, const struct block *block)
{
    add_handler(THIS_METHOD, self, &self->completed, block);
}

static struct error *get_error(struct command_buffer *self, SELECTOR)
{
    static const char *const causes[] = {
        [MTLCommandBufferErrorInternal] = "a shader could not run; the cause went to stderr",
        [MTLCommandBufferErrorTimeout] = "a wait for an event passed HOSTMETAL_EVENT_TIMEOUT_MS",
        [MTLCommandBufferErrorOutOfMemory] = "a command was lost because memory ran out",
        [MTLCommandBufferErrorInvalidResource] =
            "a resource was released while a command needed it",
    };
    return self->status == MTLCommandBufferStatusError
               ? error_with(THIS_METHOD, MTLCommandBufferErrorDomain, (NSInteger)self->error,
                            causes[self->error])
               : NULL;
}

static void dealloc(struct command_buffer *self, SELECTOR)
{
    while (self->first)
        drop_first(self);
    drop_handlers(self, &self->scheduled, false);
    drop_handlers(self, &self->completed, false);
    residency_sets_finish(&self->residency);
    if (self->status == MTLCommandBufferStatusNotEnqueued)
        queue_return_slot(self->queue);
    object_release(self->queue);
    tracked_free(&self->tracked);
}

GETTER(get_device, command_buffer, struct device *, self->queue->device)
GETTER(get_commit_time, command_buffer, double, self->commit_time)
GETTER(get_start_time, command_buffer, double, self->start_time)
GETTER(get_end_time, command_buffer, double, self->end_time)
GETTER(get_queue, command_buffer, struct queue *, self->queue)
GETTER(get_status, command_buffer, MTLCommandBufferStatus, self->status)
GETTER(get_error_options, command_buffer, MTLCommandBufferErrorOption, self->error_options)
GETTER(get_retains, command_buffer, BOOL, (BOOL)self->retains_references)

struct class_spec command_buffer_class = {
    .name = "HostMTLCommandBuffer",
    .parent = &tracked_class,
    .size = sizeof(struct command_buffer),
    .protocols = {"MTLCommandBuffer"},
    .methods =
        (const struct method[]){
            METHOD("device", get_device),
            METHOD("commandQueue", get_queue),
            METHOD("status", get_status),
            METHOD("error", get_error),
            METHOD("errorOptions", get_error_options),
            METHOD("retainedReferences", get_retains),
            METHOD("kernelStartTime", get_commit_time),
            METHOD("kernelEndTime", get_start_time),
            METHOD("GPUStartTime", get_start_time),
            METHOD("GPUEndTime", get_end_time),
            METHOD("encodeWaitForEvent:value:", encode_wait),
            METHOD("encodeSignalEvent:value:", encode_signal),
            METHOD("addScheduledHandler:", add_scheduled_handler),
            METHOD("addCompletedHandler:", add_completed_handler),
            METHOD("enqueue", enqueue),
            METHOD("commit", commit),
            METHOD("waitUntilScheduled", wait_until_scheduled),
            METHOD("waitUntilCompleted", wait_until_completed),
            DEBUG_GROUP_ROWS,
            METHOD("dealloc", dealloc),
            {0},
        },
};
