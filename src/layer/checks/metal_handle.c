#include "checks/metal_handle.h"

#include "util/numbers.h"

const char *handle_type_name(VkExternalMemoryHandleTypeFlagBits type)
{
    if (type == BUFFER_HANDLE_TYPE)
        return "MTLBuffer";
    return type == TEXTURE_HANDLE_TYPE ? "MTLTexture" : "MTLHeap";
}

const char *metal_object_description(vkmtl_object *object)
{
    static const struct {
        bool (*is)(vkmtl_object *);
        const char *description;
    } kinds[] = {
        {vkmtl_is_buffer, "an MTLBuffer"},    {vkmtl_is_texture, "an MTLTexture"},
        {vkmtl_is_heap, "an MTLHeap"},        {vkmtl_is_shared_event, "an MTLSharedEvent"},
        {vkmtl_is_iosurface, "an IOSurface"}, {vkmtl_is_command_queue, "an MTLCommandQueue"},
        {vkmtl_is_device, "an MTLDevice"},
    };
    for (size_t i = 0; object && i < COUNT_OF(kinds); i++) {
        if (kinds[i].is(object))
            return kinds[i].description;
    }
    return object ? "an object of another kind" : "NULL";
}

bool handle_is_of_type(vkmtl_object *handle, VkExternalMemoryHandleTypeFlagBits type)
{
    if (type == BUFFER_HANDLE_TYPE)
        return vkmtl_is_buffer(handle);
    return type == TEXTURE_HANDLE_TYPE ? vkmtl_is_texture(handle) : vkmtl_is_heap(handle);
}

bool is_same_metal_device(const struct device *device, vkmtl_device *other)
{
    return other == device->metal ||
           vkmtl_device_registry_id(other) == vkmtl_device_registry_id(device->metal);
}

bool storage_is_addressable(const struct device *device, vkmtl_storage_mode mode)
{
    return mode == VKMTL_STORAGE_MODE_SHARED ||
           (mode == VKMTL_STORAGE_MODE_MANAGED && vkmtl_device_has_unified_memory(device->metal));
}

const char *handle_obstacle(vkmtl_object *handle, VkExternalMemoryHandleTypeFlagBits type)
{
    return type == HEAP_HANDLE_TYPE && vkmtl_heap_type(handle) != VKMTL_HEAP_TYPE_PLACEMENT
               ? "is an automatic or sparse heap, and a placement heap is needed"
               : NULL;
}

bool driver_takes_handle(const struct driver *driver, VkExternalMemoryHandleTypeFlagBits type,
                         vkmtl_object *handle)
{
    if (!is_one_bit_of(type, driver->native_handle_types))
        return false;
    return type != HEAP_HANDLE_TYPE || !driver_gets_handle_types(driver) ||
           (vkmtl_is_heap(handle) && !handle_obstacle(handle, type) &&
            vkmtl_heap_storage_mode(handle) == VKMTL_STORAGE_MODE_SHARED);
}

bool check_handle_type(const struct call *call, const struct object *subject,
                       VkExternalMemoryHandleTypeFlagBits type, enum message invalid,
                       enum message not_metal)
{
    if (is_one_bit_of(type, METAL_HANDLE_TYPES))
        return true;
    if (!is_one_bit_of(type, 2 * (VkFlags)HEAP_HANDLE_TYPE - 1))
        report(call, invalid, subject, "handleType is 0x%x", type);
    report(call, not_metal, subject, "handleType is 0x%x", type);
    return false;
}
