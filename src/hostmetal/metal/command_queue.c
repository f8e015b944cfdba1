#include "metal/command_queue.h"

#include "metal/command_buffer.h"
#include "runtime/autorelease.h"

enum {
    DEFAULT_SLOTS = 64
};

static void run_first(struct strand *strand)
{
    struct queue *queue = CONTAINER_OF(strand, struct queue, strand);
    pthread_mutex_lock(&queue->lock);
    struct list *link = list_first(&queue->enqueued);
    pthread_mutex_unlock(&queue->lock);
    if (link)
        command_buffer_run(CONTAINER_OF(link, struct command_buffer, link));
}

struct queue *device_new_queue_with_count(id self, SEL selector, NSUInteger count)
{
    struct queue *queue = REQUIRE(THIS_METHOD, count, "the count must be at least 1")
                              ? tracked_new(THIS_METHOD, &queue_class)
                              : NULL;
    if (!queue)
        return NULL;
    queue->strand.run = run_first;
    pthread_mutex_init(&queue->lock, NULL);
    pthread_cond_init(&queue->slot_freed, NULL);
    list_init(&queue->enqueued);
    queue->free_slots = count;
    return queue;
}

struct queue *device_new_queue(id self, SEL selector)
{
    return device_new_queue_with_count(self, selector, DEFAULT_SLOTS);
}

void queue_return_slot(struct queue *queue)
{
    pthread_mutex_lock(&queue->lock);
    queue->free_slots++;
    pthread_cond_signal(&queue->slot_freed);
    pthread_mutex_unlock(&queue->lock);
}

static struct command_buffer *make_command_buffer(struct call call, struct queue *queue,
                                                  bool retains)
{
    /* Here a failure can be returned; in commit it could not. */
    struct command_buffer *commands =
        strand_start(call, &queue->strand) ? command_buffer_new(call, queue, retains) : NULL;
    if (!commands)
        return NULL;
    pthread_mutex_lock(&queue->lock);
    while (!queue->free_slots)
        pthread_cond_wait(&queue->slot_freed, &queue->lock);
    queue->free_slots--;
    pthread_mutex_unlock(&queue->lock);
    return autorelease(commands);
}

static struct command_buffer *retaining(struct queue *self, SELECTOR)
{
    return make_command_buffer(THIS_METHOD, self, true);
}

static struct command_buffer *unretaining(struct queue *self, SELECTOR)
{
    return make_command_buffer(THIS_METHOD, self, false);
}

static void dealloc(struct queue *self, SELECTOR)
{
    strand_finish(&self->strand);
    pthread_cond_destroy(&self->slot_freed);
    pthread_mutex_destroy(&self->lock);
    tracked_free(&self->tracked);
}

struct class_spec queue_class = {
    .name = "HostMTLCommandQueue",
    .parent = &tracked_class,
    .size = sizeof(struct queue),
    .protocols = {"MTLCommandQueue"},
    .methods =
        (const struct method[]){
            METHOD("device", get_device),
            METHOD("commandBuffer", retaining),
            METHOD("commandBufferWithUnretainedReferences", unretaining),
            METHOD("dealloc", dealloc),
            {0},
        },
};
