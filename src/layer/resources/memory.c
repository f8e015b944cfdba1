#include "core/memory.h"

#include "backing/mapped_image.h"
#include "util/pages.h"

void memory_finish(struct device *device, struct memory *memory)
{
    if (memory->object.handle)
        device->next.FreeMemory(device->handle, OBJECT_HANDLE(VkDeviceMemory, memory),
                                memory->object.callbacks);
    if (memory->source == MEMORY_PAGES && !memory->buffer)
        pages_unmap(memory->bytes, memory->page_bytes);
    vkmtl_release(memory->buffer);
    vkmtl_release(memory->heap);
    vkmtl_release(memory->texture);
    vkmtl_release(memory->keeper);
}

void hook_FreeMemory(VkDevice handle, VkDeviceMemory memory, const VkAllocationCallbacks *callbacks)
{
    (void)callbacks;
    object_retire(device_of(handle), OBJECT_DEVICE_MEMORY, HANDLE_BITS(memory));
}

VkResult memory_get_buffer(struct device *device, struct memory *memory, vkmtl_buffer **buffer)
{
    *buffer = memory->buffer;
    const bool is_whole_pages = memory->source == MEMORY_PROGRAM_HOST &&
                                ((uintptr_t)memory->bytes | memory->size) % page_size() == 0;
    if (*buffer || (memory->source != MEMORY_PAGES && !is_whole_pages))
        return VK_SUCCESS;

    pthread_mutex_lock(&device->shadow_lock);
    if (!memory->buffer && is_whole_pages)
        memory->buffer = vkmtl_device_new_buffer_with_bytes_no_copy(
            device->metal, memory->bytes, memory->size, VKMTL_RESOURCE_STORAGE_MODE_SHARED, NULL,
            NULL);
    else if (!memory->buffer)
        memory->buffer = pages_into_buffer(device->metal, memory->bytes, memory->page_bytes);
    *buffer = memory->buffer;
    pthread_mutex_unlock(&device->shadow_lock);
    return *buffer ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

/* Always whole, so that a shadow can use the mapping whatever range the program asked for. */
static VkResult map_whole(struct device *device, struct memory *memory)
{
    if (memory->bytes)
        return VK_SUCCESS;
    void *bytes = NULL;
    const VkResult result = device->next.MapMemory(
        device->handle, OBJECT_HANDLE(VkDeviceMemory, memory), 0, VK_WHOLE_SIZE, 0, &bytes);
    if (result == VK_SUCCESS)
        memory->bytes = bytes;
    return result;
}

VkResult memory_keep_mapped(struct device *device, struct memory *memory)
{
    const VkResult result = map_whole(device, memory);
    memory->stays_mapped |= result == VK_SUCCESS;
    return result;
}

VkResult hook_MapMemory(VkDevice handle, VkDeviceMemory memory_handle, VkDeviceSize offset,
                        VkDeviceSize size, VkMemoryMapFlags flags, void **data)
{
    (void)size, (void)flags;
    struct device *device = device_of(handle);
    struct memory *memory = find_memory(device, memory_handle);
    *data = NULL;
    if (!memory)
        return VK_ERROR_MEMORY_MAP_FAILED;
    pthread_mutex_lock(&device->shadow_lock);
    const VkResult result = map_whole(device, memory);
    if (result == VK_SUCCESS) {
        *data = memory->bytes + offset;
        memory->was_mapped = true;
        shadows_reconcile_memory(device, memory);
    }
    pthread_mutex_unlock(&device->shadow_lock);
    return result;
}

VkResult hook_MapMemory2(VkDevice handle, const VkMemoryMapInfo *info, void **data)
{
    /* The one flag asks for a mapping at an address of the program's choice. */
    if (info->flags)
        return device_of(handle)->next.MapMemory2(handle, info, data);
    return hook_MapMemory(handle, info->memory, info->offset, info->size, 0, data);
}

void hook_UnmapMemory(VkDevice handle, VkDeviceMemory memory_handle)
{
    struct device *device = device_of(handle);
    struct memory *memory = find_memory(device, memory_handle);
    if (!memory)
        return;
    pthread_mutex_lock(&device->shadow_lock);
    shadows_reconcile_memory(device, memory);
    if (!memory_is_host_import(memory) && !memory->stays_mapped) {
        device->next.UnmapMemory(handle, memory_handle);
        memory->bytes = NULL;
    }
    pthread_mutex_unlock(&device->shadow_lock);
}

VkResult hook_UnmapMemory2(VkDevice handle, const VkMemoryUnmapInfo *info)
{
    if (info->flags)
        return device_of(handle)->next.UnmapMemory2(handle, info);
    hook_UnmapMemory(handle, info->memory);
    return VK_SUCCESS;
}

/* Host imports are coherent and the driver never maps them, so it does not hear of those. */
static VkResult pass_ranges(struct device *device, PFN_vkFlushMappedMemoryRanges pass,
                            uint32_t count, const VkMappedMemoryRange *ranges)
{
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; i < count && result == VK_SUCCESS; i++) {
        struct memory *memory = find_memory(device, ranges[i].memory);
        if (!memory)
            continue;
        if (!memory_is_host_import(memory))
            result = pass(device->handle, 1, &ranges[i]);
        pthread_mutex_lock(&device->shadow_lock);
        shadows_reconcile_memory(device, memory);
        pthread_mutex_unlock(&device->shadow_lock);
    }
    return result;
}

VkResult hook_FlushMappedMemoryRanges(VkDevice handle, uint32_t count,
                                      const VkMappedMemoryRange *ranges)
{
    struct device *device = device_of(handle);
    return pass_ranges(device, device->next.FlushMappedMemoryRanges, count, ranges);
}

VkResult hook_InvalidateMappedMemoryRanges(VkDevice handle, uint32_t count,
                                           const VkMappedMemoryRange *ranges)
{
    struct device *device = device_of(handle);
    return pass_ranges(device, device->next.InvalidateMappedMemoryRanges, count, ranges);
}
