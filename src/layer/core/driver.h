/* What the driver of one VkPhysicalDevice has, and so what the layer adds to it. */
#ifndef LAYER_CORE_DRIVER_H
#define LAYER_CORE_DRIVER_H

#include <vkmetal/metal.h>

#include "core/driver_extensions.h"
#include "core/instance.h"

/* Constant once made. Lives as long as its instance. */
struct driver {
    struct instance *instance;
    VkPhysicalDevice handle;
    vkmtl_device *metal; /* NULL when the layer offers nothing. */
    const char *lack;    /* Why, unless the driver needs nothing. */

    /* Kept, as the loader reads every implicit layer's manifest whenever it is asked. */
    struct driver_extensions extensions;
    bool has_metal_objects;
    bool has_external_memory_metal;
    VkExternalMemoryHandleTypeFlags native_handle_types;
    bool has_host_import;
    bool has_portability_subset;
    bool has_sparse_binding;
    bool lists_external_memory;

    uint32_t api_version; /* The lower of the driver's and the program's. */
    uint32_t version;     /* The driver's own. */
    bool is_cpu;
    /* A quirk: SwiftShader imports host memory, though its queries name no such feature. */
    bool denies_host_import;
    size_t read_slack; /* How far past an allocation the driver may read. */
    VkDeviceSize max_allocation_size;
    VkPhysicalDeviceMemoryProperties memory;
};

/* Made on first use. */
VkResult driver_of(VkPhysicalDevice handle, const struct driver **driver);
void driver_free(struct driver *driver);
/* Programs match a Metal device to a physical device by this, as MoltenVK fills it. */
void metal_luid(vkmtl_device *metal, uint8_t luid[VK_LUID_SIZE]);

static inline bool driver_gets_metal_objects(const struct driver *driver)
{
    return driver->metal && !driver->has_metal_objects;
}

/* The Metal handle types that the layer supplies. */
static inline VkExternalMemoryHandleTypeFlags driver_gets_handle_types(const struct driver *driver)
{
    return driver->metal ? METAL_HANDLE_TYPES & ~driver->native_handle_types : 0;
}

static inline bool driver_has_heaps(const struct driver *driver)
{
    return driver->native_handle_types & HEAP_HANDLE_TYPE;
}

/* A bit for each memory type with all these properties. */
static inline uint32_t driver_memory_types(const struct driver *driver,
                                           VkMemoryPropertyFlags wanted)
{
    uint32_t types = 0;
    for (uint32_t i = 0; i < driver->memory.memoryTypeCount; i++) {
        if ((driver->memory.memoryTypes[i].propertyFlags & wanted) == wanted)
            types |= 1U << i;
    }
    return types;
}

#endif
