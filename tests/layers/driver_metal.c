/* Plays the test driver's own Metal extensions. */
#include "driver_parts.h"

#define CREATIONS(X)                                                                               \
    X(CreateBufferView, VkBufferViewCreateInfo, VkBufferView)                                      \
    X(CreateEvent, VkEventCreateInfo, VkEvent)                                                     \
    X(CreateImageView, VkImageViewCreateInfo, VkImageView)                                         \
    X(CreateSemaphore, VkSemaphoreCreateInfo, VkSemaphore)

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types. */
#define DEFINE_CREATION(name, Info, Handle)                                                        \
    static VKAPI_ATTR VkResult VKAPI_CALL judged_##name(                                           \
        VkDevice device, const Info *info, const VkAllocationCallbacks *allocator, Handle *handle) \
    {                                                                                              \
        if (call_fails())                                                                          \
            return VK_ERROR_OUT_OF_HOST_MEMORY;                                                    \
        observe(info);                                                                             \
        struct real_chain chain;                                                                   \
        Info real = *info;                                                                         \
        real.pNext = translate_chain("vk" #name, info->pNext, false, &chain);                      \
        return NEXT(device, name)(device, &real, allocator, handle);                               \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
CREATIONS(DEFINE_CREATION)

PFN_vkVoidFunction creation_hook(const char *name)
{
#define CREATION_HOOK(name, Info, Handle) HOOK(name, judged_##name),
    static const struct hook hooks[] = {CREATIONS(CREATION_HOOK)};
    return find_hook(hooks, COUNT_OF(hooks), name);
}

static VKAPI_ATTR void VKAPI_CALL export_objects(VkDevice device, VkExportMetalObjectsInfoEXT *info)
{
    (void)device;
    test_driver.native_uses++;
    VkExportMetalDeviceInfoEXT *metal_device =
        find_structure(info, VK_STRUCTURE_TYPE_EXPORT_METAL_DEVICE_INFO_EXT);
    VkExportMetalBufferInfoEXT *buffer =
        find_structure(info, VK_STRUCTURE_TYPE_EXPORT_METAL_BUFFER_INFO_EXT);
    if (metal_device)
        metal_device->mtlDevice = &test_driver.native_object;
    if (buffer)
        buffer->mtlBuffer = &test_driver.native_object;
}

static VKAPI_ATTR VkResult VKAPI_CALL get_handle(VkDevice device,
                                                 const VkMemoryGetMetalHandleInfoEXT *info,
                                                 void **handle)
{
    (void)device;
    judge_handle_types("vkGetMemoryMetalHandleEXT", info->handleType);
    const struct record memory = record_find((uint64_t)info->memory);
    if (!(memory.exported_types & info->handleType))
        trespass("vkGetMemoryMetalHandleEXT", "memory that does not export the handle type");
    *handle = &test_driver.native_object;
    if (info->handleType == HEAP_HANDLE_TYPE)
        *handle = memory.heap;
    return *handle ? VK_SUCCESS : VK_ERROR_INVALID_EXTERNAL_HANDLE;
}

static VKAPI_ATTR VkResult VKAPI_CALL
get_handle_properties(VkDevice device, VkExternalMemoryHandleTypeFlagBits type, const void *handle,
                      VkMemoryMetalHandlePropertiesEXT *properties)
{
    (void)device;
    judge_handle_types("vkGetMemoryMetalHandlePropertiesEXT", type);
    properties->memoryTypeBits = 1;
    if (type == HEAP_HANDLE_TYPE) {
        vkmtl_heap *heap = (vkmtl_heap *)handle;
        if (!vkmtl_is_heap(heap)) {
            trespass("vkGetMemoryMetalHandlePropertiesEXT", "an object that is no heap");
            return VK_ERROR_INVALID_EXTERNAL_HANDLE;
        }
        properties->memoryTypeBits = vkmtl_heap_storage_mode(heap) == VKMTL_STORAGE_MODE_SHARED;
        return VK_SUCCESS;
    }
    return handle == &test_driver.native_object ? VK_SUCCESS : VK_ERROR_INVALID_EXTERNAL_HANDLE;
}

PFN_vkVoidFunction native_metal_hook(const char *name)
{
    static const struct hook objects[] = {HOOK(ExportMetalObjectsEXT, export_objects)};
    static const struct hook memory[] = {
        HOOK(GetMemoryMetalHandleEXT, get_handle),
        HOOK(GetMemoryMetalHandlePropertiesEXT, get_handle_properties),
    };
    PFN_vkVoidFunction hook = NULL;
    if (has_trait(TRAIT_METAL_OBJECTS))
        hook = find_hook(objects, COUNT_OF(objects), name);
    if (!hook && native_handle_types())
        hook = find_hook(memory, COUNT_OF(memory), name);
    return hook;
}
