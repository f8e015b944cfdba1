#include "queue/queue.h"

#include "queue/exported_queue.h"
#include "queue/quiet_jobs.h"
#include "queue/worker.h"
#include "util/numbers.h"

static void queue_finish(struct device *device, struct object *object)
{
    struct queue *queue = (struct queue *)object;
    while (queue->spare) {
        struct job *job = queue->spare;
        queue->spare = job->next;
        job_free(queue, job);
    }
    if (queue->pool)
        device->next.DestroyCommandPool(device->handle, queue->pool, pool_callbacks(device));
    if (queue->progress)
        device->next.DestroySemaphore(device->handle, queue->progress, device->callbacks);
    staging_unref(queue->staging, device);
    replay_finish(&queue->replay);
    signal_log_finish(&queue->signals);
    vkmtl_release(queue->exported);
    shared_event_finish(&queue->turn);
    pthread_cond_destroy(&queue->has_work);
    pthread_mutex_destroy(&queue->lock);
    pthread_mutex_destroy(&queue->driver.lock);
}

static VkResult await_until(const struct queue *queue, const _Atomic uint64_t *serial,
                            uint64_t value, uint64_t deadline)
{
    struct monitor *monitor = queue->device->monitor;
    VkResult result = VK_SUCCESS;
    while (result == VK_SUCCESS) {
        const uint64_t seen = monitor_generation(monitor);
        if (*serial >= value)
            break;
        result = monitor_sleep(monitor, seen, deadline);
    }
    return monitor->is_lost ? VK_ERROR_DEVICE_LOST : result;
}

VkResult queue_await(const struct queue *queue, const _Atomic uint64_t *serial, uint64_t value)
{
    return await_until(queue, serial, value, NO_DEADLINE);
}

static bool catch_up(struct driver_queue *driver, enum catch_up which)
{
    struct queue *queue = queue_of_driver(driver);
    /* This also lets a submission on another thread finish. */
    pthread_mutex_lock(&queue->lock);
    const uint64_t free = queue->last_free, all = queue->last_serial;
    pthread_mutex_unlock(&queue->lock);
    if (signal_log_has_early_wait(&queue->signals) || queue->device->monitor->is_lost)
        return false;
    return (which == CATCH_UP_NONE ||
            await_until(queue, &queue->sent, free, deadline_after(5 * NANOSECONDS_PER_SECOND)) ==
                VK_SUCCESS) &&
           (which != CATCH_UP_ALL ||
            await_until(queue, &queue->sent, all,
                        deadline_after(250 * NANOSECONDS_PER_MILLISECOND)) == VK_SUCCESS);
}

bool queues_may_be_stalled(struct device *device)
{
    bool may = false;
    QUEUE_FOR_EACH (queue, device)
        may |= queue->sent < queue->last_stalling || signal_log_has_early_wait(&queue->signals);
    return may;
}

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
    queue->driver.handle = handle;
    queue->driver.family = info->queueFamilyIndex;
    queue->driver.number =
        (uint8_t)MIN(device->first_queue ? device->first_queue->number + 1 : 1, UINT8_MAX);
    queue->driver.catch_up = catch_up;
    pthread_mutex_init(&queue->driver.lock, NULL);
    pthread_mutex_init(&queue->lock, NULL);
    pthread_cond_init(&queue->has_work, NULL);
    signal_log_init(&queue->signals, device);
    const VkResult result = object_publish(device, &queue->object, HANDLE_BITS(handle), VK_SUCCESS);
    if (result == VK_SUCCESS) {
        queue->driver.next = device->first_queue;
        device->first_queue = &queue->driver;
    }
    return result;
}

/* Probes copy, clear and resolve any image, which takes a graphics queue. */
static struct driver_queue *most_capable_queue(const struct device *device)
{
    enum {
        MOST_FAMILIES = 16
    };
    VkQueueFamilyProperties families[MOST_FAMILIES] = {0};
    uint32_t count = MOST_FAMILIES;
    device->instance->next.GetPhysicalDeviceQueueFamilyProperties(device->driver->handle, &count,
                                                                  families);
    struct driver_queue *best = NULL;
    for (struct driver_queue *queue = device->first_queue; queue; queue = queue->next) {
        if (queue->family < count && (families[queue->family].queueFlags & VK_QUEUE_GRAPHICS_BIT))
            best = queue;
    }
    return best;
}

VkResult queues_create(struct device *device, const VkDeviceCreateInfo *info)
{
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; i < info->queueCreateInfoCount; i++) {
        for (uint32_t index = 0;
             result == VK_SUCCESS && index < info->pQueueCreateInfos[i].queueCount; index++)
            result = add_queue(device, &info->pQueueCreateInfos[i], index);
    }
    device->backings->probe_queue = most_capable_queue(device);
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
    QUEUE_FOR_EACH (queue, device)
        worker_stop(queue);
    QUEUE_FOR_EACH (queue, device) {
        /* The program cannot know of the layer's last jobs. */
        if (queue->oldest)
            (void)device->next.QueueWaitIdle(OBJECT_HANDLE(VkQueue, queue));
        signal_log_stop(&queue->signals);
    }
    QUEUE_FOR_EACH (queue, device)
        recycle_up_to(queue, UINT64_MAX);
}

void queue_unlock(struct queue *queue)
{
    const bool has_work = (queue->unsent || queue->unfinished) && !queue_is_quiet(queue);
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
    QUEUE_FOR_EACH (queue, device) {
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
    QUEUE_FOR_EACH (queue, device) {
        if (!object || object->references == 1)
            return;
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

static bool is_held(struct device *device, const struct object *object)
{
    bool found = false;
    QUEUE_FOR_EACH (queue, device) {
        pthread_mutex_lock(&queue->lock);
        queue_finish_quiet_jobs(queue);
        queue_reap(queue);
        for (const struct job *job = queue->oldest; job && !found; job = job->next)
            found = job_holds(job, object);
        pthread_mutex_unlock(&queue->lock);
    }
    return found;
}

bool queues_await_holders(struct device *device, const struct object *object, uint64_t timeout)
{
    /* A job may wait for the driver, for Metal or for the host, which have no signal in common. */
    const uint64_t deadline = deadline_after(timeout), step = NANOSECONDS_PER_MILLISECOND / 4;
    while (is_held(device, object)) {
        if (!time_until(deadline))
            return false;
        nanosleep(&(struct timespec){.tv_nsec = (long)step}, NULL);
    }
    return true;
}

/* Waits for the host's part of everything submitted, and on an exported queue, committed. */
static VkResult drain(struct queue *queue)
{
    VkResult result = VK_SUCCESS;
    if (queue->exported) {
        pthread_mutex_lock(&queue->lock);
        result = queue->exported ? exported_queue_take_turn(queue) : VK_SUCCESS;
        queue_unlock(queue);
    }
    if (result != VK_SUCCESS)
        return result;
    quiet_jobs_suspend(queue->device);
    result = queue_await(queue, &queue->finished, queue->last_serial);
    quiet_jobs_resume(queue->device);
    return result;
}

VkResult hook_QueueWaitIdle(VkQueue handle)
{
    struct device *device = device_of(handle);
    struct queue *queue = find_queue(device, handle);
    VkResult result = drain(queue);
    if (result != VK_SUCCESS)
        return result;
    pthread_mutex_lock(&queue->driver.lock);
    result = device->next.QueueWaitIdle(handle);
    pthread_mutex_unlock(&queue->driver.lock);
    pthread_mutex_lock(&queue->lock);
    queue_reap(queue);
    pthread_mutex_unlock(&queue->lock);
    return device_check(device, "vkQueueWaitIdle", result);
}

VkResult hook_DeviceWaitIdle(VkDevice handle)
{
    struct device *device = device_of(handle);
    VkResult result = VK_SUCCESS;
    QUEUE_FOR_EACH (queue, device)
        result = result == VK_SUCCESS ? drain(queue) : result;
    if (result != VK_SUCCESS)
        return result;
    QUEUE_FOR_EACH (queue, device)
        pthread_mutex_lock(&queue->driver.lock);
    result = device->next.DeviceWaitIdle(handle);
    QUEUE_FOR_EACH (queue, device)
        pthread_mutex_unlock(&queue->driver.lock);
    queues_reap(device);
    return device_check(device, "vkDeviceWaitIdle", result);
}

/* The worker may be using the VkQueue. These hooks also see devices that have no queue records. */
#define LABEL(name, handle, arguments)                                                             \
    do {                                                                                           \
        const struct device *device = device_of(handle);                                           \
        struct queue *queue = find_queue(device, handle);                                          \
        if (queue)                                                                                 \
            pthread_mutex_lock(&queue->driver.lock);                                               \
        device->instance->debug_next.name arguments;                                               \
        if (queue)                                                                                 \
            pthread_mutex_unlock(&queue->driver.lock);                                             \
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
