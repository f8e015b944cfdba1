/* vkAllocateMemory: choosing who owns the bytes. */
#include "resources/allocate.h"

#include <inttypes.h>

#include "backing/driver_memory.h"
#include "backing/host_alias.h"
#include "resources/image_import.h"
#include "util/numbers.h"
#include "util/pages.h"

/* Takes the layer's handle types out of the export structure, and returns those that are left. */
static VkExternalMemoryHandleTypeFlags take_export_types(struct allocation *allocation)
{
    struct memory *memory = allocation->memory;
    struct chain *chain = &allocation->creation.chain;
    const VkExportMemoryAllocateInfo *export =
        CHAIN_FIND(chain->first, VkExportMemoryAllocateInfo, EXPORT_MEMORY_ALLOCATE_INFO);
    if (!export)
        return 0;
    memory->has_export_info = true;
    memory->export_types = export->handleTypes;

    /* One heap serves every Metal type, so a mix with the driver's own is the layer's alone. */
    const VkFlags ours = driver_gets_handle_types(allocation->call.device->driver);
    const VkFlags left = memory->export_types & ours ? memory->export_types & ~METAL_HANDLE_TYPES
                                                     : memory->export_types;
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

/* Whether the chain tells the driver where the bytes come from. */
static bool imports_elsewhere(struct allocation *allocation)
{
    const void *first = allocation->creation.chain.first;
    const VkImportMemoryHostPointerInfoEXT *host =
        CHAIN_FIND(first, VkImportMemoryHostPointerInfoEXT, IMPORT_MEMORY_HOST_POINTER_INFO_EXT);
    if (host && host->handleType == HOST_HANDLE_TYPE) {
        allocation->memory->source = MEMORY_PROGRAM_HOST;
        allocation->memory->bytes = host->pHostPointer;
    }
    const VkImportMemoryFdInfoKHR *file =
        CHAIN_FIND(first, VkImportMemoryFdInfoKHR, IMPORT_MEMORY_FD_INFO_KHR);
    return (host && host->handleType) || (file && file->handleType) ||
           chain_find(first, VK_STRUCTURE_TYPE_IMPORT_MEMORY_METAL_HANDLE_INFO_EXT) ||
           chain_find(first, VK_STRUCTURE_TYPE_IMPORT_METAL_BUFFER_INFO_EXT) ||
           chain_find(first, VK_STRUCTURE_TYPE_EXPORT_METAL_OBJECT_CREATE_INFO_EXT) ||
           chain_find(first, VK_STRUCTURE_TYPE_MEMORY_OPAQUE_CAPTURE_ADDRESS_ALLOCATE_INFO);
}

static VkResult make_heap(struct allocation *allocation)
{
    const struct device *device = allocation->call.device;
    struct memory *memory = allocation->memory;
    const uint64_t limit =
        MIN(device->driver->max_allocation_size, vkmtl_device_max_buffer_length(device->metal));
    if (memory->size > limit) {
        report(&allocation->call, NOTICE_FAILURE, &memory->object,
               "allocationSize is %" PRIu64 ", and shared memory has at most %" PRIu64 " bytes",
               memory->size, limit);
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }
    const vkmtl_size_and_align needed = vkmtl_device_heap_buffer_size_and_align(
        device->metal, memory->size, VKMTL_RESOURCE_STORAGE_MODE_SHARED);
    const vkmtl_heap_descriptor descriptor = {
        .size = round_up(MAX(needed.size, memory->size + device->driver->read_slack), page_size()),
        .type = VKMTL_HEAP_TYPE_PLACEMENT,
        .storage_mode = VKMTL_STORAGE_MODE_SHARED,
        .hazard_tracking_mode = VKMTL_HAZARD_TRACKING_MODE_TRACKED,
    };
    memory->heap = vkmtl_device_new_heap(device->metal, &descriptor);
    if (memory->heap)
        memory->buffer = vkmtl_heap_new_buffer_at_offset(
            memory->heap, memory->size, vkmtl_heap_resource_options(memory->heap), 0);
    if (!memory->buffer)
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    memory->source = MEMORY_METAL;
    memory->bytes = vkmtl_buffer_contents(memory->buffer);
    return VK_SUCCESS;
}

/*
 * A buffer view or linear image may be declared for export on memory that was not. Pages of the
 * layer's own can get a Metal buffer then. They are free on a CPU driver, where all memory is host
 * memory; elsewhere, and below a page, they wait for a sign that the program shares that way.
 */
static bool wants_pages(const struct allocation *allocation)
{
    const struct device *device = allocation->call.device;
    const VkDeviceSize size = allocation->memory->size;
    if (!device->serves_objects ||
        !(device->host_memory_types >> allocation->info->memoryTypeIndex & 1) ||
        size > device->driver->max_allocation_size)
        return false;
    return (device->driver->is_cpu && size >= page_size()) ||
           atomic_load_explicit(&device->expects_late_sharing, memory_order_relaxed);
}

static VkResult make_pages(struct allocation *allocation)
{
    struct memory *memory = allocation->memory;
    memory->page_bytes =
        round_up(memory->size + allocation->call.device->driver->read_slack, page_size());
    memory->bytes = pages_map(memory->page_bytes);
    if (!memory->bytes)
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    memory->source = MEMORY_PAGES;
    return VK_SUCCESS;
}

static VkResult choose_bytes(struct allocation *allocation)
{
    const struct creation *creation = &allocation->creation;
    struct device *device = allocation->call.device;
    struct memory *memory = allocation->memory;
    const bool exports_elsewhere = take_export_types(allocation) != 0;
    const bool is_foreign = imports_elsewhere(allocation) || exports_elsewhere;

    if (creation->buffer || (creation->handle && creation->handle->handleType)) {
        if (is_foreign) {
            report(&allocation->call, NOTICE_MISFIT, &memory->object,
                   "a Metal import cannot be combined with another kind of external memory");
            return VK_ERROR_INVALID_EXTERNAL_HANDLE;
        }
        const VkResult result = allocation_import(allocation);
        if (result != VK_SUCCESS || memory->source == MEMORY_METAL)
            return result;
    }
    if (is_foreign || !memory->size)
        return VK_SUCCESS;
    if (allocation->image && image_lend_bytes(device, allocation->image, memory))
        return VK_SUCCESS;
    if (!memory->texture &&
        (memory->is_declared || (memory->export_types & METAL_HANDLE_TYPES) || device->share_all))
        return make_heap(allocation);
    return wants_pages(allocation) ? make_pages(allocation) : VK_SUCCESS;
}

static VkResult allocate_below(struct allocation *allocation, VkDeviceMemory *handle)
{
    struct device *device = allocation->call.device;
    struct memory *memory = allocation->memory;
    struct chain *chain = &allocation->creation.chain;
    const bool is_ours = memory->source == MEMORY_PAGES || memory->source == MEMORY_METAL;
    /* A host import cannot be dedicated, and a shared image may not be the one that was
     * asked for. */
    if (is_ours ||
        (allocation->image && allocation->image->sharing && !allocation->image->has_foreign_types))
        chain_remove(chain, VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO);
    if (chain->out_of_memory)
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (!is_ours) {
        VkMemoryAllocateInfo below = *allocation->info;
        below.pNext = chain->first;
        below.allocationSize = memory->size;
        return device->next.AllocateMemory(device->handle, &below, memory->object.callbacks,
                                           handle);
    }
    struct host_import import;
    const VkResult result = host_import_init(&import, device, memory->bytes, memory->size,
                                             1U << allocation->info->memoryTypeIndex, chain->first,
                                             memory->object.callbacks);
    memory->base_offset = import.offset;
    *handle = import.memory;
    return result;
}

static VkResult prepare(struct allocation *allocation)
{
    const struct device *device = allocation->call.device;
    const VkPhysicalDeviceMemoryProperties *properties = &device->driver->memory;
    const VkMemoryAllocateInfo *info = allocation->info;
    struct memory *memory = allocation->memory;
    if (info->memoryTypeIndex >= properties->memoryTypeCount) {
        report(&allocation->call, NOTICE_FAILURE, &memory->object,
               "memoryTypeIndex is %u, and the device has %u types", info->memoryTypeIndex,
               properties->memoryTypeCount);
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }
    memory->size = info->allocationSize;
    memory->is_declared = allocation->creation.declared != 0;
    memory->is_host_visible = properties->memoryTypes[info->memoryTypeIndex].propertyFlags &
                              VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT;
    const VkMemoryDedicatedAllocateInfo *dedicated =
        CHAIN_FIND(info->pNext, VkMemoryDedicatedAllocateInfo, MEMORY_DEDICATED_ALLOCATE_INFO);
    if (dedicated) {
        allocation->image = find_image(device, dedicated->image);
        allocation->buffer = find_buffer(device, dedicated->buffer);
    }
    return choose_bytes(allocation);
}

/* Texture memory and its image are one thing from here on, before the program binds them. */
static VkResult join_image(struct allocation *allocation)
{
    const struct call *call = &allocation->call;
    struct memory *memory = allocation->memory;
    if (memory->texture)
        return image_take_texture_memory(call, allocation->image, memory->texture);
    if (!(memory->export_types & TEXTURE_HANDLE_TYPE &
          driver_gets_handle_types(call->device->driver)))
        return VK_SUCCESS;
    if (allocation->image)
        return image_give_texture_memory(call, allocation->image, memory);
    report(call, RULE_TEXTURE_EXPORT_NOT_DEDICATED, &memory->object,
           "handleTypes has the MTLTexture type, and no image is dedicated");
    return VK_SUCCESS;
}

VkResult hook_AllocateMemory(VkDevice handle, const VkMemoryAllocateInfo *info,
                             const VkAllocationCallbacks *callbacks, VkDeviceMemory *out)
{
    struct device *device = device_of(handle);
    struct allocation allocation;
    allocation.call = call_on(device, "vkAllocateMemory");
    allocation.info = info;
    allocation.image = NULL;
    allocation.buffer = NULL;
    allocation.memory = OBJECT_NEW(device, DEVICE_MEMORY, memory, callbacks);
    *out = VK_NULL_HANDLE;
    if (!allocation.memory)
        return VK_ERROR_OUT_OF_HOST_MEMORY;

    VkResult result =
        creation_init(&allocation.creation, &allocation.call, CREATES_MEMORY, info->pNext);
    if (result == VK_SUCCESS)
        result = prepare(&allocation);
    if (result == VK_SUCCESS)
        result = allocate_below(&allocation, out);
    creation_finish(&allocation.creation);
    OBJECT_PUBLISH(device, allocation.memory, out, result);

    /* Last, because a driver's image cannot be unbound again. */
    if (*out && (result = join_image(&allocation)) != VK_SUCCESS) {
        object_retire(device, OBJECT_DEVICE_MEMORY, HANDLE_BITS(*out));
        *out = VK_NULL_HANDLE;
    }
    return result;
}
