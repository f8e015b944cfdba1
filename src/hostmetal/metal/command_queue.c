#include "metal/command_queue.h"

enum {
    DEFAULT_SLOTS = 64
};

static void run_first(struct strand *strand)
{
    struct queue *queue = CONTAINER_OF(strand, struct queue, strand);
    pthread_mutex_lock(&queue->lock);
    struct list *link = list_first(&queue->enqueued);
    pthread_mutex_unlock(&queue->lock);
    if (link) {
        struct queue_entry *entry = CONTAINER_OF(link, struct queue_entry, link);
        entry->run(entry);
    }
}

static struct queue *device_new_queue_with_count(struct device *self, SEL selector,
                                                 NSUInteger count)
{
    struct queue *queue = REQUIRE(THIS_METHOD, count, "the count must be at least 1")
                              ? tracked_new(THIS_METHOD, &queue_class)
                              : NULL;
    if (!queue)
        return NULL;
    queue->device = self;
    queue->strand.run = run_first;
    pthread_mutex_init(&queue->lock, NULL);
    pthread_cond_init(&queue->slot_freed, NULL);
    list_init(&queue->enqueued);
    queue->free_slots = count;
    return queue;
}

static struct queue *device_new_queue(struct device *self, SEL selector)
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

void queue_take_slot(struct queue *queue)
{
    pthread_mutex_lock(&queue->lock);
    while (!queue->free_slots)
        pthread_cond_wait(&queue->slot_freed, &queue->lock);
    queue->free_slots--;
    pthread_mutex_unlock(&queue->lock);
}

void residency_sets_finish(struct residency_sets *sets)
{
    while (sets->count)
        object_release(sets->sets[--sets->count]);
}

GETTER(get_device, queue, struct device *, self->device)

static void dealloc(struct queue *self, SELECTOR)
{
    strand_finish(&self->strand);
    residency_sets_finish(&self->residency);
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
            METHOD("dealloc", dealloc),
            {0},
        },
};

const struct category device_queue_methods = {
    .target = &device_class,
    .methods =
        (const struct method[]){
            METHOD("newCommandQueue", device_new_queue),
            METHOD("newCommandQueueWithMaxCommandBufferCount:", device_new_queue_with_count),
            {0},
        },
};
