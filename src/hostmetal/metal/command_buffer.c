#include "metal/command_buffer.h"

#include <stdlib.h>
#include <string.h>

#include "foundation/error.h"
#include "foundation/string.h"
#include "metal/blit_encoder.h"
#include "metal/event.h"
#include "metal/mipmap.h"

STRING_CONSTANT(NSString *, MTLCommandBufferErrorDomain, "MTLCommandBufferErrorDomain");

/* A thread in waitUntilScheduled or waitUntilCompleted. */
struct waiter {
    struct list link;
    struct latch latch;
};

struct command_buffer *command_buffer_new(struct call call, struct queue *queue, bool retains)
{
    struct command_buffer *commands = tracked_new(call, &command_buffer_class);
    if (!commands)
        return NULL;
    commands->queue = object_retain(queue);
    commands->retains_references = retains;
    commands->commands = commands->first_commands;
    commands->capacity = INLINE_COMMANDS;
    list_init(&commands->scheduled.waiters);
    list_init(&commands->completed.waiters);
    return commands;
}

static bool grow(struct call call, struct command_buffer *commands)
{
    struct command *larger = allocate(call, 2 * commands->capacity * sizeof(*larger));
    if (!larger)
        return false;
    memcpy(larger, commands->commands, commands->count * sizeof(*larger));
    if (commands->commands != commands->first_commands)
        free(commands->commands);
    commands->commands = larger;
    commands->capacity *= 2;
    return true;
}

bool command_buffer_record(struct call call, struct command_buffer *commands,
                           const struct command *command)
{
    if (commands->count == commands->capacity && !grow(call, commands)) {
        commands->error = MTLCommandBufferErrorOutOfMemory;
        return false;
    }
    /* Even without retained references, so that a program's slip is an error and not a crash. */
    object_retain(command->objects[0]);
    object_retain(command->objects[1]);
    commands->commands[commands->count++] = *command;
    return true;
}

static bool is_handler(const struct command *command)
{
    return command->kind == COMMAND_SCHEDULED_HANDLER || command->kind == COMMAND_COMPLETED_HANDLER;
}

static void release_objects(struct command *command)
{
    for (size_t i = 0; i < 2; i++) {
        object_release(command->objects[i]);
        command->objects[i] = NULL;
    }
}

static void run_handlers(struct command_buffer *commands, enum command_kind kind)
{
    for (struct command *command = commands->commands;
         command != commands->commands + commands->count; command++) {
        if (command->kind != kind)
            continue;
        ((void (*)(struct block *, struct command_buffer *))command->handler->invoke)(
            command->handler, commands);
        block_release(command->handler);
        command->handler = NULL;
    }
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
    commands->status = MTLCommandBufferStatusScheduled;
    run_handlers(commands, COMMAND_SCHEDULED_HANDLER);
    struct wakeups wakeups = {0};
    pthread_mutex_lock(&commands->queue->lock);
    reach_stage(&commands->scheduled, &wakeups);
    pthread_mutex_unlock(&commands->queue->lock);
    wakeups_flush(&wakeups);
}

static void complete(struct command_buffer *commands)
{
    struct queue *queue = commands->queue;
    commands->status =
        commands->error ? MTLCommandBufferStatusError : MTLCommandBufferStatusCompleted;
    queue_return_slot(queue);
    run_handlers(commands, COMMAND_COMPLETED_HANDLER);

    struct wakeups wakeups = {0};
    pthread_mutex_lock(&queue->lock);
    list_remove(&commands->link);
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
    struct event *event = (struct event *)command->objects[0];
    if (commands->watch.reached) {
        commands->watch.reached = NULL;
        return true;
    }
    if (event_value(event) >= command->value)
        return true;
    commands->is_blocked = true;
    commands->watch = (struct watch){.value = command->value, .reached = unblock};
    event_watch((struct call){.function = "-[MTLCommandBuffer encodeWaitForEvent:value:]"}, event,
                &commands->watch);
    return false;
}

static void check_unretained(struct command_buffer *commands, const struct command *command)
{
    for (size_t i = 0; i < 2; i++) {
        const struct object *object = command->objects[i];
        if (object && object_is(object, &resource_class) && object->references == 1) {
            refuse((struct call){.function =
                                     "-[MTLCommandQueue commandBufferWithUnretainedReferences]"},
                   "a %s was released before the command that uses it had run",
                   public_class_name(object));
            commands->error = MTLCommandBufferErrorInvalidResource;
        }
    }
}

static void execute(const struct command *command)
{
    switch (command->kind) {
    case COMMAND_COPY:
        if (command->copy.clears_target)
            pixels_clear(command->copy.to, command->copy.extent);
        pixels_copy(command->copy.to, command->copy.from, command->copy.extent);
        break;
    case COMMAND_FILL:
        memset(command->fill.bytes, command->fill.value, command->fill.length);
        break;
    case COMMAND_GENERATE_MIPMAPS:
        generate_mipmaps((const struct texture *)command->objects[0]);
        break;
    case COMMAND_SIGNAL:
        event_raise((struct event *)command->objects[0], command->value);
        break;
    default:
        break;
    }
}

void command_buffer_run(struct command_buffer *commands)
{
    if (commands->status < MTLCommandBufferStatusCommitted || commands->is_blocked)
        return;
    if (commands->status == MTLCommandBufferStatusCommitted)
        schedule(commands);
    for (; commands->next < commands->count; commands->next++) {
        struct command *command = &commands->commands[commands->next];
        if (command->kind == COMMAND_WAIT && !pass_wait(commands, command))
            return;
        if (!commands->retains_references)
            check_unretained(commands, command);
        execute(command);
        release_objects(command);
    }
    complete(commands);
}

static bool require_uncommitted(struct call call, const struct command_buffer *commands)
{
    return REQUIRE(call, commands->status < MTLCommandBufferStatusCommitted,
                   "the command buffer has been committed");
}

static bool require_idle(struct call call, const struct command_buffer *commands)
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
        list_append(&queue->enqueued, &((struct command_buffer *)object_retain(commands))->link);
    commands->status = status;
    if (status == MTLCommandBufferStatusCommitted &&
        list_first(&queue->enqueued) == &commands->link)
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

static void commit(struct command_buffer *self, SELECTOR)
{
    if (require_idle(THIS_METHOD, self))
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

static void encode_event(struct call call, struct command_buffer *commands, enum command_kind kind,
                         struct object *event, uint64_t value)
{
    if (require_idle(call, commands) && require_class(call, event, &event_class, "the event"))
        command_buffer_record(call, commands,
                              &(struct command){.kind = kind, .objects = {event}, .value = value});
}

static void encode_wait(struct command_buffer *self, SELECTOR, struct object *event, uint64_t value)
{
    encode_event(THIS_METHOD, self, COMMAND_WAIT, event, value);
}

static void encode_signal(struct command_buffer *self, SELECTOR, struct object *event,
                          uint64_t value)
{
    encode_event(THIS_METHOD, self, COMMAND_SIGNAL, event, value);
}

static void add_handler(struct call call, struct command_buffer *commands, enum command_kind kind,
                        const struct block *handler)
{
    struct block *copy = require_uncommitted(call, commands) ? block_copy(call, handler) : NULL;
    if (copy &&
        !command_buffer_record(call, commands, &(struct command){.kind = kind, .handler = copy}))
        block_release(copy);
}

static void add_scheduled_handler(struct command_buffer *self, SELECTOR,
                                  const struct block *handler)
{
    add_handler(THIS_METHOD, self, COMMAND_SCHEDULED_HANDLER, handler);
}

static void add_completed_handler(struct command_buffer *self, SELECTOR,
                                  const struct block *handler)
{
    add_handler(THIS_METHOD, self, COMMAND_COMPLETED_HANDLER, handler);
}

static struct blit_encoder *blit_command_encoder(struct command_buffer *self, SELECTOR)
{
    return require_idle(THIS_METHOD, self) ? blit_encoder_begin(THIS_METHOD, self) : NULL;
}

static id shader_encoder(struct command_buffer *self, SELECTOR)
{
    refuse(THIS_METHOD, "hostmetal runs no shaders, so it has only the blit encoder");
    return nil;
}

static struct error *get_error(struct command_buffer *self, SELECTOR)
{
    if (self->status != MTLCommandBufferStatusError)
        return NULL;
    return error_with(THIS_METHOD, MTLCommandBufferErrorDomain, (NSInteger)self->error,
                      self->error == MTLCommandBufferErrorOutOfMemory
                          ? "a command was lost because memory ran out"
                          : "a resource was released while a command needed it");
}

static void dealloc(struct command_buffer *self, SELECTOR)
{
    for (size_t i = 0; i < self->count; i++) {
        release_objects(&self->commands[i]);
        if (is_handler(&self->commands[i]))
            block_release(self->commands[i].handler);
    }
    if (self->commands != self->first_commands)
        free(self->commands);
    if (self->status == MTLCommandBufferStatusNotEnqueued)
        queue_return_slot(self->queue);
    object_release(self->queue);
    tracked_free(&self->tracked);
}

GETTER(get_queue, command_buffer, struct queue *, self->queue)
GETTER(get_status, command_buffer, MTLCommandBufferStatus, self->status)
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
            METHOD("retainedReferences", get_retains),
            METHOD("blitCommandEncoder", blit_command_encoder),
            METHOD("computeCommandEncoder", shader_encoder),
            METHOD("renderCommandEncoderWithDescriptor:", shader_encoder),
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
