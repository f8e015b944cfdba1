#include "core/driver_extensions.h"

#include <string.h>

VkResult driver_extensions_read(const struct instance *instance, VkPhysicalDevice handle,
                                struct driver_extensions *list)
{
    *list = (struct driver_extensions){0};
    VkResult result = VK_INCOMPLETE;
    while (result == VK_INCOMPLETE) {
        result =
            instance->next.EnumerateDeviceExtensionProperties(handle, NULL, &list->count, NULL);
        if (result != VK_SUCCESS)
            return result;
        host_free(list->items);
        list->items = host_alloc(instance->callbacks, list->count * sizeof(*list->items),
                                 VK_SYSTEM_ALLOCATION_SCOPE_INSTANCE);
        if (!list->items)
            return VK_ERROR_OUT_OF_HOST_MEMORY;
        result = instance->next.EnumerateDeviceExtensionProperties(handle, NULL, &list->count,
                                                                   list->items);
    }
    return result;
}

bool driver_extensions_has(const struct driver_extensions *list, const char *name)
{
    for (uint32_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i].extensionName, name) == 0)
            return true;
    }
    return false;
}
