/* The real driver signals a present's fence at once. A display takes a while, and so does this. */
#include <time.h>

#include "driver_parts.h"

enum {
    POLL_NS = 1000000
};

/* The oldest is forgotten when the ring is full. */
static struct late_fence {
    VkFence fence;
    uint64_t due_ns;
} late_fences[16];
static size_t late_fences_made;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static uint64_t now_ns(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

static bool any_is_late(uint32_t count, const VkFence *fences)
{
    if (!has_trait(TRAIT_LATE_PRESENT_FENCES))
        return false;
    const uint64_t now = now_ns();
    bool found = false;
    pthread_mutex_lock(&lock);
    for (size_t i = 0; i < COUNT_OF(late_fences); i++) {
        for (uint32_t j = 0; j < count; j++)
            found |= late_fences[i].fence == fences[j] && now < late_fences[i].due_ns;
    }
    pthread_mutex_unlock(&lock);
    return found;
}

VkResult posed_fence_status(VkDevice device, VkFence fence)
{
    return any_is_late(1, &fence) ? VK_NOT_READY : NEXT(device, GetFenceStatus)(device, fence);
}

bool wait_out_late_fences(VkDevice device, uint32_t count, const VkFence *fences, bool all,
                          uint64_t *timeout, VkResult *result)
{
    while (any_is_late(count, fences)) {
        for (uint32_t i = 0; !all && i < count; i++) {
            if (posed_fence_status(device, fences[i]) == VK_SUCCESS) {
                *result = VK_SUCCESS;
                return true;
            }
        }
        if (*timeout < POLL_NS) {
            *result = VK_TIMEOUT;
            return true;
        }
        nanosleep(&(struct timespec){.tv_nsec = POLL_NS}, NULL);
        *timeout -= POLL_NS;
    }
    return false;
}

static VKAPI_ATTR VkResult VKAPI_CALL present(VkQueue queue, const VkPresentInfoKHR *info)
{
    observe(info);
    const VkSwapchainPresentFenceInfoEXT *fences =
        find_structure(info, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_FENCE_INFO_EXT);
    const VkResult result = NEXT(queue, QueuePresentKHR)(queue, info);
    pthread_mutex_lock(&lock);
    for (uint32_t i = 0; fences && i < fences->swapchainCount; i++)
        late_fences[late_fences_made++ % COUNT_OF(late_fences)] =
            (struct late_fence){fences->pFences[i], now_ns() + TEST_DRIVER_PRESENT_DELAY_NS};
    pthread_mutex_unlock(&lock);
    return result;
}

PFN_vkVoidFunction present_hook(const char *name)
{
    static const struct hook hooks[] = {HOOK(QueuePresentKHR, present)};
    return find_hook(hooks, COUNT_OF(hooks), name);
}
