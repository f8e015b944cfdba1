/* What the two halves of a submission share: filling its jobs, and committing them. */
#ifndef LAYER_QUEUE_SUBMISSION_STEPS_H
#define LAYER_QUEUE_SUBMISSION_STEPS_H

#include "queue/submission.h"

#define APPEND(array, ...)                                                                         \
    check(submission, ARRAY_APPEND(submission->queue->device->callbacks, array, __VA_ARGS__))
static inline bool is_fine(const struct submission *submission)
{
    return submission->result == VK_SUCCESS;
}

static inline bool take(struct submission *submission, VkResult result)
{
    if (is_fine(submission))
        submission->result = result;
    return is_fine(submission);
}

static inline bool check(struct submission *submission, bool had_memory)
{
    return take(submission, had_memory ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY);
}

/* Adds a job after the open one, and opens it. NULL on failure. */
struct job *open_job(struct submission *submission);

#endif
