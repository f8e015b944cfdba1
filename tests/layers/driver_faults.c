/* Makes the test driver's calls fail: a chosen one for lack of memory, or all once it is lost. */
#include "driver_parts.h"

bool call_fails(void)
{
    return test_driver.calls_until_failure > 0 &&
           pthread_equal(test_driver.counted_thread, pthread_self()) &&
           --test_driver.calls_until_failure == 0;
}

/* Commands that need no more than to fail, by the types of their parameters. */
#define FALLIBLE_COMMANDS(X2, X3, X4)                                                              \
    X2(SetEvent, VkDevice, VkEvent)                                                                \
    X2(SignalSemaphore, VkDevice, const VkSemaphoreSignalInfo *)                                   \
    X3(AllocateCommandBuffers, VkDevice, const VkCommandBufferAllocateInfo *, VkCommandBuffer *)   \
    X3(AllocateDescriptorSets, VkDevice, const VkDescriptorSetAllocateInfo *, VkDescriptorSet *)   \
    X3(FlushMappedMemoryRanges, VkDevice, uint32_t, const VkMappedMemoryRange *)                   \
    X3(InvalidateMappedMemoryRanges, VkDevice, uint32_t, const VkMappedMemoryRange *)              \
    X4(CreateRenderPass2, VkDevice, const VkRenderPassCreateInfo2 *,                               \
       const VkAllocationCallbacks *, VkRenderPass *)                                              \
    CREATION(X4, CommandPool)                                                                      \
    CREATION(X4, DescriptorPool)                                                                   \
    CREATION(X4, DescriptorSetLayout)                                                              \
    CREATION(X4, DescriptorUpdateTemplate)                                                         \
    CREATION(X4, Fence)                                                                            \
    CREATION(X4, Framebuffer)                                                                      \
    CREATION(X4, RenderPass)

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and argument lists. */
#define CREATION(X4, Object)                                                                       \
    X4(Create##Object, VkDevice, const Vk##Object##CreateInfo *, const VkAllocationCallbacks *,    \
       Vk##Object *)

#define DEFINE(name, parameters, arguments)                                                        \
    static VKAPI_ATTR VkResult VKAPI_CALL fallible_##name parameters                               \
    {                                                                                              \
        return call_fails() ? VK_ERROR_OUT_OF_HOST_MEMORY : NEXT(a, name) arguments;               \
    }
#define DEFINE2(name, A, B) DEFINE(name, (A a, B b), (a, b))
#define DEFINE3(name, A, B, C) DEFINE(name, (A a, B b, C c), (a, b, c))
#define DEFINE4(name, A, B, C, D) DEFINE(name, (A a, B b, C c, D d), (a, b, c, d))
/* NOLINTEND(bugprone-macro-parentheses) */
FALLIBLE_COMMANDS(DEFINE2, DEFINE3, DEFINE4)

/* A recording ends even when that fails. */
static VKAPI_ATTR VkResult VKAPI_CALL end_commands(VkCommandBuffer commands)
{
    const VkResult result = NEXT(commands, EndCommandBuffer)(commands);
    return call_fails() ? VK_ERROR_OUT_OF_HOST_MEMORY : result;
}

/*
 * The real driver is never lost, so a wait on a losable one is cut into slices, between which it
 * can notice. Returns whether to wait another slice, and takes that from `timeout`.
 */
static bool next_slice(VkResult *result, uint64_t *timeout, uint64_t *slice)
{
    const uint64_t slice_ns = has_trait(TRAIT_LOSABLE) ? 2000000 : UINT64_MAX;
    if (test_driver.lost)
        *result = VK_ERROR_DEVICE_LOST;
    if (*result != VK_NOT_READY && (*result != VK_TIMEOUT || *timeout == 0))
        return false;
    *slice = *timeout < slice_ns ? *timeout : slice_ns;
    *timeout -= *slice;
    return true;
}

static VKAPI_ATTR VkResult VKAPI_CALL wait_semaphores(VkDevice device,
                                                      const VkSemaphoreWaitInfo *info,
                                                      uint64_t timeout)
{
    VkResult result = VK_NOT_READY;
    for (uint64_t slice; next_slice(&result, &timeout, &slice);)
        result = NEXT(device, WaitSemaphores)(device, info, slice);
    return result;
}

static VKAPI_ATTR VkResult VKAPI_CALL wait_fences(VkDevice device, uint32_t count,
                                                  const VkFence *fences, VkBool32 all,
                                                  uint64_t timeout)
{
    VkResult result = VK_NOT_READY;
    if (wait_out_late_fences(device, count, fences, all, &timeout, &result))
        return result;
    for (uint64_t slice; next_slice(&result, &timeout, &slice);)
        result = NEXT(device, WaitForFences)(device, count, fences, all, slice);
    return result;
}

static VkResult unless_lost(VkResult result)
{
    return test_driver.lost ? VK_ERROR_DEVICE_LOST : result;
}

static VKAPI_ATTR VkResult VKAPI_CALL device_wait_idle(VkDevice device)
{
    return unless_lost(NEXT(device, DeviceWaitIdle)(device));
}

static VKAPI_ATTR VkResult VKAPI_CALL get_fence_status(VkDevice device, VkFence fence)
{
    return unless_lost(posed_fence_status(device, fence));
}

static VKAPI_ATTR VkResult VKAPI_CALL get_counter(VkDevice device, VkSemaphore semaphore,
                                                  uint64_t *value)
{
    return unless_lost(NEXT(device, GetSemaphoreCounterValue)(device, semaphore, value));
}

PFN_vkVoidFunction layer_device_hook(VkDevice device, const char *name, bool next_has_it)
{
#define ROW(name, ...) HOOK(name, fallible_##name),
    static const struct hook hooks[] = {
        HOOK(DeviceWaitIdle, device_wait_idle), HOOK(EndCommandBuffer, end_commands),
        HOOK(GetFenceStatus, get_fence_status), HOOK(GetSemaphoreCounterValue, get_counter),
        HOOK(WaitForFences, wait_fences),       HOOK(WaitSemaphores, wait_semaphores),
        FALLIBLE_COMMANDS(ROW, ROW, ROW)};
    PFN_vkVoidFunction hook =
        record_find((uint64_t)device).enabled_metal ? native_metal_hook(name) : NULL;
    if (hook || !next_has_it)
        return hook;
    hook = find_hook(hooks, COUNT_OF(hooks), name);
    PFN_vkVoidFunction (*const parts[])(const char *) = {creation_hook, memory_hook, present_hook,
                                                         queue_hook, resource_hook};
    for (size_t i = 0; !hook && i < COUNT_OF(parts); i++)
        hook = parts[i](name);
    return hook;
}
