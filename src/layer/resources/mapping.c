/* Mapping memory. Each call is also a moment at which copies of the memory are merged. */
#include "backing/backings.h"
#include "backing/copy_memory.h"
#include "backing/mapped_image.h"
#include "backing/shared_memory.h"

/* Then the program's pointer is not the driver's, which does not hear of its mappings. */
static bool is_mapped_by_layer(const struct memory *memory)
{
    return memory->bytes && memory->source != MEMORY_PROGRAM_HOST &&
           memory->mapping_state != MAPPING_PLACED;
}

/* Always whole, so that the layer can use the mapping whatever range the program asked for. */
static VkResult map_plainly(const struct call *call, struct memory *memory, VkDeviceSize offset,
                            void **data)
{
    const VkResult result = is_mapped_by_layer(memory)
                                ? VK_SUCCESS
                                : memory_map_whole(call->device, memory, MAPPING_WHOLE);
    if (result != VK_SUCCESS)
        return result;
    *data = (is_mapped_by_layer(memory) ? memory->bytes : memory->mapping) + offset;
    copied_memory_check_mapping(call, memory);
    return VK_SUCCESS;
}

static VkResult map_as_asked(const struct call *call, struct memory *memory, VkMemoryMapInfo info,
                             void **data)
{
    if (memory->mapping_state == MAPPING_KEPT) {
        report(call, NOTICE_FAILURE, &memory->object,
               "the memory is copied to Metal through a mapping, so it cannot be mapped with flags "
               "or at an address too");
        return VK_ERROR_MEMORY_MAP_FAILED;
    }
    info.offset += memory_base_offset(memory);
    const VkResult result = call->device->next.MapMemory2(call->device->handle, &info, data);
    if (result == VK_SUCCESS)
        memory->mapping_state = MAPPING_PLACED;
    return result;
}

static VkResult map(VkDevice handle, const VkMemoryMapInfo *info, void **data)
{
    struct device *device = device_of(handle);
    const struct call call = call_on(device, "vkMapMemory");
    struct memory *memory = find_memory(device, info->memory);
    *data = NULL;
    if (!memory)
        return VK_ERROR_MEMORY_MAP_FAILED;
    pthread_mutex_lock(&device->backings->mapping_lock);
    const VkResult result = info->flags || info->pNext
                                ? map_as_asked(&call, memory, *info, data)
                                : map_plainly(&call, memory, info->offset, data);
    if (result == VK_SUCCESS) {
        memory->was_mapped = true;
        (void)mapped_memory_merge(device, memory);
    }
    pthread_mutex_unlock(&device->backings->mapping_lock);
    return result;
}

VkResult hook_MapMemory(VkDevice handle, VkDeviceMemory memory, VkDeviceSize offset,
                        VkDeviceSize size, VkMemoryMapFlags flags, void **data)
{
    (void)flags; /* The one flag needs the second form's chain. */
    return map(handle, &(VkMemoryMapInfo){.memory = memory, .offset = offset, .size = size}, data);
}

VkResult hook_MapMemory2(VkDevice handle, const VkMemoryMapInfo *info, void **data)
{
    return map(handle, info, data);
}

VkResult hook_UnmapMemory2(VkDevice handle, const VkMemoryUnmapInfo *info)
{
    struct device *device = device_of(handle);
    struct memory *memory = find_memory(device, info->memory);
    VkResult result = VK_SUCCESS;
    if (!memory)
        return result;
    pthread_mutex_lock(&device->backings->mapping_lock);
    (void)mapped_memory_merge(device, memory);
    if (memory->mapping_state == MAPPING_WHOLE || memory->mapping_state == MAPPING_PLACED) {
        if (info->flags)
            result = device->next.UnmapMemory2(handle, info);
        else
            device->next.UnmapMemory(handle, info->memory);
        if (result == VK_SUCCESS) {
            memory->mapping_state = MAPPING_NONE;
            memory->mapping = NULL;
        }
    }
    pthread_mutex_unlock(&device->backings->mapping_lock);
    return result;
}

void hook_UnmapMemory(VkDevice handle, VkDeviceMemory memory)
{
    (void)hook_UnmapMemory2(handle, &(VkMemoryUnmapInfo){.memory = memory});
}

static VkResult pass_ranges(struct device *device, PFN_vkFlushMappedMemoryRanges pass,
                            uint32_t count, const VkMappedMemoryRange *ranges)
{
    VkResult result = VK_SUCCESS;
    for (uint32_t i = 0; i < count && result == VK_SUCCESS; i++) {
        struct memory *memory = find_memory(device, ranges[i].memory);
        if (!memory)
            continue;
        pthread_mutex_lock(&device->backings->mapping_lock);
        if (!is_mapped_by_layer(memory))
            result = pass(device->handle, 1, &ranges[i]);
        if (!mapped_memory_merge(device, memory))
            result = VK_ERROR_OUT_OF_HOST_MEMORY;
        pthread_mutex_unlock(&device->backings->mapping_lock);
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
