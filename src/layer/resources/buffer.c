#include "resources/buffer.h"

#include "backing/backings.h"
#include "backing/shared_memory.h"
#include "checks/creation.h"

/* The driver's version of a creation. It must not move once made. */
struct buffer_plan {
    struct creation creation;
    VkExternalMemoryBufferCreateInfo external;
    VkBufferCreateInfo info;
};

static VkExternalMemoryHandleTypeFlags types_for_driver(const struct device *device,
                                                        const VkBufferCreateInfo *info,
                                                        VkExternalMemoryHandleTypeFlags asked)
{
    const struct backings *backings = device->backings;
    const bool has_metal_type = asked & driver_gets_handle_types(device->driver);
    /* Any plain buffer can be bound to shared memory, so it is made fit for that where nothing can
     * tell. */
    if (!has_metal_type && (asked || info->flags))
        return asked;
    asked &= ~METAL_HANDLE_TYPES;
    if (backings->host_memory_types && (has_metal_type || backings->host_type_is_free))
        return asked | HOST_HANDLE_TYPE;
    return driver_has_heaps(device->driver) ? asked | HEAP_HANDLE_TYPE : asked;
}

/* Finish its `creation` even when this fails. */
static VkResult plan_buffer(struct buffer_plan *plan, const struct call *call,
                            const VkBufferCreateInfo *info)
{
    const VkResult result = creation_init(&plan->creation, call, CREATES_BUFFER, info->pNext);
    if (result != VK_SUCCESS)
        return result;
    const VkExternalMemoryBufferCreateInfo *external = CHAIN_FIND(
        info->pNext, VkExternalMemoryBufferCreateInfo, EXTERNAL_MEMORY_BUFFER_CREATE_INFO);
    const VkExternalMemoryHandleTypeFlags asked = external ? external->handleTypes : 0;
    plan->external = (VkExternalMemoryBufferCreateInfo){
        .sType = VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO,
        .handleTypes = types_for_driver(call->device, info, asked),
    };
    struct chain *chain = &plan->creation.chain;
    if (plan->external.handleTypes != asked) {
        chain_remove(chain, plan->external.sType);
        chain_prepend(chain, &plan->external);
    }
    plan->info = *info;
    plan->info.pNext = chain->first;
    return chain->out_of_memory ? VK_ERROR_OUT_OF_HOST_MEMORY : VK_SUCCESS;
}

static VkFlags64 usage_of(const VkBufferCreateInfo *info)
{
    const VkBufferUsageFlags2CreateInfo *wide =
        CHAIN_FIND(info->pNext, VkBufferUsageFlags2CreateInfo, BUFFER_USAGE_FLAGS_2_CREATE_INFO);
    return wide ? wide->usage : info->usage;
}

static void buffer_finish(struct device *device, struct object *object)
{
    struct buffer *buffer = (struct buffer *)object;
    if (buffer->object.handle)
        device->next.DestroyBuffer(device->handle, OBJECT_HANDLE(VkBuffer, buffer),
                                   buffer->object.callbacks);
}

VkResult hook_CreateBuffer(VkDevice handle, const VkBufferCreateInfo *info,
                           const VkAllocationCallbacks *callbacks, VkBuffer *out)
{
    struct device *device = device_of(handle);
    struct buffer *buffer = OBJECT_NEW(device, BUFFER, buffer, callbacks);
    *out = VK_NULL_HANDLE;
    if (!buffer)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const struct call call = call_on(device, "vkCreateBuffer");
    struct buffer_plan plan;
    VkResult result = plan_buffer(&plan, &call, info);
    if (result == VK_SUCCESS) {
        const VkFlags64 usage = usage_of(info);
        buffer->size = info->size;
        buffer->driver_types = plan.external.handleTypes;
        buffer->is_storage = usage & VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT;
        if (buffer->is_storage || (usage & VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT))
            atomic_store_explicit(&device->backings->expects_small_views, true,
                                  memory_order_relaxed);
        result = device->next.CreateBuffer(handle, &plan.info, callbacks, out);
    }
    creation_finish(&plan.creation);
    OBJECT_PUBLISH(device, buffer, out, result);
    return result;
}

void hook_DestroyBuffer(VkDevice handle, VkBuffer buffer, const VkAllocationCallbacks *callbacks)
{
    (void)callbacks;
    object_retire(device_of(handle), OBJECT_BUFFER, HANDLE_BITS(buffer));
}

void hook_GetDeviceBufferMemoryRequirements(VkDevice handle,
                                            const VkDeviceBufferMemoryRequirements *info,
                                            VkMemoryRequirements2 *requirements)
{
    struct device *device = device_of(handle);
    const struct call call = call_on(device, "vkGetDeviceBufferMemoryRequirements");
    struct buffer_plan plan;
    VkDeviceBufferMemoryRequirements below = *info;
    below.pCreateInfo = &plan.info;
    if (plan_buffer(&plan, &call, info->pCreateInfo) == VK_SUCCESS)
        device->next.GetDeviceBufferMemoryRequirements(handle, &below, requirements);
    else
        requirements->memoryRequirements = (VkMemoryRequirements){0};
    creation_finish(&plan.creation);
}

/* Notes the program's place, and makes it the driver's. */
static VkResult take_binding(struct device *device, VkBuffer handle, struct memory_place *place)
{
    struct buffer *buffer = find_buffer(device, handle);
    struct memory *memory = find_memory(device, place->memory);
    if (!buffer || !memory)
        return VK_SUCCESS;
    buffer->memory = place->memory;
    buffer->offset = place->offset;
    const struct call call = call_on(device, "vkBindBufferMemory");
    const VkResult result = memory_translate(&call, memory, buffer->driver_types, place);
    /* Only the program's own handle types or flags can keep a buffer out, and the driver judges
     * those. */
    if (!place->memory)
        place->memory = buffer->memory;
    return result;
}

VkResult hook_BindBufferMemory(VkDevice handle, VkBuffer buffer, VkDeviceMemory memory,
                               VkDeviceSize offset)
{
    struct device *device = device_of(handle);
    struct memory_place place = {memory, offset};
    const VkResult result = take_binding(device, buffer, &place);
    return result == VK_SUCCESS
               ? device->next.BindBufferMemory(handle, buffer, place.memory, place.offset)
               : result;
}

VkResult hook_BindBufferMemory2(VkDevice handle, uint32_t count,
                                const VkBindBufferMemoryInfo *infos)
{
    struct device *device = device_of(handle);
    VkResult result = VK_SUCCESS;
    for (const VkBindBufferMemoryInfo *info = infos; info < infos + count; info++) {
        struct memory_place place = {info->memory, info->memoryOffset};
        VkResult own = take_binding(device, info->buffer, &place);
        const VkBindBufferMemoryInfo below = {info->sType, info->pNext, info->buffer, place.memory,
                                              place.offset};
        const VkBindMemoryStatus *status =
            CHAIN_FIND(info->pNext, VkBindMemoryStatus, BIND_MEMORY_STATUS);
        if (own == VK_SUCCESS)
            own = device->next.BindBufferMemory2(handle, 1, &below);
        else if (status)
            *status->pResult = own;
        result = result == VK_SUCCESS ? own : result;
    }
    return result;
}
