#include "metal/fence.h"

struct fence {
    struct tracked tracked;
    struct event *event; /* The number of the latest update that has run. */
    _Atomic uint64_t committed_updates;
    const struct queue *_Atomic last_updater; /* Only compared. */
};

bool require_fence(struct call call, const struct command_buffer *commands,
                   const struct fence *fence)
{
    return require_class(call, fence, &fence_class, "the fence") &&
           require_same_device(call, commands->queue->device, fence->event->device, "the fence");
}

static void commit_wait(struct command *command, const struct queue *queue)
{
    const struct fence *fence = (const struct fence *)command->object;
    /* On its own queue the update may have been committed earlier, yet enqueued later. */
    if (fence->last_updater != queue) {
        command->awaited = fence->event;
        command->value = fence->committed_updates;
    }
}

void fence_record_wait(struct call call, struct command_buffer *commands, struct fence *fence)
{
    static const struct command_type wait = {sizeof(struct command), .commit = commit_wait};
    command_buffer_record(call, commands,
                          &(struct command){&wait, .object = &fence->tracked.object});
}

static void commit_update(struct command *command, const struct queue *queue)
{
    struct fence *fence = (struct fence *)command->object;
    /* Were it to overtake another queue's update, it would end the waits for that one too. */
    if (atomic_exchange(&fence->last_updater, queue) != queue)
        command->awaited = fence->event;
    command->value = fence->committed_updates++;
}

static void run_update(const struct command *command)
{
    event_raise(((struct fence *)command->object)->event, command->value + 1);
}

void fence_record_update(struct call call, struct command_buffer *commands, struct fence *fence)
{
    static const struct command_type update = {sizeof(struct command), commit_update, run_update,
                                               .runs_after_timeout = true};
    command_buffer_record(call, commands,
                          &(struct command){&update, .object = &fence->tracked.object});
}

static struct fence *device_new_fence(struct device *self, SELECTOR)
{
    struct event *event = event_new(THIS_METHOD, self, &event_class);
    struct fence *fence = event ? tracked_new(THIS_METHOD, &fence_class) : NULL;
    if (fence)
        fence->event = event;
    else
        object_release(event);
    return fence;
}

static void dealloc(struct fence *self, SELECTOR)
{
    object_release(self->event);
    tracked_free(&self->tracked);
}

GETTER(get_device, fence, struct device *, self->event->device)

struct class_spec fence_class = {
    .name = "HostMTLFence",
    .parent = &tracked_class,
    .size = sizeof(struct fence),
    .protocols = {"MTLFence"},
    .methods =
        (const struct method[]){METHOD("device", get_device), METHOD("dealloc", dealloc), {0}},
};

const struct category device_fence_methods = {
    .target = &device_class,
    .methods =
        (const struct method[]){
            METHOD("newFence", device_new_fence),
            {0},
        },
};
