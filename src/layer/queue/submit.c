/* vkQueueSubmit in both forms, and vkQueueBindSparse. */
#include "queue/quiet_jobs.h"
#include "queue/sparse.h"
#include "queue/submission.h"
#include "recording/wake.h"

/* One call's batches. */
struct batches {
    enum {
        FIRST_FORM,
        SECOND_FORM,
        BINDS
    } kind;
    uint32_t count;
    union {
        const VkSubmitInfo *first_form;
        const VkSubmitInfo2 *second_form;
        const VkBindSparseInfo *binds;
    };
};

struct operations {
    uint32_t count;
    const VkSemaphore *handles;
    const uint64_t *values; /* For the first `value_count`. */
    uint32_t value_count;
    const VkSemaphoreSubmitInfo *infos; /* Instead of those. */
};

/* A batch of any of the three kinds. */
struct batch {
    const void *extensions;
    struct operations waits, signals;
    uint32_t command_count;
    const VkCommandBuffer *commands;
    const VkCommandBufferSubmitInfo *command_infos; /* Instead of those. */
};

static inline void add_values(struct batch *batch)
{
    const VkTimelineSemaphoreSubmitInfo *values = CHAIN_FIND(
        batch->extensions, VkTimelineSemaphoreSubmitInfo, TIMELINE_SEMAPHORE_SUBMIT_INFO);
    if (!values)
        return;
    batch->waits.values = values->pWaitSemaphoreValues;
    batch->waits.value_count = values->pWaitSemaphoreValues ? values->waitSemaphoreValueCount : 0;
    batch->signals.values = values->pSignalSemaphoreValues;
    batch->signals.value_count =
        values->pSignalSemaphoreValues ? values->signalSemaphoreValueCount : 0;
}

#define BATCH_OF(info)                                                                             \
    ((struct batch){                                                                               \
        .extensions = (info)->pNext,                                                               \
        .waits = {.count = (info)->waitSemaphoreCount, .handles = (info)->pWaitSemaphores},        \
        .signals = {.count = (info)->signalSemaphoreCount, .handles = (info)->pSignalSemaphores},  \
    })

static inline struct batch batch_at(const struct batches *batches, uint32_t index)
{
    if (batches->kind == SECOND_FORM) {
        const VkSubmitInfo2 *info = &batches->second_form[index];
        return (struct batch){
            .extensions = info->pNext,
            .waits = {.count = info->waitSemaphoreInfoCount, .infos = info->pWaitSemaphoreInfos},
            .signals = {.count = info->signalSemaphoreInfoCount,
                        .infos = info->pSignalSemaphoreInfos},
            .command_count = info->commandBufferInfoCount,
            .command_infos = info->pCommandBufferInfos,
        };
    }
    struct batch batch = batches->kind == BINDS ? BATCH_OF(&batches->binds[index])
                                                : BATCH_OF(&batches->first_form[index]);
    if (batches->kind == FIRST_FORM) {
        batch.command_count = batches->first_form[index].commandBufferCount;
        batch.commands = batches->first_form[index].pCommandBuffers;
    }
    add_values(&batch);
    return batch;
}

static VkSemaphore semaphore_at(const struct operations *operations, uint32_t index)
{
    if (operations->infos)
        return operations->infos[index].semaphore;
    return operations->handles ? operations->handles[index] : VK_NULL_HANDLE;
}

static uint64_t value_at(const struct operations *operations, uint32_t index)
{
    if (operations->infos)
        return operations->infos[index].value;
    return index < operations->value_count ? operations->values[index] : 0;
}

static VkCommandBuffer commands_at(const struct batch *batch, uint32_t index)
{
    if (batch->command_infos)
        return batch->command_infos[index].commandBuffer;
    return batch->commands ? batch->commands[index] : VK_NULL_HANDLE;
}

struct survey {
    bool concerns_layer;
    bool awaits_outside; /* Something that no queue was told to signal. */
    bool awaits_others;  /* An external semaphore, or one that the layer does not know. */
    bool changes_layouts;
    uint32_t early_waits;
    uint32_t timeline_signals; /* Ordinary ones. */
};

static bool awaits_outside(const struct semaphore *semaphore, uint64_t value)
{
    if (!semaphore_is_shared(semaphore))
        return semaphore_lacks_signal(semaphore, value);
    const uint64_t wanted = semaphore->is_timeline ? value : semaphore->last_wait + 1;
    return wanted > (semaphore->is_timeline ? semaphore->sent_value : semaphore->last_signal) &&
           wanted > shared_event_value(&semaphore->shared);
}

static struct survey take_survey(const struct device *device, const struct batches *batches)
{
    struct survey survey = {0};
    for (uint32_t b = 0; b < batches->count; b++) {
        const struct batch batch = batch_at(batches, b);
        for (uint32_t i = 0; i < batch.waits.count; i++) {
            const struct semaphore *semaphore =
                find_semaphore(device, semaphore_at(&batch.waits, i));
            survey.concerns_layer |= semaphore_is_shared(semaphore) || semaphore_holder(semaphore);
            survey.awaits_others |= !semaphore || semaphore->is_external;
            survey.early_waits += semaphore_lacks_signal(semaphore, value_at(&batch.waits, i));
            survey.awaits_outside |= awaits_outside(semaphore, value_at(&batch.waits, i));
        }
        for (uint32_t i = 0; i < batch.command_count; i++) {
            const struct command_buffer *commands =
                find_command_buffer(device, commands_at(&batch, i));
            if (!commands)
                continue;
            survey.concerns_layer |= command_buffer_concerns_layer(device, commands);
            survey.awaits_outside |= command_buffer_awaits_event(commands);
            survey.changes_layouts |= commands->layout_changes.count != 0;
        }
        for (uint32_t i = 0; i < batch.signals.count; i++) {
            const struct semaphore *semaphore =
                find_semaphore(device, semaphore_at(&batch.signals, i));
            survey.concerns_layer |= semaphore_is_shared(semaphore);
            survey.timeline_signals += semaphore_is_ordinary_timeline(semaphore);
        }
    }
    /* In the driver, such a wait would keep a dormant image's texels from being fetched. */
    survey.concerns_layer |= survey.early_waits && !is_zero(&device->backings->dormant_images);
    return survey;
}

/* After batches went straight to the driver. Fewer waits may be early than the survey found. */
static void log_timelines(struct queue *queue, const struct batches *batches, uint32_t early_waits)
{
    for (uint32_t b = 0; b < batches->count; b++) {
        const struct batch batch = batch_at(batches, b);
        for (uint32_t i = 0; i < batch.waits.count; i++) {
            struct semaphore *semaphore =
                find_semaphore(queue->device, semaphore_at(&batch.waits, i));
            if (early_waits && semaphore_lacks_signal(semaphore, value_at(&batch.waits, i))) {
                signal_log_add_early_wait(&queue->signals, semaphore, value_at(&batch.waits, i));
                early_waits--;
            }
        }
        for (uint32_t i = 0; i < batch.signals.count; i++) {
            struct semaphore *semaphore =
                find_semaphore(queue->device, semaphore_at(&batch.signals, i));
            if (semaphore_is_ordinary_timeline(semaphore))
                signal_log_add_value(&queue->signals, semaphore, value_at(&batch.signals, i));
        }
    }
    if (early_waits)
        signal_log_cancel(&queue->signals, early_waits);
}

static bool is_protected(const struct batches *batches, uint32_t index)
{
    if (batches->kind == SECOND_FORM)
        return batches->second_form[index].flags & VK_SUBMIT_PROTECTED_BIT;
    const VkProtectedSubmitInfo *info =
        batches->kind == FIRST_FORM ? CHAIN_FIND(batches->first_form[index].pNext,
                                                 VkProtectedSubmitInfo, PROTECTED_SUBMIT_INFO)
                                    : NULL;
    return info && info->protectedSubmit;
}

static VkResult submit_as_jobs(struct queue *queue, const struct batches *batches, VkFence fence,
                               bool may_stall)
{
    enum {
        MOST_SPARE_JOBS = 32
    };
    struct submission submission;
    submission_begin(&submission, queue, may_stall);
    for (uint32_t b = 0; b < batches->count; b++) {
        const struct batch batch = batch_at(batches, b);
        submission_begin_batch(&submission, batch.extensions, is_protected(batches, b));
        for (uint32_t i = 0; i < batch.waits.count; i++)
            submission_wait(&submission, semaphore_at(&batch.waits, i), value_at(&batch.waits, i));
        for (uint32_t i = 0; i < batch.command_count; i++)
            submission_commands(&submission, commands_at(&batch, i));
        if (batches->kind == BINDS)
            submission_binds(&submission, &batches->binds[b]);
        for (uint32_t i = 0; i < batch.signals.count; i++)
            submission_signal(&submission, semaphore_at(&batch.signals, i),
                              value_at(&batch.signals, i));
        submission_end_batch(&submission);
    }
    const VkResult result = submission_commit(&submission, fence);
    for (; queue->spare_count > MOST_SPARE_JOBS; queue->spare_count--) {
        struct job *job = queue->spare;
        queue->spare = job->next;
        job_free(queue, job);
    }
    return result;
}

static VkResult submit_directly(struct queue *queue, const struct batches *batches, VkFence fence)
{
    const struct device_commands *next = &queue->device->next;
    VkQueue handle = OBJECT_HANDLE(VkQueue, queue);
    VkResult result;
    pthread_mutex_lock(&queue->driver.lock);
    if (batches->kind == BINDS)
        result = next->QueueBindSparse(handle, batches->count, batches->binds, fence);
    else if (batches->kind == SECOND_FORM)
        result = next->QueueSubmit2(handle, batches->count, batches->second_form, fence);
    else
        result = next->QueueSubmit(handle, batches->count, batches->first_form, fence);
    pthread_mutex_unlock(&queue->driver.lock);
    return device_check(queue->device, "vkQueueSubmit", result);
}

static VkResult wake_images(struct queue *queue, const struct batches *batches, bool may_stall)
{
    struct device *device = queue->device;
    const struct call call = call_on(device, "vkQueueSubmit");
    VkResult result = VK_SUCCESS;
    for (uint32_t b = 0; b < batches->count; b++) {
        const struct batch batch = batch_at(batches, b);
        for (uint32_t i = 0; result == VK_SUCCESS && i < batch.command_count; i++) {
            const struct command_buffer *commands =
                find_command_buffer(device, commands_at(&batch, i));
            if (commands)
                result =
                    command_buffer_wake_images(&call, commands, may_stall ? NULL : &queue->driver);
        }
    }
    return result;
}

static void apply_layouts(struct queue *queue, const struct batches *batches)
{
    for (uint32_t b = 0; b < batches->count; b++) {
        const struct batch batch = batch_at(batches, b);
        for (uint32_t i = 0; i < batch.command_count; i++) {
            const struct command_buffer *commands =
                find_command_buffer(queue->device, commands_at(&batch, i));
            if (commands)
                command_buffer_apply_layouts(queue->device, commands, &queue->driver);
        }
    }
}

static VkResult submit_surveyed(struct queue *queue, const struct batches *batches, VkFence fence,
                                const struct survey *survey, bool may_stall)
{
    const bool is_direct = !survey->concerns_layer && !queue->exported &&
                           queue->finished == queue->last_serial &&
                           !queue->device->monitor->is_lost;
    const uint32_t logged = survey->timeline_signals + (fence != VK_NULL_HANDLE) +
                            (is_direct ? survey->early_waits : 0);
    if (logged && !signal_log_reserve(&queue->signals, logged))
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    atomic_store_explicit(&queue->driver.was_used, true, memory_order_relaxed);

    const VkResult result = is_direct ? submit_directly(queue, batches, fence)
                                      : submit_as_jobs(queue, batches, fence, may_stall);
    if (result != VK_SUCCESS) {
        if (logged)
            signal_log_cancel(&queue->signals, logged);
        return result;
    }
    if (survey->changes_layouts)
        apply_layouts(queue, batches);
    if (is_direct && (survey->timeline_signals || survey->early_waits))
        log_timelines(queue, batches, survey->early_waits);
    if (is_direct && fence)
        signal_log_add(&queue->signals, (struct logged_signal){.fence = fence});
    return VK_SUCCESS;
}

static VkResult submit(VkQueue handle, const struct batches *batches, VkFence fence)
{
    struct device *device = device_of(handle);
    struct queue *queue = find_queue(device, handle);
    /* Held from the survey on, so that an image which is shared meanwhile finds the submission
     * whole. */
    pthread_mutex_lock(&queue->lock);
    queue_finish_quiet_jobs(queue);
    struct survey survey = take_survey(device, batches);
    if (survey.awaits_others)
        device->monitor->has_unseen_waits = true;
    const bool may_stall =
        survey.awaits_outside || queue->exported || queues_may_be_stalled(device);
    VkResult result = VK_SUCCESS;
    if (!is_zero(&device->backings->dormant_images) && (may_stall || device->first_queue->next)) {
        pthread_mutex_unlock(&queue->lock);
        result = wake_images(queue, batches, may_stall);
        pthread_mutex_lock(&queue->lock);
        survey = take_survey(device, batches);
    }
    if (result == VK_SUCCESS)
        result = submit_surveyed(queue, batches, fence, &survey, may_stall);
    queue_unlock(queue);
    return result;
}

VkResult hook_QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *infos, VkFence fence)
{
    return submit(queue, &(struct batches){FIRST_FORM, count, .first_form = infos}, fence);
}

VkResult hook_QueueSubmit2(VkQueue queue, uint32_t count, const VkSubmitInfo2 *infos, VkFence fence)
{
    return submit(queue, &(struct batches){SECOND_FORM, count, .second_form = infos}, fence);
}

VkResult hook_QueueBindSparse(VkQueue queue, uint32_t count, const VkBindSparseInfo *infos,
                              VkFence fence)
{
    for (uint32_t i = 0; i < count; i++) {
        if (!sparse_binds_check(device_of(queue), &infos[i]))
            return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }
    return submit(queue, &(struct batches){BINDS, count, .binds = infos}, fence);
}
