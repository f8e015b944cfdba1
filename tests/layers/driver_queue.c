/* The test driver's queue: counts submitted copies, and plays sparse binding and a second queue. */
#include <pthread.h>
#include <stdlib.h>

#include "driver_parts.h"

struct recording {
    VkCommandBuffer commands;
    unsigned uploads;
    unsigned downloads;
};

/* Only command buffers that have held a copy. The oldest is forgotten when the ring is full. */
static struct recording recordings[1024];
static size_t recordings_made;
static pthread_mutex_t recordings_lock = PTHREAD_MUTEX_INITIALIZER;

static struct recording *find_recording(VkCommandBuffer commands)
{
    for (size_t i = 0; i < recordings_made && i < COUNT_OF(recordings); i++) {
        if (recordings[i].commands == commands)
            return &recordings[i];
    }
    return NULL;
}

static void note_copy(VkCommandBuffer commands, unsigned uploads, unsigned downloads)
{
    pthread_mutex_lock(&recordings_lock);
    struct recording *recording = find_recording(commands);
    if (!recording) {
        recording = &recordings[recordings_made++ % COUNT_OF(recordings)];
        *recording = (struct recording){.commands = commands};
    }
    recording->uploads += uploads;
    recording->downloads += downloads;
    pthread_mutex_unlock(&recordings_lock);
}

static void note_submission(VkCommandBuffer commands)
{
    pthread_mutex_lock(&recordings_lock);
    const struct recording *recording = find_recording(commands);
    test_driver.submitted_command_buffers++;
    test_driver.submitted_uploads += recording ? recording->uploads : 0;
    test_driver.submitted_downloads += recording ? recording->downloads : 0;
    pthread_mutex_unlock(&recordings_lock);
}

static VKAPI_ATTR VkResult VKAPI_CALL begin(VkCommandBuffer commands,
                                            const VkCommandBufferBeginInfo *info)
{
    if (call_fails())
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    pthread_mutex_lock(&recordings_lock);
    struct recording *recording = find_recording(commands);
    if (recording)
        *recording = (struct recording){.commands = commands};
    pthread_mutex_unlock(&recordings_lock);
    return NEXT(commands, BeginCommandBuffer)(commands, info);
}

static VKAPI_ATTR void VKAPI_CALL upload(VkCommandBuffer commands, VkBuffer buffer, VkImage image,
                                         VkImageLayout layout, uint32_t count,
                                         const VkBufferImageCopy *regions)
{
    note_copy(commands, 1, 0);
    NEXT(commands, CmdCopyBufferToImage)(commands, buffer, image, layout, count, regions);
}

static VKAPI_ATTR void VKAPI_CALL download(VkCommandBuffer commands, VkImage image,
                                           VkImageLayout layout, VkBuffer buffer, uint32_t count,
                                           const VkBufferImageCopy *regions)
{
    note_copy(commands, 0, 1);
    NEXT(commands, CmdCopyImageToBuffer)(commands, image, layout, buffer, count, regions);
}

static VKAPI_ATTR void VKAPI_CALL upload2(VkCommandBuffer commands,
                                          const VkCopyBufferToImageInfo2 *info)
{
    note_copy(commands, 1, 0);
    NEXT(commands, CmdCopyBufferToImage2)(commands, info);
}

static VKAPI_ATTR void VKAPI_CALL download2(VkCommandBuffer commands,
                                            const VkCopyImageToBufferInfo2 *info)
{
    note_copy(commands, 0, 1);
    NEXT(commands, CmdCopyImageToBuffer2)(commands, info);
}

/* One device at a time can have the second queue. The loader writes to its first member. */
static struct {
    const void *loader_data;
    VkQueue real;
} second_queue;
static pthread_mutex_t real_queue_lock = PTHREAD_MUTEX_INITIALIZER;

static VKAPI_ATTR void VKAPI_CALL get_queue(VkDevice device, uint32_t family, uint32_t index,
                                            VkQueue *queue)
{
    const bool is_second = has_trait(TRAIT_TWO_QUEUES) && index == 1;
    NEXT(device, GetDeviceQueue)(device, family, is_second ? 0 : index, queue);
    if (is_second) {
        second_queue.loader_data = *(const void **)device;
        second_queue.real = *queue;
        *queue = (VkQueue)&second_queue;
    }
}

static VkQueue take_real_queue(VkQueue queue)
{
    if (has_trait(TRAIT_TWO_QUEUES))
        pthread_mutex_lock(&real_queue_lock);
    return queue == (VkQueue)&second_queue ? second_queue.real : queue;
}

static VkResult give_back_real_queue(VkResult result)
{
    if (has_trait(TRAIT_TWO_QUEUES))
        pthread_mutex_unlock(&real_queue_lock);
    return result;
}

static VKAPI_ATTR VkResult VKAPI_CALL wait_idle(VkQueue queue)
{
    queue = take_real_queue(queue);
    const VkResult result = give_back_real_queue(NEXT(queue, QueueWaitIdle)(queue));
    return test_driver.lost ? VK_ERROR_DEVICE_LOST : result;
}

static VkResult submission_fault(void)
{
    if (test_driver.lost)
        return VK_ERROR_DEVICE_LOST;
    const bool fails = test_driver.failing_submissions > 0 && test_driver.failing_submissions-- > 0;
    return fails || call_fails() ? VK_ERROR_OUT_OF_HOST_MEMORY : VK_SUCCESS;
}

static VKAPI_ATTR VkResult VKAPI_CALL submit(VkQueue queue, uint32_t count,
                                             const VkSubmitInfo *batches, VkFence fence)
{
    VkResult fault = submission_fault();
    if (fault != VK_SUCCESS)
        return fault;
    for (uint32_t i = 0; i < count; i++) {
        observe(&batches[i]);
        for (uint32_t j = 0; j < batches[i].commandBufferCount; j++)
            note_submission(batches[i].pCommandBuffers[j]);
    }
    queue = take_real_queue(queue);
    return give_back_real_queue(NEXT(queue, QueueSubmit)(queue, count, batches, fence));
}

static VKAPI_ATTR VkResult VKAPI_CALL submit2(VkQueue queue, uint32_t count,
                                              const VkSubmitInfo2 *batches, VkFence fence)
{
    VkResult fault = submission_fault();
    if (fault != VK_SUCCESS)
        return fault;
    for (uint32_t i = 0; i < count; i++) {
        observe(&batches[i]);
        for (uint32_t j = 0; j < batches[i].commandBufferInfoCount; j++)
            note_submission(batches[i].pCommandBufferInfos[j].commandBuffer);
    }
    VkSubmitInfo2 known;
    if (count == 1 && find_structure(batches, TEST_DRIVER_FUTURE_STRUCTURE_TYPE)) {
        known = *batches;
        known.pNext = NULL;
        batches = &known;
    }
    queue = take_real_queue(queue);
    return give_back_real_queue(NEXT(queue, QueueSubmit2)(queue, count, batches, fence));
}

#define ADD_OFFSETS(infos, count)                                                                  \
    for (uint32_t i = 0; i < (count); i++)                                                         \
        for (uint32_t j = 0; j < (infos)[i].bindCount; j++)                                        \
    test_driver.sparse_offsets += (infos)[i].pBinds[j].memoryOffset

static void note_binds(const VkBindSparseInfo *info)
{
    ADD_OFFSETS(info->pBufferBinds, info->bufferBindCount);
    ADD_OFFSETS(info->pImageOpaqueBinds, info->imageOpaqueBindCount);
    ADD_OFFSETS(info->pImageBinds, info->imageBindCount);
}

/* Without its memory a bind is only semaphores, which a submission can carry just as well. */
static VKAPI_ATTR VkResult VKAPI_CALL bind_sparse(VkQueue queue, uint32_t count,
                                                  const VkBindSparseInfo *binds, VkFence fence)
{
    for (uint32_t i = 0; i < count; i++)
        observe(&binds[i]);
    if (!has_trait(TRAIT_SPARSE))
        return NEXT(queue, QueueBindSparse)(queue, count, binds, fence);
    VkPipelineStageFlags stages[16];
    VkSubmitInfo batches[16];
    for (size_t i = 0; i < COUNT_OF(stages); i++)
        stages[i] = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    for (uint32_t i = 0; i < count; i++) {
        if (i == COUNT_OF(batches) || binds[i].waitSemaphoreCount > COUNT_OF(stages))
            abort();
        note_binds(&binds[i]);
        batches[i] = (VkSubmitInfo){
            .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
            .pNext = binds[i].pNext,
            .waitSemaphoreCount = binds[i].waitSemaphoreCount,
            .pWaitSemaphores = binds[i].pWaitSemaphores,
            .pWaitDstStageMask = stages,
            .signalSemaphoreCount = binds[i].signalSemaphoreCount,
            .pSignalSemaphores = binds[i].pSignalSemaphores,
        };
    }
    return submit(queue, count, batches, fence);
}

PFN_vkVoidFunction queue_hook(const char *name)
{
    static const struct hook hooks[] = {
        HOOK(BeginCommandBuffer, begin),
        HOOK(CmdCopyBufferToImage, upload),
        HOOK(CmdCopyBufferToImage2, upload2),
        HOOK(CmdCopyImageToBuffer, download),
        HOOK(CmdCopyImageToBuffer2, download2),
        HOOK(GetDeviceQueue, get_queue),
        HOOK(QueueWaitIdle, wait_idle),
        HOOK(QueueBindSparse, bind_sparse),
        HOOK(QueueSubmit, submit),
        HOOK(QueueSubmit2, submit2),
    };
    return find_hook(hooks, COUNT_OF(hooks), name);
}
