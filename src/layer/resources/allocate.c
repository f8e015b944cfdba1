/* vkAllocateMemory: describe, import, choose whether it is shared, allocate. */
#include <inttypes.h>

#include "backing/backings.h"
#include "backing/shared_memory.h"
#include "resources/image_bind.h"
#include "resources/image_import.h"
#include "resources/image_objects.h"
#include "resources/memory_import.h"
#include "util/numbers.h"
#include "util/pages.h"

static void memory_finish(struct device *device, struct object *object)
{
    struct memory *memory = (struct memory *)object;
    backing_release_memory(device, memory);
    if (memory->host_twin)
        device->next.FreeMemory(device->handle, memory->host_twin, device->callbacks);
    if (object->handle)
        device->next.FreeMemory(device->handle, OBJECT_HANDLE(VkDeviceMemory, memory),
                                object->callbacks);
    if (memory->source == MEMORY_PAGES && !memory->buffer)
        pages_unmap(memory->bytes, memory_page_bytes(device, memory));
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

/* Takes the layer's handle types out of the export structure, and returns those that are left. */
static VkExternalMemoryHandleTypeFlags take_export_types(struct allocation *allocation,
                                                         bool is_imported)
{
    struct memory *memory = allocation->memory;
    struct chain *chain = allocation->chain;
    const VkExportMemoryAllocateInfo *export =
        CHAIN_FIND(chain->first, VkExportMemoryAllocateInfo, EXPORT_MEMORY_ALLOCATE_INFO);
    if (!export)
        return 0;
    memory->has_export_info = true;
    memory->export_types = export->handleTypes;

    /* One heap serves every Metal type, so a mix with the driver's own is the layer's alone. */
    allocation->has_handle_type =
        memory->export_types &
        (is_imported ? METAL_HANDLE_TYPES
                     : driver_gets_handle_types(allocation->call->device->driver));
    const VkFlags left =
        memory->export_types & ~(allocation->has_handle_type ? METAL_HANDLE_TYPES : 0);
    if (!left) {
        chain_remove(chain, VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO);
    } else if (left != memory->export_types) {
        VkExportMemoryAllocateInfo *copy =
            CHAIN_EDIT(chain, VkExportMemoryAllocateInfo, EXPORT_MEMORY_ALLOCATE_INFO);
        if (copy)
            copy->handleTypes = left;
    }
    return left;
}

/* What the rest of the chain tells the driver about where the bytes come from. */
static void find_source(struct allocation *allocation, bool is_imported)
{
    struct memory *memory = allocation->memory;
    const VkFlags exported = take_export_types(allocation, is_imported);
    const VkBaseOutStructure *first = allocation->chain->first;
    const VkImportMemoryHostPointerInfoEXT *host =
        CHAIN_FIND(first, VkImportMemoryHostPointerInfoEXT, IMPORT_MEMORY_HOST_POINTER_INFO_EXT);
    const VkImportMemoryFdInfoKHR *file =
        CHAIN_FIND(first, VkImportMemoryFdInfoKHR, IMPORT_MEMORY_FD_INFO_KHR);
    const VkImportMemoryMetalHandleInfoEXT *native =
        CHAIN_FIND(first, VkImportMemoryMetalHandleInfoEXT, IMPORT_MEMORY_METAL_HANDLE_INFO_EXT);
    const VkFlags types = exported | (host ? host->handleType : 0) | (file ? file->handleType : 0) |
                          (native ? native->handleType : 0);
    if (types == HOST_HANDLE_TYPE && host) {
        memory->source = MEMORY_PROGRAM_HOST;
        memory->bytes = host->pHostPointer;
    } else if (types == HEAP_HANDLE_TYPE) {
        memory->source = MEMORY_DRIVER_HEAP;
        memory->heap =
            native && vkmtl_is_heap(native->handle) ? vkmtl_retain(native->handle) : NULL;
    } else if (types || chain_find(first, VK_STRUCTURE_TYPE_IMPORT_METAL_BUFFER_INFO_EXT) ||
               chain_find(first, VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECT_CREATE_INFO_EXT) ||
               chain_find(first, VK_STRUCTURE_TYPE_MEMORY_OPAQUE_CAPTURE_ADDRESS_ALLOCATE_INFO)) {
        memory->source = MEMORY_FOREIGN;
    }
}

static VkResult describe(struct allocation *allocation, const struct creation *creation,
                         const VkMemoryAllocateInfo *info)
{
    const struct device *device = allocation->call->device;
    struct memory *memory = allocation->memory;
    if (info->memoryTypeIndex >= device->driver->memory.memoryTypeCount) {
        report(allocation->call, NOTICE_FAILURE, &memory->object,
               "memoryTypeIndex is %u, and the device has %u types", info->memoryTypeIndex,
               device->driver->memory.memoryTypeCount);
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }
    const VkMemoryAllocateFlagsInfo *flags =
        CHAIN_FIND(info->pNext, VkMemoryAllocateFlagsInfo, MEMORY_ALLOCATE_FLAGS_INFO);
    const VkMemoryDedicatedAllocateInfo *dedicated =
        CHAIN_FIND(info->pNext, VkMemoryDedicatedAllocateInfo, MEMORY_DEDICATED_ALLOCATE_INFO);
    memory->size = info->allocationSize;
    memory->type_index = memory->driver_type_index = (uint8_t)info->memoryTypeIndex;
    memory->flags = flags ? flags->flags : 0;
    memory->is_declared = creation->declared != 0;
    allocation->image = dedicated ? find_image(device, dedicated->image) : NULL;
    const bool imports_handle = creation->handle && creation->handle->handleType;
    find_source(allocation, imports_handle);

    if (!creation->buffer && !imports_handle)
        return memory->heap ? allocation_fit(allocation, memory->heap, HEAP_HANDLE_TYPE)
                            : VK_SUCCESS;
    allocation->has_handle_type |= imports_handle;
    if (memory->source == MEMORY_DRIVER)
        return allocation_import(allocation, creation, dedicated && dedicated->buffer);
    report(allocation->call, NOTICE_MISFIT, &memory->object,
           "a Metal import cannot be combined with another kind of external memory");
    return VK_ERROR_INVALID_EXTERNAL_HANDLE;
}

static bool is_shared_from_start(const struct allocation *allocation)
{
    const struct device *device = allocation->call->device;
    const struct memory *memory = allocation->memory;
    if (!memory->size || memory->texture)
        return false;
    if (memory->source != MEMORY_DRIVER)
        return memory->source == MEMORY_DRIVER_HEAP && memory->is_declared;
    /* Where that would mean copying, or break sparse binds, share_all waits for an export. */
    const bool is_free =
        (driver_has_heaps(device->driver) || device->backings->host_type_is_free) &&
        !device->enabled.sparse_binding;
    return memory->buffer || memory->is_declared || allocation->has_handle_type ||
           (device->share_all && is_free);
}

static VkResult allocate(struct allocation *allocation)
{
    const struct device *device = allocation->call->device;
    const struct memory *memory = allocation->memory;
    const struct image *image = allocation->image;
    if (memory->source == MEMORY_DRIVER && memory->size && !memory->buffer && !memory->texture) {
        const VkResult result = host_alias_lend_image(allocation);
        if (result != VK_SUCCESS || allocation->handle)
            return result;
    }
    /* A shared image may not be the one that was asked for, nor be put in this memory. */
    if (image && image->shared && memory->source == MEMORY_DRIVER)
        chain_remove(allocation->chain, VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO);
    if (!is_shared_from_start(allocation))
        return memory_allocate_ordinary(allocation);

    const uint64_t limit =
        MIN(device->driver->max_allocation_size, vkmtl_device_max_buffer_length(device->metal));
    if (memory->size <= limit)
        return backing_allocate_memory(allocation);
    report(allocation->call, NOTICE_FAILURE, &memory->object,
           "allocationSize is %" PRIu64 ", and shared memory has at most %" PRIu64 " bytes",
           memory->size, limit);
    return VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

/* Texture memory and its image are one thing from here on, before the program binds them. */
static VkResult join_image(const struct allocation *allocation)
{
    const struct call *call = allocation->call;
    struct memory *memory = allocation->memory;
    struct image *image = allocation->image;
    if (memory->texture)
        return image_take_texture_memory(call, image, memory->texture);
    if (!(memory->export_types & TEXTURE_HANDLE_TYPE &
          driver_gets_handle_types(call->device->driver)))
        return VK_SUCCESS;
    if (!image)
        report(call, RULE_TEXTURE_EXPORT_NOT_DEDICATED, &memory->object,
               "handleTypes has the MTLTexture type, and no image is dedicated");
    if (!image || !image->shared || !image_expects_export(call->device, image) ||
        image->plane_count > 1)
        return VK_SUCCESS;
    const VkResult result =
        image_bind(call, image, 0, (struct memory_place){allocation->handle, 0});
    if (result != VK_SUCCESS || image->obstacle)
        return result;
    memory->texture = vkmtl_retain(image_texture(call, image, 0));
    return memory->texture ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

VkResult hook_AllocateMemory(VkDevice handle, const VkMemoryAllocateInfo *info,
                             const VkAllocationCallbacks *callbacks, VkDeviceMemory *out)
{
    struct device *device = device_of(handle);
    const struct call call = call_on(device, "vkAllocateMemory");
    struct creation creation;
    struct allocation allocation = {.call = &call,
                                    .chain = &creation.chain,
                                    .memory = OBJECT_NEW(device, DEVICE_MEMORY, memory, callbacks)};
    *out = VK_NULL_HANDLE;
    if (!allocation.memory)
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    VkResult result = creation_init(&creation, &call, CREATES_MEMORY, info->pNext);
    if (result == VK_SUCCESS)
        result = describe(&allocation, &creation, info);
    if (result == VK_SUCCESS)
        result = allocate(&allocation);
    creation_finish(&creation);
    *out = allocation.handle;
    allocation.memory->object.handle = HANDLE_BITS(*out);
    OBJECT_PUBLISH(device, allocation.memory, out, result);

    /* Last, because a driver's image cannot be unbound again. */
    if (*out && (result = join_image(&allocation)) != VK_SUCCESS) {
        object_retire(device, OBJECT_DEVICE_MEMORY, HANDLE_BITS(*out));
        *out = VK_NULL_HANDLE;
    }
    return result;
}
