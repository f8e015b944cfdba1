/* The test driver's allocations. Its heaps are Metal's, which the real driver imports. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "driver_parts.h"

#define ALLOCATE "vkAllocateMemory"

static size_t whole_pages(VkDeviceSize size)
{
    const size_t page = (size_t)getpagesize();
    return (size + page - 1) / page * page;
}

/* Shared anonymous memory counts too: the kernel keeps it in a file. */
static bool is_file_backed(const void *pointer, size_t size)
{
    FILE *maps = fopen("/proc/self/maps", "re");
    if (!maps)
        abort();
    bool found = false;
    char line[4400];
    while (!found && fgets(line, sizeof line, maps)) {
        char *field;
        const uintptr_t start = strtoul(line, &field, 16), end = strtoul(field + 1, &field, 16);
        /* Past the permissions, the offset and the device, to the inode. */
        for (int skipped = 0; skipped < 3; skipped++)
            field += 1 + strcspn(field + 1, " ");
        found = start < (uintptr_t)pointer + size && (uintptr_t)pointer < end &&
                strtoul(field, NULL, 10) != 0;
    }
    fclose(maps);
    return found;
}

static VkResult judge_host_import(const VkImportMemoryHostPointerInfoEXT *import,
                                  const struct record *memory)
{
    if (has_trait(TRAIT_NO_HOST_MEMORY))
        trespass(ALLOCATE, "host memory");
    if (has_trait(TRAIT_VIDEO_MEMORY) && memory->memory_type != TYPE_SYSTEM)
        trespass(ALLOCATE, "host memory for a type that is not system memory");
    if (memory->exported_types & METAL_HANDLE_TYPES)
        trespass(ALLOCATE, "host memory to export as a Metal handle");
    if (!has_trait(TRAIT_ANONYMOUS_HOST_MEMORY) ||
        !is_file_backed(import->pHostPointer, memory->size))
        return VK_SUCCESS;
    test_driver.refused_imports++;
    return VK_ERROR_INVALID_EXTERNAL_HANDLE;
}

static VkResult import_heap(vkmtl_heap *heap, struct record *memory)
{
    if (!vkmtl_is_heap(heap) || !memory->size || memory->size > vkmtl_heap_size(heap)) {
        trespass(ALLOCATE, "an object that is no heap of the allocation's size");
        return VK_ERROR_INVALID_EXTERNAL_HANDLE;
    }
    if (vkmtl_heap_storage_mode(heap) != VKMTL_STORAGE_MODE_SHARED ||
        vkmtl_heap_type(heap) != VKMTL_HEAP_TYPE_PLACEMENT)
        return VK_ERROR_INVALID_EXTERNAL_HANDLE;
    memory->heap = vkmtl_retain(heap);
    return VK_SUCCESS;
}

static VkResult create_heap(struct record *memory)
{
    vkmtl_device *metal = vkmtl_create_system_default_device();
    const vkmtl_heap_descriptor descriptor = {
        .size = whole_pages(memory->size),
        .type = VKMTL_HEAP_TYPE_PLACEMENT,
        .storage_mode = VKMTL_STORAGE_MODE_SHARED,
        .hazard_tracking_mode = VKMTL_HAZARD_TRACKING_MODE_UNTRACKED,
    };
    memory->heap = metal ? vkmtl_device_new_heap(metal, &descriptor) : NULL;
    vkmtl_release(metal);
    return memory->heap ? VK_SUCCESS : VK_ERROR_OUT_OF_DEVICE_MEMORY;
}

static VkResult allocate_on_heap(VkDevice device, VkMemoryAllocateInfo real,
                                 const VkAllocationCallbacks *allocator, struct record *memory,
                                 VkDeviceMemory *handle)
{
    memory->heap_buffer = vkmtl_heap_new_buffer_at_offset(
        memory->heap, memory->size, vkmtl_heap_resource_options(memory->heap), 0);
    if (!memory->heap_buffer)
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    const VkImportMemoryHostPointerInfoEXT import = {
        VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT, real.pNext,
        VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT,
        vkmtl_buffer_contents(memory->heap_buffer)};
    real.pNext = &import;
    real.allocationSize = whole_pages(memory->size);
    return NEXT(device, AllocateMemory)(device, &real, allocator, handle);
}

static void release_heap(const struct record *memory)
{
    vkmtl_release(memory->heap_buffer);
    vkmtl_release(memory->heap);
}

static VKAPI_ATTR VkResult VKAPI_CALL allocate(VkDevice device, const VkMemoryAllocateInfo *info,
                                               const VkAllocationCallbacks *allocator,
                                               VkDeviceMemory *handle)
{
    if (call_fails())
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    observe(info);
    if (has_trait(TRAIT_FEW_ALLOCATIONS) &&
        test_driver.live_allocations >= TEST_DRIVER_FEW_ALLOCATIONS)
        return VK_ERROR_TOO_MANY_OBJECTS;
    const VkExportMemoryAllocateInfo *exported =
        find_structure(info, VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO);
    const VkImportMemoryMetalHandleInfoEXT *metal =
        find_structure(info, VK_STRUCTURE_TYPE_IMPORT_MEMORY_METAL_HANDLE_INFO_EXT);
    const VkImportMemoryHostPointerInfoEXT *host =
        find_structure(info, VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT);
    struct record memory = {
        .exported_types = exported ? exported->handleTypes : 0,
        .imported_type = (metal ? metal->handleType : 0) | (host ? host->handleType : 0),
        .size = info->allocationSize,
        .memory_type = info->memoryTypeIndex,
    };
    const VkExternalMemoryHandleTypeFlags types = memory.exported_types | memory.imported_type;
    const bool is_heap = types == HEAP_HANDLE_TYPE && (native_handle_types() & types);
    test_driver.handle_types = memory.exported_types;

    struct real_chain chain;
    VkMemoryAllocateInfo real = *info;
    real.pNext = translate_chain(ALLOCATE, info->pNext, is_heap, &chain);
    if (has_trait(TRAIT_VIDEO_MEMORY) && real.memoryTypeIndex < TYPE_COUNT)
        real.memoryTypeIndex = 0;
    VkResult result = host ? judge_host_import(host, &memory) : VK_SUCCESS;
    if (is_heap)
        result = metal ? import_heap(metal->handle, &memory) : create_heap(&memory);
    if (result == VK_SUCCESS)
        result = is_heap ? allocate_on_heap(device, real, allocator, &memory, handle)
                         : NEXT(device, AllocateMemory)(device, &real, allocator, handle);
    if (result != VK_SUCCESS) {
        release_heap(&memory);
        return result;
    }
    memory.handle = (uint64_t)*handle;
    record_store(&memory);
    test_driver.allocations++;
    test_driver.live_allocations++;
    return VK_SUCCESS;
}

static void unplace(VkDeviceMemory handle)
{
    struct record memory = record_find((uint64_t)handle);
    if (!memory.placed_at)
        return;
    munmap(memory.placed_at, memory.size);
    memory.placed_at = NULL;
    record_store(&memory);
}

static VKAPI_ATTR void VKAPI_CALL free_memory(VkDevice device, VkDeviceMemory handle,
                                              const VkAllocationCallbacks *allocator)
{
    unplace(handle);
    const struct record memory = record_take((uint64_t)handle);
    test_driver.live_allocations -= memory.handle != 0;
    NEXT(device, FreeMemory)(device, handle, allocator);
    release_heap(&memory);
}

static VkResult judge_map(VkDeviceMemory handle)
{
    if (has_trait(TRAIT_VIDEO_MEMORY) && record_find((uint64_t)handle).memory_type == TYPE_VIDEO) {
        trespass("vkMapMemory", "memory that is not host-visible");
        return VK_ERROR_MEMORY_MAP_FAILED;
    }
    return call_fails() ? VK_ERROR_OUT_OF_HOST_MEMORY : VK_SUCCESS;
}

static VKAPI_ATTR VkResult VKAPI_CALL map(VkDevice device, VkDeviceMemory handle,
                                          VkDeviceSize offset, VkDeviceSize size,
                                          VkMemoryMapFlags flags, void **data)
{
    const VkResult result = judge_map(handle);
    return result != VK_SUCCESS
               ? result
               : NEXT(device, MapMemory)(device, handle, offset, size, flags, data);
}

static VKAPI_ATTR void VKAPI_CALL unmap(VkDevice device, VkDeviceMemory handle)
{
    unplace(handle);
    NEXT(device, UnmapMemory)(device, handle);
}

#ifdef VK_VERSION_1_4
/* Only shared pages can be mapped a second time. The real driver's own are; a heap's are not. */
static VKAPI_ATTR VkResult VKAPI_CALL map2(VkDevice device, const VkMemoryMapInfo *info,
                                           void **data)
{
    const VkMemoryMapPlacedInfoEXT *placed =
        find_structure(info, VK_STRUCTURE_TYPE_MEMORY_MAP_PLACED_INFO_EXT);
    if (!has_trait(TRAIT_PLACED_MAPS) || !(info->flags & VK_MEMORY_MAP_PLACED_BIT_EXT)) {
        const VkResult result = judge_map(info->memory);
        return result != VK_SUCCESS ? result : NEXT(device, MapMemory2)(device, info, data);
    }
    const VkResult result = map(device, info->memory, 0, VK_WHOLE_SIZE, 0, data);
    if (result != VK_SUCCESS)
        return result;
    struct record memory = record_find((uint64_t)info->memory);
    *data = mremap(*data, 0, memory.size, MREMAP_MAYMOVE | MREMAP_FIXED, placed->pPlacedAddress);
    if (*data == MAP_FAILED) {
        unmap(device, info->memory);
        return VK_ERROR_MEMORY_MAP_FAILED;
    }
    memory.placed_at = *data;
    record_store(&memory);
    return VK_SUCCESS;
}

static VKAPI_ATTR VkResult VKAPI_CALL unmap2(VkDevice device, const VkMemoryUnmapInfo *info)
{
    unplace(info->memory);
    return NEXT(device, UnmapMemory2)(device, info);
}
#endif

static VKAPI_ATTR VkResult VKAPI_CALL get_host_types(VkDevice device,
                                                     VkExternalMemoryHandleTypeFlagBits type,
                                                     const void *pointer,
                                                     VkMemoryHostPointerPropertiesEXT *properties)
{
    if (call_fails())
        return VK_ERROR_OUT_OF_HOST_MEMORY;
    if (has_trait(TRAIT_NO_HOST_MEMORY))
        trespass("vkGetMemoryHostPointerPropertiesEXT", "host memory");
    const VkResult result =
        NEXT(device, GetMemoryHostPointerPropertiesEXT)(device, type, pointer, properties);
    if (has_trait(TRAIT_VIDEO_MEMORY))
        properties->memoryTypeBits = 1 << TYPE_SYSTEM;
    return result;
}

PFN_vkVoidFunction memory_hook(const char *name)
{
    static const struct hook hooks[] = {
        HOOK(AllocateMemory, allocate),
        HOOK(FreeMemory, free_memory),
        HOOK(GetMemoryHostPointerPropertiesEXT, get_host_types),
        HOOK(MapMemory, map),
        HOOK(UnmapMemory, unmap),
#ifdef VK_VERSION_1_4
        HOOK(MapMemory2, map2),
        HOOK(UnmapMemory2, unmap2),
#endif
    };
    return find_hook(hooks, COUNT_OF(hooks), name);
}
