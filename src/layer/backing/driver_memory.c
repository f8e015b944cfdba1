#include "backing/driver_memory.h"

#include "util/numbers.h"
#include "util/pages.h"

static uint32_t types_with(const struct driver *driver, VkMemoryPropertyFlags wanted)
{
    uint32_t types = 0;
    for (uint32_t i = 0; i < driver->memory.memoryTypeCount; i++) {
        if ((driver->memory.memoryTypes[i].propertyFlags & wanted) == wanted)
            types |= 1U << i;
    }
    return types;
}

static uint32_t pick_type(uint32_t possible, uint32_t preferred)
{
    const uint32_t types = possible & preferred ? possible & preferred : possible;
    return types ? (uint32_t)__builtin_ctz(types) : 0;
}

VkResult host_import_probe(struct device *device)
{
    uint8_t *page = pages_map(page_size());
    if (!page)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    VkMemoryHostPointerPropertiesEXT properties = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_HOST_POINTER_PROPERTIES_EXT};
    const VkResult result = device->next.GetMemoryHostPointerPropertiesEXT(
        device->handle, HOST_HANDLE_TYPE, page, &properties);
    pages_unmap(page, page_size());
    if (result != VK_SUCCESS)
        return result == VK_ERROR_OUT_OF_HOST_MEMORY ? result : VK_ERROR_INITIALIZATION_FAILED;

    /* Metal never flushes a Vulkan mapping. */
    device->host_memory_types =
        properties.memoryTypeBits &
        types_with(device->driver,
                   VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    return device->host_memory_types ? VK_SUCCESS : VK_ERROR_INITIALIZATION_FAILED;
}

VkResult host_import_init(struct host_import *import, struct device *device, uint8_t *bytes,
                          size_t size, uint32_t type_bits, const void *extensions,
                          const VkAllocationCallbacks *callbacks)
{
    import->offset = (uintptr_t)bytes % page_size();
    import->size = round_up(import->offset + size, page_size());
    const VkImportMemoryHostPointerInfoEXT pointer = {
        .sType = VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT,
        .pNext = extensions,
        .handleType = HOST_HANDLE_TYPE,
        .pHostPointer = bytes - import->offset,
    };
    const VkMemoryAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .pNext = &pointer,
        .allocationSize = import->size,
        .memoryTypeIndex = pick_type(device->host_memory_types, type_bits),
    };
    const VkResult result =
        device->next.AllocateMemory(device->handle, &info, callbacks, &import->memory);
    if (result != VK_SUCCESS)
        import->memory = VK_NULL_HANDLE;
    return result;
}

VkResult transfer_buffer_init(struct transfer_buffer *transfer, struct device *device,
                              uint8_t *bytes, size_t size)
{
    const VkExternalMemoryBufferCreateInfo external = {
        .sType = VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO,
        .handleTypes = HOST_HANDLE_TYPE,
    };
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .pNext = &external,
        .size = (uintptr_t)bytes % page_size() + size,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
    };
    VkBuffer buffer = VK_NULL_HANDLE;
    VkResult result = device->next.CreateBuffer(device->handle, &info, device->callbacks, &buffer);
    if (result != VK_SUCCESS)
        return result;
    transfer->buffer = buffer;
    VkMemoryRequirements requirements;
    device->next.GetBufferMemoryRequirements(device->handle, buffer, &requirements);
    result = host_import_init(&transfer->import, device, bytes, size, requirements.memoryTypeBits,
                              NULL, device->callbacks);
    if (result != VK_SUCCESS)
        return result;
    return device->next.BindBufferMemory(device->handle, buffer, transfer->import.memory, 0);
}

void transfer_buffer_finish(struct transfer_buffer *transfer, struct device *device)
{
    if (transfer->buffer)
        device->next.DestroyBuffer(device->handle, transfer->buffer, device->callbacks);
    if (transfer->import.memory)
        device->next.FreeMemory(device->handle, transfer->import.memory, device->callbacks);
    *transfer = (struct transfer_buffer){0};
}

VkResult allocate_driver_memory(struct device *device, const VkMemoryRequirements *requirements,
                                VkDeviceMemory *memory)
{
    const VkMemoryAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = requirements->size,
        .memoryTypeIndex =
            pick_type(requirements->memoryTypeBits,
                      types_with(device->driver, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT)),
    };
    const VkResult result =
        device->next.AllocateMemory(device->handle, &info, device->callbacks, memory);
    if (result != VK_SUCCESS)
        *memory = VK_NULL_HANDLE;
    return result;
}
