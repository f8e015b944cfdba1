#include "queue/exported_queue.h"

#include "queue/submission.h"

VkResult exported_queue_take_turn(struct queue *queue)
{
    struct submission submission;
    submission_begin(&submission, queue, true);
    return submission_commit(&submission, VK_NULL_HANDLE);
}

static VkResult make_exported(struct queue *queue)
{
    /* Every blocked submission holds two of its command buffers, and a submit must not block. */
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
    const VkResult result = queue->driver.was_used && !queue->device->monitor->is_lost
                                ? exported_queue_take_turn(queue)
                                : VK_SUCCESS;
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
