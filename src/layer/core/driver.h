/* What the driver of one VkPhysicalDevice has, and so what the layer adds to it. */
#ifndef LAYER_CORE_DRIVER_H
#define LAYER_CORE_DRIVER_H

#include <vkmetal/metal.h>

#include "core/instance.h"

/* Constant once made. Lives as long as its instance. */
struct driver {
    struct instance *instance;
    VkPhysicalDevice handle;
    vkmtl_device *metal; /* NULL when the layer offers nothing. */

    bool has_metal_objects;
    bool has_external_memory_metal;
    VkExternalMemoryHandleTypeFlags native_handle_types;
    bool lists_external_memory;
    bool lists_timeline_semaphore;

    uint32_t api_version; /* The lower of the driver's and the program's. */
    bool is_cpu;
    /* SwiftShader imports host memory, though its queries name no external memory feature. */
    bool hides_host_import;
    size_t read_slack; /* How far past an allocation the driver may read. */
    VkDeviceSize max_allocation_size;
    VkDeviceSize atom_size;
    VkPhysicalDeviceMemoryProperties memory;
};

/* Probes on first use. Fails only for lack of memory, or with the driver's own error. */
VkResult driver_of(VkPhysicalDevice handle, const struct driver **driver);
void driver_free(struct driver *driver);

static inline bool driver_gets_metal_objects(const struct driver *driver)
{
    return driver->metal && !driver->has_metal_objects;
}

/* The Metal handle types that the layer supplies. */
static inline VkExternalMemoryHandleTypeFlags driver_gets_handle_types(const struct driver *driver)
{
    return driver->metal ? METAL_HANDLE_TYPES & ~driver->native_handle_types : 0;
}

#endif
