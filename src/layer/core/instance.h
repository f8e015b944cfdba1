/* A VkInstance. */
#ifndef LAYER_CORE_INSTANCE_H
#define LAYER_CORE_INSTANCE_H

#include <vulkan/vk_layer.h>

#include "core/commands.h"
#include "core/object.h"
#include "core/registry.h"
#include "settings/settings.h"

struct instance {
    struct object object;
    struct instance_commands next;
    PFN_vkGetInstanceProcAddr get_next;
    PFN_GetPhysicalDeviceProcAddr get_next_physical;
    struct device_commands debug_next; /* Only DEBUG_COMMANDS, as the instance gives them. */

    const VkAllocationCallbacks *callbacks; /* NULL, or the copy below. */
    VkAllocationCallbacks callbacks_copy;
    uint32_t api_version;
    VkExportMetalObjectTypeFlagsEXT declared;
    struct settings settings;
    struct reporter *reporter;

    pthread_mutex_t drivers_lock;
    struct map drivers; /* VkPhysicalDevice to struct driver. */
};

#endif
