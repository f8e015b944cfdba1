/* Destroying the objects that jobs may hold. One goes at once, unless such a job is unfinished. */
#include "core/swapchain.h"
#include "queue/queue.h"
#include "resources/image_dump.h"

static void release(struct device *device, enum object_kind kind, uint64_t handle)
{
    queues_let_go(device, map_get(&device->objects[kind], handle));
    object_retire(device, kind, handle);
}

void hook_DestroySemaphore(VkDevice handle, VkSemaphore semaphore,
                           const VkAllocationCallbacks *callbacks)
{
    (void)callbacks;
    release(device_of(handle), OBJECT_SEMAPHORE, HANDLE_BITS(semaphore));
}

void hook_DestroyEvent(VkDevice handle, VkEvent event, const VkAllocationCallbacks *callbacks)
{
    (void)callbacks;
    release(device_of(handle), OBJECT_EVENT, HANDLE_BITS(event));
}

static void let_go_of_image(struct device *device, const char *name, VkImage handle)
{
    struct image *image = find_image(device, handle);
    if (!image || !image->shared)
        return;
    const struct call call = call_on(device, name);
    image_dump(&call, image);
    const bool was_followed = image_is_followed(image);
    image_unfollow(device, image);
    if (was_followed)
        queues_let_go(device, &image->object);
}

void hook_DestroyImage(VkDevice handle, VkImage image, const VkAllocationCallbacks *callbacks)
{
    (void)callbacks;
    struct device *device = device_of(handle);
    let_go_of_image(device, "vkDestroyImage", image);
    object_retire(device, OBJECT_IMAGE, HANDLE_BITS(image));
}

void hook_DestroySwapchainKHR(VkDevice handle, VkSwapchainKHR swapchain_handle,
                              const VkAllocationCallbacks *callbacks)
{
    struct device *device = device_of(handle);
    const struct swapchain *swapchain = find_swapchain(device, swapchain_handle);
    /* VK_KHR_display_swapchain makes them by a command that the layer does not follow. */
    if (!swapchain) {
        device->next.DestroySwapchainKHR(handle, swapchain_handle, callbacks);
        return;
    }
    ARRAY_FOR_EACH (image, &swapchain->images)
        let_go_of_image(device, "vkDestroySwapchainKHR", *image);
    object_retire(device, OBJECT_SWAPCHAIN_KHR, HANDLE_BITS(swapchain_handle));
}
