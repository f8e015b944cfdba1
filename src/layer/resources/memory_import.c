#include "resources/memory_import.h"

#include <inttypes.h>

#include "checks/metal_handle.h"
#include "resources/image_import.h"

#define REFUSE(allocation, message, ...)                                                           \
    (report((allocation)->call, message, &(allocation)->memory->object, __VA_ARGS__),              \
     VK_ERROR_INVALID_EXTERNAL_HANDLE)

/* The rules that VK_EXT_external_memory_metal numbers are plain misfits for the older extension. */
struct handle_rules {
    enum message wrong_object, other_device, incompatible;
};

static VkResult check_handle(const struct allocation *allocation, const struct handle_rules *rules,
                             vkmtl_object *handle, VkExternalMemoryHandleTypeFlagBits type)
{
    const struct device *device = allocation->call->device;
    const char *name = handle_type_name(type);
    if (!handle_is_of_type(handle, type))
        return REFUSE(allocation, rules->wrong_object, "the handle is %s, and an %s is needed",
                      metal_object_description(handle), name);
    vkmtl_device *owner =
        type == HEAP_HANDLE_TYPE ? vkmtl_heap_device(handle) : vkmtl_resource_device(handle);
    if (!is_same_metal_device(device, owner))
        return REFUSE(allocation, rules->other_device,
                      "the %s is of Metal device 0x%" PRIx64 ", and this device is 0x%" PRIx64,
                      name, vkmtl_device_registry_id(owner),
                      vkmtl_device_registry_id(device->metal));
    const char *obstacle = handle_obstacle(handle, type);
    return obstacle ? REFUSE(allocation, rules->incompatible, "the %s %s", name, obstacle)
                    : VK_SUCCESS;
}

VkResult allocation_fit(const struct allocation *allocation, vkmtl_object *handle,
                        VkExternalMemoryHandleTypeFlagBits type)
{
    struct memory *memory = allocation->memory;
    const size_t length =
        type == HEAP_HANDLE_TYPE ? vkmtl_heap_size(handle) : vkmtl_buffer_length(handle);
    if (memory->size > length)
        return REFUSE(allocation, NOTICE_MISFIT,
                      "allocationSize is %" PRIu64 ", and the %s has %zu bytes", memory->size,
                      handle_type_name(type), length);
    if (!memory->size)
        memory->size = length;
    return VK_SUCCESS;
}

static VkResult import_bytes(struct allocation *allocation, vkmtl_object *handle,
                             VkExternalMemoryHandleTypeFlagBits type)
{
    struct memory *memory = allocation->memory;
    const VkResult result = allocation_fit(allocation, handle, type);
    if (result != VK_SUCCESS)
        return result;
    allocation->imported =
        type == HEAP_HANDLE_TYPE ? "imported an MTLHeap" : "imported an MTLBuffer";
    if (type == HEAP_HANDLE_TYPE) {
        memory->heap = vkmtl_retain(handle);
        memory->buffer = vkmtl_heap_new_buffer_at_offset(handle, memory->size,
                                                         vkmtl_heap_resource_options(handle), 0);
        if (!memory->buffer)
            return VK_ERROR_OUT_OF_HOST_MEMORY;
    } else {
        memory->buffer = vkmtl_retain(handle);
        vkmtl_heap *heap = vkmtl_resource_heap(handle);
        if (heap && vkmtl_heap_type(heap) == VKMTL_HEAP_TYPE_PLACEMENT &&
            vkmtl_resource_heap_offset(handle) == 0)
            memory->heap = vkmtl_retain(heap);
    }
    return VK_SUCCESS;
}

/* Checks every rule before failing, as one mistake can break several. */
static VkResult check_dedication(const struct allocation *allocation,
                                 VkExternalMemoryHandleTypeFlagBits type,
                                 bool is_dedicated_to_buffer)
{
    const struct image *image = allocation->image;
    const bool is_texture = type == TEXTURE_HANDLE_TYPE;
    VkResult result = VK_SUCCESS;
    if (is_texture && allocation->memory->size)
        report(allocation->call, RULE_TEXTURE_IMPORT_SIZE, &allocation->memory->object,
               "allocationSize is %" PRIu64, allocation->memory->size);
    if (is_texture && !image)
        result = REFUSE(allocation, RULE_TEXTURE_IMPORT_NOT_DEDICATED,
                        "no image is dedicated to the texture");
    if (is_texture && is_dedicated_to_buffer)
        result = REFUSE(allocation, RULE_IMPORT_UNSUPPORTED,
                        "the dedicated resource is a buffer, which cannot be on a texture");
    const char *obstacle =
        image ? image_import_obstacle(allocation->call->device, image, type) : NULL;
    if (obstacle)
        result =
            REFUSE(allocation, RULE_IMPORT_UNSUPPORTED,
                   "the dedicated image cannot be on an %s: %s", handle_type_name(type), obstacle);
    return result;
}

static VkResult import_handle(struct allocation *allocation,
                              const VkImportMemoryMetalHandleInfoEXT *info,
                              bool is_dedicated_to_buffer)
{
    static const struct handle_rules rules = {RULE_IMPORT_WRONG_OBJECT, RULE_IMPORT_OTHER_DEVICE,
                                              RULE_IMPORT_INCOMPATIBLE};
    struct memory *memory = allocation->memory;
    if (!check_handle_type(allocation->call, &memory->object, info->handleType,
                           RULE_IMPORT_TYPE_VALUE, RULE_IMPORT_NOT_METAL))
        return VK_ERROR_INVALID_EXTERNAL_HANDLE;
    const VkResult dedication =
        check_dedication(allocation, info->handleType, is_dedicated_to_buffer);
    if (check_handle(allocation, &rules, info->handle, info->handleType) != VK_SUCCESS ||
        dedication != VK_SUCCESS)
        return VK_ERROR_INVALID_EXTERNAL_HANDLE;
    if (info->handleType != TEXTURE_HANDLE_TYPE)
        return import_bytes(allocation, info->handle, info->handleType);

    memory->texture = vkmtl_retain(info->handle);
    memory->size = allocation->image->shared->requirements[0].size;
    return image_check_texture_memory(allocation->call, allocation->image, memory->texture)
               ? VK_SUCCESS
               : VK_ERROR_INVALID_EXTERNAL_HANDLE;
}

VkResult allocation_import(struct allocation *allocation, const struct creation *creation,
                           bool is_dedicated_to_buffer)
{
    static const struct handle_rules misfits = {NOTICE_MISFIT, NOTICE_MISFIT, NOTICE_MISFIT};

    if (!creation->buffer)
        return import_handle(allocation, creation->handle, is_dedicated_to_buffer);
    if (creation->handle && creation->handle->handleType)
        return REFUSE(allocation, NOTICE_MISFIT,
                      "the chain has 2 Metal imports, and memory takes 1");

    const VkResult result =
        check_handle(allocation, &misfits, creation->buffer->mtlBuffer, BUFFER_HANDLE_TYPE);
    return result == VK_SUCCESS
               ? import_bytes(allocation, creation->buffer->mtlBuffer, BUFFER_HANDLE_TYPE)
               : result;
}
