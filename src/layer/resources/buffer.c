#include "resources/buffer.h"

#include "checks/creation.h"
#include "core/memory.h"
#include "resources/external_types.h"

#define NEVER_IN_HOST_MEMORY (VK_BUFFER_CREATE_SPARSE_BINDING_BIT | VK_BUFFER_CREATE_PROTECTED_BIT)

/* The driver's version of a creation. It must not move once made. */
struct buffer_plan {
    struct creation creation;
    VkExternalMemoryBufferCreateInfo external;
    VkBufferCreateInfo info;
};

/* Finish its `creation` even when this fails. */
static VkResult plan_buffer(struct buffer_plan *plan, const struct call *call,
                            const VkBufferCreateInfo *info)
{
    const VkResult result = creation_init(&plan->creation, call, CREATES_BUFFER, info->pNext);
    if (result != VK_SUCCESS)
        return result;
    const struct driver *driver = call->device->driver;
    const VkExternalMemoryBufferCreateInfo *external = CHAIN_FIND(
        info->pNext, VkExternalMemoryBufferCreateInfo, EXTERNAL_MEMORY_BUFFER_CREATE_INFO);
    const VkExternalMemoryHandleTypeFlags asked = external ? external->handleTypes : 0;
    /* Any buffer can be bound to shared memory, so all are made fit for it. */
    plan->external = (VkExternalMemoryBufferCreateInfo){
        .sType = VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO,
        .handleTypes = types_for_driver(driver, asked,
                                        types_allow_host_memory(driver, asked) &&
                                            !(info->flags & NEVER_IN_HOST_MEMORY)),
    };
    struct chain *chain = &plan->creation.chain;
    chain_remove(chain, plan->external.sType);
    chain_prepend(chain, &plan->external);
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
        buffer->is_storage = usage & VK_BUFFER_USAGE_STORAGE_TEXEL_BUFFER_BIT;
        if (buffer->is_storage || (usage & VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT))
            atomic_store_explicit(&device->expects_late_sharing, true, memory_order_relaxed);
        result = device->next.CreateBuffer(handle, &plan.info, callbacks, out);
    }
    creation_finish(&plan.creation);
    OBJECT_PUBLISH(device, buffer, out, result);
    return result;
}

void buffer_finish(struct device *device, struct buffer *buffer)
{
    if (buffer->object.handle)
        device->next.DestroyBuffer(device->handle, OBJECT_HANDLE(VkBuffer, buffer),
                                   buffer->object.callbacks);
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

/* Notes the binding, and returns the offset in the driver's allocation. */
static VkDeviceSize note_binding(const struct device *device, VkBuffer handle,
                                 VkDeviceMemory memory_handle, VkDeviceSize offset)
{
    struct buffer *buffer = find_buffer(device, handle);
    const struct memory *memory = find_memory(device, memory_handle);
    if (buffer) {
        buffer->memory = memory_handle;
        buffer->offset = offset;
    }
    return offset + (memory ? memory->base_offset : 0);
}

VkResult hook_BindBufferMemory(VkDevice handle, VkBuffer buffer, VkDeviceMemory memory,
                               VkDeviceSize offset)
{
    const struct device *device = device_of(handle);
    return device->next.BindBufferMemory(handle, buffer, memory,
                                         note_binding(device, buffer, memory, offset));
}

VkResult hook_BindBufferMemory2(VkDevice handle, uint32_t count,
                                const VkBindBufferMemoryInfo *infos)
{
    const struct device *device = device_of(handle);
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; i < count; i++) {
        VkBindBufferMemoryInfo below = infos[i];
        below.memoryOffset = note_binding(device, below.buffer, below.memory, below.memoryOffset);
        const VkResult own = device->next.BindBufferMemory2(handle, 1, &below);
        result = result == VK_SUCCESS ? own : result;
    }
    return result;
}

void hook_GetPhysicalDeviceExternalBufferProperties(VkPhysicalDevice handle,
                                                    const VkPhysicalDeviceExternalBufferInfo *info,
                                                    VkExternalBufferProperties *properties)
{
    const struct driver *driver = NULL;
    const bool is_metal = info->handleType & METAL_HANDLE_TYPES;
    if (!is_metal || (driver_of(handle, &driver) == VK_SUCCESS &&
                      (info->handleType & driver->native_handle_types))) {
        instance_of(handle)->next.GetPhysicalDeviceExternalBufferProperties(handle, info,
                                                                            properties);
        return;
    }
    const VkFlags supported = driver && !(info->flags & NEVER_IN_HOST_MEMORY)
                                  ? driver_gets_handle_types(driver) & ~(VkFlags)TEXTURE_HANDLE_TYPE
                                  : 0;
    properties->externalMemoryProperties = external_properties(info->handleType, supported);
}
