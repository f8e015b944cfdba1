#include "events/event.h"

static void event_finish(struct device *device, struct object *object)
{
    struct event *event = (struct event *)object;
    if (event->object.handle)
        device->next.DestroyEvent(device->handle, OBJECT_HANDLE(VkEvent, event),
                                  event->object.callbacks);
    if (event->shared.metal)
        device->monitor->shared_event_count--;
    shared_event_finish(&event->shared);
}

VkResult hook_CreateEvent(VkDevice handle, const VkEventCreateInfo *info,
                          const VkAllocationCallbacks *callbacks, VkEvent *out)
{
    struct device *device = device_of(handle);
    struct event *event = OBJECT_NEW(device, EVENT, event, callbacks);
    *out = VK_NULL_HANDLE;
    if (!event)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const struct call call = call_on(device, "vkCreateEvent");
    struct creation creation;
    VkResult result = creation_init(&creation, &call, CREATES_EVENT, info->pNext);
    if (result == VK_SUCCESS)
        result =
            shared_event_init(&event->shared, &call, &event->object, &creation, device->share_all);
    if (event->shared.metal)
        device->monitor->shared_event_count++;
    if (result == VK_SUCCESS) {
        VkEventCreateInfo below = *info;
        below.pNext = creation.chain.first;
        result = device->next.CreateEvent(handle, &below, callbacks, out);
    }
    creation_finish(&creation);
    OBJECT_PUBLISH(device, event, out, result);
    return result;
}

static VkResult switch_event(VkDevice handle, VkEvent event_handle, bool on)
{
    const struct device *device = device_of(handle);
    const struct event *event = find_shared_event(device, event_handle);
    if (!event)
        return on ? device->next.SetEvent(handle, event_handle)
                  : device->next.ResetEvent(handle, event_handle);
    shared_event_switch(&event->shared, on);
    return VK_SUCCESS;
}

VkResult hook_SetEvent(VkDevice handle, VkEvent event)
{
    return switch_event(handle, event, true);
}

VkResult hook_ResetEvent(VkDevice handle, VkEvent event)
{
    return switch_event(handle, event, false);
}

VkResult hook_GetEventStatus(VkDevice handle, VkEvent event_handle)
{
    struct device *device = device_of(handle);
    const struct event *event = find_shared_event(device, event_handle);
    if (!event)
        return device_check(device, "vkGetEventStatus",
                            device->next.GetEventStatus(handle, event_handle));
    const bool is_set = shared_event_value(&event->shared) % 2;
    if (monitor_catch_up(device->monitor) != VK_SUCCESS)
        return VK_ERROR_DEVICE_LOST;
    return is_set ? VK_EVENT_SET : VK_EVENT_RESET;
}
