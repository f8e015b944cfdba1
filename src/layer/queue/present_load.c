#include "queue/present_load.h"

#include "core/swapchain.h"
#include "recording/command_buffer.h"

static const struct image *exported_image(const struct device *device, const VkPresentInfoKHR *info,
                                          uint32_t index)
{
    const struct image *image =
        swapchain_image(device, info->pSwapchains[index], info->pImageIndices[index]);
    return image && image_is_transferred(image) && !image->shared->is_dormant ? image : NULL;
}

/* It has no commands, and only claims to read the images. */
static VkResult record_reads(struct device *device, VkCommandPool pool,
                             const VkPresentInfoKHR *info, VkCommandBuffer *commands)
{
    const VkCommandBufferAllocateInfo one = {.sType =
                                                 VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                             .commandPool = pool,
                                             .commandBufferCount = 1};
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    const VkImageSubresourceRange all = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0,
                                         VK_REMAINING_ARRAY_LAYERS};
    VkResult result = hook_AllocateCommandBuffers(device->handle, &one, commands);
    if (result == VK_SUCCESS)
        result = device->set_loader_data(device->handle, *commands);
    if (result == VK_SUCCESS)
        result = hook_BeginCommandBuffer(*commands, &begin);
    if (result != VK_SUCCESS)
        return result;
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        const struct image *image = exported_image(device, info, i);
        if (image)
            record_use(device, *commands,
                       use_of_image(image, USE_READ, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, all));
    }
    return hook_EndCommandBuffer(*commands);
}

static VkResult submit_after_waits(const struct queue *queue, VkCommandBuffer commands,
                                   const VkPresentInfoKHR *info, VkFence fence)
{
    VkPipelineStageFlags *stages =
        host_alloc(queue->device->callbacks, (info->waitSemaphoreCount + 1) * sizeof(*stages),
                   VK_SYSTEM_ALLOCATION_SCOPE_COMMAND);
    if (!stages)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    for (uint32_t i = 0; i < info->waitSemaphoreCount; i++)
        stages[i] = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    const VkSubmitInfo batch = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                .waitSemaphoreCount = info->waitSemaphoreCount,
                                .pWaitSemaphores = info->pWaitSemaphores,
                                .pWaitDstStageMask = stages,
                                .commandBufferCount = 1,
                                .pCommandBuffers = &commands};
    const VkResult result = hook_QueueSubmit(queue->driver.handle, 1, &batch, fence);
    host_free(stages);
    return result;
}

static VkResult run(const struct queue *queue, VkCommandBuffer commands,
                    const VkPresentInfoKHR *info)
{
    const struct device *device = queue->device;
    const VkFenceCreateInfo fence_info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    VkFence fence = VK_NULL_HANDLE;
    VkResult result =
        device->next.CreateFence(device->handle, &fence_info, device->callbacks, &fence);
    if (result != VK_SUCCESS)
        return result;
    result = submit_after_waits(queue, commands, info, fence);
    /* The batch's objects cannot go before it ends, so a wait that lacks memory is tried again. */
    if (result == VK_SUCCESS) {
        do
            result = hook_WaitForFences(device->handle, 1, &fence, VK_TRUE, UINT64_MAX);
        while (result != VK_SUCCESS && result != VK_ERROR_DEVICE_LOST);
    }
    hook_DestroyFence(device->handle, fence, device->callbacks);
    return result;
}

VkResult present_load_images(struct queue *queue, VkPresentInfoKHR *info)
{
    struct device *device = queue->device;
    uint32_t first = 0;
    while (first < info->swapchainCount && !exported_image(device, info, first))
        first++;
    if (first == info->swapchainCount)
        return VK_SUCCESS;

    const VkCommandPoolCreateInfo pool_info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                               .queueFamilyIndex = queue->driver.family};
    VkCommandPool pool = VK_NULL_HANDLE;
    VkResult result = hook_CreateCommandPool(device->handle, &pool_info, device->callbacks, &pool);
    if (result != VK_SUCCESS)
        return result;
    VkCommandBuffer commands = VK_NULL_HANDLE;
    result = record_reads(device, pool, info, &commands);
    if (result == VK_SUCCESS)
        result = run(queue, commands, info);
    hook_DestroyCommandPool(device->handle, pool, device->callbacks);
    info->waitSemaphoreCount = 0;
    return result;
}
