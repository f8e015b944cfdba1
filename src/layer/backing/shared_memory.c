#include "backing/shared_memory.h"

#include "backing/backings.h"
#include "checks/metal_handle.h"
#include "util/numbers.h"
#include "util/pages.h"

struct memory_request allocation_request(struct allocation *allocation)
{
    const struct memory *memory = allocation->memory;
    chain_remove(allocation->chain, VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO);
    return (struct memory_request){memory->size, 1U << memory->type_index, allocation->chain->first,
                                   memory->object.callbacks};
}

/* Whether anything in the chain could tell an import of pages from the driver's own memory. */
static bool asks_for_more_than_bytes(const struct allocation *allocation)
{
    CHAIN_FOR_EACH (link, (const VkBaseInStructure *)allocation->chain->first) {
        if (link->sType != VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO &&
            link->sType != VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO &&
            link->sType != VK_STRUCTURE_TYPE_MEMORY_PRIORITY_ALLOCATE_INFO_EXT)
            return true;
    }
    return allocation->memory->flags & ~(VkFlags)VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT;
}

/* A buffer view or a linear image may yet be declared for export on this memory. */
static bool is_worth_replacing(const struct allocation *allocation)
{
    const struct device *device = allocation->call->device;
    const struct backings *backings = device->backings;
    const struct memory *memory = allocation->memory;
    return backings->replaces_memory && memory->source == MEMORY_DRIVER && memory->size &&
           (backings->host_memory_types >> memory->type_index & 1) &&
           memory->size <= device->driver->max_allocation_size &&
           (memory->size >= page_size() || backings->expects_small_views) &&
           !asks_for_more_than_bytes(allocation);
}

size_t memory_page_bytes(const struct device *device, const struct memory *memory)
{
    return pages_round_for_buffer(memory->size + device->driver->read_slack);
}

static VkResult allocate_pages(struct allocation *allocation)
{
    struct device *device = allocation->call->device;
    struct memory *memory = allocation->memory;
    const struct memory_request request = allocation_request(allocation);
    if (allocation->chain->out_of_memory)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    memory->bytes = pages_map(memory_page_bytes(device, memory));
    if (!memory->bytes)
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    memory->source = MEMORY_PAGES;
    struct memory_place place;
    const VkResult result = driver_memory_import(device, request, memory->bytes, &place);
    allocation->handle = place.memory;
    return result;
}

VkResult memory_allocate_ordinary(struct allocation *allocation)
{
    struct device *device = allocation->call->device;
    const struct memory *memory = allocation->memory;
    if (is_worth_replacing(allocation))
        return allocate_pages(allocation);
    if (allocation->chain->out_of_memory)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    const struct memory_request request = {memory->size, 1U << memory->type_index,
                                           allocation->chain->first, memory->object.callbacks};
    return driver_memory_allocate(device, request, &allocation->handle);
}

vkmtl_heap *placement_heap_new(const struct device *device, VkDeviceSize size)
{
    const vkmtl_size_and_align needed = vkmtl_device_heap_buffer_size_and_align(
        device->metal, size, VKMTL_RESOURCE_STORAGE_MODE_SHARED);
    const vkmtl_heap_descriptor descriptor = {
        .size = round_up(MAX(needed.size, size + device->driver->read_slack), page_size()),
        .type = VKMTL_HEAP_TYPE_PLACEMENT,
        .storage_mode = VKMTL_STORAGE_MODE_SHARED,
        .hazard_tracking_mode = VKMTL_HAZARD_TRACKING_MODE_TRACKED,
    };
    return vkmtl_device_new_heap(device->metal, &descriptor);
}

VkResult memory_create_buffer(const struct call *call, struct memory *memory)
{
    if (memory->buffer)
        return VK_SUCCESS;
    if (!memory->heap)
        memory->heap = placement_heap_new(call->device, memory->size);
    if (memory->heap)
        memory->buffer = vkmtl_heap_new_buffer_at_offset(
            memory->heap, memory->size, vkmtl_heap_resource_options(memory->heap), 0);
    return memory->buffer ? VK_SUCCESS : VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

uint8_t *buffer_bytes(const struct device *device, vkmtl_buffer *buffer)
{
    return storage_is_addressable(device, vkmtl_resource_storage_mode(buffer))
               ? vkmtl_buffer_contents(buffer)
               : NULL;
}

/* A resource has one handle type, and the driver's heap goes with no other. */
static VkResult use_host_twin(const struct call *call, struct memory *memory,
                              struct memory_place *place)
{
    struct device *device = call->device;
    VkResult result = backing_share_memory(call, memory, SAME_BYTES_ONLY);
    uint8_t *bytes = memory_buffer(memory) ? buffer_bytes(device, memory->buffer) : NULL;
    if (result != VK_SUCCESS || !bytes)
        return result;
    const VkMemoryAllocateFlagsInfo flags = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                             .flags = memory->flags &
                                                      VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
    const struct memory_request request = {memory->size, 1U << memory->type_index,
                                           flags.flags ? &flags : NULL, device->callbacks};
    pthread_mutex_lock(&device->backings->mapping_lock);
    struct memory_place twin = {memory->host_twin, (uintptr_t)bytes % page_size()};
    if (!twin.memory)
        result = driver_memory_import(device, request, bytes, &twin);
    memory->host_twin = twin.memory;
    if (result == VK_SUCCESS)
        *place = (struct memory_place){twin.memory, twin.offset + place->offset};
    pthread_mutex_unlock(&device->backings->mapping_lock);
    return import_was_refused(result) ? VK_SUCCESS : result;
}

VkResult memory_translate(const struct call *call, struct memory *memory,
                          VkExternalMemoryHandleTypeFlags types, struct memory_place *place)
{
    if (!memory)
        return VK_SUCCESS;
    VkExternalMemoryHandleTypeFlags needed = 0;
    if (memory_is_host_import(memory))
        needed = HOST_HANDLE_TYPE;
    else if (memory->source == MEMORY_DRIVER_HEAP)
        needed = HEAP_HANDLE_TYPE;
    if (needed == HEAP_HANDLE_TYPE && types == HOST_HANDLE_TYPE)
        return use_host_twin(call, memory, place);
    place->offset += memory_base_offset(memory);
    if (needed && !(types & needed))
        place->memory = VK_NULL_HANDLE;
    return VK_SUCCESS;
}

VkResult memory_map_whole(struct device *device, struct memory *memory, enum mapping_state state)
{
    if (memory->mapping_state == MAPPING_PLACED)
        return VK_ERROR_MEMORY_MAP_FAILED;
    if (memory->mapping_state == MAPPING_NONE) {
        void *bytes = NULL;
        const VkResult result = device->next.MapMemory(
            device->handle, OBJECT_HANDLE(VkDeviceMemory, memory), 0, VK_WHOLE_SIZE, 0, &bytes);
        if (result != VK_SUCCESS)
            return result;
        memory->mapping = bytes;
    }
    memory->mapping_state = MAX(memory->mapping_state, state);
    return VK_SUCCESS;
}

void memory_unmap_whole(struct device *device, struct memory *memory)
{
    device->next.UnmapMemory(device->handle, OBJECT_HANDLE(VkDeviceMemory, memory));
    memory->mapping_state = MAPPING_NONE;
    memory->mapping = NULL;
}

VkResult memory_driver_bytes(struct device *device, struct memory *memory, uint8_t **bytes)
{
    *bytes = memory->bytes;
    if (memory->bytes && !memory->copy)
        return VK_SUCCESS;
    const VkResult result = memory_map_whole(device, memory, MAPPING_KEPT);
    *bytes = memory->mapping;
    return result;
}
