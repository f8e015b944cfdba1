#include "backing/driver_memory.h"

#include "backing/backings.h"
#include "util/numbers.h"
#include "util/pages.h"

static uint32_t narrow(uint32_t possible, uint32_t preferred)
{
    return possible & preferred ? possible & preferred : possible;
}

static uint32_t first_type(uint32_t types)
{
    return types ? (uint32_t)__builtin_ctz(types) : 0;
}

uint32_t driver_mappable_type(const struct device *device, uint32_t type_bits)
{
    const uint32_t coherent = driver_memory_types(device->driver, MEMORY_COHERENT),
                   cached = driver_memory_types(device->driver, VK_MEMORY_PROPERTY_HOST_CACHED_BIT);
    return first_type(narrow(narrow(coherent, type_bits), cached));
}

static VkResult allocate(struct device *device, struct memory_request request, uint32_t type,
                         VkDeviceMemory *memory)
{
    const VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, request.extensions,
                                       request.size, type};
    const VkResult result =
        device->next.AllocateMemory(device->handle, &info, request.callbacks, memory);
    if (result != VK_SUCCESS)
        *memory = VK_NULL_HANDLE;
    return result;
}

VkResult driver_memory_allocate(struct device *device, struct memory_request request,
                                VkDeviceMemory *memory)
{
    const uint32_t local = driver_memory_types(device->driver, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    return allocate(device, request, first_type(narrow(request.type_bits, local)), memory);
}

VkResult driver_heap_of(struct device *device, VkDeviceMemory memory, vkmtl_heap **heap)
{
    const VkMemoryGetMetalHandleInfoEXT info = {VK_STRUCTURE_TYPE_MEMORY_GET_METAL_HANDLE_INFO_EXT,
                                                NULL, memory, HEAP_HANDLE_TYPE};
    vkmtl_object *handle = NULL;
    const VkResult result = device->next.GetMemoryMetalHandleEXT(device->handle, &info, &handle);
    *heap = result == VK_SUCCESS ? vkmtl_retain(handle) : NULL;
    return result == VK_SUCCESS && !handle ? VK_ERROR_OUT_OF_DEVICE_MEMORY : result;
}

VkResult driver_heap_allocate(struct device *device, struct memory_request request,
                              VkDeviceMemory *memory, vkmtl_heap **heap)
{
    const VkExportMemoryAllocateInfo export = {VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO,
                                               request.extensions, HEAP_HANDLE_TYPE};
    request.extensions = &export;
    *heap = NULL;
    VkResult result = driver_memory_allocate(device, request, memory);
    if (result == VK_SUCCESS && (result = driver_heap_of(device, *memory, heap)) != VK_SUCCESS) {
        device->next.FreeMemory(device->handle, *memory, request.callbacks);
        *memory = VK_NULL_HANDLE;
    }
    return result;
}

VkResult driver_memory_import(struct device *device, struct memory_request request, uint8_t *bytes,
                              struct memory_place *place)
{
    const uint32_t types = device->backings->host_memory_types;
    *place = (struct memory_place){.offset = (uintptr_t)bytes % page_size()};
    if (!types)
        return VK_ERROR_INVALID_EXTERNAL_HANDLE;
    const VkImportMemoryHostPointerInfoEXT pointer = {
        .sType = VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT,
        .pNext = request.extensions,
        .handleType = HOST_HANDLE_TYPE,
        .pHostPointer = bytes - place->offset,
    };
    request.extensions = &pointer;
    request.size = round_up(place->offset + request.size, page_size());
    return allocate(device, request, first_type(narrow(types, request.type_bits)), &place->memory);
}

VkResult driver_buffer_create(struct device *device, VkDeviceSize size,
                              VkExternalMemoryHandleTypeFlags types, VkBuffer *buffer)
{
    const VkExternalMemoryBufferCreateInfo external = {
        VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO, NULL, types};
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .pNext = types ? &external : NULL,
        .size = size,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
    };
    const VkResult result =
        device->next.CreateBuffer(device->handle, &info, device->callbacks, buffer);
    if (result != VK_SUCCESS)
        *buffer = VK_NULL_HANDLE;
    return result;
}

/* Imports `bytes`, or given NULL, maps memory of the driver's. */
static VkResult transfer_buffer_init(struct transfer_buffer *transfer, struct device *device,
                                     uint8_t *bytes, size_t size)
{
    VkResult result = driver_buffer_create(device, (uintptr_t)bytes % page_size() + size,
                                           bytes ? HOST_HANDLE_TYPE : 0, &transfer->buffer);
    if (result != VK_SUCCESS)
        return result;
    VkMemoryRequirements needs;
    device->next.GetBufferMemoryRequirements(device->handle, transfer->buffer, &needs);
    const struct memory_request request = {bytes ? size : needs.size, needs.memoryTypeBits, NULL,
                                           device->callbacks};
    result = bytes ? driver_memory_import(device, request, bytes, &transfer->place)
                   : allocate(device, request, driver_mappable_type(device, needs.memoryTypeBits),
                              &transfer->place.memory);
    if (result == VK_SUCCESS)
        result = device->next.BindBufferMemory(device->handle, transfer->buffer,
                                               transfer->place.memory, 0);
    void *mapping = NULL;
    if (result == VK_SUCCESS && !bytes)
        result = device->next.MapMemory(device->handle, transfer->place.memory, 0, VK_WHOLE_SIZE, 0,
                                        &mapping);
    transfer->mapping = mapping;
    if (result != VK_SUCCESS)
        transfer_buffer_finish(transfer, device);
    return result;
}

VkResult transfer_buffer_import(struct transfer_buffer *transfer, struct device *device,
                                uint8_t *bytes, size_t size)
{
    return device->backings->host_memory_types ? transfer_buffer_init(transfer, device, bytes, size)
                                               : VK_ERROR_INVALID_EXTERNAL_HANDLE;
}

VkResult transfer_buffer_allocate(struct transfer_buffer *transfer, struct device *device,
                                  size_t size)
{
    const VkResult result = transfer_buffer_init(transfer, device, NULL, size);
    return result == VK_ERROR_MEMORY_MAP_FAILED ? VK_ERROR_OUT_OF_HOST_MEMORY : result;
}

void transfer_buffer_finish(struct transfer_buffer *transfer, struct device *device)
{
    if (transfer->buffer)
        device->next.DestroyBuffer(device->handle, transfer->buffer, device->callbacks);
    if (transfer->place.memory)
        device->next.FreeMemory(device->handle, transfer->place.memory, device->callbacks);
    *transfer = (struct transfer_buffer){0};
}
