/*
 * Turning one call's batches into jobs, under the queue's lock. For each batch call begin_batch,
 * then give its waits, its command buffers or binds, its signals, and end_batch.
 *
 * After a failure the calls do nothing, and the commit undoes everything and returns the error.
 */
#ifndef LAYER_QUEUE_SUBMISSION_H
#define LAYER_QUEUE_SUBMISSION_H

#include "queue/queue.h"

struct submission {
    struct queue *queue;
    VkResult result;
    struct job *first;
    struct job **open; /* The link to the last job, which is the one being filled. */
    bool may_stall;    /* It may wait for something outside Vulkan's queues. */
    bool is_replaying; /* It has the follow lock. */
    bool has_run;      /* The open job's command buffers have uses. */
    bool must_split;   /* The last command buffer changed a shared event. */
    bool is_protected;
    const VkPerformanceQuerySubmitInfoKHR *counters;
};

void submission_begin(struct submission *submission, struct queue *queue, bool may_stall);
void submission_begin_batch(struct submission *submission, const void *extensions,
                            bool is_protected);
void submission_wait(struct submission *submission, VkSemaphore handle, uint64_t value);
void submission_commands(struct submission *submission, VkCommandBuffer handle);
void submission_binds(struct submission *submission, const VkBindSparseInfo *info);
void submission_signal(struct submission *submission, VkSemaphore handle, uint64_t value);
void submission_end_batch(struct submission *submission);
VkResult submission_commit(struct submission *submission, VkFence fence);

#endif
