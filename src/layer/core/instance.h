/* A VkInstance. */
#ifndef LAYER_CORE_INSTANCE_H
#define LAYER_CORE_INSTANCE_H

#include <vulkan/vk_layer.h>

#include "core/commands.h"
#include "core/object.h"
#include "core/registry.h"
#include "settings/settings.h"

/* Whether the loader may dispatch on the instance's images; see handles/image_handles.h. */
enum image_handle_promise {
    IMAGE_HANDLES_UNDECIDED,
    IMAGE_HANDLES_ALL_OURS,     /* The program has a trampoline that does. */
    IMAGE_HANDLES_SOME_DRIVERS, /* A device has kept the driver's handles. */
};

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
    _Atomic enum image_handle_promise image_handles;
    atomic_uint trampolines; /* A bit for each Metal command that the loader has made one for. */
    struct reporter *reporter;

    pthread_mutex_t drivers_lock;
    struct map drivers; /* VkPhysicalDevice to struct driver. */
};

#endif
