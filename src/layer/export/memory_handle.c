/* The two commands of VK_EXT_external_memory_metal. */
#include <inttypes.h>

#include "backing/backing.h"
#include "backing/backings.h"
#include "checks/creation.h"
#include "checks/metal_handle.h"
#include "core/memory.h"
#include "util/numbers.h"

static bool check_request(const struct call *call, const struct memory *memory,
                          const VkMemoryGetMetalHandleInfoEXT *info)
{
    const struct object *subject = memory ? &memory->object : NULL;
    if (info->sType != VK_STRUCTURE_TYPE_MEMORY_GET_METAL_HANDLE_INFO_EXT)
        report(call, RULE_GET_INFO_TYPE, subject, "sType is %d", info->sType);
    if (info->pNext)
        report(call, RULE_GET_CHAIN, subject, "pNext is not NULL");
    const bool is_metal =
        check_handle_type(call, subject, info->handleType, RULE_GET_TYPE_VALUE, RULE_GET_NOT_METAL);
    if (!memory) {
        report(call, RULE_GET_MEMORY_HANDLE, NULL,
               "memory 0x%" PRIx64 " is not a live handle of this device",
               HANDLE_BITS(info->memory));
        return false;
    }
    if (!memory->has_export_info)
        report(call, RULE_GET_NOT_EXPORTABLE, subject,
               "the memory was allocated without VkExportMemoryAllocateInfo");
    const bool was_requested = is_one_bit_of(info->handleType, memory->export_types);
    if (!was_requested)
        report(call, RULE_GET_TYPE_NOT_REQUESTED, subject,
               "handleType is 0x%x, and the allocation asked for 0x%x", info->handleType,
               memory->export_types);
    return is_metal && was_requested;
}

VkResult hook_GetMemoryMetalHandleEXT(VkDevice handle, const VkMemoryGetMetalHandleInfoEXT *info,
                                      void **out)
{
    struct device *device = device_of(handle);
    const struct call call = call_on(device, "vkGetMemoryMetalHandleEXT");
    const struct memory *memory = info ? find_memory(device, info->memory) : NULL;
    const bool is_native =
        info && (info->handleType & device->driver->native_handle_types) &&
        !(memory && ((memory->export_types & driver_gets_handle_types(device->driver)) ||
                     (memory->heap && memory->source != MEMORY_DRIVER_HEAP)));
    if (is_native && device->next.GetMemoryMetalHandleEXT)
        return device->next.GetMemoryMetalHandleEXT(handle, info, out);

    check_external_memory_enabled(&call, "the command");
    if (out)
        *out = NULL;
    else
        report(&call, RULE_GET_HANDLE_POINTER, NULL, "pHandle is NULL");
    if (!info)
        report(&call, RULE_GET_INFO_POINTER, NULL, "pGetMetalHandleInfo is NULL");
    if (!info || !check_request(&call, memory, info) || !memory || !out)
        return VK_ERROR_INVALID_EXTERNAL_HANDLE;

    if (info->handleType == BUFFER_HANDLE_TYPE)
        *out = memory_buffer(memory);
    else
        *out =
            info->handleType == HEAP_HANDLE_TYPE ? (vkmtl_object *)memory->heap : memory->texture;
    const char *name = handle_type_name(info->handleType);
    if (!*out) {
        report(&call, NOTICE_UNSHAREABLE, &memory->object, "no %s underlies the memory: %s", name,
               info->handleType == TEXTURE_HANDLE_TYPE
                   ? "it needs a dedicated image that the external image query reports exportable"
                   : "it was imported or exported as something else");
        return VK_ERROR_INVALID_EXTERNAL_HANDLE;
    }
    trace(&call, &memory->object, "exported its %s", name);
    return VK_SUCCESS;
}

VkResult hook_GetMemoryMetalHandlePropertiesEXT(VkDevice handle,
                                                VkExternalMemoryHandleTypeFlagBits type,
                                                const void *pointer,
                                                VkMemoryMetalHandlePropertiesEXT *properties)
{
    struct device *device = device_of(handle);
    vkmtl_object *object = (vkmtl_object *)pointer;
    if (driver_takes_handle(device->driver, type, object) &&
        device->next.GetMemoryMetalHandlePropertiesEXT)
        return device->next.GetMemoryMetalHandlePropertiesEXT(handle, type, pointer, properties);

    const struct call call = call_on(device, "vkGetMemoryMetalHandlePropertiesEXT");
    check_external_memory_enabled(&call, "the command");
    if (!properties) {
        report(&call, RULE_PROPERTIES_POINTER, NULL, "pMemoryMetalHandleProperties is NULL");
    } else {
        properties->memoryTypeBits = 0;
        if (properties->sType != VK_STRUCTURE_TYPE_MEMORY_METAL_HANDLE_PROPERTIES_EXT)
            report(&call, RULE_PROPERTIES_TYPE, NULL, "sType is %d", properties->sType);
        if (properties->pNext)
            report(&call, RULE_PROPERTIES_CHAIN, NULL, "pNext is not NULL");
    }
    if (!object)
        report(&call, RULE_PROPERTIES_HANDLE_POINTER, NULL, "pHandle is NULL");
    if (!check_handle_type(&call, NULL, type, RULE_PROPERTIES_TYPE_VALUE,
                           RULE_PROPERTIES_NOT_METAL))
        return VK_ERROR_INVALID_EXTERNAL_HANDLE;
    if (!handle_is_of_type(object, type)) {
        report(&call, RULE_PROPERTIES_WRONG_OBJECT, NULL, "the handle is %s, and an %s is needed",
               metal_object_description(object), handle_type_name(type));
        return VK_ERROR_INVALID_EXTERNAL_HANDLE;
    }
    const char *obstacle = handle_obstacle(object, type);
    if (obstacle)
        report(&call, NOTICE_UNSHAREABLE, NULL, "the %s %s", handle_type_name(type), obstacle);
    if (obstacle || !properties)
        return VK_ERROR_INVALID_EXTERNAL_HANDLE;
    const uint32_t importing = device->backings->host_memory_types;
    properties->memoryTypeBits =
        importing ? importing : driver_memory_types(device->driver, MEMORY_COHERENT);
    return VK_SUCCESS;
}
