#include "queue/queue.h"

#include "events/semaphore.h"
#include "queue/submission.h"
#include "queue/worker.h"
#include "util/numbers.h"

static VkResult add_queue(struct device *device, const VkDeviceQueueCreateInfo *info,
                          uint32_t index)
{
    VkQueue handle = VK_NULL_HANDLE;
    const VkDeviceQueueInfo2 which = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_INFO_2, NULL, info->flags,
                                      info->queueFamilyIndex, index};
    if (info->flags)
        device->next.GetDeviceQueue2(device->handle, &which, &handle);
    else
        device->next.GetDeviceQueue(device->handle, info->queueFamilyIndex, index, &handle);
    /* The program may never fetch this queue, and only then does the loader prepare it. */
    if (!handle || device->set_loader_data(device->handle, handle) != VK_SUCCESS)
        return VK_ERROR_INITIALIZATION_FAILED;

    struct queue *queue = OBJECT_NEW(device, QUEUE, queue, NULL);
    if (!queue)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    queue->device = device;
    queue->family = info->queueFamilyIndex;
    pthread_mutex_init(&queue->driver_lock, NULL);
    pthread_mutex_init(&queue->lock, NULL);
    pthread_cond_init(&queue->has_work, NULL);
    signal_log_init(&queue->signals, device);
    const VkResult result = object_publish(device, &queue->object, HANDLE_BITS(handle), VK_SUCCESS);
    if (result == VK_SUCCESS) {
        queue->next = device->first_queue;
        device->first_queue = queue;
    }
    return result;
}

VkResult queues_create(struct device *device, const VkDeviceCreateInfo *info)
{
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++) {
        for (uint32_t index = 0;
             result == VK_SUCCESS && index < info->pQueueCreateInfos[i].queueCount; index++)
            result = add_queue(device, &info->pQueueCreateInfos[i], index);
    }
    return result;
}

static void recycle_up_to(struct queue *queue, uint64_t serial)
{
    while (queue->oldest && queue->oldest->serial <= serial) {
        struct job *job = queue->oldest;
        queue->oldest = job->next;
        job_recycle(queue, job);
    }
    if (!queue->oldest)
        queue->newest = NULL;
}

void queues_stop(struct device *device)
{
    if (!device->first_queue)
        return;
    device->monitor->is_closing = true;
    monitor_wake(device->monitor);
    for (struct queue *queue = device->first_queue; queue; queue = queue->next)
        worker_stop(queue);
    for (struct queue *queue = device->first_queue; queue; queue = queue->next) {
        /* The program cannot know of the layer's last jobs. */
        if (queue->oldest)
            (void)device->next.QueueWaitIdle(OBJECT_HANDLE(VkQueue, queue));
        signal_log_stop(&queue->signals);
    }
    for (struct queue *queue = device->first_queue; queue; queue = queue->next)
        recycle_up_to(queue, UINT64_MAX);
}

void queue_finish(struct device *device, struct queue *queue)
{
    while (queue->spare) {
        struct job *job = queue->spare;
        queue->spare = job->next;
        job_free(queue, job);
    }
    if (queue->pool)
        device->next.DestroyCommandPool(device->handle, queue->pool, device->callbacks);
    if (queue->progress)
        device->next.DestroySemaphore(device->handle, queue->progress, device->callbacks);
    staging_unref(queue->staging, device);
    replay_finish(&queue->replay);
    signal_log_finish(&queue->signals);
    vkmtl_release(queue->exported);
    shared_event_finish(&queue->turn);
    pthread_cond_destroy(&queue->has_work);
    pthread_mutex_destroy(&queue->lock);
    pthread_mutex_destroy(&queue->driver_lock);
}

void queue_unlock(struct queue *queue)
{
    const bool has_work = queue->unsent || queue->unfinished;
    pthread_mutex_unlock(&queue->lock);
    if (has_work)
        pthread_cond_signal(&queue->has_work);
}

/* The worker has seen the end of a job with an aftermath; of the others only the driver knows. */
static bool has_ended(const struct queue *queue, const struct job *job)
{
    if (job->serial > queue->finished || queue->device->monitor->is_lost)
        return false;
    return job_has_aftermath(job) ||
           wait_below(queue->device, queue->progress, job->serial, 0) == VK_SUCCESS;
}

void queue_reap(struct queue *queue)
{
    while (queue->oldest && has_ended(queue, queue->oldest))
        recycle_up_to(queue, queue->oldest->serial);
}

void queues_reap(struct device *device)
{
    for (struct queue *queue = device->first_queue; queue; queue = queue->next) {
        pthread_mutex_lock(&queue->lock);
        queue_reap(queue);
        pthread_mutex_unlock(&queue->lock);
    }
}

/* The serial of the last job that holds the object and has only the driver's part left, or 0. */
static uint64_t last_holder(const struct queue *queue, const struct object *object)
{
    uint64_t serial = 0;
    for (const struct job *job = queue->oldest; job && job->serial <= queue->finished;
         job = job->next) {
        if (job_holds(job, object))
            serial = job->serial;
    }
    return serial;
}

void queues_let_go(struct device *device, const struct object *object)
{
    /* The program has seen such a job end, but lavapipe shows a fence before a timeline. The limit
     * is for a program that has not. */
    const uint64_t patience = 100 * NANOSECONDS_PER_MILLISECOND;
    for (struct queue *queue = device->first_queue; queue && object && object->references > 1;
         queue = queue->next) {
        pthread_mutex_lock(&queue->lock);
        queue_reap(queue);
        const uint64_t serial = device->monitor->is_lost ? 0 : last_holder(queue, object);
        if (serial) {
            pthread_mutex_unlock(&queue->lock);
            (void)wait_below(device, queue->progress, serial, patience);
            pthread_mutex_lock(&queue->lock);
            queue_reap(queue);
        }
        pthread_mutex_unlock(&queue->lock);
    }
}

void queues_release(struct device *device, enum object_kind kind, uint64_t handle)
{
    queues_let_go(device, map_get(&device->objects[kind], handle));
    object_retire(device, kind, handle);
}

VkResult queue_await(const struct queue *queue, const _Atomic uint64_t *serial, uint64_t value)
{
    struct monitor *monitor = queue->device->monitor;
    VkResult result = VK_SUCCESS;
    while (result == VK_SUCCESS) {
        const uint64_t seen = monitor_generation(monitor);
        if (*serial >= value)
            break;
        result = monitor_sleep(monitor, seen, NO_DEADLINE);
    }
    return monitor->is_lost ? VK_ERROR_DEVICE_LOST : result;
}

/* An empty submission: on an exported queue, a turn. Needs the queue's lock. */
static VkResult take_turn(struct queue *queue)
{
    struct submission submission;
    submission_begin(&submission, queue);
    return submission_commit(&submission, VK_NULL_HANDLE);
}

static VkResult make_exported(struct queue *queue)
{
    /* Every blocked submission holds one of its command buffers, and a submit must not block. */
    enum {
        MOST_COMMAND_BUFFERS = 1 << 20
    };
    vkmtl_device *metal = queue->device->metal;
    if (!queue->turn.metal)
        queue->turn.metal = vkmtl_device_new_shared_event(metal);
    queue->exported = queue->turn.metal
                          ? vkmtl_device_new_command_queue_with_max_command_buffer_count(
                                metal, MOST_COMMAND_BUFFERS)
                          : NULL;
    if (!queue->exported)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    /* Metal's work must follow what was submitted before. */
    const VkResult result =
        queue->was_used && !queue->device->monitor->is_lost ? take_turn(queue) : VK_SUCCESS;
    if (result != VK_SUCCESS)
        vkmtl_release(atomic_exchange(&queue->exported, NULL));
    return result;
}

vkmtl_command_queue *queue_export(const struct call *call, struct queue *queue)
{
    pthread_mutex_lock(&queue->lock);
    const VkResult result = queue->exported ? VK_SUCCESS : make_exported(queue);
    vkmtl_command_queue *exported = queue->exported;
    queue_unlock(queue);
    if (result != VK_SUCCESS)
        report(call, NOTICE_FAILURE, &queue->object,
               "there was no memory or thread for a Metal command queue");
    return exported;
}

/* Waits for the host's part of everything submitted, and on an exported queue, committed. */
static VkResult drain(struct queue *queue)
{
    VkResult result = VK_SUCCESS;
    if (queue->exported) {
        pthread_mutex_lock(&queue->lock);
        result = queue->exported ? take_turn(queue) : VK_SUCCESS;
        queue_unlock(queue);
    }
    return result == VK_SUCCESS ? queue_await(queue, &queue->finished, queue->last_serial) : result;
}

VkResult hook_QueueWaitIdle(VkQueue handle)
{
    struct device *device = device_of(handle);
    struct queue *queue = find_queue(device, handle);
    VkResult result = drain(queue);
    if (result != VK_SUCCESS)
        return result;
    pthread_mutex_lock(&queue->driver_lock);
    result = device->next.QueueWaitIdle(handle);
    pthread_mutex_unlock(&queue->driver_lock);
    pthread_mutex_lock(&queue->lock);
    queue_reap(queue);
    pthread_mutex_unlock(&queue->lock);
    return device_check(device, "vkQueueWaitIdle", result);
}

VkResult hook_DeviceWaitIdle(VkDevice handle)
{
    struct device *device = device_of(handle);
    VkResult result = VK_SUCCESS;
    for (struct queue *queue = device->first_queue; result == VK_SUCCESS && queue;
         queue = queue->next)
        result = drain(queue);
    if (result != VK_SUCCESS)
        return result;
    for (struct queue *queue = device->first_queue; queue; queue = queue->next)
        pthread_mutex_lock(&queue->driver_lock);
    result = device->next.DeviceWaitIdle(handle);
    for (struct queue *queue = device->first_queue; queue; queue = queue->next)
        pthread_mutex_unlock(&queue->driver_lock);
    queues_reap(device);
    return device_check(device, "vkDeviceWaitIdle", result);
}

/* The worker may be using the VkQueue. These hooks also see devices that have no queue records. */
#define LABEL(name, handle, arguments)                                                             \
    do {                                                                                           \
        const struct device *device = device_of(handle);                                           \
        struct queue *queue = find_queue(device, handle);                                          \
        if (queue)                                                                                 \
            pthread_mutex_lock(&queue->driver_lock);                                               \
        device->instance->debug_next.name arguments;                                               \
        if (queue)                                                                                 \
            pthread_mutex_unlock(&queue->driver_lock);                                             \
    } while (0)

void hook_QueueBeginDebugUtilsLabelEXT(VkQueue handle, const VkDebugUtilsLabelEXT *label)
{
    LABEL(QueueBeginDebugUtilsLabelEXT, handle, (handle, label));
}

void hook_QueueEndDebugUtilsLabelEXT(VkQueue handle)
{
    LABEL(QueueEndDebugUtilsLabelEXT, handle, (handle));
}

void hook_QueueInsertDebugUtilsLabelEXT(VkQueue handle, const VkDebugUtilsLabelEXT *label)
{
    LABEL(QueueInsertDebugUtilsLabelEXT, handle, (handle, label));
}
